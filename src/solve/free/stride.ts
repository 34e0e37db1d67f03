// The next step of the free solids: Newton's, within a region over which the drops can be carried.

import { extentOf } from '../../mesh/extent.js';
import { Projector } from '../../mesh/projector.js';
import { lengthOf, tripleAt } from '../../mesh/triple.js';
import { boundsWithin } from '../../mesh/vector.js';
import { applied, dotOf, type Matrix } from '../../numerics/eigen.js';
import type { Parts } from '../../solid/solid.js';
import type { Body, Grip } from '../body.js';
import type { Problem } from '../problem.js';
import { type Mode, type Model, moveOf, reactionIn, shiftOf } from './model.js';
import { twistOf } from './motions.js';

/** The most that a step moves a line, in sizes, and in the distance to the next solid that holds the drop. */
const STRIDE = { size: 0.2, span: 0.125 };
/** The most that it moves a solid, in its own radii, and turns it. */
const OF_THE_SOLID = 0.25;
/** From one step to the next, the stiffness along the way falls by no more than this factor. */
const SOFTENING = 4;
/** In sizes: how far a solid may go into liquid that it has not touched, before that lands on it. */
const DIPPING = 0.01;
const BISECTIONS = 40;

export interface LastStep {
  step: number[];
  /** The forces before it, and the model's stiffness along it. */
  forces: number[];
  stiffness: number;
  /** The part of the model's stiffness that it was taken with, along the step before it. */
  share: number;
  /** Whether the solids were as good as in balance without it. */
  near: boolean;
}

/** From a body's nodes, and from the place between them that faces the solid: a bath's nodes may be further apart than that is wide. */
function clearanceOf({ surface }: Body, owner: number, parts: Parts): number {
  const distanceTo = parts.distanceTo([owner]);
  let [least, nearest] = [Infinity, 0];
  for (let node = 0; node < surface.mesh.nodeCount; node++) {
    const distance = distanceTo(tripleAt(surface.points, node));
    if (distance < least) [least, nearest] = [distance, node];
  }
  const center = parts.centerOf(owner);
  if (!center) return least;
  const projector = new Projector(surface);
  projector.onto(...center, projector.elementAt(nearest));
  return Math.min(least, distanceTo(tripleAt(projector.at)));
}

/** For each free solid, how far it may go before it meets liquid that it has no line on. */
export function roomAmong(bodies: readonly Body[], { motions }: Model, { solid }: Problem): Map<number, number> {
  const parts = solid?.parts as Parts;
  const room = new Map<number, number>();
  for (const { owner, part } of motions) {
    if (room.has(owner)) continue;
    // The cover has no size of its own to go by.
    let least = part.radius < Infinity ? part.radius : bodies.reduce((most, { size }) => Math.max(most, size), 0);
    for (const body of bodies) {
      if (reactionIn(body)?.grips.some((grip) => grip.owner === owner && grip.length > 0)) continue;
      if (!boundsWithin(parts.boundsOf(owner), extentOf(body.surface), least)) continue;
      least = Math.min(
        least,
        Math.max(0, clearanceOf(body, owner, parts)) + DIPPING * Math.min(body.size, part.radius),
      );
    }
    room.set(owner, least);
  }
  return room;
}

/** In full strides. Liquid that has spilled over an edge does not come back, so a squeeze counts too. `room` is from `roomAmong`. */
export function reachOf(model: Model, step: readonly number[], room: ReadonlyMap<number, number>): number {
  let most = 0;
  for (const body of model.touching) {
    const { reaction, clearance, owed } = body;
    const share = ({ span }: Grip, k: number): number =>
      shiftOf(model, reaction, k, step) / Math.min(STRIDE.span * span, clearance / 2);
    const together = reaction.grips.reduce((sum, grip, k) => sum + share(grip, k), 0);
    const squeezed = reaction.motions.reduce((sum, i, j) => sum + reaction.squeezes[j] * step[i], 0);
    most = Math.max(
      most,
      together,
      squeezed && (squeezed + Math.min(0, owed)) / reaction.room,
      moveOf(model, body, step) / STRIDE.size,
    );
  }
  for (const { part, owner } of model.motions) {
    const [shift, turn] = twistOf(part, model.motions, step);
    const furthest = lengthOf(shift) + (lengthOf(turn) && lengthOf(turn) * part.radius);
    most = Math.max(most, furthest / Math.min(OF_THE_SOLID * part.radius, room.get(owner) ?? Infinity));
  }
  return most;
}

/**
 * The model holds every line that has just stopped, but one that is sliding will slide on. So where the last step met far
 * less stiffness than the model has, that is taken out along it.
 */
export function softened({ stiffness, forces }: Model, last: LastStep | undefined): [Matrix, share: number] {
  if (!last) return [stiffness, 1];
  const image = applied(stiffness, last.step);
  const foreseen = dotOf(image, last.step);
  const met = dotOf(last.forces, last.step) - dotOf(forces, last.step);
  const least = Math.min(foreseen, last.stiffness);
  if (!(least > 0 && met < least / 2)) return [stiffness, 1];
  const share = Math.max(met / foreseen, last.share / SOFTENING);
  return [
    stiffness.map((row, i) => row.map((value, j) => value - ((1 - share) * image[i] * image[j]) / foreseen)),
    share,
  ];
}

/** Downhill along the modes. The same stiffness is added to all, as little as keeps the step within the region. */
export function stepAlong(
  modes: readonly Mode[],
  count: number,
  isWithin: (step: number[]) => boolean,
): { step: number[]; whole: boolean } {
  const stepAt = (added: number): number[] =>
    modes.reduce(
      (sum, { vector, force, stiffness }) =>
        sum.map((value, i) => value + (vector[i] * force) / (Math.max(0, stiffness) + added)),
      new Array<number>(count).fill(0),
    );
  if (modes.every(({ stiffness }) => stiffness > 0) && isWithin(stepAt(0))) return { step: stepAt(0), whole: true };
  let high = 1;
  while (!isWithin(stepAt(high)) && high < Number.MAX_VALUE) high *= 16;
  let low = high / 2 ** BISECTIONS;
  while (high > 1.05 * low) {
    const middle = Math.sqrt(low * high);
    if (isWithin(stepAt(middle))) high = middle;
    else low = middle;
  }
  return { step: stepAt(high), whole: false };
}
