// The last instant that a clock has accepted, and setting out from it.

import type { Backend } from '../../compute/open.js';
import type { Body } from '../../solve/body.js';
import type { Neighbours } from '../../solve/neighbours.js';
import type { Problem } from '../../solve/problem.js';
import { isTimed, newTiming, type Timed } from '../../solve/timing.js';
import type { ClockState, RunState } from '../run-state.js';
import { endOf, spanOf } from './span.js';
import { departing, nextEnd, settingDuring, withDrift } from './tick.js';

export type Clocked = RunState & { clock: ClockState };

export interface Surroundings {
  /** The problem under a state's setting. */
  under(state: RunState): Problem;
  neighbours: Neighbours;
  backend(): Backend;
}

export const isClocked = (state: RunState): state is Clocked => state.clock !== undefined;

export const timed = (bodies: readonly Body[], elapsed: number): Timed[] =>
  bodies.map((body) => (isTimed(body) ? body : { ...body, timing: newTiming(elapsed) }));
export const untimed = (bodies: readonly Body[]): Body[] => bodies.map(({ timing, ...body }) => body);

export function withClock(state: Clocked, change: Partial<ClockState>): Clocked {
  return { ...state, clock: { ...state.clock, ...change } };
}

/** The state at the last instant that the clock has accepted. */
export function accepted<State extends RunState>(state: State): State {
  const instant = state.clock?.accepted;
  if (!instant || !state.clock) return state;
  const { bodies, setting, time, events } = instant;
  return {
    ...state,
    bodies,
    setting,
    time,
    events: state.events.slice(0, events),
    clock: { ...state.clock, accepted: null },
  };
}

export function kept(state: Clocked, mode: ClockState['mode']): Clocked {
  const { bodies, setting, time, events } = state;
  return withClock(state, { mode, accepted: { bodies, setting, time, events: events.length } });
}

/** From an accepted state, a tick to `end`. Without one it is as long as it may be. */
export function ticking(from: Clocked, around: Surroundings, until?: number): Clocked {
  const present = around.under(from);
  const bodies = withDrift(timed(from.bodies, from.clock.elapsed), from.clock);
  const longest = until ?? nextEnd(bodies, from.clock, present);
  const end = longest < Infinity ? longest : from.clock.elapsed;
  const departure = departing(bodies, from.clock, end, from.time, present);
  const setting = settingDuring(from.clock, end, present);
  return {
    ...withClock(kept({ ...from, bodies }, 'ticking'), { tickEnd: end }),
    bodies: departure.bodies,
    events: [...from.events, ...departure.events],
    setting: Object.keys(setting).length > 0 ? { ...from.setting, ...setting } : from.setting,
  };
}

/** After the start or a change, the liquid first comes to rest, or to rest on its line. A new gap is approached slowly. */
export function restarted(state: RunState, around: Surroundings): Clocked {
  const { elapsed = 0, span, timeError = 0, meshError = 0, fastest = 0, doubt } = state.clock ?? {};
  const present = around.under(state);
  // Only a symmetry keeps a drop on a saddle.
  const bodies = untimed(state.bodies).map((body) => (present.stop === 'minimum' ? { ...body, symmetries: [] } : body));
  const goesOn = span && elapsed < endOf(span, present) && (state.inStage || span.to === null);
  const clock: ClockState = {
    elapsed,
    since: elapsed,
    span: spanOf(elapsed, goesOn ? span.to : elapsed, goesOn ? span.goal : {}, bodies, present),
    mode: 'stopped',
    accepted: null,
    tickEnd: elapsed,
    step: null,
    retries: 0,
    timeError,
    meshError,
    fastest,
    doubt,
  };
  const fresh = { ...state, bodies, clock, done: false };
  return state.course ? fresh : ticking(fresh, around, elapsed);
}
