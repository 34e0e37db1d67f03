// What follows when fed liquid runs away, outside a search. A starting shape is only a guess, and may lie on the far side
// of an unstable shape from a stable one. So it gets a second try, the other way.

import { apart } from '../mesh/triple.js';
import { isAloft } from '../solid/virtual.js';
import { type Body, isReleased } from '../solve/body.js';
import { drivenAgainst } from '../solve/fed-course.js';
import { cutOff, isFed, type Runaway, ranAway, runawayOf } from '../solve/feed.js';
import type { Problem } from '../solve/problem.js';
import { eventsBetween } from '../solve/topology/events.js';
import type { RunState } from './run-state.js';

type Outset = NonNullable<RunState['outset']>;

/** Which way the flow from a guess ran, where that guess has had its second try. */
const firstFateOf = ({ goal, volume }: Body): Runaway => (goal > volume ? 'drains' : 'swells');

/** What runs away tells little, so the shapes shown are those that it set out from. */
function ended(state: RunState, { bodies, events }: Outset, fate: Runaway): RunState {
  const shown = bodies.map((body) => ranAway({ ...cutOff(body), goal: body.volume }, fate));
  return { ...state, events: state.events.slice(0, events), bodies: shown, outset: undefined };
}

/** A mesh that gives way in a second try leaves the first one's verdict. Null where none is under way. */
export function pastSecondTry(state: RunState): RunState | null {
  const driven = state.bodies.find((body) => body.driven);
  return driven && state.outset ? { ...ended(state, state.outset, firstFateOf(driven)), done: true } : null;
}

/** Whether a piece has fallen from fed liquid that has grown. */
function hasDripped(
  { bodies, events }: RunState,
  { bodies: before, events: since }: Outset,
  { solid }: Problem,
): boolean {
  const isLoose = (body: Body): boolean => !isFed(body) && isAloft(body.surface, solid);
  const total = (all: readonly Body[]): number => all.reduce((sum, { volume }) => sum + volume, 0);
  return (
    events.length > since &&
    bodies.filter(isLoose).length > before.filter(isLoose).length &&
    total(bodies) > total(before)
  );
}

export function pastRunaway(state: RunState, present: Problem): RunState {
  const { bodies, outset } = state;
  if (!outset) return state;
  const dripped = hasDripped(state, outset, present);
  const lost = bodies.find(runawayOf) ?? (dripped ? (bodies.find(isFed) ?? bodies[0]) : undefined);
  if (!lost) return state;
  const runaway = runawayOf(lost) ?? 'drips';
  const distances = outset.bodies.map((body) => (isFed(body) ? apart(body.anchor, lost.anchor) : Infinity));
  const index = distances.indexOf(Math.min(...distances));
  const [guess, changed] = [outset.bodies[index], state.events.length > outset.events];
  const [others, events] = [bodies.filter((body) => body !== lost), state.events.slice(0, outset.events)];
  const mayVanish = runaway === 'drains' && others.some(isFed);
  if (outset.guessed && isReleased(guess) && !(mayVanish && changed)) {
    const again = drivenAgainst(guess, runaway);
    const from = outset.bodies.with(index, again);
    return { ...state, events, bodies: changed ? from : [...others, again], outset: { ...outset, bodies: from } };
  }
  // The second try tells only that nothing rests that way either.
  const fate = guess.driven ? firstFateOf(guess) : runaway;
  if (fate === 'drains' && others.some(isFed)) {
    const gone = guess.driven ? guess : lost;
    return {
      ...state,
      bodies: others,
      events: [...state.events, ...eventsBetween([gone], [], [], lost.clock, present)],
    };
  }
  return ended(state, outset, fate);
}
