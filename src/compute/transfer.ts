// Copies between a job's arrays and those of a back end's precision.

import type { Job, Reals } from './backend.js';

/** The engine optimises a loop that is called often far sooner, and better, than one that is long. */
export const STRETCH = 2048;

function copyScaled(from: Reals, scale: number, to: Reals, offset: number, first: number, end: number): void {
  for (let j = first; j < end; j++) to[offset + j] = scale * from[j];
}

export function copyInput({ input, scale }: Job, to: Reals, offset: number): void {
  if (scale === undefined) to.set(input, offset);
  else
    for (let j = 0; j < input.length; j += STRETCH)
      copyScaled(input, scale, to, offset, j, Math.min(j + STRETCH, input.length));
}

export function outputOf({ program, output }: Job, from: Reals, offset: number): Float64Array {
  const values = from.subarray(offset, offset + program.sizes.output);
  if (!output) return new Float64Array(values);
  for (let j = 0; j < values.length; j += STRETCH)
    copyScaled(values, 1, output, 0, j, Math.min(j + STRETCH, values.length));
  return output;
}
