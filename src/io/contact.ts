// A drop's contact line as a list of points, alike in 2D and 3D.

import type { ContactState, DropSummary } from '../solve/outcome.js';

export interface ContactPoint {
  /** Distance along the loop from its first point. */
  along: number;
  x: number;
  y: number;
  z: number;
  angle: number;
  state?: ContactState;
}

/** Each loop ends with its first point again, unless mirrors cut it. In 2D, each contact point is a loop of its own, in the order of x. */
export function contactLoops(drop: DropSummary): ContactPoint[][] {
  const loops = (drop.contacts ?? contactsOnWall(drop)).map((loop, k) =>
    loop.map(([x, y, z, angle], i) => ({ along: 0, x, y, z, angle, state: drop.contactStates?.[k][i] })),
  );
  if (drop.centroid.length === 2) return loops.sort(([a], [b]) => a.x - b.x);
  for (const [k, loop] of loops.entries()) {
    if (!drop.openContacts?.[k]) loop.push({ ...loop[0] });
    for (let i = 1; i < loop.length; i++) {
      const [from, to] = [loop[i - 1], loop[i]];
      to.along = from.along + Math.hypot(to.x - from.x, to.y - from.y, to.z - from.z);
    }
  }
  return loops;
}

function contactsOnWall({ contactPoints, contactLines = [] }: DropSummary): number[][][] {
  if (contactPoints) return contactPoints.map(([x, angle]) => [[x, 0, 0, angle]]);
  return contactLines.map((loop) => loop.map(([x, y, angle]) => [x, y, 0, angle]));
}

/** The mean over the length of all the drops' contact lines, or over their contact points. NaN where there are none. */
export function meanContactAngle(drops: readonly DropSummary[]): number {
  let [sum, weights] = [0, 0];
  for (const loop of drops.flatMap(contactLoops)) {
    loop.forEach((point, i) => {
      const weight = loop.length === 1 ? 1 : (loop[i + 1] ?? point).along - (loop[i - 1] ?? point).along;
      sum += weight * point.angle;
      weights += weight;
    });
  }
  return sum / weights;
}
