// Following the resting shape as one quantity changes, until the liquid slides, falls or changes its topology. A stride
// that ends in such an event is taken back and halved, until it is shorter than the tolerance.

import { potentialOf } from '../energy/gravity.js';
import { isLayered } from '../solve/body.js';
import { problemUnder } from '../solve/conditions.js';
import { isFed } from '../solve/feed.js';
import { driven } from '../solve/free/driven.js';
import type { LimitEvent, TopologyEvent } from '../solve/outcome.js';
import type { Limit, Problem } from '../solve/problem.js';
import { atStrides, inStrides, settingOn, type Way, wayOf, wayOnward } from '../solve/quantities.js';
import { firstLevelFor } from '../solve/resolution.js';
import { aimOf, hasBurst, strideToAim, withStray } from './burst.js';
import { hasGone, originOf } from './gone.js';
import { withPoint } from './limit-path.js';
import { changedTo, settingWith } from './protocol.js';
import type { HeldStretch, RunState, Search, Waypoint } from './run-state.js';
import { Lines, withSlip } from './slips.js';
import { restsOf, statusOf } from './stage.js';

const EVENTS: Record<TopologyEvent['kind'], LimitEvent['event']> = {
  merge: 'merges',
  'hole-closes': 'merges',
  split: 'splits',
  land: 'lands',
  'hole-opens': 'lands',
  leave: 'leaves',
  vanish: 'leaves',
};
/** The search places the event within this part of the tolerance, and leaves the rest to the mesh. */
const BRACKET = 0.5;
/** Two halves that hold have passed the place where the whole did not. After one more, the stride grows again. */
const HELD_TO_GROW = 3;
/** A shape from which this part of a full stride has held is clear of the event. */
const CLEAR_STRIDE = 0.2;

/** Of a full stride, while a slip is sought and no line is held. One might be caught and let go again within a longer one, unseen. */
const CAREFUL_STRIDE = 0.5;

/** A stride in which a mesh gives way comes again at this part of its length, so many times in a search. */
const [RETRIED, MOST_FAILURES] = [0.6, 6];

/** The first edge of a line to let go tells of a slip, and a coarse mesh lets one go early. So near a slip it is finer. */
export function levelInSearch({ search }: RunState, { tolerance, limit }: Problem): number {
  const closesIn = limit?.until === 'slips' && search !== null && search.stride < CLEAR_STRIDE && !search.found;
  return firstLevelFor(tolerance) + (closesIn ? 2 : 0);
}

/** A search takes implicit steps. Near a limit all motion slows without bound, and steps of one δt would not tell rest. */
export function inSearch(problem: Problem): Problem {
  return problem.timeStep === null ? problem : { ...problem, timeStep: null };
}

function eventIn({ bodies, events }: RunState, search: Search, course: Course): LimitEvent['event'] | null {
  const { limit, present: problem } = course;
  const lost = restsOf(bodies).find((rest) => rest.lost)?.lost;
  if (lost) return lost;
  const { whereabouts } = search.rest;
  const passes = limit.until === 'slides' && bodies.length > 0;
  const slides =
    restsOf(bodies).some(({ verdict }) => verdict === 'sliding') ||
    (whereabouts !== undefined && hasGone(whereabouts, bodies, problem));
  const first = events.at(search.rest.events);
  if (!slides && !first) return null;
  const hangs = problem.gravity !== null && (potentialOf(problem, 0).alongZ < 0 || !problem.solid?.flatWall);
  const aloft = (all: RunState['bodies']): number => all.filter(({ surface }) => surface.mesh.rim.length === 0).length;
  if (hangs && aloft(bodies) > aloft(search.rest.bodies)) return 'falls';
  if (first && !passes) return EVENTS[first.kind];
  return slides ? 'slides' : null;
}

/** A line that lets go is the event, unless it does so only because something else has given way. */
function orSlip(event: LimitEvent['event'] | null, state: RunState, search: Search, course: Course): typeof event {
  const [{ bodies }, { rest }] = [state, search];
  if (course.limit.until !== 'slips' || (!event && statusOf(bodies) === 'running')) return event;
  const lines = new Lines(bodies, course.present, atRest(rest, course).solid);
  const slip = lines.slipOf(rest.stretches ?? [], !isPassing(state, course.present));
  return slip && (!event || slip.wasDue) ? 'slips' : event;
}

/** What stays the same through a round of a search. */
interface Course {
  limit: Limit;
  way: Way;
  present: Problem;
}

/** The problem at a resting place. */
function atRest({ setting = {}, value }: Waypoint, { limit, way, present }: Course): Problem {
  const { poses, ...change } = settingOn(limit, way, value);
  const own = poses && { poses: driven(poses, problemUnder(present, setting)) };
  return problemUnder(present, settingWith(setting, { ...change, ...own }));
}

function backAt({ bodies, time, events, setting }: Waypoint, state: RunState): RunState {
  return { ...state, bodies, time, setting: setting ?? state.setting, events: state.events.slice(0, events) };
}

function trying(state: RunState, search: Search, course: Course): RunState {
  const { limit, way } = course;
  const rested = { ...backAt(search.rest, state), search: { ...search, way, stray: undefined } };
  return changedTo(rested, settingOn(limit, way, search.value), atRest(search.rest, course));
}

function bracketAt(value: number, { way, present }: Course): number {
  return BRACKET * present.tolerance * Math.max(way.least, Math.abs(value));
}

function strideFrom(value: number, stride: number, way: Way): number {
  const left = inStrides(way, way.to) - inStrides(way, value);
  return Math.abs(left) <= stride ? way.to : atStrides(way, inStrides(way, value) + Math.sign(left) * stride);
}

/** The state with what it keeps of a resting place that has held, and the stretches of line that are held there. */
function passed(state: RunState, value: number, course: Course): [RunState, HeldStretch[]] {
  const { bodies, search } = state;
  const { way, present } = course;
  const noted = withPoint(state, value, way, present);
  // Threshold dynamics leaves a line off its place by more than a slip.
  if (search?.found || bodies.some(isLayered)) return [noted, []];
  const { stretches = [], value: from = value } = search?.rest ?? {};
  const lines = new Lines(bodies, present, search && atRest(search.rest, course).solid);
  return [withSlip(noted, lines.slipOf(stretches, value === way.to), from, value), lines.stretchesAfter(stretches)];
}

function onward(state: RunState, wanted: number, held: number, sofar: Course): RunState {
  const { bodies, time, events, search, setting } = state;
  const { limit, present } = sofar;
  const from = search?.value ?? sofar.way.from;
  const way = wayOnward(limit, sofar.way, from, bodies, present);
  const course = { ...sofar, way };
  const [noted, stretches] = passed(state, from, course);
  const whereabouts = originOf(bodies, search?.rest.whereabouts, course.present);
  const rest = { bodies, time, events: events.length, value: from, setting, stretches, whereabouts };
  const earlier = search?.earlier && search.stride < CLEAR_STRIDE ? search.earlier : search?.rest;
  const stride = Math.min(wanted, limit.until === 'slips' && stretches.length === 0 ? CAREFUL_STRIDE : 1);
  const value = limit.until === 'slips' && bodies.some(isLayered) ? from : strideFrom(from, stride, way);
  return trying(
    noted,
    { rest, earlier, value, stride, held, failures: search?.failures, found: null, aim: search?.aim },
    course,
  );
}

export function beginSearch(state: RunState, limit: Limit, present: Problem): RunState {
  const way = wayOf(limit, state.bodies, present);
  return onward({ ...state, limitPath: [], slips: undefined }, 1, 0, { limit, way, present });
}

/** Whether the resting place being sought is one on the way, and not the answer. */
export function isPassing({ search }: RunState, { limit }: Problem): boolean {
  return search !== null && !search.found && search.value !== (search.way ?? limit)?.to;
}

/** After a mesh has given way in a stride: a shorter one, whose way is another. Null where the failure stands. */
export function pastFailedStride(state: RunState, present: Problem): RunState | null {
  const { search } = state;
  const { limit } = present;
  if (!search?.way || !limit || search.found || (search.failures ?? 0) === MOST_FAILURES) return null;
  const { way, rest, failures = 0 } = search;
  const stride = RETRIED * Math.abs(inStrides(way, search.value) - inStrides(way, rest.value));
  const again = { ...search, value: strideFrom(rest.value, stride, way), stride, held: 0, failures: failures + 1 };
  return trying(state, again, { limit, way, present: inSearch(present) });
}

/** After each round of a search. */
export function searchOn(state: RunState, before: Search, limit: Limit, present: Problem): RunState {
  const search = withStray(before, state);
  const { rest, value, stride, held, found, way = wayOf(limit, rest.bodies, present) } = search;
  const course = { limit, way, present };
  const other = eventIn(state, search, course);
  const event = orSlip(hasBurst(state, search, limit, other) ? 'bursts' : other, state, search, course);
  if (!event) {
    const status = statusOf(state.bodies);
    if (status === 'running') return search === before ? state : { ...state, search };
    if (status !== 'equilibrium') return { ...state, search: null, done: true };
    if (found || value === way.to)
      return { ...passed(state, value, course)[0], search: null, limit: found, done: true };
    const grows = held + 1 === HELD_TO_GROW;
    const aimed = search.aim === undefined ? undefined : strideToAim(value, search.aim, way, bracketAt(value, course));
    return onward(state, aimed ?? (grows ? 2 * stride : stride), grows ? 0 : held + 1, course);
  }
  if (found) {
    // A finer mesh does not hold where the coarser did, so the limit is a little nearer. The last resting place may
    // be past it already, so the way there is gone from an earlier one.
    if (stride > 1)
      return {
        ...state,
        search: null,
        failure: 'no resting shape could be refined just short of the limit',
        done: true,
      };
    const back = atStrides(way, inStrides(way, value) - Math.sign(way.to - rest.value) * stride);
    const nearer = { value: back, stride: 2 * stride, found: { value: (back + value) / 2, event } };
    return trying(state, { ...search, ...nearer, rest: search.earlier ?? rest }, course);
  }
  if (Math.abs(value - rest.value) <= bracketAt(value, course)) {
    const placed = { value: (value + rest.value) / 2, event };
    // Liquid that has so far kept its volume may be unstable at its own pressure. That first rest is refined already.
    if (limit.vary === 'pressure' && !rest.bodies.some(isFed))
      return { ...backAt(rest, state), search: null, limit: placed, done: true };
    return trying(state, { ...search, value: rest.value, found: placed }, course);
  }
  const half = Math.abs(inStrides(way, value) - inStrides(way, rest.value)) / 2;
  const aim = aimOf(search, limit);
  const shorter = aim === undefined ? half : strideToAim(rest.value, aim, way, bracketAt(rest.value, course));
  return trying(
    state,
    { ...search, value: strideFrom(rest.value, shorter, way), stride: shorter, held: 0, aim },
    course,
  );
}
