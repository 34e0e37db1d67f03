// Drives FFTW, as a peer for the FFT.

import { execFileSync } from 'node:child_process';
import { median } from '../../src/numerics/median.js';
import { compile } from './compile.js';

export interface FftwRun {
  transform: Float32Array;
  /** The median of warm repeats, without the planning. */
  milliseconds: number;
}

let program: string | undefined;

/** The forward DFT of (real, imaginary) pairs on three axes, of which the first varies fastest. */
export function runFftw(shape: readonly number[], data: Float32Array, repeats: number): FftwRun {
  program ??= compile('fft');
  const bytes = execFileSync(program, [...shape, repeats].map(String), { input: data, maxBuffer: Infinity });
  const floats = new Float32Array(Uint8Array.from(bytes).buffer);
  return { transform: floats.subarray(0, data.length), milliseconds: median(floats.subarray(data.length)) };
}
