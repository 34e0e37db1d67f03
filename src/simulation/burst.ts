// Whether fed liquid has burst in a stride of a search. Past the fold of its branch no shape near the last one rests, so it
// goes far however short the stride.

import { separation } from '../mesh/proximity.js';
import { type Body, isReleased } from '../solve/body.js';
import { runawayOf } from '../solve/feed.js';
import type { LimitEvent } from '../solve/outcome.js';
import type { Limit } from '../solve/problem.js';
import type { RunState, Search } from './run-state.js';
import { statusOf } from './stage.js';

/**
 * In sizes. A shape this far from the last rest is not near it. A gap that closes as the pressure creeps up does so within
 * a far shorter way than the second: after a longer one, the surface had already burst.
 */
const STRAYED = { far: 0.5, beforeAnEvent: 0.1 };

function strayOf(body: Body): number[] {
  const { phase, surface, size } = body;
  if (phase.kind !== 'sharp' || !isReleased(body)) return [];
  return [separation(phase.departure.surface, surface, 2 * STRAYED.far * size) / size];
}

/** Notes how far fed liquid has gone in this stride. A change of topology ends that count. */
export function withStray(search: Search, { bodies, events }: RunState): Search {
  const strays = events.length > search.rest.events ? [] : bodies.flatMap(strayOf);
  return strays.length > 0 ? { ...search, strayed: Math.max(search.strayed ?? 0, ...strays) } : search;
}

/** `other` is the event that the stride has ended in otherwise. Under any other quantity that one names the limit. */
export function hasBurst(
  { bodies }: RunState,
  { strayed = 0 }: Search,
  limit: Limit,
  other: LimitEvent['event'] | null,
): boolean {
  const ranAway = bodies.some(runawayOf);
  if (limit.until === 'slides') return ranAway && !other;
  if (limit.vary === 'pressure' && other !== 'slips')
    return ranAway || strayed > STRAYED[other ? 'beforeAnEvent' : 'far'];
  return !other && (ranAway || (strayed > STRAYED.far && statusOf(bodies) === 'equilibrium'));
}
