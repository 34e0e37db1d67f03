// Where a timed body is going, from the model of its next step.

import { centroidOf, contentOn, underBase } from '../../energy/liquid.js';
import { withSurface } from '../../mesh/scope.js';
import { lengthOf, minus, type Triple, times } from '../../mesh/triple.js';
import { dropsOf } from '../../solid/base/drops.js';
import { changedPoses, posesAfter } from '../../solid/pose.js';
import type { Body, SharpBody } from '../body.js';
import { problemUnder } from '../conditions.js';
import { carried } from '../contact/carry.js';
import type { Problem } from '../problem.js';
import { amountOf } from '../quantities.js';
import type { Timed } from '../timing.js';
import { TIME_STEPS } from './bounds.js';
import { type Proposal, proposeAt, solve } from './proposal.js';
import { beginSharp } from './refinement.js';
import { isDrawn } from './residual.js';
import { frictionLawOf, type System, systemOf } from './system.js';
import { stepLengthOf, UNDAMPED } from './timed-step.js';
import { tryPart } from './trial.js';

/** A glance ahead lasts this part of the line's next step, and changes the conditions by this part of the tolerance. */
const GLANCE = { step: 0.01, change: 0.3 };
const DEGREES_PER_RADIAN = 180 / Math.PI;

function withSystem<T>(body: Body, problem: Problem, use: (system: System, body: SharpBody) => T): T {
  const begun = beginSharp(body, null);
  const drawn = body.phase.kind === 'sharp' && body.phase.drawn;
  const ready = { ...begun, phase: { ...begun.phase, timeStep: TIME_STEPS.longest, drawn } };
  const base = underBase(body.surface, problem.solid);
  return withSurface(body.surface, (memory) => use(systemOf(memory, ready, base, problem), ready));
}

/** Of each of its drops, after one backward step. */
function centroidsAfter(body: Timed, seconds: number, problem: Problem): Triple[] {
  const { volume = 0, tilt, gap, poses } = body.timing.drift;
  const later = problemUnder(problem, {
    tilt: tilt && amountOf('tilt', [], problem) + tilt * seconds,
    gap: gap && amountOf('gap', [], problem) + gap * seconds,
    poses: poses && posesAfter(problem.solid?.setting.poses, poses, seconds),
  });
  const { solid } = later;
  const surface = withSystem(carried(body, problem.solid, solid), later, (system) => {
    system.friction?.over(seconds);
    let proposal: Proposal | null = null;
    // On a saddle only a damped step has a minimum.
    for (let timeStep = UNDAMPED * TIME_STEPS.longest; !proposal && timeStep > TIME_STEPS.shortest; timeStep /= 10)
      proposal = solve(system, { timeStep, volumeIncrement: volume * seconds });
    return proposal ? tryPart(system, solid, proposal, 1).surface : system.surface;
  });
  return dropsOf(surface, solid).map((drop) => centroidOf(contentOn(drop, solid)));
}

/** Of each drop's centroid. It is the difference of two glances ahead, which both undo what the last step left. */
export function velocitiesOf(body: Timed, problem: Problem): Triple[] {
  const { volume = 0, tilt = 0, gap = 0, poses } = body.timing.drift;
  const rested = body.phase.kind === 'rest' && body.phase.verdict === 'equilibrium';
  const plain = rested && problem.clock ? { ...problem, clock: { ...problem.clock, line: null } } : problem;
  const law = frictionLawOf(body, plain);
  const changes = [volume / body.volume, tilt / DEGREES_PER_RADIAN, gap && gap / amountOf('gap', [], problem)];
  for (const { offset, rotation } of Object.values(changedPoses(poses)))
    changes.push(lengthOf(offset) / body.size, lengthOf(rotation) / DEGREES_PER_RADIAN);
  const seconds = Math.min(
    law ? GLANCE.step * stepLengthOf(body, law) : Infinity,
    (GLANCE.change * problem.tolerance) / Math.max(...changes.map(Math.abs)),
  );
  if (seconds === Infinity) return dropsOf(body.surface, problem.solid).map(() => [0, 0, 0]);
  const [near, far] = [1, 2].map((count) => centroidsAfter(body, count * seconds, plain));
  return near.map((centroid, i) => times(minus(far[i], centroid), 1 / seconds));
}

/** Whether it would move by less than the tolerance, were its line free of friction. */
export function isNearRest(body: Body, problem: Problem): boolean {
  return withSystem({ ...body, timing: undefined }, problem, (system, ready) => {
    const proposal = proposeAt(system, { timeStep: TIME_STEPS.longest, volumeIncrement: 0 });
    return proposal !== null && proposal.move < problem.tolerance && !isDrawn(proposal, ready, problem);
  });
}
