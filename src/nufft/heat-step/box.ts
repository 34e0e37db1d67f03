// The grid that one job needs. Cells lie on a lattice through the origin, so a box that grows or shrinks between
// steps leaves the small error of gridding where it was.

import { InputError } from '../../errors.js';
import { boxAround, type Enclosure } from '../../numerics/bounds.js';
import { checkFinite } from '../checks.js';
import type { Diffusion } from './diffusion.js';
import type { GridKernel } from './kernel.js';

/** Past this many cells from the origin, f64 places a point to no better than a thousandth of a cell. */
const MAX_LATTICE_INDEX = 2 ** 42;
/** Cells kept free at each end, so that rounding cannot push a point out. */
const ROUNDING_MARGIN = 0.01;
/** A column's sum stands for the integral half a cell lower, so targets read the grid that much higher. */
export const TARGET_LIFT = 0.5;

export interface Extent {
  low: number[];
  high: number[];
}

export interface BoxAxis {
  /** Which of x, y and z. */
  coordinate: number;
  /** Lattice index of the first cell. */
  start: number;
  /** Cells in which a window may start. */
  span: number;
  /** The fewest cells in a period that keep the sources' images out of the targets' reach. */
  period: number;
}

export interface Box {
  /** The last is the vertical. */
  axes: BoxAxis[];
  /** Side of a cell. */
  cell: number;
  floor: number;
}

/** With `spans`, of the lines through the points. */
export function extentOf(name: string, points: Float64Array, spans?: Float64Array, known?: Enclosure): Extent {
  const { low, high, finite } = known ?? boxAround(points, spans);
  if (!finite) {
    checkFinite(name, points);
    if (spans) checkFinite('spans', spans);
  }
  return { low: [...low], high: [...high] };
}

/** Covers the sources, and the targets within their reach. Null when there are none: the field is then zero. */
export function boxOf(job: Diffusion, kernel: GridKernel): Box | null {
  const sources = extentOf('sources', job.sources, undefined, job.extents?.get(job.sources));
  const targets = extentOf('targets', job.targets, job.lines?.spans, job.extents?.get(job.targets));
  if (job.sources.length === 0 || job.targets.length === 0) return null;
  const cell = kernel.spacing * job.sigma;
  const reach = kernel.reach / kernel.spacing;
  // A closed surface may take any floor. This one is out of the sources' reach.
  const floor = job.floor ?? sources.low[2] - kernel.reach * job.sigma;
  sources.low[2] = Math.min(sources.low[2], floor);
  sources.high[2] = Math.max(sources.high[2], floor);
  const axes: BoxAxis[] = [];
  for (const coordinate of job.dimension === 3 ? [0, 1, 2] : [0, 2]) {
    const lift = coordinate === 2 ? TARGET_LIFT : 0;
    const sourceLow = sources.low[coordinate] / cell;
    const sourceHigh = sources.high[coordinate] / cell;
    if (Math.max(-sourceLow, sourceHigh) > MAX_LATTICE_INDEX) {
      throw new InputError(`sigma: ${job.sigma} is too small to resolve so far from the origin`);
    }
    const targetLow = Math.max(targets.low[coordinate] / cell + lift, sourceLow - reach);
    const targetHigh = Math.min(targets.high[coordinate] / cell + lift, sourceHigh + reach + lift);
    if (targetLow > targetHigh) return null;
    const start = Math.floor(Math.min(sourceLow, targetLow) - ROUNDING_MARGIN);
    const end = Math.ceil(Math.max(sourceHigh, targetHigh) + ROUNDING_MARGIN);
    // Where targets were cut off, more of them may lie in the rest of the end cell.
    const lowest = Math.max(targets.low[coordinate] / cell, start - lift);
    const highest = Math.min(targets.high[coordinate] / cell, end - lift);
    const period = Math.max(highest - sourceLow, sourceHigh - lowest) + reach;
    axes.push({ coordinate, start, span: end - start, period });
  }
  return { axes, cell, floor };
}
