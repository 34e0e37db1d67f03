// Threshold dynamics cannot follow solids that are finer than its kernel, and says so before it tries.

import { grown } from '../../mesh/bounds-tree.js';
import type { Bounds } from '../../mesh/vector.js';
import type { Problem } from '../problem.js';
import { finishesSharp, RESOLVED, sigmaOf } from '../resolution.js';

/** Null if a step of this length can follow the solids around liquid within the bounds. */
export function whyTooCoarse(bounds: Bounds, timeStep: number, problem: Problem): string | null {
  const sigma = sigmaOf(timeStep);
  const grain = finishesSharp(problem) ? Infinity : (problem.solid?.grainIn(grown(bounds, sigma)) ?? Infinity);
  if (grain >= sigma) return null;
  const [width, kernel, enough] = [grain, sigma, (grain / RESOLVED) ** 2 / 2].map((value) =>
    Number(value.toPrecision(2)),
  );
  const implicit =
    problem.conserve === 'none' ? '' : ', or leave out method.timeStep and stop.time for the shape at rest';
  return (
    `method.timeStep is too long for these solids: at the liquid they have a part or a gap about ${width} wide, and the ` +
    `kernel's width, √(2·timeStep), is ${kernel}. Give a method.timeStep of ${enough} or less${implicit}`
  );
}
