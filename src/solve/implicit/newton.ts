// One linearly implicit step of volume-preserving mean curvature flow, which assembly/geometry/line/newton.ts solves for.
// Short steps follow the flow; long ones are Newton's method, and their pivots tell a minimum from a saddle.

import { JUMP_WIDTH } from '../../energy/wetting.js';
import { readHeld } from '../../generated/geometry.js';
import { NONE } from '../../mesh/kernel-memory.js';
import { withScratch } from '../../mesh/scope.js';
import type { System } from './system.js';

/** Its offsets are the system's, until the next proposal. */
export interface Proposal {
  /** The largest offset of all, and of those along the line. */
  longest: number;
  alongLine: number;
  /** The furthest that the surface moves along its normal, or the line along the solid. */
  move: number;
  /** The most that the half of an edge is sheared or stretched. */
  strain: number;
  pressureChange: number;
  gain: number;
  /** The energy that pulling the drop back onto its symmetry may cost. */
  allowance: number;
  /** False where H + M/τ is positive only because symmetry forbids some motion. */
  stable: boolean;
}

export interface Attempt {
  /** In units of the system's time scale. */
  timeStep: number;
  /** The share, from 0 to 1, with which the fall of the resistance behind a barrier is counted. */
  easing: number;
  /** The volume to add. */
  gain: number;
  /** A force on each node, beside the energy's. */
  push?: Float64Array;
}

/** Null where the step might climb. */
export function propose(system: System, { timeStep, easing, gain, push }: Attempt): Proposal | null {
  const { energy, holds, directions, offsets, wetting, timeScale, size } = system;
  return withScratch((memory) => {
    const { kernels } = memory;
    const free = holds.neutral + 1;
    const wanted = energy.values.map((value, i) => (i === 0 ? gain : i < free ? 0 : holds.goals[i - free] - value));
    const held = kernels.makeHeld(wanted.length, free, energy.constraints, memory.pushReals(wanted));
    const [pushed, damping, slack] = [
      push ? memory.pushReals(push) : NONE,
      1 / (timeStep * timeScale),
      10 * JUMP_WIDTH * size,
    ];
    if (!kernels.propose(wetting.line, energy.gradient, pushed, held, damping, easing, slack, offsets)) return null;
    const { multiplier, allowance, stable } = readHeld(memory, held);
    return {
      longest: kernels.largestOffset(offsets),
      alongLine: kernels.largestAlongLine(wetting.line, offsets),
      move: kernels.largestMove(directions, offsets, memory.normals),
      strain: kernels.steepestStrain(directions, offsets),
      pressureChange: multiplier,
      gain,
      allowance,
      stable: stable > 0,
    };
  });
}
