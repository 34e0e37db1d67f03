// How narrow an outline is beside one of its sides.

import type { Point } from '../pattern/outline/affine.js';
import type { TracedRegion } from '../pattern/region.js';

/** How far the next edge is from a point of one, along its normal either way, from `clear` on. Infinity beyond `reach`. */
export function widthAcross(
  region: TracedRegion,
  [x, y]: Point,
  [nx, ny]: Point,
  clear: number,
  reach: number,
): number {
  const found: number[] = [];
  for (const way of [clear, -clear]) {
    const run = Math.sign(way) * reach;
    region.crossings({ x: x + way * nx, y: y + way * ny, dx: run * nx, dy: run * ny }, found);
  }
  return clear + reach * Math.min(...found);
}
