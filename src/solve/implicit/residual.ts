// Rest, judged by what is left of the conditions for a minimum. The residual is a length, in the drop's sizes: the larger of
// how far Newton's step would move the surface, and how far the most unbalanced node would move by itself.

import { hasDenseLine, isDense, type SharpBody } from '../body.js';
import { circlingAt } from '../headway.js';
import type { Problem } from '../problem.js';
import { type Proposal, proposeAt } from './proposal.js';
import type { System } from './system.js';

/** At rest it is below these parts of the tolerance and of the pattern's features. A force counts by the line's whole pull. A step that still strains an element is short for that cause. */
export const AT_REST = { tolerance: 0.05, feature: 0.01, force: 0.15, strain: 0.1 };
/** Newton's step leaves far less than itself, if the residual has just halved and no barrier is about to give way. */
const CONVERGING = 4;
/**
 * Where a line meets an edge of the solid the shape is singular, and a few nodes may never settle: each new mesh sets them
 * off again. Once the drop as a whole has stayed put for some steps, or for many short ones, a residual of up to `most`
 * counts as this mesh's error. On a dense pattern the line may be creeping, so only many steps tell.
 */
export const LINGERING = { steps: 6, many: 24, timeStep: 1, most: 0.05 };
const MESH_ERROR = { first: 0.01, ratio: 3 };
/** A drop that comes back this often is stable: what would let it go is a node's release, which the law does not allow. */
const MOST_NUDGES = 4;

export interface Judgement {
  /** The one to carry out. */
  proposal: Proposal;
  residual: number;
  /**
   * A drop is `stuck` in balance on a saddle, off which only rounding would move it. It is `drawn` where only the rows that
   * hold its slides keep it in balance.
   */
  state: 'moving' | 'resting' | 'stuck' | 'drawn';
}

/** In sizes: the tolerance, or about the error of the body's present mesh while that is more. */
export function accuracyOf({ phase }: SharpBody, { tolerance }: Problem): number {
  return Math.max(tolerance, MESH_ERROR.first / MESH_ERROR.ratio ** phase.refinement);
}

/** Whether it takes a force that counts to hold the body's slides. */
export function isDrawn({ holdingForce }: Proposal, body: SharpBody, problem: Problem): boolean {
  const pull = problem.dimension === 3 ? 2 * Math.PI * body.size : 2;
  return holdingForce > AT_REST.force * accuracyOf(body, problem) * pull;
}

export function judge(system: System, body: SharpBody, proposed: Proposal, problem: Problem): Judgement {
  const { phase, size, feature } = body;
  const residualOf = ({ move }: Proposal): number => Math.max(move, system.imbalance);
  const isSmall = (residual: number): boolean => {
    const converges = residual < phase.residual / 2 && !system.wetting.hysteretic && !isDense(body);
    return (
      residual <
      (converges ? CONVERGING : 1) * Math.min(AT_REST.tolerance * problem.tolerance, (AT_REST.feature * feature) / size)
    );
  };

  const moving: Judgement = { proposal: proposed, residual: residualOf(proposed), state: 'moving' };
  const isLong = proposed.timeStep >= Math.min(LINGERING.timeStep, phase.longestStep) && !hasDenseLine(body);
  const lingers =
    phase.idle >= (isLong ? LINGERING.steps : LINGERING.many) || (isLong && circlingAt(body) !== undefined);
  if (
    body.volume !== body.goal ||
    proposed.push ||
    !(lingers || (isSmall(proposed.move) && proposed.strain < AT_REST.strain))
  )
    return moving;
  if (isDrawn(proposed, body, problem)) return { ...moving, state: 'drawn' };
  const left = Math.max(proposed.move, system.imbalance / Math.PI);
  if (lingers && left < LINGERING.most) return { ...moving, residual: left, state: 'resting' };
  if (!isSmall(moving.residual)) return moving;
  const newton =
    proposed.timeStep >= phase.longestStep
      ? proposed
      : proposeAt(system, { timeStep: phase.longestStep, volumeIncrement: 0 });
  // The offsets are those of the last solve.
  if (!newton)
    return {
      ...moving,
      proposal: proposeAt(system, proposed) ?? proposed,
      state: phase.nudges === MOST_NUDGES ? 'resting' : 'stuck',
    };
  const residual = residualOf(newton);
  return { proposal: newton, residual, state: isSmall(residual) ? 'resting' : 'moving' };
}
