// The images of a drop's sources in the mirrors of its cell, which make the heat step that of the whole.

import { type Bounds, boundsOf } from '../../mesh/vector.js';
import type { Diffusion } from '../../nufft/diffuser.js';
import { WALL_REACH } from './wall-term.js';

/** With the images that its targets can feel. A source stands for the upright column under it, so its weight stays. */
export function withReflections(diffusion: Diffusion, cell: Bounds): Diffusion {
  const { dimension, sigma, targets } = diffusion;
  const around = boundsOf(targets);
  let [sources, weights] = [Array.from(diffusion.sources), Array.from(diffusion.weights)];
  for (let c = 0; c < dimension - 1; c++) {
    const [low, high] = [cell.low[c], cell.high[c]];
    const [from, to] = [around.low[c] - WALL_REACH * sigma, around.high[c] + WALL_REACH * sigma];
    const [points, shadows]: number[][] = [[], []];
    for (let k = Math.floor((from - low) / (high - low)); low + k * (high - low) < to; k++) {
      for (let q = 0; q < weights.length; q++) {
        const own = sources[3 * q + c];
        const at = k * (high - low) + (k % 2 ? low + high - own : own);
        if (at < from || at > to || weights[q] === 0) continue;
        points.push(c === 0 ? at : sources[3 * q], c === 1 ? at : sources[3 * q + 1], sources[3 * q + 2]);
        shadows.push(weights[q]);
      }
    }
    [sources, weights] = [points, shadows];
  }
  return { ...diffusion, sources: Float64Array.from(sources), weights: Float64Array.from(weights) };
}
