// The contact line of the surface in hand as a curve: a parabola through the three nodes of each rim edge.

import { local, Reals } from './memory';
import { Point } from './points';
import { dimension, inHand } from './surface';

const both = local<Reals>(48);
/** What `rimPoint` found: the position, and its derivative, which has the liquid on its left. */
export const onLine = changetype<Point>(both);
export const tangent = changetype<Point>(both.from(3));

/** A 2D contact point is an edge of unit length along y. */
export function rimPoint(xyz: Reals, edge: i32, t: f64): void {
  const nodes = inHand.rim.from(3 * edge);
  const first = xyz.from(3 * nodes[0]), middle = xyz.from(3 * nodes[1]), last = dimension == 3 ? xyz.from(3 * nodes[2]) : first;
  for (let c = 0; c < 3; c++) {
    const bend = 2 * (first[c] + last[c] - 2 * middle[c]), slope = last[c] - first[c] - bend;
    both[c] = first[c] + t * (slope + t * bend);
    both[3 + c] = slope + 2 * t * bend;
  }
  if (dimension == 2) tangent.y = nodes[2];
}
