// The minimum of a system's model within the trust region, which assembly/geometry/line/newton.ts solves for.
//
// The region bounds the length of a step, and the strain of each element. The first bound's multiplier is 1/τ, which makes
// the step one of mean curvature flow, linearly implicit. As forces come to balance, all multipliers vanish, and it is Newton's.

import { JUMP_WIDTH } from '../../energy/wetting.js';
import { readHeld } from '../../generated/geometry.js';
import { NONE } from '../../mesh/kernel-memory.js';
import { withScratch } from '../../mesh/scope.js';
import { MOST_STRAIN, TIME_STEPS } from './bounds.js';
import type { System } from './system.js';

/** A step that exceeds the region by no more than this factor is cut short, and not solved for again. */
const EXCESS = 1.5;
const MOST_STIFFENINGS = 2;
/** Where the resting shape ends, this part of the volume takes the drop past the end. */
const INCREMENT_AT_A_FOLD = 0.01;

export interface Request {
  /** In units of the system's time scale. */
  timeStep: number;
  volumeIncrement: number;
  /** A force on each node, beside the energy's. */
  push?: Float64Array;
}

/** Its offsets are the system's, until the next proposal. Lengths are in the drop's sizes. */
export interface Proposal extends Request {
  /** The largest offset. */
  length: number;
  /** The furthest that the surface moves along its normal, or the line along the solid. */
  move: number;
  strain: number;
  pressureChange: number;
  /** The work of the rows' multipliers, as their values go to their goals. */
  rowWork: number;
  /** The largest force that it takes to stop the drop from sliding. */
  holdingForce: number;
  /** False where the matrix is positive only because symmetry forbids some motion. */
  stable: boolean;
}

/** Null where the model has no minimum. With `eased`, it counts the fall of the line's resistance behind a barrier. */
function solve(system: System, request: Request, eased: boolean): Proposal | null {
  const { energy, rows, directions, offsets, wetting, timeScale, size } = system;
  const { timeStep, volumeIncrement, push } = request;
  return withScratch((memory) => {
    const { kernels } = memory;
    const free = rows.slides + 1;
    const wanted = energy.values.map((value, i) =>
      i === 0 ? volumeIncrement : i < free ? 0 : rows.goals[i - free] - value,
    );
    const held = kernels.makeHeld(wanted.length, free, energy.constraints, memory.pushReals(wanted), system.response);
    const [pushed, damping] = [push ? memory.pushReals(push) : NONE, 1 / (timeStep * timeScale)];
    if (!kernels.propose(wetting.line, energy.gradient, pushed, held, damping, eased, 10 * JUMP_WIDTH * size, offsets))
      return null;
    const { multipliers, stable } = readHeld(memory, held);
    const forces = wanted.map((_, i) => memory.real(multipliers, i));
    return {
      ...request,
      length: kernels.largestOffset(offsets) / size,
      move: kernels.largestMove(directions, offsets, memory.normals) / size,
      strain: kernels.findStrains(directions, offsets, system.strains),
      pressureChange: forces[0],
      rowWork: forces.reduce((sum, force, i) => sum + force * wanted[i], 0),
      holdingForce: (Math.hypot(...forces.slice(1, free)) * system.volume) / size,
      stable: stable > 0,
    };
  });
}

/** At exactly that time step, or null where the matrix is not positive there. */
export function proposeAt(system: System, request: Request): Proposal | null {
  const eases = system.memory.kernels.eases(system.wetting.line) > 0;
  return (eases && solve(system, request, true)) || solve(system, request, false);
}

/** The part of a proposal that lies within the region. */
export function partWithin({ length, strain }: Proposal, radius: number): number {
  return Math.min(1, radius / length, MOST_STRAIN / strain);
}

/** It may take a smaller increment or time step than was asked for. Null where none has a minimum. */
export function proposeWithin(system: System, asked: Request, radius: number): Proposal | null {
  const { memory, directions, strains, multipliers, energy, volume } = system;
  let { timeStep, volumeIncrement } = asked;
  for (let stiffenings = 0; timeStep > TIME_STEPS.shortest; ) {
    const proposal = proposeAt(system, { ...asked, timeStep, volumeIncrement });
    const isLarge = Math.abs(volumeIncrement) > INCREMENT_AT_A_FOLD * volume;
    if (!proposal) {
      if (isLarge) volumeIncrement /= TIME_STEPS.ratio;
      else timeStep /= TIME_STEPS.ratio;
      continue;
    }
    const { length, strain } = proposal;
    // A held line lets go only late in an increment, so a part of that step would drag it too early.
    if (isLarge && length > EXCESS * radius) volumeIncrement *= radius / length;
    else if (strain * Math.min(1, radius / length) > EXCESS * MOST_STRAIN && stiffenings++ < MOST_STIFFENINGS)
      memory.kernels.resistStrain(
        directions,
        strains,
        MOST_STRAIN / Math.min(1, radius / length),
        multipliers,
        energy.matrices,
      );
    else return proposal;
  }
  return null;
}
