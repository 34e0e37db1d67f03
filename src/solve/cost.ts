// What a problem will cost, told from its starting shapes before anything large is made.

import { InputError } from '../errors.js';
import { sizeOf } from '../mesh/integrals.js';
import { longestSide } from '../mesh/vector.js';
import type { Problem } from './problem.js';
import { MOST_NODES, sigmaOf, thresholdSizing, timeStepOf } from './resolution.js';
import { columnsOf } from './start.js';
import { featureOfSolids } from './survey.js';
import { whyTooCoarse } from './threshold/grain.js';

export interface Cost {
  /** The shortest that any drop starts with. */
  timeStep: number;
  nodes: number;
  gridCells: number;
}

/** The heat step pads its box by about five σ, and its grid has about two cells per σ. */
const PADDING = 5;
const CELLS_PER_SIGMA = 2;
/** Four nodes per vertex, and a vertex for each 0.87 edge². */
const NODES_PER_SQUARE_EDGE = 4.6;
/** In 2D the grid reaches its limit long before the curve does. */
const MOST_SIGMAS_ACROSS = 4000;
const MOST_NODES_IN_ALL = 25 * MOST_NODES;

/** Throws an InputError where the problem is past the engine's limits. */
export function estimateCost(problem: Problem): Cost {
  const { dimension, stop } = problem;
  const cost = { timeStep: Infinity, nodes: 0, gridCells: 0 };
  for (const shape of problem.drops) {
    const { bounds, volume } = columnsOf(shape, problem);
    const sides = bounds.high.map((high, c) => high - bounds.low[c]).filter((_, c) => dimension === 3 || c !== 1);
    const size = sizeOf(volume > 0 ? volume : sides.reduce((product, side) => product * side, 0.5), dimension);
    const end = typeof stop === 'string' || stop.time === 0 ? Infinity : stop.time;
    const timeStep = Math.min(timeStepOf({ size, feature: featureOfSolids(bounds, size, problem) }, problem), end);
    const tooCoarse = whyTooCoarse(bounds, timeStep, problem);
    if (tooCoarse) throw new InputError(`${tooCoarse}.`);
    const sigma = sigmaOf(timeStep);
    const edge = thresholdSizing(sigma, dimension).longest;
    const [a, b, c] = sides;
    const area = dimension === 3 ? (Math.PI / 4) * (a * b + a * c + b * c) : a + 2 * b;
    const nodes = Math.ceil(dimension === 3 ? (NODES_PER_SQUARE_EDGE * area) / edge ** 2 : (4 * area) / edge);
    cost.timeStep = Math.min(cost.timeStep, timeStep);
    cost.nodes += nodes;
    cost.gridCells += sides.reduce((cells, side) => cells * Math.ceil(CELLS_PER_SIGMA * (side / sigma + PADDING)), 1);
    if (nodes > MOST_NODES || longestSide(bounds) > MOST_SIGMAS_ACROSS * sigma || cost.nodes > MOST_NODES_IN_ALL) {
      const key = timeStep === end ? 'stop.time' : problem.timeStep === null ? 'method.tolerance' : 'method.timeStep';
      throw new InputError(
        `${key} is too small for these drops: a time step of ${timeStep.toPrecision(3)} needs about ` +
          `${cost.nodes.toPrecision(2)} surface nodes, and a kernel ${(longestSide(bounds) / sigma).toPrecision(2)} ` +
          `times narrower than a drop. The limits are ${MOST_NODES} nodes a drop, ${MOST_NODES_IN_ALL} in all, ` +
          `and ${MOST_SIGMAS_ACROSS} times.`,
      );
    }
  }
  return cost;
}
