// The boxes of a heat step whose sources and targets are on the device. The host knows only the extent of the nodes.

import type { GridTile } from '../../compute/webgpu/surface/heat.js';
import { CELL_BITS } from '../../compute/webgpu/surface/plan.js';
import { product } from '../fft.js';
import { type Box, boxOf, type Extent } from './box.js';
import type { Diffusion } from './diffusion.js';
import type { GridKernel } from './kernel.js';
import { gridShape, heatJob } from './program.js';
import { TILE_LIMITS } from './tiles.js';

/** Lengths are in σ. */
export interface ResidentJob {
  nodes: Extent;
  /** That of its task, from which the tiles' cores are measured. */
  origin: readonly number[];
  /** Half the length of a line. */
  reach: number;
  /** How far under the wall lines are mirrored. Null for a closed surface. */
  depth: number | null;
}

/** How far a patch may bulge beyond its nodes. */
const BULGE = 0.5;
const STEPS_PER_CELL = 2 ** CELL_BITS;
const ENDLESS = 2 ** 31 - 1;

/** It has only the boxes around its points. */
function standIn({ nodes, reach, depth }: ResidentJob, core: Extent, kernel: GridKernel): Diffusion {
  const targets = { low: core.low.map((end) => end - reach), high: core.high.map((end) => end + reach), finite: true };
  if (depth !== null) targets.low[2] = -Math.min(depth, targets.high[2]);
  const sources = {
    low: nodes.low.map((end, c) => Math.max(end - BULGE, targets.low[c] - kernel.reach)),
    high: nodes.high.map((end, c) => Math.min(end + BULGE, targets.high[c] + kernel.reach)),
    finite: true,
  };
  const [ofSources, ofTargets] = [new Float64Array(3), new Float64Array(3)];
  return {
    ...{ dimension: 3, sigma: 1, sources: ofSources, weights: new Float64Array(0), targets: ofTargets },
    floor: depth === null ? null : 0,
    extents: new Map([
      [ofSources, sources],
      [ofTargets, targets],
    ]),
  };
}

/** Tiles stand side by side, each as tall as the whole. */
export function residentTiles(job: ResidentJob, kernel: GridKernel): GridTile[] {
  const steps = STEPS_PER_CELL / kernel.spacing;
  const cut = (extent: Extent, core: readonly number[]): GridTile[] => {
    const diffusion = standIn(job, extent, kernel);
    const box = boxOf(diffusion, kernel) as Box;
    const [along, across] = [0, 1].map((c) => extent.high[c] - extent.low[c]);
    const axis = along >= across ? 0 : 1;
    const fits =
      box.axes[axis].period <= TILE_LIMITS.period && product(gridShape(box, kernel.window)) <= TILE_LIMITS.cells;
    // Halving a tile that is mostly margin would gain nothing.
    if (fits || Math.max(along, across) < kernel.reach) {
      const { sizes, spread, columnSum, passes } = heatJob(diffusion, box, kernel).program;
      const program = { sizes: { ...sizes, output: 0 }, spread, columnSum, passes } as GridTile['program'];
      return [{ program, corner: box.axes.map(({ start }) => start * STEPS_PER_CELL), core }];
    }
    const middle = (extent.low[axis] + extent.high[axis]) / 2;
    const border = Math.round((middle - job.origin[axis]) * steps);
    return [
      ...cut({ ...extent, high: extent.high.with(axis, middle) }, core.with(2 + axis, border)),
      ...cut({ ...extent, low: extent.low.with(axis, middle) }, core.with(axis, border)),
    ];
  };
  return cut(job.nodes, [-ENDLESS, -ENDLESS, ENDLESS, ENDLESS]);
}
