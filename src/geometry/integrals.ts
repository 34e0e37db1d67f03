// Integrals over a surface and over the liquid that it encloses, the latter as sums of vertical columns.

import { quadrature } from './element.js';
import { FRAME, frame, type Surface } from './surface.js';
import { norm } from './vector.js';

const here = new Float64Array(FRAME.length);

/** Calls `visit` with the frame and the weight of each quadrature point. For code off the hot path. */
export function overSurface(surface: Surface, visit: (at: Float64Array, weight: number) => void): void {
  const { element, elementCount } = surface.mesh;
  const { count, shapes, weights } = quadrature(element);
  for (let e = 0; e < elementCount; e++) {
    for (let q = 0; q < count; q++) {
      frame(surface, e, shapes, 3 * element.nodeCount * q, here);
      visit(here, weights[q]);
    }
  }
}

/** ∫ z·n_z dA, exact for the elements. It needs five of a frame's nine sums, and the level search calls it often. */
export function volumeOf({ mesh, points }: Surface): number {
  const { element, elements } = mesh;
  const { count, shapes, weights } = quadrature(element);
  const depth = element.dimension === 2 ? 1 : 0;
  let volume = 0;
  for (let first = 0; first < elements.length; first += element.nodeCount) {
    const end = first + element.nodeCount;
    for (let q = 0, s = 0; q < count; q++) {
      let z = 0;
      let ux = 0;
      let uy = 0;
      let vx = 0;
      let vy = depth;
      for (let a = first; a < end; a++, s += 3) {
        const node = 3 * elements[a];
        z += shapes[s] * points[node + 2];
        ux += shapes[s + 1] * points[node];
        uy += shapes[s + 1] * points[node + 1];
        vx += shapes[s + 2] * points[node];
        vy += shapes[s + 2] * points[node + 1];
      }
      volume += weights[q] * z * (ux * vy - uy * vx);
    }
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
  const [x0, y0, top] = surface.points;
  const closed = surface.mesh.rim.length === 0;
  // Columns of a closed surface may stand on any plane, and a near one avoids cancellation.
  const z0 = closed ? top : 0;
  const sums = new Float64Array(8);
  overSurface(surface, (at, weight) => {
    const jacobian = norm(at[9], at[10], at[11]);
    const column = weight * (at[2] - z0) * at[11];
    sums[0] += column;
    sums[1] += column * (at[0] - x0);
    sums[2] += column * (at[1] - y0);
    sums[3] += (column * (at[2] - z0)) / 2;
    sums[4] += weight * jacobian;
    sums[5] += weight * at[11];
    sums[6] += (weight * (at[9] * at[9] + at[10] * at[10])) / jacobian;
    sums[7] += weight * jacobian * at[2];
  });
  const [volume, x, y, z, area, shadow, steepArea, heightMoment] = sums;
  const centroid: Integrals['centroid'] = [x0 + x / volume, y0 + y / volume, z0 + z / volume];
  return { volume, area, wettedArea: closed ? 0 : shadow, centroid, steepArea, heightMoment };
}

/** A drop's size: the radius of a hemisphere, or in 2D a half disc, of its volume. */
export function sizeOf(volume: number, dimension: 2 | 3): number {
  return dimension === 3 ? Math.cbrt((1.5 * volume) / Math.PI) : Math.sqrt((2 * Math.max(volume, 0)) / Math.PI);
}
