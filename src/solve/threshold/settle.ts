// What follows a step of threshold dynamics: go on, hand over to the sharp interface, or rebuild.

import { volumeOf } from '../../mesh/integrals.js';
import {
  type Advanced,
  BLOCKED,
  type Body,
  CLOSING,
  ledTowardsGoal,
  type ThresholdPhase,
  UNKNOWN_MOVE,
} from '../body.js';
import type { Problem } from '../problem.js';
import { NARROWEST, sigmaOf } from '../resolution.js';
import { type Likeness, lastingSymmetries } from '../symmetry.js';
import { outlookOf } from '../topology/outlook.js';
import { converge } from './converge.js';
import type { Residence } from './resident/residence.js';
import { forgetSurroundings, type Surroundings } from './surroundings.js';
import type { ThresholdStep } from './task.js';

/** In units of σ: how far gaps are seen. */
const LOOKOUT = 3;
/**
 * The mesh is looked at whenever nodes have moved this many σ. On a large drop a look is dear, and finds faults only at
 * the few fastest nodes. Where the step mends those itself, they may go one σ for so many nodes, up to the most.
 */
const MESH_CHECK = { travel: 0.15, nodes: 40_000, most: 3 };
/** A timed run takes a change of volume in steps that move the surface by about a tenth of σ. */
const VOLUME_STEP = 0.3;

/** An even choice of so many nodes of the line shows any asymmetry. */
const MOST_PLACES = 400;

function likenessAlong(
  { surface: { points, mesh }, anchor: [x0, y0] }: Body,
  pattern: Surroundings['pattern'],
): Likeness {
  const stride = 3 * Math.ceil(mesh.rim.length / (3 * MOST_PLACES));
  return ([a, b, c, d], within) => {
    for (let i = 0; pattern && i < mesh.rim.length; i += stride) {
      const x = points[3 * mesh.rim[i]] - x0;
      const y = points[3 * mesh.rim[i] + 1] - y0;
      if (Math.abs(pattern.at(x0 + x, y0 + y) - pattern.at(x0 + a * x + b * y, y0 + c * x + d * y)) > within)
        return false;
    }
    return true;
  };
}

interface Place {
  problem: Problem;
  /** Turns acceleration off. */
  plain: boolean;
  residence?: Residence;
}

type Arrival = NonNullable<ThresholdStep['to']>;

function arrived(
  before: Body<ThresholdPhase>,
  step: ThresholdStep,
  to: Arrival,
  problem: Problem,
): Body<ThresholdPhase> {
  const { surface, level, lastMove, normalMove, drag, seen } = to;
  const travel = before.phase.travelSinceMeshCheck + lastMove;
  const spared = step.footing.repairs ? Math.min(MESH_CHECK.most, surface.mesh.nodeCount / MESH_CHECK.nodes) : 0;
  const phase = {
    ...before.phase,
    steps: before.phase.steps + 1,
    level,
    lastMove,
    travelSinceMeshCheck: travel < Math.max(MESH_CHECK.travel, spared) || seen?.faultless ? travel : 0,
    safeTravel: before.phase.safeTravel - 2 * normalMove,
    history: surface.mesh === before.surface.mesh ? before.phase.history : [],
  };
  const body = { ...before, surface, clock: before.clock + step.timeStep, phase, ...(drag && { drag }) };
  // Only a run to rest holds a drop to its symmetries.
  if (typeof problem.stop === 'string')
    body.symmetries = lastingSymmetries(body, likenessAlong(body, step.around.pattern), step.around.potential);
  if (problem.conserve === 'none')
    body.volume = body.goal = seen?.volume ?? (step.footing.volumeOf ?? volumeOf)(surface);
  return body;
}

/** Measures the body's gaps again once it may have closed one. None is closing while some travel is still safe. */
async function withGapsSeen(
  body: Body<ThresholdPhase>,
  { seen }: Arrival,
  sigma: number,
  { problem, residence }: Place,
): Promise<Body<ThresholdPhase>> {
  if (body.phase.safeTravel > 0) return body;
  let clearance = seen?.clearance(LOOKOUT * sigma) ?? 0;
  if (clearance <= NARROWEST * sigma) {
    await residence?.fetch([body.surface]);
    ({ clearance } = outlookOf(body, problem, LOOKOUT * sigma));
  }
  return { ...body, phase: { ...body.phase, safeTravel: clearance - NARROWEST * sigma } };
}

async function decide(before: Body<ThresholdPhase>, step: ThresholdStep, place: Place): Promise<Advanced> {
  const { problem, plain, residence } = place;
  const { to, timeStep } = step;
  const sigma = sigmaOf(timeStep);
  if (step.tooShort) return { body: { ...before, phase: { ...before.phase, lastMove: UNKNOWN_MOVE } } };
  if (!to) return { body: before, fault: BLOCKED };

  const body = await withGapsSeen(arrived(before, step, to, problem), to, sigma, place);
  const closing = body.phase.safeTravel <= 0;
  if (typeof problem.stop === 'string') {
    return closing ? { body, fault: CLOSING } : { body: converge(body, step, to.normalMove, problem, plain) };
  }
  if (body.volume !== body.goal) await residence?.fetch([body.surface]);
  return {
    body: ledTowardsGoal(body, 1 + (VOLUME_STEP * sigma) / body.size, problem.solid),
    fault: closing ? CLOSING : undefined,
  };
}

export async function afterThreshold(
  before: Body<ThresholdPhase>,
  step: ThresholdStep,
  place: Place,
): Promise<Advanced> {
  const advanced = await decide(before, step, place);
  if (advanced.body.phase.kind !== 'threshold') forgetSurroundings(before);
  const isCut = step.footing.repairs && step.to && step.to.surface.mesh !== step.from.mesh;
  return isCut ? { ...advanced, uncut: step.from } : advanced;
}
