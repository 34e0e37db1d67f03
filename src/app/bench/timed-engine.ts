// An engine whose steps are timed stage by stage, and which shows what it asks of the heat step.

import type { Backend } from '../../compute/backend.js';
import { limitThreads, resolveThreads } from '../../compute/threads/limit.js';
import { loadHelpers } from '../../compute/threads/shared-kernels.js';
import { nodeDecoders } from '../../io/read/scene-file.js';
import { createDiffuser, type Diffusion } from '../../nufft/diffuser.js';
import { type SceneFile, setUp } from '../../scene/setup.js';
import { Engine } from '../../simulation/engine.js';
import type { StageName } from '../../solve/stopwatch.js';

/** Milliseconds. `step` is the whole, and a little more than the sum of the rest. */
export type StepTimes = Record<StageName | 'step', number>;

export interface TimedEngine {
  engine: Engine;
  /** Takes one step. */
  step(): Promise<StepTimes>;
  /** Of the latest heat step. */
  jobs(): readonly Diffusion[];
}

export async function timedEngine(file: SceneFile, backend: Backend): Promise<TimedEngine> {
  // The estimate's twin would put its own heat steps among those of the run.
  const problem = { ...(await setUp(file, nodeDecoders)).problem, estimate: false };
  await loadHelpers(resolveThreads());
  limitThreads(resolveThreads());
  const diffuser = createDiffuser(backend);
  let latest: readonly Diffusion[] = [];
  const engine = await Engine.create(problem, {
    ...diffuser,
    backend,
    // These are the stages of a step whose surface is on the host.
    deviceFor: undefined,
    diffuse(jobs) {
      latest = jobs;
      return diffuser.diffuse(jobs);
    },
  });
  async function step(): Promise<StepTimes> {
    const before = { ...engine.watch.seconds };
    const start = performance.now();
    await engine.advance();
    const times = { ...before, step: performance.now() - start };
    for (const stage of Object.keys(before) as StageName[]) {
      times[stage] = 1000 * (engine.watch.seconds[stage] - before[stage]);
    }
    return times;
  }
  return { engine, step, jobs: () => latest };
}
