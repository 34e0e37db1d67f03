import { type Body, hasDenseLine, type SharpBody, towardsGoal } from '../body.js';
import { type Attempt, type Proposal, propose } from './newton.js';
import type { System } from './system.js';

/** In the drop's own time scale. */
const SHORTEST_TIME_STEP = 1e-7;
/** The factor by which a time step grows or shrinks. */
export const TIME_STEP_RATIO = 4;
/** A step of a ramp changes the volume by at most this factor. */
const VOLUME_STEP = 1.15;
/** On a dense pattern one slip relieves the rest of the line, so a step must not set off two. Each passage halves it. */
const DENSE_GAIN = 0.04;
/** Where the resting shape ends, this part of the volume takes the drop past the end. */
const GAIN_AT_A_FOLD = 0.01;
/** The pressure, in units of 1/size, with which a drop is pushed off a saddle. */
const NUDGE = 0.05;

export interface Plan extends Attempt {
  proposal: Proposal;
}

/** A smooth pressure with no symmetry, from which any instability can grow. */
function nudgeOn({ surface: { points, mesh }, energy, memory }: System, { anchor, size }: Body): Float64Array {
  const areas = memory.readReals(energy.constraints, mesh.nodeCount);
  return areas.map((area, node) => {
    const [x, y, z] = [0, 1, 2].map((c) => (points[3 * node + c] - anchor[c]) / size);
    return ((NUDGE * area) / size) * Math.sin(0.9 * x + 0.6 * y + 0.5 * z + 0.3 * x * y + 0.2 * x * x);
  });
}

function volumeStepOf(body: SharpBody): number {
  return hasDenseLine(body) ? 1 + DENSE_GAIN / 2 ** body.phase.refinement : VOLUME_STEP;
}

/** The volume that a ramp adds in the next step. */
function gainOf(body: SharpBody): number {
  return body.phase.keepsUp ? towardsGoal(body, volumeStepOf(body)) - body.volume : 0;
}

/** Where the matrix is not positive, the pattern's easing gives way first, then a ramp's gain, and then the time step. */
export function planStep(system: System, body: SharpBody, gain = gainOf(body)): Plan | null {
  const eases = system.memory.kernels.eases(system.wetting.line);
  const attempt = {
    timeStep: body.phase.timeStep,
    easing: body.phase.easing,
    gain,
    push: body.phase.nudged ? nudgeOn(system, body) : undefined,
  };
  while (attempt.timeStep > SHORTEST_TIME_STEP) {
    const proposal = propose(system, attempt);
    if (proposal) return { ...attempt, proposal: attempt.push ? { ...proposal, allowance: Infinity } : proposal };
    if (eases && attempt.easing > 0) attempt.easing = attempt.easing > 0.5 ? 0.5 : 0;
    else if (Math.abs(attempt.gain) > GAIN_AT_A_FOLD * body.volume) attempt.gain /= TIME_STEP_RATIO;
    else attempt.timeStep /= TIME_STEP_RATIO;
  }
  return null;
}
