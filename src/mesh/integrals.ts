// Integrals over a surface and over the liquid that it encloses, the latter as sums of vertical columns.

import { withSurface } from './scope.js';
import type { Surface } from './surface.js';

/** Of the columns between a surface and a level plane, with x, y and z from a point of that plane. */
export interface ColumnSums {
  /** ∫ n_z dA */
  shadow: number;
  /** ∫ z·n_z dA */
  volume: number;
  /** ∫ (x, y, z/2)·z·n_z dA */
  moments: [x: number, y: number, z: number];
}

/** A surface with a rim is taken to stand on z = 0. For any other solid, close `columnSums` along the rim. */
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

/** Columns of a closed surface may stand on any plane, and a near one avoids cancellation. */
export function floorOf({ mesh, points }: Surface): number {
  return mesh.rim.length === 0 ? points[2] : 0;
}

const known = new WeakMap<Surface, number[]>();

/** What the kernel `integrate` gives, about the point of the floor under the first node. */
function sumsOf(surface: Surface): number[] {
  let sums = known.get(surface);
  if (!sums) {
    sums = withSurface(surface, (memory) => {
      const address = memory.kernels.integrate(surface.points[0], surface.points[1], floorOf(surface));
      return Array.from({ length: 10 }, (_, i) => memory.real(address, i));
    });
    known.set(surface, sums);
  }
  return sums;
}

/** ∫ z·n_z dA, exact for the elements. */
export function volumeOf(surface: Surface): number {
  return sumsOf(surface)[0];
}

export function integralsOf(surface: Surface): Integrals {
  const { points, mesh } = surface;
  const [volume, x, y, zz, shadow, , , area, steepArea, heightMoment] = sumsOf(surface);
  return {
    volume,
    area,
    wettedArea: mesh.rim.length === 0 ? 0 : shadow,
    centroid: [points[0] + x / volume, points[1] + y / volume, floorOf(surface) + zz / (2 * volume)],
    steepArea,
    heightMoment,
  };
}

export function columnSums(surface: Surface, origin: ArrayLike<number> = [0, 0, 0]): ColumnSums {
  const [column, x, y, zz, shadow, shadowX, shadowY] = sumsOf(surface);
  const rise = floorOf(surface) - origin[2];
  const volume = column + rise * shadow;
  return {
    shadow,
    volume,
    moments: [
      x + rise * shadowX + (surface.points[0] - origin[0]) * volume,
      y + rise * shadowY + (surface.points[1] - origin[1]) * volume,
      (zz + rise * (column + volume)) / 2,
    ],
  };
}

/** A drop's size: the radius of a hemisphere, or in 2D a half disc, of its volume. */
export function sizeOf(volume: number, dimension: 2 | 3): number {
  return dimension === 3 ? Math.cbrt((1.5 * volume) / Math.PI) : Math.sqrt((2 * Math.max(volume, 0)) / Math.PI);
}
