// What follows an implicit step: another, a shorter one, a push off a saddle, rest, or a change of topology.

import { withSurface } from '../../mesh/scope.js';
import { type Advanced, type Body, type SharpBody, type SharpPhase, towardsGoal } from '../body.js';
import type { Problem } from '../problem.js';
import { isOnTheBrink, scalesOf } from '../topology/outlook.js';
import { headwayOf } from './headway.js';
import { type Plan, TIME_STEP_RATIO } from './plan.js';
import { atRest, giveUp } from './refinement.js';
import type { Descent } from './search.js';
import type { System } from './system.js';
import { isIrreversible, KEEPING_UP, LONGEST_TIME_STEP, NARROWEST_TRUST, stepped } from './trust.js';

/**
 * A step is no motion if it is shorter than this part of the tolerance, and this part of the pattern's features.
 * So is one of up to `most` times that, if steps are `shrinking` so fast that all after it add up to no more.
 * A node whose force would take it `held` times as far is not at rest, however little the steps move it.
 */
const STILL = { tolerance: 0.05, feature: 0.01, shrinking: 0.5, most: 4, held: 20 };
/** The last of a ramp's volume, within this factor, is simply added. */
const VOLUME_REMAINDER = 1.002;
/** A drop that comes back this often is stable: what would let it go is a node's release, which the law does not allow. */
const MOST_NUDGES = 4;
/** A mesh on which this many steps are refused, with no good one between them, has given way. */
const MOST_REFUSALS = 8;
/** A drop whose edge is nowhere steeper than 0.4° is on its way to becoming a film. */
const FILM_COSINE = Math.cos((0.4 * Math.PI) / 180);

/** The mesh can go no further, as at a change of topology. */
export function handOver(body: SharpBody): Advanced {
  return body.phase.audited ? { body: giveUp(body, 'its mesh gave way') } : { body, rebuild: true };
}

function isFilm({ surface }: Body, { solid }: Problem): boolean {
  const { rim } = surface.mesh;
  if (!solid?.flatWall || rim.length === 0) return false;
  return withSurface(surface, (memory) => {
    return rim.every((node, i) => i % 3 === 2 || memory.real(memory.normals, 3 * node + 2) > FILM_COSINE);
  });
}

export function whatNext(
  before: SharpBody,
  system: System,
  plan: Plan,
  descent: Descent | null,
  problem: Problem,
): Advanced {
  const { phase, size } = before;
  const { feature } = system.imbalance > 0 ? scalesOf(before, problem) : before;
  const { timeStep, proposal } = plan;
  const move = proposal.move / size;
  const negligible = Math.min(STILL.tolerance * problem.tolerance, (STILL.feature * feature) / size);
  // Steps that shrink by a ratio leave a geometric series to go, unless a barrier is about to give way.
  const converges = !isIrreversible(system, before) && descent?.part === 1 && move < STILL.shrinking * phase.lastMove;
  const left = converges ? Math.max(move / STILL.most, (move * move) / (phase.lastMove - move)) : move;
  const moved = stepped(before, system, plan, descent ?? { surface: before.surface, part: 0 }, move, problem);
  const { mark, drift } =
    move < NARROWEST_TRUST && plan.gain === 0
      ? headwayOf(moved, descent && timeStep >= KEEPING_UP.timeStep ? descent.part : 0)
      : { mark: undefined, drift: Infinity };
  const body = { ...moved, phase: { ...moved.phase, mark } };
  const still = Math.min(Math.max(left, system.imbalance), 2 * drift) < negligible && !phase.nudged;
  // Steps go nowhere, but not for want of a force: the mesh holds them back.
  if (still && system.imbalance > STILL.held * negligible) return handOver(body);
  const changed = (changes: Partial<SharpPhase>): Advanced => ({
    body: { ...body, phase: { ...body.phase, ...changes } },
  });
  if (isFilm(body, problem)) return { body: giveUp(body, 'a drop spreads without end: the wall is wetted completely') };
  if (!descent && !still) {
    if (phase.refusals === MOST_REFUSALS) return handOver(body);
    return changed({ timeStep: timeStep / TIME_STEP_RATIO, easing: 0, refusals: phase.refusals + 1 });
  }
  if (before.volume !== before.goal) {
    const led = towardsGoal(body, VOLUME_REMAINDER) === body.goal ? { ...body, volume: body.goal } : body;
    if (!body.phase.keepsUp && !still) return { body: led };
    const trustRadius = Math.max(led.phase.trustRadius, KEEPING_UP.move);
    return { body: { ...led, phase: { ...led.phase, trustRadius, keepsUp: true } } };
  }
  if (still && (timeStep === LONGEST_TIME_STEP || phase.nudges === MOST_NUDGES))
    return isOnTheBrink(body, problem)
      ? handOver(body)
      : { body: atRest(body, proposal.stable, system.wetting.averagedAt, problem) };
  // Still, yet not at a minimum: only rounding would move it off this saddle.
  const nudged = still && timeStep < phase.timeStep;
  const nudges = nudged ? phase.nudges + 1 : body.phase.lastMove > KEEPING_UP.move ? 0 : phase.nudges;
  return changed({ nudged, nudges });
}
