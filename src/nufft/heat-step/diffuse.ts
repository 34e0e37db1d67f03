// The heat step for a batch of jobs: check them, cut them into tiles, and run all the tiles in one call.

import type { Backend, StageTimes } from '../../compute/backend.js';
import { stopwatch } from '../../compute/stopwatch.js';
import { InputError } from '../../errors.js';
import { checkFinite } from '../checks.js';
import { type Diffusion, valuesPerTarget } from './diffusion.js';
import type { GridKernel } from './kernel.js';
import { heatJob } from './program.js';
import { TILE_LIMITS, type Tile, type TileLimits, tilesOf } from './tiles.js';

/** Coordinates are checked while their extent is found. */
function checkJob(job: Diffusion): void {
  const { sigma, sources, weights, floor, targets, lines } = job;
  if (!(sigma > 0 && sigma < Infinity)) throw new InputError(`sigma: must be a positive number, not ${sigma}`);
  if (floor !== null && !Number.isFinite(floor)) throw new InputError(`floor: must be a finite number, not ${floor}`);
  if (sources.length !== 3 * weights.length) throw new InputError('sources: must hold three numbers for each weight');
  if (targets.length % 3 !== 0) throw new InputError('targets: must hold three numbers each');
  if (lines && lines.spans.length !== targets.length) throw new InputError('spans: must hold one for each target');
  if (job.field && 3 * job.field.length !== valuesPerTarget(job) * targets.length)
    throw new InputError('field: must hold the values of all targets');
  checkFinite('weights', weights);
}

const isWhole = (tiles: readonly Tile[]): boolean => tiles.length === 1 && !tiles[0].indices;

function assemble(job: Diffusion, tiles: readonly Tile[], fields: readonly Float64Array[]): Float64Array {
  if (isWhole(tiles)) return fields[0];
  const each = valuesPerTarget(job);
  const whole = job.field?.fill(0) ?? new Float64Array((each * job.targets.length) / 3);
  tiles.forEach(({ indices }, t) => {
    const field = fields[t];
    for (let i = 0; each * i < field.length; i++) {
      for (let k = 0; k < each; k++) whole[each * (indices ? indices[i] : i) + k] += field[each * i + k];
    }
  });
  return whole;
}

export async function diffuse(
  backend: Backend,
  kernel: GridKernel,
  jobs: readonly Diffusion[],
  { times, limits = TILE_LIMITS }: { times?: StageTimes; limits?: TileLimits } = {},
): Promise<Float64Array[]> {
  const charge = stopwatch(times);
  jobs.forEach(checkJob);
  const tilings = jobs.map((job) => tilesOf(job, kernel, limits));
  const work = tilings.flatMap((tiles) =>
    tiles.map(({ job, box }) => ({ ...heatJob(job, box, kernel), output: isWhole(tiles) ? job.field : undefined })),
  );
  charge('bin');
  const fields = await backend.run(work, times);
  return jobs.map((job, j) => assemble(job, tilings[j], fields.splice(0, tilings[j].length)));
}
