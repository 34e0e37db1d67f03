// Liquid that is fed at a set pressure. Nothing keeps its volume, so where no shape rests it grows or drains without end.

import { potentialOf } from '../energy/gravity.js';
import { meanPressure } from '../energy/pressure.js';
import { integralsOf } from '../mesh/integrals.js';
import { type Body, isReleased, type RestPhase, resting } from './body.js';
import type { Problem } from './problem.js';

export type Runaway = NonNullable<RestPhase['runaway']>;

/** A drop has run away once its volume has changed by this factor. */
const FURTHEST = 200;
/** One that swells like a balloon is known sooner: its area has grown by this factor, and it bears only this part of the pressure. */
const BALLOON = { area: 3, borne: 0.5 };
/** A rest that the flow from a guess leads away from is looked for within this factor of the guess's volume. */
const NEAR_A_GUESS = 30;

const FATES: Record<Runaway, string> = {
  swells: 'the liquid bursts out, and would grow without end',
  drains: 'the liquid drains away',
  drips: 'the liquid drips without end',
};

export const isFed = ({ pressure }: Body): boolean => pressure !== undefined;

function heldAt(body: Body, pressure: number): Body {
  const { surface, volume } = body;
  return { ...body, pressure, driven: undefined, goal: volume, outset: { volume, area: integralsOf(surface).area } };
}

export function cutOff(body: Body): Body {
  return isFed(body) ? { ...body, pressure: undefined, driven: undefined, outset: undefined } : body;
}

/** Those that are fed stay so. Where none is yet, the feed reaches a bath, or else all drops that touch a solid. */
export function withFeed(bodies: readonly Body[], pressure: number): Body[] {
  const stands = ({ surface }: Body): boolean => surface.mesh.rim.length > 0;
  const isReached =
    [isFed, ({ bath }: Body) => bath !== undefined, stands].find((test) => bodies.some(test)) ?? (() => true);
  return bodies.map((body) => (isReached(body) ? heldAt(body, pressure) : body));
}

/** What a drop that comes of some parents has of their feed. That comes through a solid, so one that touches none is cut off. */
export function withFeedOf(body: Body, parents: readonly Body[]): Body {
  const fed = parents.find(isFed);
  if (!fed) return body;
  if (body.surface.mesh.rim.length === 0 && fed.surface.mesh.rim.length > 0) return cutOff(body);
  const total = (key: 'volume' | 'area'): number =>
    parents.reduce((sum, { outset, surface, volume }) => sum + (outset ?? { ...integralsOf(surface), volume })[key], 0);
  return {
    ...body,
    pressure: fed.pressure,
    driven: fed.driven,
    outset: { volume: total('volume'), area: total('area') },
  };
}

/** The pressure that a body at rest has, at the origin. */
export function ownPressureOf({ phase, surface, anchor }: Body, problem: Problem): number {
  const potential = potentialOf(problem, anchor[0]);
  const own = phase.kind === 'threshold' ? undefined : phase.pressure;
  return (own ?? meanPressure(surface, potential)) + potential.alongX * potential.originX;
}

export function ranAway(body: Body, runaway: Runaway): Body {
  return resting(body, 'not-converged', { runaway, reason: `nothing rests at this pressure: ${FATES[runaway]}` });
}

export function runawayOf({ phase }: Body): Runaway | undefined {
  return phase.kind === 'rest' ? phase.runaway : undefined;
}

function isBalloon({ surface, pressure }: Body & { pressure: number }, earlier: number, problem: Problem): boolean {
  const { area } = integralsOf(surface);
  const ball = problem.dimension === 3 ? (16 * Math.PI) / pressure ** 2 : (2 * Math.PI) / pressure;
  return (
    pressure > 0 &&
    area > Math.max(ball, BALLOON.area * earlier) &&
    meanPressure(surface, potentialOf(problem, 0)) < BALLOON.borne * pressure
  );
}

/** A guess from which the flow ran away, with its volume driven the other way. */
export function drivenAgainst(guess: Body, runaway: Runaway): Body {
  return { ...guess, driven: true, goal: guess.volume * NEAR_A_GUESS ** (runaway === 'drains' ? 1 : -1) };
}

/** A driven body is let go where the flow would take it on the same way, for it has then passed the unstable shape. */
function drivenOn(body: Body, pressure: number, problem: Problem): Body {
  const { phase, goal, volume, outset } = body;
  const grows = goal > (outset?.volume ?? volume);
  if (phase.kind !== 'sharp' || goal === volume) return ranAway(body, grows ? 'drains' : 'swells');
  return phase.keepsUp && pressure > ownPressureOf(body, problem) === grows ? heldAt(body, pressure) : body;
}

/** After each step of a body that is fed. */
export function fedOn(body: Body, problem: Problem): Body {
  const { phase, volume, outset, pressure } = body;
  if (pressure === undefined || !outset) return body;
  if (!isReleased(body)) return drivenOn(body, pressure, problem);
  if (phase.kind !== 'sharp') return body;
  if (volume > FURTHEST * outset.volume || isBalloon(body, outset.area, problem)) return ranAway(body, 'swells');
  // A piece may be far smaller than what it parted from.
  return FURTHEST * volume < Math.min(outset.volume, phase.departure.volume) ? ranAway(body, 'drains') : body;
}
