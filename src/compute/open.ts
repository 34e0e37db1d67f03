// Chooses and opens a back end.

import { BackendError, InputError } from '../errors.js';
import { AutoBackend, LEAST_GPU_WORK } from './auto.js';
import type { Backend, Precision } from './backend.js';
import { openCpuBackend } from './cpu/backend.js';
import { resolveThreads } from './threads/limit.js';
import { describeAdapter, openOnAdapter, openOnDevice, requestAdapter } from './webgpu/adapter.js';

export type { Backend, Precision } from './backend.js';

/** `auto` is a hardware GPU for large jobs, else the CPU. `webgpu` takes any adapter, and never the CPU. */
export type BackendChoice = 'auto' | 'webgpu' | 'cpu';

export interface BackendOptions {
  /** Where to look for adapters. Default `navigator.gpu`, or in Node each driver that Dawn has. */
  gpu?: GPU;
  /** The caller's own device. `auto` and `webgpu` both use it, and never destroy it. */
  device?: GPUDevice;
  /** Default f32. Only the CPU back end has f64. */
  precision?: Precision;
  /** The most CPU threads to use. Default: one for each core. Results do not depend on it. */
  threads?: number;
  /**
   * `auto` then looks for a GPU only when a job calls for one, and leaves its `warnings` for the caller to show.
   * @internal
   */
  onDemand?: boolean;
}

/** Where a platform finds its adapters, and what it tells a user who has none. */
export interface AdapterSearch {
  find(hardwareOnly: boolean): Promise<GPUAdapter | null>;
  advice(): string;
  /** Asked when no hardware adapter was found: why not, if there is reason to think that the machine has a GPU. */
  missedGpu?(): string | undefined;
  /** The user named the adapter, so `auto` too must have it, and gives it every job. */
  named?: boolean;
}

function checkChoice(choice: BackendChoice, precision: Precision): void {
  if (!['auto', 'webgpu', 'cpu'].includes(choice)) {
    throw new InputError(`backend: must be auto, webgpu or cpu, not ${choice}`);
  }
  if (precision !== 'f32' && precision !== 'f64')
    throw new InputError(`precision: must be f32 or f64, not ${precision}`);
  if (choice === 'webgpu' && precision === 'f64') {
    throw new InputError('precision: WebGPU has no f64; use the CPU back end');
  }
}

type Warn = (message: string) => void;

async function openRequired(search: AdapterSearch, warn: Warn, device?: GPUDevice): Promise<Backend> {
  if (device) return openOnDevice(device);
  const adapter = await search.find(false);
  if (!adapter) throw new BackendError(`no WebGPU adapter was found. ${search.advice()}`);
  const backend = await openOnAdapter(adapter);
  const cause = describeAdapter(adapter.info).software && !search.named && search.missedGpu?.();
  if (!cause) return backend;
  const warning = `a slow software adapter stands in for the GPU. ${cause}`;
  warn(warning);
  return Object.assign(backend, { warnings: [warning] });
}

/** Null where the machine has no GPU. Rejects where it has one that does not work. */
async function openHardware(search: AdapterSearch): Promise<Backend | null> {
  const adapter = await search.find(true);
  if (adapter && !describeAdapter(adapter.info).software) return openOnAdapter(adapter);
  const cause = search.missedGpu?.();
  if (cause) throw new BackendError(cause);
  return null;
}

export async function openWith(
  search: AdapterSearch,
  choice: BackendChoice,
  options: BackendOptions,
): Promise<Backend> {
  const { device, precision = 'f32', onDemand = false } = options;
  checkChoice(choice, precision);
  const cpu = openCpuBackend(precision, resolveThreads(options.threads));
  if (!onDemand && choice !== 'webgpu') await cpu.load();
  if (choice === 'cpu' || precision === 'f64') return cpu;
  const warn: Warn = onDemand ? () => {} : (message) => console.warn(`warning: ${message}`);
  if (choice === 'webgpu') return openRequired(search, warn, device);

  const chosen = device || search.named ? await openRequired(search, warn, device) : null;
  const backend = new AutoBackend(cpu, {
    openGpu: async () => chosen ?? openHardware(search),
    leastGpuWork: chosen ? 0 : LEAST_GPU_WORK,
    warn,
  });
  if (chosen || !onDemand) await backend.openGpu();
  return backend;
}

export function openBackend(choice: BackendChoice = 'auto', options: BackendOptions = {}): Promise<Backend> {
  const gpu = options.gpu ?? globalThis.navigator?.gpu;
  const advice = () =>
    gpu ? 'Use the CPU back end.' : 'There is no navigator.gpu here: pass `gpu` or `device`, or use the CPU back end.';
  return openWith({ find: async () => (gpu ? requestAdapter(gpu) : null), advice }, choice, options);
}
