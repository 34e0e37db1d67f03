// Anderson mixing: a fixed point of a map, extrapolated from its last few iterates.

import { addScaled, eliminate, inner } from './dense.js';

export interface Iterate {
  image: Float64Array;
  /** The image less the point that it came from. */
  residual: Float64Array;
}

/** Relative to each diagonal entry. It keeps nearly parallel residuals from blowing up. */
const REGULARISATION = 1e-9;

/** What to add to the newest image: the mix of iterates whose residual is least. */
export function andersonJump(history: readonly Iterate[]): Float64Array {
  const newest = history[history.length - 1];
  const older = history.slice(0, -1);
  const changes = older.map(({ residual }) => newest.residual.map((value, i) => value - residual[i]));
  const gram = changes.flatMap((a, i) => changes.map((b, j) => inner(a, b) * (i === j ? 1 + REGULARISATION : 1)));
  const x = Float64Array.from(changes, (change) => inner(change, newest.residual));
  eliminate(Float64Array.from(gram), x);
  const jump = new Float64Array(newest.image.length);
  for (const [k, { image }] of older.entries()) {
    addScaled(jump, x[k], image);
    addScaled(jump, -x[k], newest.image);
  }
  return jump;
}
