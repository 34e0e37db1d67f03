// The CPU back end: the twin of the shaders in WebAssembly SIMD, in f32 or f64.

import { BackendError } from '../../errors.js';
import type { Backend, Precision } from '../backend.js';
import { loadKernels } from './kernels.js';
import { Machine } from './machine.js';

export async function openCpuBackend(precision: Precision): Promise<Backend> {
  let machine: Machine | undefined = new Machine(await loadKernels(precision), precision);
  return {
    kind: 'cpu',
    adapter: `WebAssembly SIMD, ${precision}`,
    precision,
    async run(jobs, times) {
      const live = machine;
      if (!live) throw new BackendError('the back end has been disposed of');
      return jobs.map((job) => live.run(job, times));
    },
    dispose() {
      machine = undefined;
    },
  };
}
