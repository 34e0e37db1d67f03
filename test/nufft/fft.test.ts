import { describe, expect, test } from 'vitest';
import { fft, isSmooth, product, smoothSize } from '../../src/nufft/fft.js';
import { BACKENDS, noise, relativeError, useBackend } from '../compute/backends.js';
import { exponentialSum, indices } from './direct.js';

const SIZES = Array.from({ length: 512 }, (_, i) => i + 1).filter(isSmooth);

function directDft(shape: readonly number[], data: Float64Array, sign: number): Float64Array {
  const size = product(shape);
  const at = Array.from({ length: size }, (_, flat) => indices(shape, flat));
  const turns = (k: number, j: number) =>
    shape.reduce((sum, n, axis) => sum + ((at[k][axis] * at[j][axis]) % n) / n, 0);
  const result = new Float64Array(data.length);
  for (let start = 0; start < data.length; start += 2 * size) {
    const line = data.subarray(start, start + 2 * size);
    result.set(
      exponentialSum(line, size, (k, j) => sign * 2 * Math.PI * turns(k, j)),
      start,
    );
  }
  return result;
}

test('the supported sizes are the products of 2, 3 and 5', () => {
  expect(SIZES.slice(0, 14)).toEqual([1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 15, 16, 18, 20]);
  expect([7, 60.2, 361].map(smoothSize)).toEqual([8, 64, 375]);
});

describe.each(BACKENDS)('the FFT on %s', (name) => {
  const backend = useBackend(name);
  const rounding = name === 'cpu f64' ? 5e-15 : 5e-7;
  const error = async (shape: number[], batch: number, sign: 1 | -1) => {
    const data = noise(2 * product(shape) * batch, shape[0]);
    return relativeError(await fft(backend(), shape, data, sign), directDft(shape, data, sign));
  };

  test('is the DFT for every supported size up to 512, alone and in a batch', async () => {
    for (const n of SIZES) {
      expect(await error([n], 1, -1), `size ${n}`).toBeLessThan(rounding);
      expect(await error([n], n < 50 ? 37 : 3, 1), `batch of size ${n}`).toBeLessThan(rounding);
    }
  });

  test.each([[[6, 15]], [[9, 4, 10]], [[1, 5, 2]]])('is the DFT of a batch of arrays of shape %j', async (shape) => {
    expect(await error(shape, 3, -1)).toBeLessThan(rounding);
  });

  test('is the DFT of lines of more than 512', async () => {
    expect(await error([540], 3, -1)).toBeLessThan(rounding);
  });

  test('refuses a size with a factor of 7', async () => {
    await expect(fft(backend(), [14], noise(28, 1))).rejects.toThrow(/shape: .*2, 3 and 5/);
  });
});
