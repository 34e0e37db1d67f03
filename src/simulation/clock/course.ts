import { hasDenseLine, resting } from '../../solve/body.js';
import { awakened } from '../../solve/conditions.js';
import { isNearRest } from '../../solve/implicit/velocity.js';
import { doubtOf } from '../../solve/inheritance.js';
import type { Problem } from '../../solve/problem.js';
import { whyUnheld } from '../../solve/sliding.js';
import { isMoving, type Timed } from '../../solve/timing.js';
import { alongCourse } from '../protocol.js';
import type { ClockState, RunState } from '../run-state.js';
import { restsOf, statusOf } from '../stage.js';
import { accepted, type Clocked } from './accepted.js';
import { closing, isChecked, pastCheck, unchecked } from './check.js';
import { type Surroundings, ticking, timed, untimed, withClock } from './instant.js';
import { withLegs } from './legs.js';
import { measured } from './rates.js';
import { driftOf, endOf, spanOf } from './span.js';
import { spanEnded } from './stages.js';
import { corrected, nextEnd, withDrift } from './tick.js';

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

/** Whether the span goes on until the liquid has come to rest. */
function lastsUntilRest({ clock, inStage }: Clocked, present: Problem): boolean {
  return clock.span.to === null && !present.clock?.vapour && (inStage || present.clock?.duration === null);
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

/** A drop has slid away or been given up. The run ends there, once the clock has landed on it or tried another way. */
async function pastVerdict(state: Clocked, { timing }: Timed, around: Surroundings): Promise<Clocked> {
  const { tickEnd, elapsed, since, retries } = state.clock;
  const present = around.under(state);
  const slides = restsOf(state.bodies).some(({ verdict }) => verdict === 'sliding');
  if (slides && tickEnd - elapsed > LANDED * present.tolerance * (tickEnd - since) && retries < MOST_RETRIES.error)
    return retried(state, (tickEnd - elapsed) / 2, around);
  const again = !slides && pastFailure(state, around);
  if (again) return again;
  const { bodies } = await measured(timed(state.bodies, elapsed), present, around.backend());
  const stopped = bodies.map((body) => (body.phase.kind === 'rest' ? body : resting(body, 'finished')));
  return spanEnded(withClock({ ...state, bodies: stopped }, { elapsed: timing.elapsed }), [], around);
}

/** From a tick that has been accepted. */
function onward(state: Clocked, hadLength: boolean, around: Surroundings): Clocked {
  const present = around.under(state);
  const { clock } = state;
  const bodies = timed(state.bodies, clock.elapsed);
  if (bodies.length === 0) return spanEnded(state, [], around);
  if (clock.elapsed >= endOf(clock.span, present))
    return hadLength ? ticking(state, around, clock.elapsed) : closing(state, around);
  if (!lastsUntilRest(state, present))
    return nextEnd(bodies, clock, present) < Infinity ? ticking(state, around) : closing(state, around);
  const reasons = bodies.map((body) => whyUnheld(body, present));
  if (reasons.some(Boolean)) {
    const stopped = bodies.map((body, i) =>
      reasons[i] ? resting(body, 'sliding', { reason: reasons[i] }) : resting(body, 'finished'),
    );
    return spanEnded({ ...state, bodies: stopped }, [], around);
  }
  const goesOn = !bodies.every((body) => isNearRest(body, present)) && nextEnd(bodies, clock, present) < Infinity;
  if (goesOn) return ticking(state, around);
  return withClock({ ...state, bodies: untimed(bodies).map(awakened) }, { mode: 'ended', accepted: null });
}

async function pastTick(state: Clocked, around: Surroundings): Promise<Clocked> {
  const present = around.under(state);
  const { tolerance } = present;
  const { clock } = state;
  const { elapsed, tickEnd, since, retries } = clock;
  const [seconds, age] = [tickEnd - elapsed, tickEnd - since];
  const closes = elapsed >= endOf(clock.span, present) && isChecked(state, present);
  const rated = await measured(timed(state.bodies, elapsed), present, around.backend(), closes);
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
  const { tilt, gap, poses } = driftOf(clock.span);
  const isUndated = Boolean(tilt || gap || poses) && changes.length > 0;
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
      meshError: Math.max(clock.meshError, rated.error),
      fastest: bodies.reduce((most, { timing }) => Math.max(most, timing.topSpeed), clock.fastest),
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
  while (!state.done && !state.landing && !state.bodies.findLast(isMoving)) {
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
