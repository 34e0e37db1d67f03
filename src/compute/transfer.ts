// Copies between a job's arrays and those of a back end's precision.

import type { Job, Reals } from './backend.js';

/** The engine optimises a loop that is called often far sooner, and better, than one that is long. */
const STRETCH = 2048;

/** Calls `work` on stretches of [0, count). */
export function inStretches(count: number, work: (first: number, end: number) => void): void {
  for (let first = 0; first < count; first += STRETCH) work(first, Math.min(first + STRETCH, count));
}

function copyScaled(from: Reals, scale: number, to: Reals, offset: number, first: number, end: number): void {
  for (let j = first; j < end; j++) to[offset + j] = scale * from[j];
}

export function copyInput({ input, scale }: Job, to: Reals, offset: number): void {
  if (scale === undefined) to.set(input, offset);
  else inStretches(input.length, (first, end) => copyScaled(input, scale, to, offset, first, end));
}

export function outputOf({ program, output }: Job, from: Reals, offset: number): Float64Array {
  const values = from.subarray(offset, offset + program.sizes.output);
  if (!output) return new Float64Array(values);
  inStretches(values.length, (first, end) => copyScaled(values, 1, output, 0, first, end));
  return output;
}
