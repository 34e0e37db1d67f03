// The work that a heat step is expected to take, against which its growth is judged.

import { HEAT_TOLERANCE } from '../../src/app/bench/stages.js';
import { type Diffusion, valuesPerTarget } from '../../src/nufft/heat-step/diffusion.js';
import { GridKernel } from '../../src/nufft/heat-step/kernel.js';
import { heatJob } from '../../src/nufft/heat-step/program.js';
import { TILE_LIMITS, tilesOf } from '../../src/nufft/heat-step/tiles.js';

/** N + M log M, for N points and M cells. */
export function heatWork(job: Diffusion): number {
  const kernel = new GridKernel(HEAT_TOLERANCE);
  const tiles = tilesOf(job, kernel, TILE_LIMITS);
  const cells = tiles.reduce((sum, tile) => sum + heatJob(tile.job, tile.box, kernel).program.sizes.grids, 0);
  return (job.sources.length + valuesPerTarget(job) * job.targets.length) / 3 + cells * Math.log2(cells);
}
