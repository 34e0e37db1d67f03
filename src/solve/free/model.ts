// The energy as a quadratic in the free motions, once every drop has relaxed. It is a sum over the drops.

import { cross, inner, plus, times } from '../../mesh/triple.js';
import { applied, dotOf, type Matrix, modesOf } from '../../numerics/eigen.js';
import type { Body, Reaction, SharpBody } from '../body.js';
import { MOTIONS, type Problem } from '../problem.js';
import { type Motion, motionsOf, weightOf } from './motions.js';
import type { Stiffness } from './results.js';

/** By Reynolds's equation for a round film: the drag on the speed of its meniscus, over that on the speed of a shear. */
const SQUEEZING = 6;

export interface Model {
  motions: Motion[];
  forces: number[];
  stiffness: number[][];
  /** Of the bodies that touch a free solid. The forces are those that they will have with the volume that they are owed. */
  touching: { size: number; clearance: number; owed: number; reaction: Reaction }[];
}

/** An eigenvector of the stiffness. */
export interface Mode {
  vector: number[];
  force: number;
  stiffness: number;
  /** What they are measured by: the work of the lines' whole pull, and that over the drops' sizes. */
  pull: number;
  firmness: number;
}

export function reactionIn({ phase }: Body): Reaction | undefined {
  return phase.kind === 'sharp' ? phase.waiting?.reaction : undefined;
}

export function modelOf(bodies: readonly SharpBody[], problem: Problem): Model {
  const motions = motionsOf(problem);
  const forces: number[] = [];
  const stiffness = motions.map((motion) => {
    const { weight, arm } = weightOf(motion.part, problem);
    forces.push(inner(motion.velocity, plus(motion.part.load, weight)) + inner(motion.spin, cross(arm, weight)));
    const turning = (a: Motion, b: Motion): number => inner(a.spin, cross(cross(b.spin, arm), times(weight, -0.5)));
    return motions.map((other) => (other.part === motion.part ? turning(motion, other) + turning(other, motion) : 0));
  });
  const touching = bodies.flatMap(({ size, goal, volume, phase: { clearance, waiting } }) =>
    waiting?.reaction.grips.length ? [{ size, clearance, owed: goal - volume, reaction: waiting.reaction }] : [],
  );
  for (const { reaction, owed } of touching) {
    for (const [a, i] of reaction.motions.entries()) {
      forces[i] += reaction.forces[a] + owed * reaction.swells[a];
      for (const [b, j] of reaction.motions.entries()) stiffness[i][j] += reaction.stiffness[a][b];
    }
  }
  return { motions, forces, stiffness, touching };
}

/** The root mean square distance that a body's lines on one solid go in a step. */
export function shiftOf(
  { motions }: Model,
  { motions: own, spread, grips }: Reaction,
  k: number,
  step: readonly number[],
): number {
  const { owner, length } = grips[k];
  const part = own.map((i) => (motions[i].owner === owner ? step[i] : 0));
  return length > 0 ? Math.sqrt(Math.max(0, dotOf(part, applied(spread, part))) / length) : 0;
}

/** The length over which a motion changes a meniscus: the drop's size, or that of a smaller solid. */
export function scaleOf({ motions }: Model, owner: number, size: number): number {
  return Math.min(size, motions.find((motion) => motion.owner === owner)?.part.radius ?? size);
}

/** In those lengths, how far a step takes one body's lines. */
export function moveOf(
  model: Model,
  { size, reaction }: { size: number; reaction: Reaction },
  step: readonly number[],
): number {
  return Math.max(
    0,
    ...reaction.grips.map(({ owner }, k) => shiftOf(model, reaction, k, step) / scaleOf(model, owner, size)),
  );
}

export function largestMoveOf(model: Model, step: readonly number[]): number {
  return model.touching.reduce((most, body) => Math.max(most, moveOf(model, body, step)), 0);
}

/**
 * What each motion weighs in the length of a step: a solid by its lines, and a turn by its radius. A film also yields far
 * more slowly to a squeeze than to a shear, so a chip aligns itself before it has settled.
 */
function massesOf(model: Model): number[] {
  const { motions, touching } = model;
  const armOf = ({ axis, part }: Motion): number => (axis < 3 ? 1 : part.radius);
  const masses = motions.map(() => 0);
  for (const { size, reaction } of touching) {
    for (const { owner, length, span } of reaction.grips) {
      for (const [j, i] of reaction.motions.entries()) {
        if (motions[i].owner !== owner || length === 0) continue;
        const flow = reaction.squeezes[j] && reaction.squeezes[j] / (length * span);
        masses[i] += (length / scaleOf(model, owner, size)) * (armOf(motions[i]) ** 2 + SQUEEZING * flow ** 2);
      }
    }
  }
  return masses.map((mass, i) => mass || armOf(motions[i]) ** 2);
}

export function modesIn(model: Model, stiffness: Matrix = model.stiffness): Mode[] {
  return modesOf(stiffness, massesOf(model)).map(({ value, vector }) => {
    const mode = { vector, force: dotOf(model.forces, vector), stiffness: value, pull: 0, firmness: 0 };
    for (const { size, reaction } of model.touching) {
      for (const [k, { owner, length }] of reaction.grips.entries()) {
        const shift = shiftOf(model, reaction, k, vector);
        mode.pull += length * shift;
        mode.firmness += (length * shift ** 2) / scaleOf(model, owner, size);
      }
    }
    return mode;
  });
}

/** Of each free solid, with the others held. */
export function stiffnessOf({ motions, stiffness }: Model): Record<string, Stiffness> {
  const entries = [...new Set(motions.map(({ part }) => part))].map((part) => {
    const own = [...motions.keys()].filter((i) => motions[i].part === part);
    return [
      part.name,
      { motions: part.motions.map((axis) => MOTIONS[axis]), matrix: own.map((i) => own.map((j) => stiffness[i][j])) },
    ];
  });
  return Object.fromEntries(entries);
}
