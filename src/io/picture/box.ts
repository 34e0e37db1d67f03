// The box around what is drawn.

import { type Bounds, boundsOf, enclose } from '../../mesh/vector.js';

export type Box = Bounds;

/** Of (x, y, z) triples. */
export function boxAround(parts: readonly ArrayLike<number>[]): Box {
  const boxes = parts.filter((points) => points.length > 0).map(boundsOf);
  return boxes.length > 0 ? enclose(boxes) : { low: [-1, -1, 0], high: [1, 1, 0] };
}
