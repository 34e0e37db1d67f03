// Richardson's extrapolation of two marches, whose errors are proportional to their time steps.

import { largestMagnitude } from '../../numerics/dense.js';
import { below, inset, sides } from '../domain/domain.js';
import type { Foot } from '../extension/extend.js';
import type { HeatProblem } from '../problem.js';
import { sampleInside } from '../sampling.js';
import type { Discretisation } from './discretisation.js';
import { combine, Field, type State } from './field.js';
import type { Run } from './march.js';

/** Shares of the solution's size. Below the first, what the correction leaves is several times smaller still. */
const CORRECTION = { trusted: 0.03, doubtful: 0.25 };
/** A solution that has decayed below this share of the initial data is judged against that share. */
const DECAY_FLOOR = 0.01;
const CHECKS_PER_SIDE = 8;

export interface Extrapolation {
  state: State;
  /** The largest difference from the finer march. */
  correction: number;
  verdict: 'trusted' | 'doubtful' | 'wrong';
}

/** Points at which two solutions are compared: on the boundary, in the layer that it has heated, and deep inside. */
function checkPoints({ domain, endTime }: HeatProblem): Foot[] {
  const { count, points } = domain.nodes(Math.max(...sides(domain)) / CHECKS_PER_SIDE);
  const depths = [inset(domain), Math.min(Math.sqrt(endTime) / 2, domain.depth / 5), domain.depth / 2.1];
  return Array.from({ length: count }, (_, i) => {
    const foot = domain.project(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
    return depths.map((depth) => domain.project(...below(foot, depth)));
  }).flat();
}

export async function richardson(
  problem: HeatProblem,
  space: Discretisation,
  coarse: Run,
  fine: Run,
): Promise<Extrapolation> {
  const factor = coarse.steps / (fine.steps - coarse.steps);
  const state = combine(1 + factor, fine.state, -factor, coarse.state);

  const feet = checkPoints(problem);
  const plain = await new Field(space, fine.state).at(feet);
  const improved = await new Field(space, state).at(feet);
  const correction = largestMagnitude(improved.map((value, i) => value - plain[i]));

  const points = Float64Array.from(feet.flatMap((foot) => below(foot, -foot.distance)));
  const [start, end] = [sampleInside(problem, 'initial', points, 0), improved].map(largestMagnitude);
  if (correction <= CORRECTION.trusted * Math.max(end, DECAY_FLOOR * start))
    return { state, correction, verdict: 'trusted' };
  return {
    state,
    correction,
    verdict: correction <= CORRECTION.doubtful * Math.max(end, start) ? 'doubtful' : 'wrong',
  };
}
