// A drop's contact line as a list of points, alike in 2D and 3D.

import type { DropSummary } from '../solve/outcome.js';

export interface ContactPoint {
  /** Distance along the loop from its first point. */
  along: number;
  x: number;
  y: number;
  angle: number;
}

/** Each loop ends with its first point again. In 2D, each contact point is a loop of its own. */
export function contactLoops(drop: DropSummary): ContactPoint[][] {
  if (drop.contactPoints) return drop.contactPoints.map(([x, angle]) => [{ along: 0, x, y: 0, angle }]);
  return (drop.contactLines ?? []).map((loop) => {
    let along = 0;
    return [...loop, loop[0]].map(([x, y, angle], i) => {
      if (i > 0) along += Math.hypot(x - loop[i - 1][0], y - loop[i - 1][1]);
      return { along, x, y, angle };
    });
  });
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
