// Setting out from an instant that a clock has accepted.

import type { Backend } from '../../compute/open.js';
import type { Body } from '../../solve/body.js';
import type { Neighbours } from '../../solve/neighbours.js';
import type { Problem } from '../../solve/problem.js';
import { isTimed, newTiming, type Timed } from '../../solve/timing.js';
import type { ClockState, RunState } from '../run-state.js';
import type { Clocked } from './accepted.js';
import { departing, nextEnd, settingDuring, withDrift } from './tick.js';

export interface Surroundings {
  /** The problem under a state's setting. */
  under(state: RunState): Problem;
  neighbours: Neighbours;
  backend(): Backend;
}

export const timed = (bodies: readonly Body[], elapsed: number): Timed[] =>
  bodies.map((body) => (isTimed(body) ? body : { ...body, timing: newTiming(elapsed) }));
export const untimed = (bodies: readonly Body[]): Body[] => bodies.map(({ timing, ...body }) => body);

export function withClock(state: Clocked, change: Partial<ClockState>): Clocked {
  return { ...state, clock: { ...state.clock, ...change } };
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
