// Drops that gravity carries away for good.

import { potentialOf } from '../energy/gravity.js';
import { extentOf } from '../mesh/extent.js';
import type { Surface } from '../mesh/surface.js';
import { inner, lengthOf, plus, type Triple, times } from '../mesh/triple.js';
import { longestSide } from '../mesh/vector.js';
import { PROBE_LENGTH, type Solid } from '../solid/solid.js';
import { isAloft, mirrorsReached } from '../solid/virtual.js';
import { decayOf, nearsItsRim } from './bath.js';
import type { Body } from './body.js';
import type { Problem } from './problem.js';

/** On a pattern without end, a drop that has run this many sizes downhill is taken to run on. */
const LONGEST_RUN = 40;
/** A drop that is bound to slide is followed this far, or this long, so that the shape reported has relaxed. */
const SHORTEST_RUN = 2;
const MOST_STEPS = 300;
/** A falling drop looks this many times ahead for a solid, each time as far as the way is clear. */
const LOOKS = 200;

function middleOf(surface: Surface): Triple {
  const { low, high } = extentOf(surface);
  return [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2];
}

function liesInTheWay(solid: Solid, { surface, size }: Body, down: Triple): boolean {
  if (solid.flatWall) return down[2] < -1e-12;
  const probe = new Float64Array(PROBE_LENGTH);
  const radius = longestSide(extentOf(surface)) / 2;
  for (let look = 0, at = middleOf(surface); look < LOOKS && lengthOf(at) < 1e9 * size; look++) {
    const clear = solid.nearest(at[0], at[1], at[2], probe);
    if (clear < radius && inner(down, [probe[3], probe[4], probe[5]]) < 0) return true;
    at = plus(at, down, Math.max(clear - radius, radius / 2));
  }
  return false;
}

/** Why the body will never rest, or null if it may. */
export function whyUnheld(body: Body, problem: Problem): string | null {
  const { surface, anchor, size, phase } = body;
  const { solid, gravity } = problem;
  if (!gravity || problem.conserve === 'none') return null;
  if (body.bath) {
    return body.bath.endless && nearsItsRim(surface, solid, size, decayOf(gravity, problem.tolerance))
      ? "the bath's contact line runs off without end: it floods a plate, or draws back from one"
      : null;
  }
  const { alongX, alongZ } = potentialOf(problem, 0);
  const down = times([alongX, 0, alongZ], -(gravity.capillaryLength ** 2));
  if (alongX !== 0 && mirrorsReached(extentOf(surface), solid?.cell)[0] > 0)
    return 'a drop is sliding: it has reached the end of its cell';
  if (!solid || isAloft(surface, solid)) {
    const { bath } = problem;
    if (bath && (bath.endless || solid?.cell) && bath.above === down[2] > 0) return null;
    const real = solid?.hasVirtual ? solid.real : solid;
    return real && liesInTheWay(real, body, down) ? null : 'a drop is falling, and no wall lies in its way';
  }
  const wall = solid.flatWall ?? solid.onlyWall;
  if (wall && alongX === 0) return null;
  const start = phase.kind === 'sharp' ? middleOf(phase.departure.surface) : anchor;
  const gone = plus(middleOf(surface), [start[0], start[1], start[2]], -1);
  const run = wall ? -Math.sign(alongX) * gone[0] : inner(gone, down) > 0 ? lengthOf(gone) : 0;
  const varies = wall ? Math.max(wall.advancing.variesUpToX, wall.receding.variesUpToX) : Infinity;
  const plainAhead = varies === -Infinity || (alongX < 0 && extentOf(surface).low[0] > varies);
  // Hysteresis holds a drop on plain ground too, but not one that has already left its own footprint behind.
  const bound = wall?.advancing === wall?.receding && (phase.kind === 'rest' || phase.steps > MOST_STEPS);
  if (plainAhead && (bound || (phase.kind !== 'rest' && run > SHORTEST_RUN * size))) {
    return 'a drop is sliding: nothing on the wall below it can hold it on this slope';
  }
  return phase.kind !== 'rest' && run > LONGEST_RUN * size
    ? `a drop is sliding: it has run ${LONGEST_RUN} times its size downhill`
    : null;
}
