// The last instant that a clock has accepted.

import type { ClockState, RunState } from '../run-state.js';

export type Clocked = RunState & { clock: ClockState };

export const isClocked = (state: RunState): state is Clocked => state.clock !== undefined;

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
