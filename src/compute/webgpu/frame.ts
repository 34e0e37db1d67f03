// What takes a point to its cell. Cells are found on the host in f64, and the shaders see only offsets within a few
// cells, so f32 loses nothing on a large grid or far from the origin.

import type { Gridding } from '../program.js';

/**
 * The origin along x, y and z; the scale of the first two, and of z; the three limits; and which coordinate runs along the
 * grid's second axis. An object's fields would change their kind between jobs, and the loops be compiled again.
 */
export type Frame = Float64Array;

export function frameOf({ dimension, points: { origin, scale, limit } }: Gridding): Frame {
  return Float64Array.of(...origin, scale, dimension === 3 ? scale : 0, ...limit, dimension === 3 ? 1 : 2);
}
