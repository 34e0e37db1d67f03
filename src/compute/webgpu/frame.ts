// What takes a point to its cell. Cells are found on the host in f64, and the shaders see only offsets within a few
// cells, so f32 loses nothing on a large grid or far from the origin.

import type { Gridding } from '../program.js';
import { STRETCH } from '../transfer.js';

export interface Frame {
  coordinates: Float64Array;
  /** Which coordinate runs along the grid's second axis. */
  second: number;
  originX: number;
  originY: number;
  originZ: number;
  scale: number;
  scaleZ: number;
  limitX: number;
  limitY: number;
  limitZ: number;
}

export function frameOf({ dimension, points: { coordinates, origin, scale, limit } }: Gridding): Frame {
  const [[originX, originY, originZ], [limitX, limitY, limitZ]] = [origin, limit];
  const [second, scaleZ] = dimension === 3 ? [1, scale] : [2, 0];
  return { coordinates, second, originX, originY, originZ, scale, scaleZ, limitX, limitY, limitZ };
}

/** Calls `work` on stretches of [0, count). */
export function inStretches(count: number, work: (first: number, end: number) => void): void {
  for (let first = 0; first < count; first += STRETCH) work(first, Math.min(first + STRETCH, count));
}
