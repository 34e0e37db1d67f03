// The trust region from one step to the next.

import type { Surface } from '../../mesh/mesh.js';
import type { Fault, SharpPhase } from '../body.js';
import { type SharpBody, sizeOfBody, towardsGoal } from '../body.js';
import { isWithin, markOf } from '../headway.js';
import type { Problem } from '../problem.js';
import { MOST_STRAIN, NARROWEST_RADIUS, TIME_STEPS, WIDEST_RADIUS } from './bounds.js';
import type { Proposal } from './proposal.js';
import { accuracyOf } from './residual.js';
import type { System } from './system.js';

const REGAINING = 1.4;
const LEAST_STIFFENING = 0.02;
/**
 * A drop stays put within this part of its mesh's accuracy. One that is free to slide may rock against an edge in Newton's
 * steps, by the mesh's own error. A clock moves it on in any case, and so takes that for rest.
 */
const STAYING = { usual: 0.1, rocking: 1 };
/** From this time step on, the drop's shape relaxes within a step. */
const RELAXING = 0.5;
/** A drop keeps up with a ramp if most of a step this long was taken, and the step was no longer than this many sizes. */
const KEEPING_UP = { timeStep: 2, part: 0.7, move: 0.1 };
/** The last of a ramp's volume, within this factor, is simply added. */
const VOLUME_REMAINDER = 1.002;

/** What came of a proposal. */
export interface Taken {
  surface: Surface;
  /** Of the volume. */
  increment: number;
  /** As in `SharpPhase`, of this step alone. */
  excess?: number;
  part: number;
  ratio: number;
  /** Whether the model held over all that the region allowed. */
  trusted: boolean;
  /** Whether no part would do. `part` is then the next to try. */
  refused: boolean;
  /** What was wrong with the last part that the mesh could not take. */
  fault?: Fault;
}

/** Each passage over a dense pattern halves it. No gap closes unseen within half the clearance. */
export function widestRadius({ phase, size }: SharpBody, { shortSteps }: Problem): number {
  return Math.min(
    shortSteps && !phase.audited ? NARROWEST_RADIUS : WIDEST_RADIUS / 2 ** (phase.following ? phase.refinement : 0),
    phase.clearance / (2 * size),
  );
}

/**
 * A step that fails, short as it is, follows a force no larger than the mesh's own error. The longest time step then falls,
 * until that motion no longer counts. At its least, what is left over is a pressure of the tolerance over the size.
 */
function nextLongest(
  { longestStep }: SharpPhase,
  { timeStep, length }: Proposal,
  { trusted, part, fault }: Taken,
): number {
  const { longest, leastLongest, ratio } = TIME_STEPS;
  if (trusted || fault || part * length > NARROWEST_RADIUS) return Math.min(longest, REGAINING * longestStep);
  return Math.max(leastLongest, Math.min(timeStep, longestStep) / ratio);
}

/** It aims at a move of half the widest radius. `room` is how many times this one's would fit in that. */
function nextTimeStep({ timeStep, volumeIncrement }: Proposal, asked: number, room: number): number {
  const { longest, ratio } = TIME_STEPS;
  if (room < 1 && volumeIncrement === 0) return Math.min(longest, timeStep * Math.max(1 / ratio, 2 * room));
  return timeStep < asked ? timeStep : Math.min(longest, timeStep * Math.max(ratio, room));
}

export function stepped(
  before: SharpBody,
  system: System,
  proposal: Proposal,
  taken: Taken,
  residual: number,
  problem: Problem,
): SharpBody {
  const { phase, size } = before;
  const { surface, trusted, refused } = taken;
  const { timeStep, move, length } = proposal;
  const part = refused ? 0 : taken.part;
  const reached = before.volume + taken.increment;
  const goal = system.released ? reached : before.goal;
  const volume = towardsGoal({ ...before, volume: reached, goal }, VOLUME_REMAINDER) === goal ? goal : reached;
  const mark = markOf({ ...before, surface }, system.centroid);
  // A meniscus may run along a tube with no change of area, and move the centroid of what feeds it by nothing.
  if (system.released && !before.bath) mark.push(before.volume / (2 * Math.PI * size ** (problem.dimension - 1)));
  const mayRock = before.timing !== undefined && timeStep >= phase.longestStep;
  const within = STAYING[mayRock ? 'rocking' : 'usual'] * size * accuracyOf(before, problem);
  const stays = proposal.volumeIncrement === 0 && isWithin(mark, phase.mark, within);
  const longestStep = nextLongest(phase, proposal, taken);
  const timed = !phase.audited && phase.refinement === 0;
  const keepsUp =
    timeStep >= Math.min(KEEPING_UP.timeStep, phase.longestStep) &&
    (part > KEEPING_UP.part || move < NARROWEST_RADIUS) &&
    move < KEEPING_UP.move;
  const least = volume !== goal && keepsUp ? KEEPING_UP.move : NARROWEST_RADIUS;
  return {
    ...before,
    surface,
    volume,
    goal,
    size: volume === before.volume || before.bath ? size : sizeOfBody(surface, volume, problem.solid),
    symmetries: system.rows.symmetries,
    clock: before.clock + (timed ? part * Math.min(timeStep, RELAXING) * system.timeScale : 0),
    phase: {
      ...phase,
      steps: phase.steps + 1,
      idle: stays ? phase.idle + 1 : 0,
      mark: stays ? phase.mark : mark,
      stiffening:
        trusted && timeStep === phase.timeStep
          ? Math.min(
              1,
              Math.max(LEAST_STIFFENING, phase.stiffening * Math.max(0.25, (1.5 * proposal.strain) / MOST_STRAIN)),
            )
          : 1,
      work: phase.work + surface.mesh.nodeCount,
      timeStep: Math.min(
        longestStep,
        refused
          ? timeStep / TIME_STEPS.ratio
          : nextTimeStep(proposal, phase.timeStep, widestRadius(before, problem) / (2 * move)),
      ),
      longestStep,
      radius: trusted
        ? Math.max(least, Math.min(WIDEST_RADIUS, 3 * part * length))
        : taken.part * length * (refused ? 1 : 1.5),
      pressure: system.pressure + part * proposal.pressureChange,
      safeTravel: phase.safeTravel - part * move * size,
      travel: phase.travel + (refused ? 1 : length),
      residual,
      ...(taken.excess !== undefined && taken.excess < (phase.excess ?? Infinity) && { excess: taken.excess }),
      nudges: part * move > KEEPING_UP.move ? 0 : phase.nudges,
      keepsUp,
    },
  };
}
