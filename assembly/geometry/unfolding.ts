// At a crease, a middle node can end so far off its chord that the patch folds. Such nodes are pulled back.

import { copyOf, Reals, take } from './memory';
import { findNormals } from './normals';
import { pointAt } from './points';
import { elementCount, elements, nodeCount, points, setPoints } from './surface';

/** Each halves the bulge of a patch's edges. */
const MOST_ROUNDS = 6;

/** The points of the patches in hand, with those straightened whose Jacobian is no more than `least`. */
export function unfold(before: Reals, least: f64): Reals {
  const still = points, moved = copyOf(points, 3 * nodeCount, 3 * nodeCount);
  const normals = take<f64>(3 * nodeCount), jacobians = copyOf(before, elementCount, elementCount);
  setPoints(moved);
  let rounds = 0;
  do {
    for (let e = 0, nodes = elements; e < elementCount; e++, nodes = nodes.from(6)) {
      for (let i = 0; i < 3 && jacobians[e] <= least; i++) {
        const a = pointAt(moved, nodes[i]), b = pointAt(moved, nodes[(i + 1) % 3]), middle = pointAt(moved, nodes[3 + i]);
        middle.set((2 * middle.x + a.x + b.x) / 4, (2 * middle.y + a.y + b.y) / 4, (2 * middle.z + a.z + b.z) / 4);
      }
    }
  } while (++rounds < MOST_ROUNDS && !(findNormals(normals, jacobians) > least));
  setPoints(still);
  return moved;
}
