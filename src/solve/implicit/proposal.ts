// The minimum of a system's model within the trust region, which assembly/geometry/line/newton.ts solves for.
//
// The region bounds the length of a step, and the strain of each element. The first bound's multiplier is 1/τ, which makes
// the step one of mean curvature flow, linearly implicit. As forces come to balance, all multipliers vanish, and it is Newton's.

import { JUMP_WIDTH } from '../../energy/wetting.js';
import { readHeld } from '../../generated/geometry.js';
import { NONE, realsFrom } from '../../mesh/kernel-memory.js';
import { withScratch } from '../../mesh/scope.js';
import { MOST_STRAIN, TIME_STEPS } from './bounds.js';
import type { System } from './system.js';

/** A step that exceeds the region by no more than this factor is cut short, and not solved for again. */
const EXCESS = 1.5;
const MOST_RETRIES = 3;
/** A step of this strain is mostly some motion that grows, and no part of it is of use. */
const WILD = 2.5;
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
export function solve(system: System, request: Request, eased = false): Proposal | null {
  const { energy, rows, directions, offsets, wetting, timeScale, size } = system;
  const { timeStep, volumeIncrement, push } = request;
  return withScratch((memory) => {
    const { kernels } = memory;
    const ofVolume = system.released ? [] : [volumeIncrement];
    const free = ofVolume.length + rows.slides;
    const wanted = [
      ...ofVolume,
      ...energy.values.slice(1).map((value, i) => (i < rows.slides ? 0 : rows.goals[i - rows.slides] - value)),
    ];
    const gradients = realsFrom(energy.constraints, system.released ? system.surface.mesh.nodeCount : 0);
    const held = kernels.makeHeld(wanted.length, free, gradients, memory.pushReals(wanted), system.response);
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
      pressureChange: system.released ? 0 : forces[0],
      rowWork: forces.reduce((sum, force, i) => sum + force * wanted[i], 0),
      holdingForce: (Math.hypot(...forces.slice(ofVolume.length, free)) * system.volume) / size,
      stable: stable > 0,
    };
  });
}

/** At exactly that time step, or null where the matrix is not positive there. */
export function proposeAt(system: System, request: Request): Proposal | null {
  const eases = system.memory.kernels.eases(system.wetting.line) > 0;
  return (eases && solve(system, request, true)) || solve(system, request);
}

/** The part of a proposal that lies within the region. */
export function partWithin({ length, strain }: Proposal, radius: number): number {
  return Math.min(1, radius / length, MOST_STRAIN / strain);
}

/** Whether the most strained element is clear of the line. A crease there is soon gone, so the whole drop may wait for it. */
function isInland({ memory, strains, surface: { mesh } }: System): boolean {
  const all = memory.readReals(strains, mesh.elementCount);
  const worst = all.indexOf(all.reduce((a, b) => Math.max(a, b)));
  const { nodeCount } = mesh.element;
  return mesh.elements.subarray(worst * nodeCount, (worst + 1) * nodeCount).every((node) => !mesh.onRim[node]);
}

/** It may take a smaller increment or time step than was asked for. Null where none has a minimum. */
export function proposeWithin(system: System, asked: Request, radius: number): Proposal | null {
  const { memory, directions, strains, multipliers, energy, bulk, plain, dense } = system;
  let { timeStep, volumeIncrement } = asked;
  for (let retries = 0; timeStep > TIME_STEPS.shortest; ) {
    const proposal = proposeAt(system, { ...asked, timeStep, volumeIncrement });
    const isLarge = Math.abs(volumeIncrement) > INCREMENT_AT_A_FOLD * bulk;
    if (!proposal) {
      if (isLarge) volumeIncrement /= TIME_STEPS.ratio;
      else timeStep /= TIME_STEPS.ratio;
      continue;
    }
    const { length, strain } = proposal;
    // A held line lets go only late in an increment, so a part of that step would drag it too early.
    if (isLarge && length > EXCESS * radius) volumeIncrement *= radius / length;
    else {
      const excess = (strain * Math.min(1, radius / length)) / MOST_STRAIN;
      if ((excess <= EXCESS && strain < WILD) || retries++ === MOST_RETRIES) return proposal;
      // The line follows its law at once, so where it races over a film no shorter step would slow it.
      const races = plain && !dense && timeStep < TIME_STEPS.heldUp;
      // Raised multipliers drag held nodes along, and on a dense pattern no slip is undone.
      const stiffens = races || !(plain || dense);
      const waits = !isLarge && !races && (strain >= WILD || (!dense && isInland(system)));
      if (!waits && !stiffens) return proposal;
      if (waits) timeStep /= TIME_STEPS.ratio;
      if (stiffens && (!waits || !isInland(system)))
        memory.kernels.resistStrain(directions, strains, strain / excess, multipliers, energy.matrices);
    }
  }
  return null;
}
