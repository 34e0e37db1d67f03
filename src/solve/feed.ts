// Liquid that is fed at a set pressure. Nothing keeps its volume, so where no shape rests it grows or drains without end.

import { potentialOf } from '../energy/gravity.js';
import { meanPressure } from '../energy/pressure.js';
import { integralsOf } from '../mesh/integrals.js';
import { isAloft } from '../solid/virtual.js';
import { type Body, type RestPhase, resting } from './body.js';
import type { Problem } from './problem.js';

export type Runaway = NonNullable<RestPhase['runaway']>;

const FATES: Record<Runaway, string> = {
  swells: 'the liquid bursts out, and would grow without end',
  drains: 'the liquid drains away',
  drips: 'the liquid drips without end',
};

export const isFed = ({ pressure }: Body): boolean => pressure !== undefined;

export function heldAt(body: Body, pressure: number): Body {
  const { surface, volume } = body;
  return { ...body, pressure, driven: undefined, goal: volume, outset: { volume, area: integralsOf(surface).area } };
}

export function cutOff(body: Body): Body {
  return isFed(body) ? { ...body, pressure: undefined, driven: undefined, outset: undefined } : body;
}

/** Those that are fed stay so. Where none is yet, the feed reaches a bath, or else all drops that touch a solid. */
export function withFeed(bodies: readonly Body[], pressure: number, { solid }: Problem): Body[] {
  const stands = ({ surface }: Body): boolean => !isAloft(surface, solid);
  const isReached =
    [isFed, ({ bath }: Body) => bath !== undefined, stands].find((test) => bodies.some(test)) ?? (() => true);
  return bodies.map((body) => (isReached(body) ? heldAt(body, pressure) : body));
}

/** What a drop that comes of some parents has of their feed. That comes through a solid, so one that touches none is cut off. */
export function withFeedOf(body: Body, parents: readonly Body[], { solid }: Problem): Body {
  const fed = parents.find(isFed);
  if (!fed) return body;
  if (isAloft(body.surface, solid) && !isAloft(fed.surface, solid)) return cutOff(body);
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
  const fate =
    body.bath && runaway === 'swells' ? 'the bath breaks through, and floods all that it can reach' : FATES[runaway];
  return resting(body, 'not-converged', { runaway, reason: `nothing rests at this pressure: ${fate}` });
}

export function runawayOf({ phase }: Body): Runaway | undefined {
  return phase.kind === 'rest' ? phase.runaway : undefined;
}

/** A fed body that has gone for good, whichever way. */
export function gone(body: Body): Body {
  return ranAway(body, body.volume > (body.outset ?? body).volume ? 'swells' : 'drains');
}
