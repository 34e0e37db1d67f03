// Whether the liquid as a whole has gone from where it rested. On posts it may go on from one to the next for ever, as
// ever new drops, so that no body's own run would tell.

import { centroidOf, contentOn } from '../energy/liquid.js';
import { extentOf } from '../mesh/extent.js';
import type { Solid } from '../solid/solid.js';
import type { Body } from '../solve/body.js';
import type { Whereabouts } from './run-state.js';

/** Of the largest drop's length. */
const RUN = 0.2;

/** Undefined where there is nothing but a bath. */
export function whereaboutsOf(bodies: readonly Body[], solid: Solid | null): Whereabouts | undefined {
  const drops = bodies.filter(({ bath }) => !bath);
  if (drops.length === 0) return undefined;
  const contents = drops.map(({ surface }) => contentOn(surface, solid));
  const { low, high } = extentOf(drops.reduce((a, b) => (b.volume > a.volume ? b : a)).surface);
  return {
    centroid: centroidOf(contents.reduce((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]])),
    low: [...low],
    high: [...high],
  };
}

/** It has, once its centroid and both ends of its largest drop have run the same way along the wall. */
export function hasGone(from: Whereabouts, bodies: readonly Body[], solid: Solid | null): boolean {
  const now = whereaboutsOf(bodies, solid) ?? from;
  return [0, 1].some((c) => {
    const runs = (['centroid', 'low', 'high'] as const).map((key) => now[key][c] - from[key][c]);
    const least = RUN * (from.high[c] - from.low[c]);
    return least > 0 && (Math.min(...runs) > least || Math.max(...runs) < -least);
  });
}
