// Drives FINUFFT, as a peer for the NUFFT. It comes from conda-forge, and is installed in .cache/ on first use.

import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const PACKAGE = 'finufft=2.3.1';
export const PEER_THREADS = 2;

const [SCRIPT, FOLDER, PYTHON] = ['./finufft.py', '../../.cache/finufft', '../../.cache/finufft/bin/python'].map(
  (path) => fileURLToPath(new URL(path, import.meta.url)),
);

export interface Transforms {
  modes: readonly number[];
  tolerance: number;
  sources: Float32Array;
  strengths: Float32Array;
  /** Default: the sources. */
  targets?: Float32Array;
}

/** Milliseconds to set the points, for type 1, and for type 2. */
export type Stages = [number, number, number];

/** Says so where it is not to be had. */
export function installFinufft(): boolean {
  if (!existsSync(PYTHON)) {
    spawnSync('micromamba', ['create', '-y', '-q', '-p', FOLDER, '-c', 'conda-forge', PACKAGE], { stdio: 'inherit' });
  }
  if (!existsSync(PYTHON)) console.log('FINUFFT is left out: it needs micromamba, to install it from conda-forge.');
  return existsSync(PYTHON);
}

/** Type 2 of type 1 of the strengths, and the times of each repeat. The plans are made beforehand. */
export function runFinufft(work: Transforms, repeats: number): { values: Float32Array; times: Stages[] } {
  const { modes, tolerance, sources, strengths, targets = new Float32Array(0) } = work;
  const call = [tolerance, PEER_THREADS, repeats, sources.length / 3, targets.length / 3, ...modes].map(String);
  const input = Buffer.concat([sources, targets, strengths].map(({ buffer }) => new Uint8Array(buffer)));
  // Isolated, so that the script is not taken for the package of the same name.
  const bytes = execFileSync(PYTHON, ['-I', SCRIPT, ...call], { input, maxBuffer: Infinity });
  const floats = new Float32Array(new Uint8Array(bytes).buffer);
  const end = floats.length - 3 * repeats;
  const times = Array.from({ length: repeats }, (_, i) => [...floats.subarray(end + 3 * i, end + 3 * i + 3)] as Stages);
  return { values: floats.subarray(0, end), times };
}

export const totalOf = ([points, type1, type2]: Stages): number => points + type1 + type2;

/** The repeat whose total is the median. */
export function medianRepeat(times: readonly Stages[]): Stages {
  return times.toSorted((a, b) => totalOf(a) - totalOf(b))[times.length >> 1];
}
