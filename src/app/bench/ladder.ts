// Times the back ends side by side on ever larger drops, until the time allowed is used up.

import type { Backend } from '../../compute/backend.js';
import { describeAdapter } from '../../compute/webgpu/adapter.js';
import { BackendError } from '../../errors.js';
import { HEAT_TOLERANCE, type StageRow, timeStages } from './stages.js';

export interface BackendTimes {
  kind: Backend['kind'];
  adapter: string;
  /** A WebGPU adapter that runs its shaders on the CPU. */
  software: boolean;
  /** How the stages of the heat step were timed. */
  clock: 'host' | 'timestamp-query' | 'submits';
  sizes: StageRow[];
  /** Why it was given nothing larger, where that was a fault. */
  failure?: string;
}

export interface LadderOptions {
  repeats: number;
  /** A size is begun only if it is expected to end within this time. The first two are always run. */
  seconds: number;
  onSize?(backend: Backend, radius: number): void;
}

/** In σ. Each has four times the nodes of the last, up to about a million. */
const RADII = [8, 16, 32, 64, 128, 256];
const LEAST_SIZES = 2;
/** The time of a size over that of the last, with a margin for falling out of the cache. */
const GROWTH = 5;

function describe({ kind, adapter, device }: Backend): BackendTimes {
  if (!device) return { kind, adapter, software: false, clock: 'host', sizes: [] };
  const clock = device.features.has('timestamp-query') ? 'timestamp-query' : 'submits';
  return { kind, adapter, software: describeAdapter(device.adapterInfo).software, clock, sizes: [] };
}

async function climb(backend: Backend, times: BackendTimes, radius: number, repeats: number): Promise<void> {
  try {
    const row = await timeStages(backend, radius, repeats);
    times.sizes.push(row);
    if (!(row.errors.heat <= HEAT_TOLERANCE)) times.failure = `its heat field is off by more than ${HEAT_TOLERANCE}`;
  } catch (error) {
    if (!(error instanceof BackendError)) throw error;
    times.failure = error.message;
  }
}

export async function timeBackends(
  backends: readonly Backend[],
  { repeats, seconds, onSize }: LadderOptions,
): Promise<BackendTimes[]> {
  const results = backends.map(describe);
  const deadline = performance.now() + 1000 * seconds;
  // Else the first back end would pay for optimising the host's code, which they share.
  await timeStages(backends[0], RADII[0], repeats);
  let last = 0;
  for (const [rung, radius] of RADII.entries()) {
    const start = performance.now();
    if (rung >= LEAST_SIZES && start + GROWTH * last > deadline) break;
    for (const [i, backend] of backends.entries()) {
      if (results[i].failure) continue;
      onSize?.(backend, radius);
      await climb(backend, results[i], radius, repeats);
    }
    last = performance.now() - start;
  }
  return results;
}
