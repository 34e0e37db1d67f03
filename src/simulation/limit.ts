// Following the resting shape as one quantity changes, until the liquid slides, falls or changes its topology. A stride
// that ends in such an event is taken back and halved, until it is shorter than the tolerance.

import { potentialOf } from '../energy/gravity.js';
import { problemUnder } from '../solve/conditions.js';
import type { LimitEvent, TopologyEvent } from '../solve/outcome.js';
import type { Limit, Problem } from '../solve/problem.js';
import { atStrides, inStrides, settingOn, type Way, wayOf } from '../solve/quantities.js';
import { hasBurst, withStray } from './burst.js';
import { withPoint } from './limit-path.js';
import { changedTo, settingWith } from './protocol.js';
import type { RunState, Search } from './run-state.js';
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

/** The meshes on which the way is followed. Errors fall by about 2.5 from one to the next, and the second meets 1%. */
export function firstLevelFor(tolerance: number): number {
  return 1 + Math.max(0, Math.round(Math.log(0.01 / tolerance) / Math.log(2.5)));
}

/** A search takes implicit steps. Near a limit all motion slows without bound, and steps of one δt would not tell rest. */
export function inSearch(problem: Problem): Problem {
  return problem.timeStep === null ? problem : { ...problem, timeStep: null };
}

function eventIn({ bodies, events }: RunState, search: Search, problem: Problem): LimitEvent['event'] | null {
  const slides = restsOf(bodies).some(({ verdict }) => verdict === 'sliding');
  const first = events.at(search.rest.events);
  if (!slides && !first) return null;
  const hangs = problem.gravity !== null && (potentialOf(problem, 0).alongZ < 0 || !problem.solid?.flatWall);
  const aloft = (all: RunState['bodies']): number => all.filter(({ surface }) => surface.mesh.rim.length === 0).length;
  if (hangs && aloft(bodies) > aloft(search.rest.bodies)) return 'falls';
  return first ? EVENTS[first.kind] : 'slides';
}

/** What stays the same through a round of a search. */
interface Course {
  limit: Limit;
  way: Way;
  present: Problem;
}

function trying(state: RunState, search: Search, { limit, way, present }: Course): RunState {
  const { bodies, time, events, value, setting = state.setting } = search.rest;
  const rested = {
    ...state,
    bodies,
    time,
    setting,
    events: state.events.slice(0, events),
    search: { ...search, way, strayed: undefined },
  };
  const before = problemUnder(present, settingWith(setting, settingOn(limit, way, value)));
  return changedTo(rested, settingOn(limit, way, search.value), before);
}

function strideFrom(value: number, stride: number, way: Way): number {
  const left = inStrides(way, way.to) - inStrides(way, value);
  return Math.abs(left) <= stride ? way.to : atStrides(way, inStrides(way, value) + Math.sign(left) * stride);
}

function onward(state: RunState, stride: number, held: number, course: Course): RunState {
  const { bodies, time, events, search, setting } = state;
  const { way, present } = course;
  const rest = { bodies, time, events: events.length, value: search?.value ?? way.from, setting };
  const earlier = search?.earlier && search.stride < CLEAR_STRIDE ? search.earlier : search?.rest;
  const next = { rest, earlier, value: strideFrom(rest.value, stride, way), stride, held, found: null };
  return trying(withPoint(state, rest.value, way, present), next, course);
}

export function beginSearch(state: RunState, limit: Limit, present: Problem): RunState {
  return onward({ ...state, limitPath: [] }, 1, 0, { limit, way: wayOf(limit, state.bodies, present), present });
}

/** Whether the resting place being sought is one on the way, and not the answer. */
export function isPassing({ search }: RunState, { limit }: Problem): boolean {
  return search !== null && !search.found && search.value !== (search.way ?? limit)?.to;
}

/** After each round of a search. */
export function searchOn(state: RunState, before: Search, limit: Limit, present: Problem): RunState {
  const search = withStray(before, state);
  const { rest, value, stride, held, found, way = wayOf(limit, rest.bodies, present) } = search;
  const course = { limit, way, present };
  const other = eventIn(state, search, present);
  const event = hasBurst(state, search, limit, other) ? 'bursts' : other;
  if (!event) {
    const status = statusOf(state.bodies);
    if (status === 'running') return search === before ? state : { ...state, search };
    if (status !== 'equilibrium') return { ...state, search: null, done: true };
    if (found || value === way.to)
      return { ...withPoint(state, value, way, present), search: null, limit: found, done: true };
    const grows = held + 1 === HELD_TO_GROW;
    return onward(state, grows ? Math.min(1, 2 * stride) : stride, grows ? 0 : held + 1, course);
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
  if (Math.abs(value - rest.value) <= BRACKET * present.tolerance * Math.max(way.least, Math.abs(value)))
    return trying(state, { ...search, value: rest.value, found: { value: (value + rest.value) / 2, event } }, course);
  const half = Math.abs(inStrides(way, value) - inStrides(way, rest.value)) / 2;
  return trying(state, { ...search, value: strideFrom(rest.value, half, way), stride: half, held: 0 }, course);
}
