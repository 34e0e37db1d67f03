// What follows each round of a run with a clock: the next legs, tick or stage. A tick whose error is too large is taken
// back. Each span ends with a tick of no length, in which all comes to rest, and with a check on finer meshes.

import type { Backend } from '../../compute/open.js';
import { type Body, hasDenseLine, resting } from '../../solve/body.js';
import { awakened } from '../../solve/conditions.js';
import { onFinerMesh } from '../../solve/implicit/refinement.js';
import { isNearRest } from '../../solve/implicit/velocity.js';
import { doubtOf } from '../../solve/inheritance.js';
import type { Neighbours } from '../../solve/neighbours.js';
import type { Problem, StageSetting } from '../../solve/problem.js';
import { whyUnheld } from '../../solve/sliding.js';
import { isMoving, isTimed, newTiming, type Timed } from '../../solve/timing.js';
import { alongCourse, changedTo, intoStage, stagesOf, withStageEnded } from '../protocol.js';
import type { ClockState, RunState } from '../run-state.js';
import { restsOf, statusOf } from '../stage.js';
import { withLegs } from './legs.js';
import { measured, sumOver } from './rates.js';
import { driftOf, endOf, spanOf } from './span.js';
import { corrected, departing, nextEnd, settingDuring, withDrift } from './tick.js';

export type Clocked = RunState & { clock: ClockState };

export interface Surroundings {
  /** The problem under a state's setting. */
  under(state: RunState): Problem;
  neighbours: Neighbours;
  backend(): Backend;
}

/** A tick's error may be this part of the tolerance, times its length or a part of the liquid's age if that is more. */
const ALLOWED = { error: 1, age: 0.1 };
/** The next tick aims at this part of what is allowed, within these multiples of the last. */
const NEXT = { aim: 0.5, least: 0.1, most: 3 };
/** A tick that is taken back comes again with no more than this part of its length. */
const RETRIED = 0.7;
/** In tolerances, of the liquid's age: the length of a tick that has landed on what happens in it. */
const LANDED = 0.5;
/** What is left of an error that so many shorter ticks did not mend is noise. And after so many a failure stands. */
const MOST_RETRIES = { error: 8, failure: 3 };
/** The part of a drop's foreseen end by which it may be out: that between a held line and a free one. */
const END_DOUBT = 1 / 3;

export const isClocked = (state: RunState): state is Clocked => state.clock !== undefined;

const timed = (bodies: readonly Body[], elapsed: number): Timed[] =>
  bodies.map((body) => (isTimed(body) ? body : { ...body, timing: newTiming(elapsed) }));
const untimed = (bodies: readonly Body[]): Body[] => bodies.map(({ timing, ...body }) => body);

function withClock(state: Clocked, change: Partial<ClockState>): Clocked {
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

function kept(state: Clocked, mode: ClockState['mode']): Clocked {
  const { bodies, setting, time, events } = state;
  return withClock(state, { mode, accepted: { bodies, setting, time, events: events.length } });
}

/** From an accepted state, a tick to `end`. Without one it is as long as it may be. */
function ticking(from: Clocked, around: Surroundings, until?: number): Clocked {
  const present = around.under(from);
  const bodies = withDrift(timed(from.bodies, from.clock.elapsed), from.clock);
  const end = until ?? nextEnd(bodies, from.clock, present);
  if (end === Infinity) return closing({ ...from, bodies }, around);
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
  // A real drop leaves a saddle, and none is sought in the clock's steps.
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

/** Whether the span goes on until the liquid has come to rest. */
function lastsUntilRest({ clock, inStage }: Clocked, present: Problem): boolean {
  return clock.span.to === null && !present.clock?.vapour && (inStage || present.clock?.duration === null);
}

function beginStage(state: Clocked, { duration, ...setting }: StageSetting, around: Surroundings): Clocked {
  const present = around.under(state);
  const { voltages, ...slow } = setting;
  const { elapsed } = state.clock;
  const isSlow = Object.keys(slow).length > 0;
  if (duration === undefined ? isSlow || present.clock?.vapour : duration === 0 && isSlow && !present.clock?.line) {
    const span = spanOf(elapsed, elapsed, {}, [], present);
    const begun = intoStage({ ...state, bodies: untimed(state.bodies).map(awakened) }, setting, present);
    return { ...begun, clock: { ...state.clock, span, mode: 'stopped', accepted: null } };
  }
  const span = spanOf(elapsed, duration === undefined ? null : elapsed + duration, slow, state.bodies, present);
  const begun = withClock({ ...state, inStage: true }, { span, step: null });
  if (!voltages) return ticking(begun, around);
  const { bodies, setting: switched } = changedTo(begun, { voltages }, present);
  const roused = timed(bodies, elapsed).map((body) => ({
    ...body,
    timing: { ...body.timing, step: 0, lagging: true },
  }));
  return ticking({ ...begun, bodies: roused, setting: switched }, around, elapsed);
}

/** What the run does next: a stage, its own last span, or nothing. */
function nextOf({ stages, inStage, clock }: Clocked, present: Problem): StageSetting | 'last' | null {
  const all = stagesOf(present);
  const next = all.at(stages.length + Number(inStage));
  const end = present.clock?.duration ?? Infinity;
  if (next) return (clock.span.to ?? 0) <= end && (clock.elapsed < end || !next.duration) ? next : null;
  if (end < Infinity) return clock.elapsed < end ? 'last' : null;
  const wasLast = clock.span.to === null && !inStage;
  const isOpen = all.length === 0 || (present.clock?.vapour && all.every(({ duration }) => duration === undefined));
  return isOpen && !wasLast ? 'last' : null;
}

/** `state` has the span's result, and `onward` the bodies that go on. */
function spanEnded(state: Clocked, onward: readonly Body[], around: Surroundings): Clocked {
  const present = around.under(state);
  const status = statusOf(state.bodies);
  const next = status === 'finished' || status === 'equilibrium' ? nextOf(state, present) : null;
  const over = withClock(state, { accepted: null });
  const ended = { ...withStageEnded(over, present), clock: over.clock };
  if (!next) return { ...ended, done: true };
  const from = { ...ended, bodies: [...onward] };
  if (next !== 'last') return beginStage(from, next, around);
  return ticking(withClock(from, { span: spanOf(state.clock.elapsed, null, {}, [], present) }), around);
}

function finished(state: Clocked, bodies: readonly Body[], around: Surroundings): Clocked {
  const shown = bodies.map((body) =>
    resting(body, 'finished', body.phase.kind === 'rest' ? { pressure: body.phase.pressure } : {}),
  );
  return spanEnded({ ...state, bodies: shown }, state.bodies, around);
}

/** At the start only drops that may be gone by the end are checked. */
function closing(state: Clocked, around: Surroundings): Clocked {
  const present = around.under(state);
  const dries = (present.clock?.vapour?.humidity ?? 1) < 1;
  if (!present.estimate || !(state.inStage || dries || !nextOf(state, present)))
    return finished(state, state.bodies, around);
  const bodies = timed(state.bodies, state.clock.elapsed).map((body) => ({
    ...onFinerMesh(body),
    timing: { ...body.timing, readings: undefined, arrived: false },
  }));
  return { ...kept(state, 'checking'), bodies };
}

/** A finer mesh that fails, or changes the topology, leaves the coarser one's result in doubt. */
function unchecked(state: Clocked, cause: 'costly' | 'marginal', around: Surroundings): Clocked {
  const coarse = accepted(state);
  const at = (state.events.at(coarse.events.length)?.at ?? coarse.bodies[0].anchor).slice(0, 2);
  return finished(withClock(coarse, { doubt: state.clock.doubt ?? { cause, at } }), coarse.bodies, around);
}

async function pastCheck(state: Clocked, around: Surroundings): Promise<Clocked> {
  const coarse = accepted(state);
  if (state.events.length > coarse.events.length || statusOf(state.bodies) !== 'equilibrium')
    return unchecked(state, 'marginal', around);
  const { elapsed, meshError, doubt } = state.clock;
  const fine = await measured(timed(state.bodies, elapsed), around.under(state), around.backend(), true);
  const rates = timed(coarse.bodies, elapsed).map(({ timing }) => timing.rate);
  const change = sumOver(fine.bodies, ({ timing }, i) => Math.abs(timing.rate - rates[i]));
  const error = restsOf(fine.bodies).reduce(
    (most, { errorEstimate = 0 }) => Math.max(most, errorEstimate),
    fine.error + (change && change / sumOver(rates, Math.abs)),
  );
  const checked = { meshError: Math.max(meshError, error), doubt: doubt ?? fine.bodies.map(doubtOf).find(Boolean) };
  return finished(withClock(coarse, checked), withDrift(fine.bodies, state.clock), around);
}

/** The same tick again, shorter. */
function retried(state: Clocked, step: number, around: Surroundings): Clocked {
  return ticking(withClock(accepted(state), { step, retries: state.clock.retries + 1 }), around);
}

/** After a step has failed: the state from which to try again, or null. */
export function pastFailure(state: Clocked, around: Surroundings): Clocked | null {
  const { mode, tickEnd, elapsed, retries } = state.clock;
  if (mode === 'checking') return unchecked(state, 'costly', around);
  const again = mode === 'ticking' && tickEnd > elapsed && retries < MOST_RETRIES.failure;
  return again ? retried(state, (tickEnd - elapsed) / 2, around) : null;
}

/** A drop has slid away or been given up. The run ends there, once the clock has landed on it. */
async function pastVerdict(state: Clocked, { timing }: Timed, around: Surroundings): Promise<Clocked> {
  const { tickEnd, elapsed, since, retries } = state.clock;
  const present = around.under(state);
  const slides = restsOf(state.bodies).some(({ verdict }) => verdict === 'sliding');
  if (slides && tickEnd - elapsed > LANDED * present.tolerance * (tickEnd - since) && retries < MOST_RETRIES.error)
    return retried(state, (tickEnd - elapsed) / 2, around);
  const { bodies } = await measured(timed(state.bodies, elapsed), present, around.backend());
  const stopped = bodies.map((body) => (body.phase.kind === 'rest' ? body : resting(body, 'finished')));
  return spanEnded(withClock({ ...state, bodies: stopped }, { elapsed: timing.elapsed }), [], around);
}

/** From a tick that has been accepted. */
function onward(state: Clocked, hadLength: boolean, around: Surroundings): Clocked {
  const present = around.under(state);
  const { bodies, clock } = state;
  if (bodies.length === 0) return spanEnded(state, [], around);
  if (clock.elapsed >= endOf(clock.span, present))
    return hadLength ? ticking(state, around, clock.elapsed) : closing(state, around);
  if (!lastsUntilRest(state, present)) return ticking(state, around);
  const reasons = bodies.map((body) => whyUnheld(body, present));
  if (reasons.some(Boolean)) {
    const stopped = bodies.map((body, i) =>
      reasons[i] ? resting(body, 'sliding', { reason: reasons[i] }) : resting(body, 'finished'),
    );
    return spanEnded({ ...state, bodies: stopped }, [], around);
  }
  if (!bodies.every((body) => isNearRest(body, present))) return ticking(state, around);
  return withClock({ ...state, bodies: untimed(bodies).map(awakened) }, { mode: 'ended', accepted: null });
}

async function pastTick(state: Clocked, around: Surroundings): Promise<Clocked> {
  const present = around.under(state);
  const { tolerance } = present;
  const { clock } = state;
  const { elapsed, tickEnd, since, retries } = clock;
  const [seconds, age] = [tickEnd - elapsed, tickEnd - since];
  const rated = await measured(timed(state.bodies, elapsed), present, around.backend());
  const { bodies, error } = corrected(rated.bodies, seconds);
  const events = state.events.slice(clock.accepted?.events);
  const [ends, changes] = [true, false].map((ending) =>
    events
      .filter(({ kind }) => (kind === 'vanish') === ending)
      .map((event) => (event.elapsed ?? tickEnd) - elapsed)
      .sort((a, b) => a - b),
  );
  const excess = error && error / (ALLOWED.error * tolerance * Math.max(seconds, ALLOWED.age * age));
  const landed = LANDED * tolerance * age;
  const { tilt, gap } = driftOf(clock.span);
  const isUndated = Boolean(tilt || gap) && changes.length > 0;
  const factor = Math.max(NEXT.least, Math.min(retries > 0 ? 1 : NEXT.most, Math.sqrt(NEXT.aim / excess)));
  if ((excess > 1 || isUndated) && seconds > landed && retries < MOST_RETRIES.error) {
    // Rates jump where the topology changes, so the next tick ends just short of that, and the one after just beyond.
    const jumps = changes.length > 0 && (isUndated || factor < NEXT.aim);
    const aim = jumps ? changes[changes.length >> 1] - landed / 2 : factor * seconds;
    return retried(state, Math.max(landed * NEXT.aim, Math.min(aim, RETRIED * seconds)), around);
  }
  const dense = bodies.find(hasDenseLine);
  const last = ends.at(-1) ?? 0;
  const now = withClock(
    { ...state, bodies: withDrift(bodies, clock) },
    {
      elapsed: bodies.length > 0 ? tickEnd : elapsed + last,
      accepted: null,
      step: seconds > 0 && (present.clock?.vapour || retries > 0) ? factor * seconds : null,
      retries: 0,
      // The correction takes about half of the error, or all of it where the rates change smoothly.
      timeError: Math.hypot(clock.timeError + error / 2, bodies.length > 0 ? 0 : END_DOUBT * last),
      fastest: bodies.reduce((most, { timing }) => Math.max(most, timing.speed), clock.fastest),
      doubt:
        clock.doubt ??
        bodies.map(doubtOf).find(Boolean) ??
        (dense && { cause: 'unrepeated', at: dense.anchor.slice(0, 2) }),
    },
  );
  return onward(now, seconds > 0, around);
}

/** While the clock stands still, the liquid comes to rest as it would without one. */
async function pastRest(state: Clocked, around: Surroundings): Promise<Clocked> {
  const present = around.under(state);
  const { course, clock } = state;
  const rests = statusOf(state.bodies) === 'equilibrium';
  if (course && rests) return { ...alongCourse(state, course, present), clock };
  if (rests && clock.mode === 'stopped' && clock.elapsed < endOf(clock.span, present))
    return ticking(state, around, clock.elapsed);
  const { bodies } = await measured(timed(state.bodies, clock.elapsed), present, around.backend());
  return spanEnded({ ...state, bodies: withDrift(bodies, clock) }, bodies, around);
}

/** Returns a state that has a step to take, or else one at the run's end. */
export async function pastRound(played: Clocked, around: Surroundings): Promise<Clocked> {
  let state = played;
  while (!state.done && !state.bodies.findLast(isMoving)) {
    const { mode, tickEnd, elapsed } = state.clock;
    if (mode !== 'ticking') {
      state = await (mode === 'checking' ? pastCheck : pastRest)(state, around);
      continue;
    }
    const bodies = timed(state.bodies, elapsed);
    const stopped = bodies.find(({ phase }) => phase.kind === 'rest');
    if (stopped) state = await pastVerdict(state, stopped, around);
    else if (bodies.every(({ timing }) => timing.elapsed === tickEnd)) state = await pastTick(state, around);
    else state = { ...state, bodies: withLegs(bodies, tickEnd, around.under(state), around.neighbours) };
  }
  return state;
}
