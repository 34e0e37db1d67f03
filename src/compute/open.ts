// Chooses and opens a back end.

import { BackendError, InputError } from '../errors.js';
import type { Backend, Precision } from './backend.js';
import { openCpuBackend } from './cpu/backend.js';
import { resolveThreads } from './threads/limit.js';
import { describeAdapter, openOnAdapter, openOnDevice, requestAdapter } from './webgpu/adapter.js';

export type { Backend, Precision } from './backend.js';

/** `auto` is a hardware GPU where there is one, else the CPU. `webgpu` takes any adapter, and never the CPU. */
export type BackendChoice = 'auto' | 'webgpu' | 'cpu';

export interface BackendOptions {
  /** Where to look for adapters. Default `navigator.gpu`. */
  gpu?: GPU;
  /** The caller's own device. `auto` and `webgpu` both use it, and never destroy it. */
  device?: GPUDevice;
  /** Default f32. Only the CPU back end has f64. */
  precision?: Precision;
  /** The most CPU threads to use. Default: one for each core. Results do not depend on it. */
  threads?: number;
}

/** Where a platform finds its adapters, and what it tells a user who has none. */
export interface AdapterSearch {
  find(hardwareOnly: boolean): Promise<GPUAdapter | null>;
  advice: string;
}

export async function openWith(
  search: AdapterSearch,
  choice: BackendChoice,
  options: BackendOptions,
): Promise<Backend> {
  const { device, precision = 'f32' } = options;
  if (!['auto', 'webgpu', 'cpu'].includes(choice)) {
    throw new InputError(`backend: must be auto, webgpu or cpu, not ${choice}`);
  }
  if (precision !== 'f32' && precision !== 'f64')
    throw new InputError(`precision: must be f32 or f64, not ${precision}`);
  if (choice === 'webgpu' && precision === 'f64') {
    throw new InputError('precision: WebGPU has no f64; use the CPU back end');
  }
  const threads = resolveThreads(options.threads);
  if (choice === 'cpu' || precision === 'f64') return openCpuBackend(precision, threads);
  if (device) return openOnDevice(device);

  const adapter = await search.find(choice === 'auto');
  if (choice === 'webgpu') {
    if (!adapter) throw new BackendError(`no WebGPU adapter was found. ${search.advice}`);
    return openOnAdapter(adapter);
  }
  if (!adapter || describeAdapter(adapter.info).software) return openCpuBackend(precision, threads);
  return openOnAdapter(adapter).catch(() => openCpuBackend(precision, threads));
}

export function openBackend(choice: BackendChoice = 'auto', options: BackendOptions = {}): Promise<Backend> {
  const gpu = options.gpu ?? globalThis.navigator?.gpu;
  const advice = gpu
    ? 'Use the CPU back end.'
    : 'There is no navigator.gpu here: pass `gpu` or `device`, or use the CPU back end.';
  return openWith({ find: async () => (gpu ? requestAdapter(gpu) : null), advice }, choice, options);
}
