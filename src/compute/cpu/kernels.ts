// Loads the WebAssembly module built from assembly/. Addresses are in bytes.

import { BackendError } from '../../errors.js';
import { f32, f64 } from '../../generated/kernels.js';
import type { Precision } from '../backend.js';

export interface Kernels {
  memory: WebAssembly.Memory;
  heapBase(): number;
  setGrid(dimension: number, nx: number, ny: number, width: number, coefficients: number, degree: number): void;
  setFrame(scale: number, x: number, y: number, z: number, limitX: number, limitY: number, limitZ: number): void;
  grid(
    spreading: boolean,
    averages: boolean,
    points: number,
    start: number,
    end: number,
    channels: number,
    channelCount: number,
  ): void;
  sumColumns(grid: number, columns: number, base: number, height: number): void;
  scratchBytes(length: number): number;
  transformLines(
    views: number,
    inner: number,
    outer: number,
    length: number,
    forward: boolean,
    backward: boolean,
    factors: number,
    twiddles: number,
    scratch: number,
  ): void;
}

/** Instances share a module, and with it the code that the engine has optimised. */
const modules: Partial<Record<Precision, Promise<WebAssembly.Module>>> = {};

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export async function loadKernels(precision: Precision): Promise<Kernels> {
  try {
    modules[precision] ??= WebAssembly.compile(decode(precision === 'f32' ? f32 : f64));
    return (await WebAssembly.instantiate(await modules[precision])).exports as unknown as Kernels;
  } catch (cause) {
    throw new BackendError(`the CPU back end needs WebAssembly with SIMD: ${cause}`, { cause });
  }
}
