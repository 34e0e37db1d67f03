import type { Sizing } from '../mesh/edit/sizing.js';
import type { Body } from './body.js';
import type { Problem } from './problem.js';

/** The most surface nodes in one drop. A step at this size takes a few GiB. */
export const MOST_NODES = 2_000_000;
/** The most nodes of the sharp interface, whose factors grow faster than its mesh. */
export const MOST_SHARP_NODES = 250_000;

const DEFAULT_TOLERANCE = 0.01;

type Scales = Pick<Body, 'size' | 'feature'>;

/** Whether implicit steps on the sharp interface find the answer, and not threshold dynamics. */
export function finishesSharp({ timeStep, stop, conserve }: Problem): boolean {
  return timeStep === null && typeof stop === 'string' && conserve !== 'none';
}

/** Whether threshold dynamics mends a surface where it gives way, and changes its topology there, with no contour. */
export function editsLocally(problem: Problem): boolean {
  return problem.dimension === 3 && problem.solid?.flatWall !== null && !finishesSharp(problem);
}

/** In units of σ: the width below which a neck or slit closes within a step of threshold dynamics. */
export const NARROWEST = 0.5;

export function sigmaOf(timeStep: number): number {
  return Math.sqrt(2 * timeStep);
}

/** A kernel wider than this fraction of a drop no longer sees its shape. */
const WIDEST_KERNEL = 0.5;

/** In units of σ: the narrowest feature of a pattern or a solid that threshold dynamics resolves. */
export const RESOLVED = 3;
/** A twin's step stands for about so many of its run's. */
const COARSENING = 4;

export function timeStepOf(scales: Scales, problem: Problem): number {
  const { stop, coarse } = problem;
  const own = ownStepOf(scales, problem);
  return coarse && typeof stop !== 'string' ? stop.time / Math.max(1, Math.round(stop.time / (COARSENING * own))) : own;
}

function ownStepOf({ size, feature }: Scales, problem: Problem): number {
  const { timeStep, tolerance, stop, conserve, gravity, fineness = 1 } = problem;
  if (timeStep !== null) {
    // A drop too small for the scene's δt takes several shorter steps in its place.
    const quarterings = conserve === 'none' ? 0 : Math.ceil(Math.log2(sigmaOf(timeStep) / (WIDEST_KERNEL * size)));
    return timeStep / 4 ** Math.max(0, quarterings);
  }
  const looseness = Math.min(2, tolerance / DEFAULT_TOLERANCE);
  const capillary = gravity?.capillaryLength ?? Infinity;
  if (finishesSharp(problem)) {
    const sigma = Math.min(0.2 * size * Math.max(looseness, 0.1) ** 0.25, 2 * feature, 0.5 * capillary);
    return Math.max(sigma, 0.08 * size) ** 2 / 2;
  }
  // The wedge's error in time is first order in δt on a plain wall.
  const sigma = Math.min(0.1 * size, 0.6 * feature, 0.25 * capillary) * Math.sqrt(looseness);
  const chosen = sigma ** 2 / 2;
  if (typeof stop === 'string' || stop.time === 0) return chosen;
  return stop.time / Math.ceil(Math.max(1, stop.time / chosen) / fineness ** 2);
}

/** A quadratic patch of 1.5σ follows the field, which is smooth at scale σ, far better than one step changes it. */
export function thresholdSizing(sigma: number, dimension: 2 | 3): Sizing {
  const scale = dimension === 3 ? sigma : 0.8 * sigma;
  return { longest: 1.5 * scale, longestOnRim: () => scale, shortest: 0.5 * scale, turn: 0.6 };
}

/** A volume goes as the cube of a length, so a limit that is placed to the tolerance needs a narrower gap. */
const AT_A_LIMIT = 1 / 16;

/** Drops merge, and a free drop lands, once the gap is below this. */
export function contactGap(size: number, { tolerance, limit }: Problem): number {
  return tolerance * size * (limit ? AT_A_LIMIT : 1);
}

/** On the sharp interface, a neck or slit narrower than this is about to close. */
export function closingGap({ size, feature }: Scales): number {
  return Math.min(0.06 * size, feature / 3);
}

/** The kernel that changes the topology of a sharp interface: wide enough to close a `closingGap`. */
export function surgerySigma({ size, feature }: Scales): number {
  return Math.min(0.125 * size, Math.max(0.6 * feature, 0.05 * size));
}

/** The meshes on which the way of a search or a clock is followed. Errors fall by about 2.5 from one to the next, and the second meets 1%. */
export function firstLevelFor(tolerance: number): number {
  return 1 + Math.max(0, Math.round(Math.log(0.01 / tolerance) / Math.log(2.5)));
}
