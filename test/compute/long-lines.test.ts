// Lines of more than 512 entries on WebGPU: whole where they fit a workgroup, and else cut in two.

import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Job } from '../../src/compute/backend.js';
import { cutOf, pairsPerGroup } from '../../src/compute/webgpu/line-groups.js';
import { axisPass, fft, isSmooth } from '../../src/nufft/fft.js';
import { type Backend, openBackend, Plan } from '../../src/nufft/index.js';
import { directNufft, exponentialSum } from '../nufft/direct.js';
import { noise, ownDevice, relativeError, useBackend } from './backends.js';

/** Twice the most modes that a plan may have on an axis. */
const LONGEST = 2 ** 17;
const LENGTHS = Array.from({ length: LONGEST - 512 }, (_, i) => 513 + i).filter(isSmooth);
const ROUNDING = 5e-7;

test.each([
  [{ THREADS: 128, ELEMENTS: 1024 }, 1],
  [{ THREADS: 256, ELEMENTS: 2048 }, 2],
])('every length has a cut that fits workgroups of %j', (group, leastPairs) => {
  for (const length of LENGTHS) {
    const [short, long] = cutOf(length, false, group);
    expect(short * long).toBe(length);
    const pairs = Math.min(...[short, long].map((part) => pairsPerGroup(part, group, true)));
    expect(pairs, `${length}`).toBeGreaterThanOrEqual(length <= 8192 ? 4 : leastPairs);
  }
});

/** Two arrays of lines along their second axis, filtered in place, with ghost entries that fold into the period. */
function filtering(length: number, inner: number): Job {
  const shape = [inner, length + 7, 2];
  const size = 2 * inner * (length + 7) * 2;
  const [input, grids, output] = (['input', 'grids', 'output'] as const).map((area) => ({ area, offset: 0, shape }));
  const first = [length - 3, length - 3] as const;
  const passes = [
    [input, grids],
    [grids, grids],
    [grids, output],
  ].map(([from, to], i) => ({ ...axisPass(1, -1, noise(length, i + 1, 1 / length), from, to, first), backward: true }));
  return { program: { sizes: { input: size, grids: size, output: size }, passes }, input: noise(size, length) };
}

describe("within WebGPU's least limits", () => {
  const cpu = useBackend('cpu f64');
  let device: GPUDevice;
  let gpu: Backend;
  beforeAll(async () => {
    device = await ownDevice();
    gpu = await openBackend('webgpu', { device });
  });
  afterAll(() => device.destroy());

  test("the FFT of every length up to 4,096 is the CPU's, along the lines and across them", async () => {
    for (const [i, n] of LENGTHS.filter((length) => length <= 4096).entries()) {
      const data = noise(2 * 3 * n, n);
      for (const shape of [[n], [3, n]]) {
        const sign = (i + shape.length) % 2 ? 1 : -1;
        const error = relativeError(await fft(gpu, shape, data, sign), await fft(cpu(), shape, data, sign));
        expect(error, `${shape}`).toBeLessThan(ROUNDING);
      }
    }
  });
});

describe("within the adapter's limits", () => {
  const [cpu, gpu] = [useBackend('cpu f64'), useBackend('webgpu')];

  test.each([1000, 2048, 5 ** 7, 3 ** 10, LONGEST])('a line of %d gives the direct sums', async (n) => {
    const data = noise(2 * n, n);
    const modes = [0, 1, n - 1, ...noise(13, 2).map((x) => Math.floor(Math.abs(x) * n))];
    for (const sign of [1, -1] as const) {
      const all = await fft(gpu(), [n], data, sign);
      const expected = exponentialSum(data, modes.length, (m, j) => (sign * 2 * Math.PI * ((modes[m] * j) % n)) / n);
      const found = modes.flatMap((k) => [all[2 * k], all[2 * k + 1]]);
      expect(relativeError(found, expected)).toBeLessThan(ROUNDING);
    }
  });

  test("filters of several lengths in one batch are the CPU's, and have the same bits alone", async () => {
    const jobs = [filtering(2187, 1), filtering(60, 5), filtering(540, 5), filtering(1000, 1), filtering(4000, 16)];
    const [found, expected] = [await gpu().run(jobs), await cpu().run(jobs)];
    // Each job has six transforms.
    for (const j of jobs.keys()) expect(relativeError(found[j], expected[j]), `job ${j}`).toBeLessThan(3 * ROUNDING);
    expect(await gpu().run([jobs[2]])).toEqual([found[2]]);
  });

  test.each([[[1301, 3]], [[5, 337]], [[2, 3, 270]]])('a plan of %j modes gives the direct sums', async (modes) => {
    const points = noise(10 * modes.length, 1, Math.PI);
    const [strengths, coefficients] = [noise(20, 2), noise(2 * modes.reduce((a, b) => a * b), 3)];
    const plan = new Plan(gpu(), { modes });
    plan.setPoints(points);
    expect(relativeError(await plan.type1(strengths), directNufft(1, modes, points, strengths))).toBeLessThan(5e-5);
    expect(relativeError(await plan.type2(coefficients), directNufft(2, modes, points, coefficients))).toBeLessThan(
      5e-5,
    );
  });
});
