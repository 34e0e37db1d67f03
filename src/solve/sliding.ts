// Drops that gravity carries away for good.

import { potentialOf } from '../energy/gravity.js';
import { type Body, extentOf } from './body.js';
import { type Problem, patternOf } from './problem.js';

/** On a pattern without end, a drop that has run this many sizes downhill is taken to run on. */
const LONGEST_RUN = 40;
/** A drop that is bound to slide is followed this far, or this long, so that the shape reported has relaxed. */
const SHORTEST_RUN = 2;
const MOST_STEPS = 300;

/** Why the body will never rest, or null if it may. */
export function whyUnheld({ surface, anchor, size, phase }: Body, problem: Problem): string | null {
  const { gravity } = problem;
  const pattern = patternOf(problem);
  if (!gravity || problem.conserve === 'none') return null;
  const { alongX, alongZ } = potentialOf(problem, 0);
  const { low, high } = extentOf(surface);
  if (!pattern || (surface.mesh.rim.length === 0 && alongZ < 1e-12 * Math.abs(alongX))) {
    return 'a drop is falling, and no wall lies in its way';
  }
  if (alongX === 0 || surface.mesh.rim.length === 0) return null;
  const run = -Math.sign(alongX) * ((low[0] + high[0]) / 2 - anchor[0]);
  const plainAhead = pattern.variesUpToX === -Infinity || (alongX < 0 && low[0] > pattern.variesUpToX);
  const shapeIsSteady = phase.kind === 'rest' || run > SHORTEST_RUN * size || phase.steps > MOST_STEPS;
  if (plainAhead && shapeIsSteady) return 'a drop is sliding: nothing on the wall below it can hold it on this slope';
  return run > LONGEST_RUN * size ? `a drop is sliding: it has run ${LONGEST_RUN} times its size downhill` : null;
}
