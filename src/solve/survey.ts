// The finest feature of the pattern around a body, by which threshold dynamics chooses its kernel.

import { grown } from '../mesh/bounds-tree.js';
import { extentOf } from '../mesh/extent.js';
import type { Bounds } from '../mesh/vector.js';
import { finestFeatureIn } from '../solid/pattern/survey.js';
import { type Body, FEATURE_RANGE } from './body.js';
import { type Problem, patternOf } from './problem.js';
import { finishesSharp } from './resolution.js';

/** Cells along a survey's side, and at most per size of the drop. */
const SURVEY_CELLS = { 2: 1024, 3: 256 };
const FINEST_SURVEY = 48;
/** In sizes: a new survey reaches this far beyond the drop, and serves until the drop comes this near its edge. */
const SURVEY_MARGIN = 1;
const LEAST_MARGIN = 0.3;

/** Where the engine chooses the kernel: the feature that makes it a third of the solids' finest part or gap. */
export function featureOfSolids(bounds: Bounds, size: number, problem: Problem): number {
  const { solid, timeStep } = problem;
  const grain =
    solid && timeStep === null && !finishesSharp(problem)
      ? solid.grainIn(grown(bounds, LEAST_MARGIN * size))
      : Infinity;
  return Math.max(FEATURE_RANGE[0] * size, grain / 2);
}

/** Looks at the pattern around the body again, if it has come near the edge of what it has seen. */
export function surveyed(body: Body, problem: Problem): Body {
  const { dimension } = problem;
  const pattern = patternOf(problem);
  const { surveyed: last, size, anchor } = body;
  if (!pattern)
    return { ...body, feature: Math.min(body.feature, featureOfSolids(extentOf(body.surface), size, problem)) };
  const { low, high } = extentOf(body.surface);
  const reachFrom = (centre: readonly number[]): number =>
    Math.max(high[0] - centre[0], centre[0] - low[0], high[1] - centre[1], centre[1] - low[1]);
  if (last && reachFrom(last.centre) + LEAST_MARGIN * size < (last.cell * last.cells) / 2) return body;

  const cells = SURVEY_CELLS[dimension];
  const middle = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
  // Cells of a few sizes only, laid from the anchor, see a feature the same way from one survey to the next.
  let cell = size / FINEST_SURVEY;
  while ((cell * cells) / 2 < reachFrom(middle) + SURVEY_MARGIN * size) cell *= 2;
  const centre = middle.map((at, c) => anchor[c] + 16 * cell * Math.round((at - anchor[c]) / (16 * cell)));
  const region = { centre, cell, cells };
  const finest = finestFeatureIn(pattern, dimension, region);
  const feature = Math.max(FEATURE_RANGE[0] * size, Math.min(FEATURE_RANGE[1] * size, finest));
  return { ...body, feature, surveyed: region };
}
