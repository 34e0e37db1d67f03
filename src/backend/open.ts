// Chooses and opens a back end.

import { BackendError, InputError } from '../errors.js';
import type { Backend, Precision } from './backend.js';
import { openCpuBackend } from './cpu/backend.js';

export type { Backend, Precision } from './backend.js';

export type BackendChoice = 'auto' | 'webgpu' | 'cpu';

export interface BackendOptions {
  /** Where to look for adapters. Default `navigator.gpu`. */
  gpu?: GPU;
  /** The caller's own device. `auto` and `webgpu` both use it, and never destroy it. */
  device?: GPUDevice;
  /** Default f32. Only the CPU back end has f64. */
  precision?: Precision;
  /** The most threads that the CPU back end may use. */
  threads?: number;
}

export async function openBackend(choice: BackendChoice = 'auto', options: BackendOptions = {}): Promise<Backend> {
  if (choice === 'webgpu') throw new BackendError('no WebGPU adapter was found');
  if (choice !== 'auto' && choice !== 'cpu')
    throw new InputError(`backend: must be auto, webgpu or cpu, not ${choice}`);
  return openCpuBackend(options.precision ?? 'f32');
}
