import { type Body, resting } from '../../solve/body.js';
import { awakened } from '../../solve/conditions.js';
import type { Problem, StageSetting } from '../../solve/problem.js';
import { changedTo, intoStage, stagesOf, withStageEnded } from '../protocol.js';
import { statusOf } from '../stage.js';
import type { Clocked } from './accepted.js';
import { type Surroundings, ticking, timed, untimed, withClock } from './instant.js';
import { endOf, spanOf } from './span.js';

/** A slow change that has no duration takes no time, and nor does a rest that the vapour would never leave in peace. */
export function beginStage(
  state: Clocked,
  { duration, ...setting }: StageSetting,
  around: Surroundings,
  landed = false,
): Clocked {
  const present = around.under(state);
  const { voltages, ...slow } = setting;
  const { elapsed } = state.clock;
  const isSlow = Object.keys(slow).length > 0;
  if (duration === undefined ? isSlow || present.clock?.vapour : duration === 0 && isSlow && !present.clock?.line) {
    const span = spanOf(elapsed, elapsed, {}, [], present);
    const begun = intoStage({ ...state, bodies: untimed(state.bodies).map(awakened) }, setting, present, landed);
    return { ...begun, clock: { ...state.clock, span, mode: 'stopped', accepted: null } };
  }
  const span = spanOf(elapsed, duration === undefined ? null : elapsed + duration, slow, state.bodies, present);
  const begun = withClock({ ...state, inStage: true }, { span, step: null });
  if (!voltages && !landed) return ticking(begun, around);
  const { bodies, setting: switched } = voltages ? changedTo(begun, { voltages }, present) : begun;
  const roused = timed(bodies, elapsed).map((body) => ({
    ...body,
    timing: { ...body.timing, step: 0, lagging: true },
  }));
  return ticking({ ...begun, bodies: roused, setting: switched }, around, elapsed);
}

/** What the run does next: a stage, its own last span, or nothing. */
export function nextOf({ stages, inStage, clock }: Clocked, present: Problem): StageSetting | 'last' | null {
  const all = stagesOf(present);
  const next = all.at(stages.length + Number(inStage));
  const end = present.clock?.duration ?? Infinity;
  if (next) return (clock.span.to ?? 0) <= end && (clock.elapsed < end || !next.duration) ? next : null;
  // A run that has a duration ends as finished, also where its last stage rests just then.
  if (end < Infinity) return clock.elapsed < end || clock.mode === 'stopped' ? 'last' : null;
  const wasLast = clock.span.to === null && !inStage;
  const isOpen = all.length === 0 || (present.clock?.vapour && all.every(({ duration }) => duration === undefined));
  return isOpen && !wasLast ? 'last' : null;
}

/** `state` has the span's result, and `onward` the bodies that go on. */
export function spanEnded(state: Clocked, onward: readonly Body[], around: Surroundings): Clocked {
  const present = around.under(state);
  const status = statusOf(state.bodies);
  // The clock runs on over a dry wall, if more drops are to land.
  const awaits =
    status === 'vanished' &&
    stagesOf(present).some(({ add }, i) => add && i >= state.stages.length + Number(state.inStage));
  const { span, elapsed } = state.clock;
  const over = withClock(state, {
    accepted: null,
    elapsed: awaits && span.to !== null ? endOf(span, present) : elapsed,
  });
  const next = status === 'finished' || status === 'equilibrium' || awaits ? nextOf(over, present) : null;
  const ended = { ...withStageEnded(over, present), clock: over.clock };
  if (!next) return { ...ended, done: true };
  const from = { ...ended, bodies: [...onward] };
  if (next !== 'last') return next.add ? { ...from, landing: true } : beginStage(from, next, around);
  return ticking(withClock(from, { span: spanOf(state.clock.elapsed, null, {}, [], present) }), around);
}

export function finished(state: Clocked, bodies: readonly Body[], around: Surroundings): Clocked {
  const shown = bodies.map((body) =>
    resting(body, 'finished', body.phase.kind === 'rest' ? { pressure: body.phase.pressure } : {}),
  );
  return spanEnded({ ...state, bodies: shown }, state.bodies, around);
}
