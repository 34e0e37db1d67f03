// What follows a step of threshold dynamics: go on, leap ahead, hand over to the sharp interface, or rebuild.

import { nodeNormals } from '../../mesh/directions.js';
import { volumeOf } from '../../mesh/integrals.js';
import { split } from '../../mesh/parts.js';
import { clearanceOf } from '../../mesh/proximity.js';
import { isSound } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import { andersonJump, type Iterate } from '../../numerics/anderson.js';
import { addScaled, inner, largestMagnitude } from '../../numerics/dense.js';
import { type Advanced, type Body, extentOf, ledTowardsGoal, resting, type ThresholdPhase } from '../body.js';
import { beginSharp } from '../implicit/refinement.js';
import type { Problem } from '../problem.js';
import { finishesSharp, sigmaOf } from '../resolution.js';
import { lastingSymmetries } from '../symmetry.js';
import type { ThresholdStep } from './step.js';
import { LEADING_COSINE, surroundingsOf } from './surroundings.js';

/** The lead ends when no node is faster than this, in units of 1/size. Slow motion is where a coarse kernel errs. */
const SLOW = 2;
const LONGEST_LEAD = 40;
/** In units of σ: a drop flatter than the first is left to the sharp interface; gaps are seen up to the second. */
const FLATTEST = 2;
const LOOKOUT = 3;
/** A neck or slit narrower than this many σ closes within a step. */
const CLOSING = 0.5;
/** The mesh is looked at whenever nodes have moved this many σ. */
const MOST_WEAR = 0.15;

/** Anderson mixing starts after this many plain steps, once they are shorter than this many σ. */
const PLAIN_STEPS = 10;
const GENTLE = 0.12;
const DEPTH = 10;
/** In units of σ. Short leaps meet every barrier that plain steps would. */
const LONGEST_LEAP = 0.35;
/** At rest, the speed is below this many times tolerance/size: then even a soft mode is within the tolerance. */
const AT_REST = 0.1;
/** A symmetric drop this slow, in units of 1/size, is being tipped off a saddle by its mesh, and may leap back. */
const MESH_BIAS = 0.1;
/** Moves of about this many σ are the heat step's own error. The longer they last, the more of it is allowed for. */
const NOISE = 3e-6;
const MOST_NOISE = 5e-5;

/** Whether a kernel of this width can lead the body. */
export function canLead({ surface }: Body, sigma: number): boolean {
  const normals = nodeNormals(surface);
  const { rim } = surface.mesh;
  for (let i = 1; i < rim.length; i += 3) if (Math.abs(normals[3 * rim[i] + 2]) > LEADING_COSINE) return false;
  return split(surface).every((part) => {
    const { low, high } = extentOf(part);
    return Math.min(high[0] - low[0], high[2] - low[2]) > FLATTEST * sigma;
  });
}

function leap(from: Surface, to: Surface, history: Iterate[], sigma: number, mayClimb: boolean): Surface {
  if (history.length < 3) return to;
  const jump = andersonJump(history);
  // A leap against the flow heads for a saddle that the drop is leaving. Turned round, it speeds the drop on its way.
  const way = mayClimb || inner(jump, history[history.length - 1].residual) > 0 ? 1 : -1;
  const points = to.points.slice();
  addScaled(points, way * Math.min(1, (LONGEST_LEAP * sigma) / largestMagnitude(jump)), jump);
  const surface = { mesh: from.mesh, points };
  return isSound(surface) ? surface : to;
}

/** Accelerated steps to a fixed point at the scene's own δt. */
function converge(
  body: Body<ThresholdPhase>,
  step: ThresholdStep,
  move: number,
  problem: Problem,
  plain: boolean,
): Body {
  const { surface, phase, size } = body;
  const sigma = sigmaOf(step.timeStep);
  if (body.volume !== body.goal) {
    const led = move < GENTLE * sigma ? ledTowardsGoal(body, 1 + (0.2 * sigma) / size) : body;
    return { ...led, phase: { ...phase, steps: 0, history: [] } };
  }
  const noise = Math.min(MOST_NOISE, NOISE * (1 + phase.steps / 20));
  if (move < Math.max((AT_REST * problem.tolerance * step.timeStep) / size, noise * sigma)) {
    return beginSharp(body, surface);
  }
  const mostSteps = 2000 + (plain ? 400 : 20) * (size / sigma) ** 2;
  if (phase.steps > mostSteps) {
    return resting(body, 'not-converged', { reason: `a drop still moved after ${phase.steps} steps` });
  }
  if (
    plain ||
    problem.conserve === 'none' ||
    step.from.mesh !== surface.mesh ||
    phase.steps < PLAIN_STEPS ||
    move > GENTLE * sigma
  ) {
    return { ...body, phase: { ...phase, history: [] } };
  }
  const residual = surface.points.map((value, c) => value - step.from.points[c]);
  const history = [...phase.history.slice(-DEPTH), { image: surface.points, residual }];
  const balanced = body.symmetries.length > 0 && (move / step.timeStep) * size < MESH_BIAS;
  const leapt = leap(step.from, surface, history, sigma, balanced);
  if (leapt === surface) return { ...body, phase: { ...phase, history } };
  return {
    ...body,
    surface: leapt,
    phase: { ...phase, history, wear: 0, slack: phase.slack - 2 * LONGEST_LEAP * sigma },
  };
}

/** `plain` turns acceleration off. */
export function afterThreshold(
  before: Body<ThresholdPhase>,
  step: ThresholdStep,
  problem: Problem,
  plain: boolean,
): Advanced {
  const { to, timeStep } = step;
  const sigma = sigmaOf(timeStep);
  if (step.tooShort) return { body: { ...before, phase: { ...before.phase, stride: 1 } } };
  if (!to) return finishesSharp(problem) ? { body: beginSharp(before, null) } : { body: before, rebuild: true };

  const { surface, level, lastMove: stride, normalMove: move } = to;
  const history = surface.mesh === before.surface.mesh ? before.phase.history : [];
  const wear = before.phase.wear + stride < MOST_WEAR ? before.phase.wear + stride : 0;
  const phase = { ...before.phase, steps: before.phase.steps + 1, level, stride, wear, history };
  phase.slack -= 2 * move;
  let closing = false;
  if (phase.slack <= 0) {
    phase.slack = clearanceOf(surface, LOOKOUT * sigma) - (finishesSharp(problem) ? 2 : CLOSING) * sigma;
    closing = phase.slack <= 0;
  }
  const { pattern, potential } = surroundingsOf(before, problem, sigma);
  const body = { ...before, surface, clock: before.clock + timeStep, phase };
  const places: number[] = [];
  for (let i = 0; body.symmetries.length > 0 && i < surface.mesh.rim.length; i += 3) {
    places.push(surface.points[3 * surface.mesh.rim[i]], surface.points[3 * surface.mesh.rim[i] + 1]);
  }
  body.symmetries = lastingSymmetries(body, places, pattern, potential);
  if (problem.conserve === 'none') body.volume = body.goal = volumeOf(surface);

  if (finishesSharp(problem)) {
    const slow = (move / timeStep) * body.size < SLOW || phase.steps >= LONGEST_LEAD;
    return { body: slow || closing || !canLead(body, sigma) ? beginSharp(body, null) : body };
  }
  if (typeof problem.stop === 'string') {
    return closing ? { body, rebuild: true } : { body: converge(body, step, move, problem, plain) };
  }
  return { body: ledTowardsGoal(body, 1 + (0.3 * sigma) / body.size), rebuild: closing };
}
