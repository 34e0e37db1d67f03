// The width of a pattern's finest features over a square region, which bounds how coarsely the engine may see it.

import type { Pattern } from './pattern.js';
import { isUniform } from './smoothed.js';

/** A square of `cells` cells a side, a power of two; in 2D, one row of them. */
export interface Region {
  centre: number[];
  cell: number;
  cells: number;
}

/** A feature counts if coarse cells would hide this much of its contrast in cos θ: about 3° at a right angle. */
const CONTRAST = 0.05;
const FEWEST_CELLS = 8;

/**
 * Merges cells two by two, until a fine value lies outside the range of the coarse cells around it. A plain edge never
 * does that; a stripe narrower than the coarse cells does. Infinity where nothing is lost at any scale.
 */
export function finestFeatureIn(pattern: Pattern, dimension: 2 | 3, region: Region): number {
  let { cell, cells: nx } = region;
  const ny = dimension === 3 ? nx : 1;
  const [x, y] = [region.centre[0] - (nx * cell) / 2, region.centre[1] - (ny * cell) / 2];
  let means = pattern.average({ x, y, cell, nx, ny });
  if (isUniform(means)) return Infinity;
  let [lows, highs] = [means, means];
  while (nx > FEWEST_CELLS) {
    [means, lows, highs] = merge(means, lows, highs, nx, dimension - 1);
    [nx, cell] = [nx / 2, cell * 2];
    if (hides(means, lows, highs, nx)) return cell;
  }
  return Infinity;
}

function merge(means: Float64Array, lows: Float64Array, highs: Float64Array, nx: number, rows: number): Float64Array[] {
  const [mean, low, high] = [0, 1, 2].map(() => new Float64Array(means.length / (2 * rows)));
  const down = (rows - 1) * nx;
  for (let j = 0, k = 0; k < mean.length; j += rows) {
    for (let at = j * nx; at < (j + 1) * nx; at += 2, k++) {
      mean[k] = (means[at] + means[at + 1] + means[at + down] + means[at + down + 1]) / 4;
      low[k] = Math.min(lows[at], lows[at + 1], lows[at + down], lows[at + down + 1]);
      high[k] = Math.max(highs[at], highs[at + 1], highs[at + down], highs[at + down + 1]);
    }
  }
  return [mean, low, high];
}

/** Cells on the border are passed over: what lies beyond them is unknown. */
function hides(means: Float64Array, lows: Float64Array, highs: Float64Array, nx: number): boolean {
  const ny = means.length / nx;
  const reach = ny > 1 ? 1 : 0;
  for (let j = reach; j < ny - reach; j++) {
    for (let at = j * nx + 1; at < (j + 1) * nx - 1; at++) {
      if (highs[at] - lows[at] < CONTRAST) continue;
      let low = Infinity;
      let high = -Infinity;
      for (let row = at - reach * nx; row <= at + reach * nx; row += nx) {
        low = Math.min(low, means[row - 1], means[row], means[row + 1]);
        high = Math.max(high, means[row - 1], means[row], means[row + 1]);
      }
      if (Math.max(low - lows[at], highs[at] - high) > Math.max(CONTRAST, 0.2 * (highs[at] - lows[at]))) return true;
    }
  }
  return false;
}
