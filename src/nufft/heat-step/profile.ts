// Times the stages of the heat step, for benchmarks.

import type { Backend, StageTimes } from '../../compute/backend.js';
import { median } from '../../numerics/median.js';
import { checkTolerance } from '../checks.js';
import { diffuse } from './diffuse.js';
import type { Diffusion } from './diffusion.js';
import { GridKernel } from './kernel.js';

export interface StepProfile {
  /** Milliseconds for a step run as usual. The stages are timed in other runs, and need not add up to it. */
  total: number;
  stages: StageTimes;
  fields: Float64Array[];
}

/** Compiling and the engine's optimising take about this long to settle. */
const WARM_UP_MS = 200;

/** The medians of warm repeats. */
export async function profileHeatStep(
  backend: Backend,
  jobs: readonly Diffusion[],
  tolerance = 1e-5,
  repeats = 9,
): Promise<StepProfile> {
  checkTolerance(tolerance, backend.precision);
  const kernel = new GridKernel(tolerance);
  const fields = await diffuse(backend, kernel, jobs);
  for (const start = performance.now(); performance.now() - start < WARM_UP_MS; ) await diffuse(backend, kernel, jobs);

  const noTimes = (): StageTimes => ({ bin: 0, spread: 0, fft: 0, interpolate: 0, transfer: 0 });
  const totals: number[] = [];
  const samples = Array.from({ length: repeats }, noTimes);
  for (const times of samples) {
    const start = performance.now();
    await diffuse(backend, kernel, jobs);
    totals.push(performance.now() - start);
    await diffuse(backend, kernel, jobs, { times });
  }
  const stages = noTimes();
  for (const stage of Object.keys(stages) as (keyof StageTimes)[]) {
    stages[stage] = median(samples.map((times) => times[stage]));
  }
  return { total: median(totals), stages, fields };
}
