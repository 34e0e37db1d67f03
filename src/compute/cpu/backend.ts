// The CPU back end: the twin of the shaders in WebAssembly SIMD, in f32 or f64.

import { BackendError } from '../../errors.js';
import type { Backend, Precision } from '../backend.js';
import { limitThreads } from '../threads/limit.js';
import { loadHelpers } from '../threads/shared-kernels.js';
import type { Machine } from './machine.js';

/** It loads nothing until its first job, or until `load`. From then on it reads a job's input before `run` returns. */
export function openCpuBackend(precision: Precision, threads: number): Backend & { load(): Promise<unknown> } {
  let code: typeof import('./machine.js') | undefined;
  const load = async () => {
    [code] = await Promise.all([import('./machine.js'), loadHelpers(threads)]);
    return code;
  };
  let machine: Machine | undefined;
  let disposed = false;
  return {
    kind: 'cpu',
    adapter: `WebAssembly SIMD, ${precision}`,
    precision,
    load,
    async run(jobs, times) {
      const { Machine } = code ?? (await load());
      if (disposed) throw new BackendError('the back end has been disposed of');
      machine ??= new Machine(precision);
      const live = machine;
      const before = limitThreads(threads);
      try {
        return jobs.map((job) => live.run(job, times));
      } finally {
        limitThreads(before);
      }
    },
    dispose() {
      machine?.release();
      machine = undefined;
      disposed = true;
    },
  };
}
