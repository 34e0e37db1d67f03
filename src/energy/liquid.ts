// Volume, moments and weight of the liquid, as sums of vertical columns over its free surface and its base.

import { columnSums } from '../mesh/integrals.js';
import { withSurface } from '../mesh/scope.js';
import type { Surface } from '../mesh/surface.js';
import type { Triple } from '../mesh/triple.js';
import type { Solid } from '../solid/solid.js';
import type { Potential } from './gravity.js';

/** ∫ (1, x, y, z) dV, or some part of the surface's share of it. */
export type Content = [volume: number, x: number, y: number, z: number];

function addColumn(content: Content, x: number, y: number, z: number, shadow: number): void {
  content[0] += shadow * z;
  content[1] += shadow * z * x;
  content[2] += shadow * z * y;
  content[3] += (shadow * z * z) / 2;
}

function underFreeSurface(surface: Surface): Content {
  const { volume, moments } = columnSums(surface);
  return [volume, ...moments];
}

/** The base's share, which is none on the flat wall, nor on upright mirrors. */
export function underBase(surface: Surface, solid: Solid | null): Content {
  const content: Content = [0, 0, 0, 0];
  if (!solid || solid.flatWall || solid.onlyWall) return content;
  const { points, vectorAreas } = solid.baseOf(surface);
  for (let c = 0; c < points.length; c += 3)
    addColumn(content, points[c], points[c + 1], points[c + 2], vectorAreas[c + 2]);
  return content;
}

/** The base's share after the contact line has moved a little: it gains the ribbon between the two lines. */
export function underMovedBase(base: Content, from: Surface, to: Surface): Content {
  return withSurface(from, (memory) => {
    const ribbon = memory.kernels.ribbonTo(memory.pushReals(to.points));
    return base.map((value, i) => value + memory.real(ribbon, i)) as Content;
  });
}

export function contentOf(surface: Surface, base: Content): Content {
  const free = underFreeSurface(surface);
  return [free[0] + base[0], free[1] + base[1], free[2] + base[2], free[3] + base[3]];
}

export function contentOn(surface: Surface, solid: Solid | null): Content {
  return contentOf(surface, underBase(surface, solid));
}

export function centroidOf([volume, x, y, z]: Content): Triple {
  return [x / volume, y / volume, z / volume];
}

export function weightOf([volume, x, , z]: Content, { alongX, alongZ, originX }: Potential): number {
  return alongX * (x - originX * volume) + alongZ * z;
}
