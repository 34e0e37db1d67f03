// WebGPU reports failure late and quietly: unwatched, a bad shader or a lost device reads as a buffer of zeros.

import { BackendError, DeviceLostError } from '../../errors.js';

const FILTERS: GPUErrorFilter[] = ['validation', 'out-of-memory', 'internal'];
/** How long after a failure to wait for word that the device was lost. */
const LOSS_NOTICE_MS = 100;

const losses = new WeakMap<GPUDevice, { info?: GPUDeviceLostInfo }>();

/** One listener per device, so that a long-lived device does not collect them. */
function watch(device: GPUDevice): { info?: GPUDeviceLostInfo } {
  const known = losses.get(device);
  if (known) return known;
  const loss: { info?: GPUDeviceLostInfo } = {};
  losses.set(device, loss);
  void device.lost.then((info) => {
    loss.info = info;
  });
  return loss;
}

export function throwIfLost(device: GPUDevice): void {
  const { info } = watch(device);
  if (info) throw new DeviceLostError(`the GPU device was lost: ${info.message || info.reason}`);
}

/**
 * Calls `work` inside error scopes, and settles when both it and they have. The scopes close as soon as `work` returns
 * its promise, so they never catch the errors of others who share the device.
 */
export async function guarded<T>(device: GPUDevice, work: () => Promise<T>): Promise<T> {
  throwIfLost(device);
  for (const filter of FILTERS) device.pushErrorScope(filter);
  const started = (async () => work())();
  const scopes = Promise.all(FILTERS.map(() => device.popErrorScope()));
  const [result, errors] = await Promise.allSettled([started, scopes]);
  const error = errors.status === 'fulfilled' ? errors.value.find(Boolean) : errors.reason;
  throwIfLost(device);
  if (result.status === 'fulfilled' && !error) return result.value;

  const cause = error ?? (result as PromiseRejectedResult).reason;
  if (cause instanceof BackendError) throw cause;
  await new Promise((resolve) => setTimeout(resolve, LOSS_NOTICE_MS));
  throwIfLost(device);
  throw new BackendError(`WebGPU failed: ${cause?.message ?? cause}`, { cause });
}
