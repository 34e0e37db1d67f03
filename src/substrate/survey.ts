// The width of a pattern's finest features in a region, which bounds how coarsely the engine may see it.

import type { Pattern } from './pattern.js';
import { isUniform } from './smoothed.js';

const CELLS = { 2: 2048, 3: 256 };
/** A feature counts if coarse cells would hide this much of its contrast in cos θ: about 3° at a right angle. */
const CONTRAST = 0.05;

/**
 * Merges cells two by two until some fine value lies outside the range of the coarse cells around it. A plain edge
 * never does that; a stripe narrower than the coarse cells does. Infinity where nothing is lost at any scale.
 */
export function finestFeature(pattern: Pattern, dimension: 2 | 3, centre: readonly number[], side: number): number {
  let nx = CELLS[dimension];
  let ny = dimension === 3 ? nx : 1;
  let cell = side / nx;
  let means = pattern.average({ x: centre[0] - side / 2, y: centre[1] - (ny * cell) / 2, cell, nx, ny });
  if (isUniform(means)) return Infinity;
  let [lows, highs] = [means, means];
  while (nx > 8) {
    const rows = ny > 1 ? 2 : 1;
    means = merge(means, nx, rows, (a, b, c, d) => (a + b + c + d) / 4);
    lows = merge(lows, nx, rows, Math.min);
    highs = merge(highs, nx, rows, Math.max);
    [nx, ny, cell] = [nx / 2, ny / rows, cell * 2];
    if (hidesFeature(means, lows, highs, nx)) return cell;
  }
  return Infinity;
}

function merge(
  values: Float64Array,
  nx: number,
  rows: number,
  combine: (a: number, b: number, c: number, d: number) => number,
): Float64Array {
  const out = new Float64Array(values.length / (2 * rows));
  const down = (rows - 1) * nx;
  for (let j = 0, k = 0; k < out.length; j += rows) {
    for (let at = j * nx; at < (j + 1) * nx; at += 2) {
      out[k++] = combine(values[at], values[at + 1], values[at + down], values[at + down + 1]);
    }
  }
  return out;
}

/** Cells on the border are passed over: what lies beyond them is unknown. */
function hidesFeature(means: Float64Array, lows: Float64Array, highs: Float64Array, nx: number): boolean {
  const ny = means.length / nx;
  const reach = ny > 1 ? 1 : 0;
  for (let j = reach; j < ny - reach; j++) {
    for (let at = j * nx + 1; at < (j + 1) * nx - 1; at++) {
      if (highs[at] - lows[at] < CONTRAST) continue;
      let [low, high] = [Infinity, -Infinity];
      for (let row = at - reach * nx; row <= at + reach * nx; row += nx) {
        low = Math.min(low, means[row - 1], means[row], means[row + 1]);
        high = Math.max(high, means[row - 1], means[row], means[row + 1]);
      }
      if (Math.max(low - lows[at], highs[at] - high) > Math.max(CONTRAST, 0.2 * (highs[at] - lows[at]))) return true;
    }
  }
  return false;
}
