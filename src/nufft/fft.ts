// Multidimensional FFTs as line passes, one per axis, and the sizes that they accept.

import type { Backend, Reals } from '../compute/backend.js';
import type { Area, LinePass, Lines } from '../compute/program.js';
import { InputError } from '../errors.js';

export function isSmooth(n: number): boolean {
  if (!Number.isSafeInteger(n) || n < 1) return false;
  let rest = n;
  for (const prime of [2, 3, 5]) while (rest % prime === 0) rest /= prime;
  return rest === 1;
}

/** The least 2-3-5-smooth size that is at least n. */
export function smoothSize(n: number): number {
  let size = Math.max(1, Math.ceil(n));
  while (!isSmooth(size)) size++;
  return size;
}

export function product(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}

/**
 * A complex array whose first axis varies fastest, with the batch as its last axis. Callers have (real, imaginary)
 * pairs. The grids have all the real parts and then all the imaginary ones, since gridding is real.
 */
export interface ComplexArray {
  area: Area;
  offset: number;
  shape: readonly number[];
}

function linesAlong({ area, offset, shape }: ComplexArray, axis: number, first: number): Lines {
  const interleaved = area !== 'grids';
  const innerStride = interleaved ? 2 : 1;
  const step = innerStride * product(shape.slice(0, axis));
  const imaginary = interleaved ? 1 : product(shape);
  return { area, offset, imaginary, step, innerStride, outerStride: step * shape[axis], count: shape[axis], first };
}

/** One transform along an axis. `first` holds the DFT index of the first entry of `from` and of `to`. */
export function axisPass(
  axis: number,
  sign: 1 | -1,
  factors: Float64Array,
  from: ComplexArray,
  to: ComplexArray,
  first: readonly [number, number] = [0, 0],
): LinePass {
  return {
    factors,
    forward: sign < 0,
    backward: sign > 0,
    inner: product(from.shape.slice(0, axis)),
    outer: product(from.shape.slice(axis + 1)),
    from: linesAlong(from, axis, first[0]),
    to: linesAlong(to, axis, first[1]),
  };
}

/** The unscaled DFT of each array in a batch of (real, imaginary) pairs, whose first axis varies fastest. */
export async function fft(
  backend: Pick<Backend, 'run'>,
  shape: readonly number[],
  data: Reals,
  sign: 1 | -1 = -1,
): Promise<Float64Array> {
  if (!shape.every(isSmooth)) throw new InputError(`shape: sizes must be products of 2, 3 and 5, not ${shape}`);
  const batch = data.length / (2 * product(shape));
  if (!Number.isInteger(batch)) throw new InputError(`data: ${data.length} numbers do not fill arrays of ${shape}`);
  const array = (area: Area): ComplexArray => ({ area, offset: 0, shape: [...shape, batch] });
  const passes = shape.map((size, axis) => {
    const from = array(axis === 0 ? 'input' : 'grids');
    const to = array(axis === shape.length - 1 ? 'output' : 'grids');
    return axisPass(axis, sign, new Float64Array(size).fill(1), from, to);
  });
  const sizes = { input: data.length, grids: shape.length > 1 ? data.length : 0, output: data.length };
  return (await backend.run([{ program: { sizes, passes }, input: data }]))[0];
}
