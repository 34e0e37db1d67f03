// The course of fed liquid: when it has run away, and a second try from a guess that did.

import { potentialOf } from '../energy/gravity.js';
import { extentOf } from '../mesh/extent.js';
import { integralsOf } from '../mesh/integrals.js';
import type { Surface } from '../mesh/surface.js';
import type { Bounds } from '../mesh/vector.js';
import type { Solid } from '../solid/solid.js';
import { facesUnder } from '../solid/tracks.js';
import { virtualFacesUnder } from '../solid/virtual.js';
import { type Body, bulkOf, isReleased } from './body.js';
import { gone, heldAt, ownPressureOf, type Runaway, ranAway } from './feed.js';
import type { Problem } from './problem.js';

/** A drop has run away once its volume has changed by this factor, or grown by its square while something may yet hold it. */
const FURTHEST = 200;
/** One that swells like a balloon is known sooner, once its area has grown by this factor. */
const BALLOON = 3;
/** A rest that the flow from a guess leads away from is looked for within this factor of a drop's volume, or so many bulks of a bath. */
const NEAR_A_GUESS = { drop: 30, bath: 8 };
/** In diagonals of its cell: gravity holds a bath that has left the solids if its level is to be this near. */
const FURTHEST_LEVEL = 30;

const axesOf = (dimension: 2 | 3): number[] => (dimension === 3 ? [0, 1, 2] : [0, 2]);

/** Of each real solid. A plate reaches without end, save on its free side. */
function boundsOfSolids({ parts, names }: Solid): Bounds[] {
  const wall = { low: [-Infinity, -Infinity, -Infinity], high: [Infinity, Infinity, 0] };
  return names.map((_, owner) => parts?.boundsOf(owner) ?? wall);
}

/** The furthest that a surface stands out from all these bounds, along any of some axes. */
function standOut(surface: Surface, all: readonly Bounds[], axes: readonly number[]): number {
  const own = extentOf(surface);
  const beyond = (gapTo: (bounds: Bounds) => number): number => Math.min(...all.map(gapTo));
  return Math.max(
    ...axes.flatMap((c) => [beyond(({ high }) => own.high[c] - high[c]), beyond(({ low }) => low[c] - own.low[c])]),
  );
}

/** Whether it is still among solids that have an end, or within a pattern that has, so that something may yet hold it. */
function isAmongFeatures({ surface, size }: Body, { solid, dimension }: Problem): boolean {
  const { low, high } = extentOf(surface);
  if (!solid) return false;
  const coatings = solid.flatWall
    ? [solid.flatWall]
    : facesUnder(surface, solid, size).flatMap((faces) => faces.map(({ coating }) => coating));
  const end = coatings.reduce((most, { mean }) => Math.max(most, mean.variesUpToX), -Infinity);
  // A pattern tells its end along x alone, and a stripe may go on along y.
  const isWithinPattern = end < Infinity && high[0] < end + size / 10 && high[1] - low[1] < 10 * (high[0] - low[0]);
  const finite = boundsOfSolids(solid).filter((bounds) => bounds.high[0] - bounds.low[0] < Infinity);
  return isWithinPattern || standOut(surface, finite, axesOf(dimension)) < 0;
}

/** No surface at rest stands further out from its solids than the diameter of a ball of its least curvature. */
function isBalloon({ surface, pressure }: Body & { pressure: number }, earlier: number, problem: Problem): boolean {
  const { solid, dimension } = problem;
  if (!solid?.names.length || integralsOf(surface).area < BALLOON * earlier) return false;
  const own = extentOf(surface);
  const { alongX, alongZ } = potentialOf(problem, 0);
  const curvatures = [own.low, own.high].flatMap(([x]) =>
    [own.low, own.high].map(([, , z]) => pressure - alongX * x - alongZ * z),
  );
  const least = Math.max(Math.min(...curvatures), -Math.max(...curvatures));
  const out = Math.max(0, standOut(surface, boundsOfSolids(solid), solid.cell ? [2] : axesOf(dimension)));
  return out * least > 2 * (dimension - 1);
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
  if (body.bath) return body;
  const growth = volume / outset.volume;
  const swells = growth > FURTHEST && (growth > FURTHEST ** 2 || !isAmongFeatures(body, problem));
  // A piece may be far smaller than what it parted from.
  return swells || FURTHEST * volume < Math.min(outset.volume, phase.departure.volume) ? gone(body) : body;
}
