// The course of fed liquid: when it has run away, and a second try from a guess that did.

import { potentialOf } from '../energy/gravity.js';
import { meanPressure } from '../energy/pressure.js';
import { extentOf } from '../mesh/extent.js';
import { integralsOf } from '../mesh/integrals.js';
import { virtualFacesUnder } from '../solid/virtual.js';
import { type Body, bulkOf, isReleased } from './body.js';
import { gone, heldAt, ownPressureOf, type Runaway, ranAway } from './feed.js';
import type { Problem } from './problem.js';

/** A drop has run away once its volume has changed by this factor. */
const FURTHEST = 200;
/** One that swells like a balloon is known sooner: its area has grown by this factor, and it bears only this part of the pressure. */
const BALLOON = { area: 3, borne: 0.5 };
/** A rest that the flow from a guess leads away from is looked for within this factor of a drop's volume, or so many bulks of a bath. */
const NEAR_A_GUESS = { drop: 30, bath: 8 };
/** In diagonals of its cell: gravity holds a bath that has left the solids if its level is to be this near. */
const FURTHEST_LEVEL = 30;

function isBalloon({ surface, pressure }: Body & { pressure: number }, earlier: number, problem: Problem): boolean {
  const { area } = integralsOf(surface);
  const ball = problem.dimension === 3 ? (16 * Math.PI) / pressure ** 2 : (2 * Math.PI) / Math.abs(pressure);
  return (
    area > Math.max(ball, BALLOON.area * earlier) &&
    meanPressure(surface, potentialOf(problem, 0)) / pressure < BALLOON.borne
  );
}

/** Whether a bath has left behind all that could hold it. A meniscus bulges from the last solid by less than its cell is wide. */
function hasBrokenThrough({ surface, bath, size, pressure }: Body & { pressure: number }, problem: Problem): boolean {
  const { solid } = problem;
  if (!solid || !bath) return false;
  const { cell, parts, names } = solid;
  if (!cell) return virtualFacesUnder(surface, solid, size).some(Boolean);
  const diagonal = Math.hypot(...cell.high.slice(0, problem.dimension - 1).map((high, c) => high - cell.low[c]));
  const heaviness = potentialOf(problem, 0).alongZ * (bath.above ? -1 : 1);
  if (heaviness > 0 && Math.abs(pressure / potentialOf(problem, 0).alongZ - bath.level) < FURTHEST_LEVEL * diagonal)
    return false;
  const ends = names.flatMap((_, owner) =>
    parts ? Object.values(parts.boundsOf(owner)).map((corner) => corner[2]) : [],
  );
  const heights = [bath.level, solid.wallHeightAt(cell.low[0], 0), ...ends].filter(Number.isFinite);
  const { low, high } = extentOf(surface);
  return high[2] > Math.max(...heights) + diagonal || low[2] < Math.min(...heights) - diagonal;
}

/** A guess from which the flow ran away, with its volume driven the other way. */
export function drivenAgainst(guess: Body, runaway: Runaway): Body {
  const way = runaway === 'drains' ? 1 : -1;
  const goal = guess.bath
    ? guess.volume + way * NEAR_A_GUESS.bath * bulkOf(guess)
    : guess.volume * NEAR_A_GUESS.drop ** way;
  return { ...guess, driven: true, goal };
}

/** A driven body is let go where the flow would take it on the same way, for it has then passed the unstable shape. */
function drivenOn(body: Body, pressure: number, problem: Problem): Body {
  const { phase, goal, volume, outset } = body;
  const grows = goal > (outset?.volume ?? volume);
  if (phase.kind !== 'sharp' || goal === volume || body.changes) return ranAway(body, grows ? 'drains' : 'swells');
  return phase.keepsUp && pressure > ownPressureOf(body, problem) === grows ? heldAt(body, pressure) : body;
}

/** After each step of a body that is fed. */
export function fedOn(body: Body, problem: Problem): Body {
  const { phase, volume, outset, pressure } = body;
  if (pressure === undefined || !outset) return body;
  if (!isReleased(body)) return drivenOn(body, pressure, problem);
  if (phase.kind !== 'sharp') return body;
  if (isBalloon(body, outset.area, problem) || hasBrokenThrough(body, problem)) return gone(body);
  // A piece may be far smaller than what it parted from.
  const isFar =
    volume > FURTHEST * outset.volume || FURTHEST * volume < Math.min(outset.volume, phase.departure.volume);
  return isFar && !body.bath ? gone(body) : body;
}
