// The CPU back end: the twin of the shaders in WebAssembly SIMD, in f32 or f64.

import { BackendError } from '../../errors.js';
import type { Backend, Precision } from '../backend.js';
import { limitThreads } from '../threads/limit.js';
import type { Machine } from './machine.js';

let code: typeof import('./machine.js') | undefined;

/** It loads nothing until its first job. */
export function openCpuBackend(precision: Precision, threads: number): Backend {
  let machine: Machine | undefined;
  let disposed = false;
  return {
    kind: 'cpu',
    adapter: `WebAssembly SIMD, ${precision}`,
    precision,
    async run(jobs, times) {
      code ??= await import('./machine.js');
      if (disposed) throw new BackendError('the back end has been disposed of');
      machine ??= new code.Machine(precision);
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
