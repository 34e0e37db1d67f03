// Integrals over a surface and over the liquid that it encloses, the latter as sums of vertical columns.

import { FRAME_LENGTH, quadrature } from './element.js';
import { framesAt } from './frames.js';
import type { Surface } from './surface.js';
import { norm } from './vector.js';

/** Columns of a closed surface may stand on any plane, and a near one avoids cancellation. */
function floorOf({ mesh, points }: Surface): number {
  return mesh.rim.length === 0 ? points[2] : 0;
}

/** ∫ z·n_z dA, exact for the elements. */
export function volumeOf(surface: Surface): number {
  const { count, places, weights, frames } = quadrature(surface.mesh.element);
  const floor = floorOf(surface);
  let volume = 0;
  for (let e = 0; e < surface.mesh.elementCount; e++) {
    framesAt(surface, e, places, frames);
    for (let q = 0, f = 0; q < count; q++, f += FRAME_LENGTH)
      volume += weights[q] * (frames[f + 2] - floor) * frames[f + 11];
  }
  return volume;
}

export interface Integrals {
  volume: number;
  area: number;
  wettedArea: number;
  centroid: [x: number, y: number, z: number];
  /** ∫ (1 − n_z²) dA: the rate at which area grows as heights are scaled. */
  steepArea: number;
  /** ∫ z dA. */
  heightMoment: number;
}

export function integralsOf(surface: Surface): Integrals {
  const { count, places, weights, frames } = quadrature(surface.mesh.element);
  const [x0, y0] = surface.points;
  const z0 = floorOf(surface);
  const sums = new Float64Array(8);
  for (let e = 0; e < surface.mesh.elementCount; e++) {
    framesAt(surface, e, places, frames);
    for (let q = 0, f = 0; q < count; q++, f += FRAME_LENGTH) {
      const jacobian = norm(frames[f + 9], frames[f + 10], frames[f + 11]);
      const column = weights[q] * (frames[f + 2] - z0) * frames[f + 11];
      sums[0] += column;
      sums[1] += column * (frames[f] - x0);
      sums[2] += column * (frames[f + 1] - y0);
      sums[3] += (column * (frames[f + 2] - z0)) / 2;
      sums[4] += weights[q] * jacobian;
      sums[5] += weights[q] * frames[f + 11];
      sums[6] += (weights[q] * (frames[f + 9] ** 2 + frames[f + 10] ** 2)) / jacobian;
      sums[7] += weights[q] * jacobian * frames[f + 2];
    }
  }
  const [volume, x, y, z, area, shadow, steepArea, heightMoment] = sums;
  const centroid: Integrals['centroid'] = [x0 + x / volume, y0 + y / volume, z0 + z / volume];
  return { volume, area, wettedArea: surface.mesh.rim.length === 0 ? 0 : shadow, centroid, steepArea, heightMoment };
}

/** A drop's size: the radius of a hemisphere, or in 2D a half disc, of its volume. */
export function sizeOf(volume: number, dimension: 2 | 3): number {
  return dimension === 3 ? Math.cbrt((1.5 * volume) / Math.PI) : Math.sqrt((2 * Math.max(volume, 0)) / Math.PI);
}
