// The second derivatives of the wetted area, added to the Hessians of the patches along a 3D line.

import { Ints, local, mark, Pairs, Reals, release, take } from '../memory';
import { dot, greater, lesser, Point, pointAt } from '../points';
import { elementCount, elements, inHand, nodeCount } from '../surface';
import { Line } from './contacts';

/** ∫ φ·φ′ for each node of an edge, by the other node. */
const TURNING = changetype<Reals>(memory.data<f64>([-1.0 / 2, 2.0 / 3, -1.0 / 6, -2.0 / 3, 0, 2.0 / 3, 1.0 / 6, -2.0 / 3, 1.0 / 2]));

const zero = local<Point>();
const turned = local<Point>();

/** A slot in `elements` of each middle node. */
function findSlots(): Ints {
  const slots = take<i32>(nodeCount);
  for (let first = 0; first < 6 * elementCount; first += 6) for (let slot = first + 3; slot < first + 6; slot++) slots[elements[slot]] = slot;
  return slots;
}

@inline
function nodeOnSide(side: i32, place: i32): i32 {
  return place == 1 ? 3 + side : (side + (place >> 1)) % 3;
}

/**
 * They are weighted by the cosine that would balance the liquid's pull. At rest that is exact. Before, it cancels the
 * free surface's own like term, beside which a flat drop has little stiffness.
 */
export function addStretching(line: Line, directions: Reals, matrices: Pairs): void {
  const start = mark(), slots = findSlots();
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], own = contact.sides;
    if (own.place != 1) continue;
    const cosine = greater(-1, lesser(1, -dot(pointAt(line.pulls, contact.node), contact) / own.length));
    const normal = changetype<Point>(changetype<usize>(contact) + offsetof<Point>()), nodes = inHand.rim.from(3 * own.edge);
    const e = slots[contact.node] / 6, side = (slots[contact.node] % 6) - 3, entries = changetype<Reals>(matrices).from((e >> 1) * 84 + (e & 1));
    for (let a = 0; a < 3; a++) {
      const direction = pointAt(directions, nodes[a]);
      turned.normalOf(zero, normal, direction);
      for (let b = 0; b < 3; b++) {
        const other = pointAt(directions, nodes[b]), p = nodeOnSide(side, a), q = nodeOnSide(side, b);
        const entry = -TURNING[3 * a + b] * cosine * dot(turned, other);
        entries[2 * max(p, q) * (max(p, q) + 1) + 4 * min(p, q)] += a == b ? entry : entry / 2;
      }
    }
  }
  release(start);
}

/** Gives the nodes of the line the directions of their tracks. */
export function directAlongTracks(line: Line, directions: Reals): void {
  for (let i = 0; i < line.count; i++) pointAt(directions, line.contacts[i].node).copy(line.contacts[i]);
}
