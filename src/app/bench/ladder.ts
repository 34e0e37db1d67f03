// Times the back ends side by side on ever larger drops, until the time allowed is used up.

import type { Backend } from '../../compute/backend.js';
import { describeAdapter } from '../../compute/webgpu/adapter.js';
import { BackendError } from '../../errors.js';
import { HEAT_TOLERANCE, type StageRow, timeStages } from './stages.js';
import { differenceOf, RUN_RADII, type RunRow, timeRun, warmUp } from './whole-run.js';

export interface BackendTimes {
  kind: Backend['kind'];
  adapter: string;
  /** A WebGPU adapter that runs its shaders on the CPU. */
  software: boolean;
  /** How the stages of the heat step were timed. */
  clock: 'host' | 'timestamp-query' | 'submits';
  sizes: StageRow[];
  runs: RunRow[];
  /** Why it was given nothing larger, where that was a fault. */
  failure?: string;
}

export interface LadderOptions {
  repeats: number;
  /** A size is begun only if it is expected to end within this time. The smallest are always run. */
  seconds: number;
  onSize?(backend: Backend, work: string): void;
}

/** In σ. Each has four times the nodes of the last, up to about a million. */
const RADII = [8, 16, 32, 64, 128, 256];
const LEAST_SIZES = 2;
/** The time of a size over that of the last, with a margin for falling out of the cache. */
const GROWTH = 5;

/** Of the time allowed. Whole runs get the rest. */
const STAGES_SHARE = 0.4;
/** The scenes' default tolerance. Two back ends remesh at different moments, and so differ by more than rounding. */
const RUN_TOLERANCE = 0.01;

function describe({ kind, adapter, device }: Backend): BackendTimes {
  if (!device) return { kind, adapter, software: false, clock: 'host', sizes: [], runs: [] };
  const clock = device.features.has('timestamp-query') ? 'timestamp-query' : 'submits';
  return { kind, adapter, software: describeAdapter(device.adapterInfo).software, clock, sizes: [], runs: [] };
}

/** One size of some work. `take` adds its row, and gives what is wrong with its result. */
interface Rung {
  work: string;
  take(backend: Backend, times: BackendTimes): Promise<string | undefined>;
}

function stagesAt(radius: number, repeats: number): Rung {
  return {
    work: `the stages of a drop of radius ${radius}σ`,
    async take(backend, { sizes }) {
      const row = await timeStages(backend, radius, repeats);
      sizes.push(row);
      return row.errors.heat <= HEAT_TOLERANCE ? undefined : `its heat field is off by more than ${HEAT_TOLERANCE}`;
    },
  };
}

/** The first back end's runs are the reference. */
function runAt(radius: number, reference: BackendTimes): Rung {
  return {
    work: `a whole run of a drop ${2 * radius} cells across`,
    async take(backend, { runs }) {
      const row = await timeRun(backend, radius);
      const own = reference.runs[runs.push(row) - 1] ?? row;
      return differenceOf(row, own) <= RUN_TOLERANCE
        ? undefined
        : `its run differs from the CPU's by more than ${RUN_TOLERANCE}`;
    },
  };
}

async function attempt(times: BackendTimes, work: () => Promise<string | undefined>): Promise<void> {
  try {
    times.failure ??= await work();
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
  const begun = performance.now();
  const climb = async (rungs: readonly Rung[], least: number, share: number): Promise<void> => {
    let last = 0;
    for (const [index, { work, take }] of rungs.entries()) {
      const start = performance.now();
      if (index >= least && start + GROWTH * last > begun + 1000 * share * seconds) break;
      for (const [i, backend] of backends.entries()) {
        if (!results[i].failure) onSize?.(backend, work);
        await attempt(results[i], () => take(backend, results[i]));
      }
      last = performance.now() - start;
    }
  };
  // Else the first back end would pay for optimising the host's code, which they share.
  for (const [i, backend] of backends.entries()) await attempt(results[i], () => warmUp(backend).then(() => undefined));
  await climb(
    RADII.map((radius) => stagesAt(radius, repeats)),
    LEAST_SIZES,
    STAGES_SHARE,
  );
  await climb(
    RUN_RADII.map((radius) => runAt(radius, results[0])),
    1,
    1,
  );
  return results;
}
