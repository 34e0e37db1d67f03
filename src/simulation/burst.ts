// Whether fed liquid has burst in a stride of a search. Past the fold of its branch no shape near the last one rests, so it
// goes far and bears no more for it.

import { separation } from '../mesh/proximity.js';
import { isReleased } from '../solve/body.js';
import { runawayOf } from '../solve/feed.js';
import type { LimitEvent } from '../solve/outcome.js';
import type { Limit } from '../solve/problem.js';
import { inStrides, type Way } from '../solve/quantities.js';
import type { RunState, Search } from './run-state.js';
import { statusOf } from './stage.js';

/**
 * In sizes: how far a surface goes without bearing more. After the first, no shape near the fold rests. A gap that closes as the
 * pressure creeps up does so within far less than the second: after more, the surface had already burst.
 */
const STRAYED = { far: 0.5, beforeAnEvent: 0.1 };
/** In units of 1/size. On a plateau, the pressure borne varies by less. */
const LEAST_GAIN = 2e-4;

/** On the way to a fold: the share of the way that each stride leaves, and in brackets the least, and the stride across it. */
const APPROACH = { share: 1 / 8, short: 0.4, across: 0.95 };

/** Notes how far fed liquid has gone in this stride. A change of topology ends that count. */
export function withStray(search: Search, { bodies, events }: RunState): Search {
  const { stray = { went: 0, inVain: 0 } } = search;
  const strays = (events.length > search.rest.events ? [] : bodies).flatMap((body) => {
    const { phase, surface, size } = body;
    if (phase.kind !== 'sharp' || !isReleased(body)) return [];
    // A meniscus may be moved whole along a tube.
    const reach = body.bath ? Infinity : stray.went + 2 * STRAYED.far * size;
    return [{ went: separation(phase.departure.surface, surface, reach), excess: phase.excess, size }];
  });
  const [furthest] = strays.sort((a, b) => b.went / b.size - a.went / a.size);
  if (furthest?.excess === undefined) return search;
  const { went, excess, size } = furthest;
  const gain = stray.gain && stray.gain.excess - excess < LEAST_GAIN / size ? stray.gain : { went, excess };
  return { ...search, stray: { went, excess, gain, inVain: Math.max(stray.inVain, (went - gain.went) / size) } };
}

/**
 * After a stride that failed: the most pressure that the liquid bore as it went. Its shapes were near those that rest at
 * their volumes, where E is stationary, so this is the fold's to second order in the excess.
 */
export function aimOf({ value, rest, stray }: Search, { vary, until }: Limit): number | undefined {
  const excess = stray?.excess;
  if (vary !== 'pressure' || until || excess === undefined) return undefined;
  return value - Math.sign(value - rest.value) * Math.min(excess, Math.abs(value - rest.value));
}

/** From a rest to just short of the aim, then across it by less than a `bracket`, and if that holds on ever faster. */
export function strideToAim(from: number, aim: number, way: Way, bracket: number): number {
  const sign = Math.sign(way.to - from);
  const left = sign * (aim - from);
  const length =
    left > bracket
      ? left - Math.max(APPROACH.short * bracket, APPROACH.share * left)
      : Math.max(APPROACH.across * bracket, -left);
  return Math.abs(inStrides(way, from + sign * length) - inStrides(way, from));
}

/** `other` is the event that the stride has ended in otherwise. Under any other quantity that one names the limit. */
export function hasBurst(
  { bodies }: RunState,
  { stray }: Search,
  limit: Limit,
  other: LimitEvent['event'] | null,
): boolean {
  const [ranAway, strayed] = [bodies.some(runawayOf), stray?.inVain ?? 0];
  if (limit.until === 'slides') return ranAway && !other;
  if (limit.vary === 'pressure' && other !== 'slips')
    return ranAway || strayed > STRAYED[other ? 'beforeAnEvent' : 'far'];
  return !other && (ranAway || (strayed > STRAYED.far && statusOf(bodies) === 'equilibrium'));
}
