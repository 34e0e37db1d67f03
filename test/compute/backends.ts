// The back ends under test, and the little that their tests share.

import { afterAll, beforeAll } from 'vitest';
import type { Backend } from '../../src/compute/backend.js';
import { findAdapter, openNodeBackend } from '../../src/compute/node/index.js';

const OPENERS = {
  webgpu: () => openNodeBackend('webgpu'),
  'cpu f32': () => openNodeBackend('cpu'),
  'cpu f64': () => openNodeBackend('cpu', { precision: 'f64' }),
};

export type BackendName = keyof typeof OPENERS;
export const BACKENDS = Object.keys(OPENERS) as BackendName[];

/** Open for the length of the enclosing suite. */
export function useBackend(name: BackendName): () => Backend {
  let backend: Backend;
  beforeAll(async () => {
    backend = await OPENERS[name]();
  });
  afterAll(() => backend?.dispose());
  return () => backend;
}

/** A device with WebGPU's default limits, as a caller would have. */
export async function ownDevice(): Promise<GPUDevice> {
  const adapter = await findAdapter(false, process.env.SESSILE_ADAPTER);
  if (!adapter) throw new Error('these tests need a WebGPU adapter');
  return adapter.requestDevice();
}

/** Seeded, and uniform on (−amplitude, amplitude). */
export function noise(count: number, seed: number, amplitude = 1): Float64Array {
  const modulus = 2 ** 31 - 1;
  let state = (seed * 2654435761) % modulus;
  return Float64Array.from({ length: count }, () => {
    state = (state * 48271) % modulus;
    return amplitude * ((2 * state) / modulus - 1);
  });
}

export function relativeError(found: ArrayLike<number>, expected: Float64Array): number {
  if (found.length !== expected.length) return Infinity;
  const error = expected.reduce((sum, value, i) => sum + (found[i] - value) ** 2, 0);
  return Math.sqrt(error / expected.reduce((sum, value) => sum + value ** 2, 0));
}

export function largestError(found: Float64Array, expected: Float64Array): number {
  if (found.length !== expected.length) return Infinity;
  return expected.reduce((worst, value, i) => Math.max(worst, Math.abs(found[i] - value)), 0);
}
