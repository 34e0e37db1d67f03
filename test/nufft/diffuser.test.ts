import { describe, expect, test } from 'vitest';
import { createDiffuser, type Diffusion } from '../../src/nufft/diffuser.js';
import { diffuse } from '../../src/nufft/heat-step/diffuse.js';
import { hemisphereError, hemisphereStep } from '../../src/nufft/heat-step/hemisphere.js';
import { GridKernel } from '../../src/nufft/heat-step/kernel.js';
import { profileHeatStep } from '../../src/nufft/heat-step/profile.js';
import { TILE_LIMITS, tilesOf } from '../../src/nufft/heat-step/tiles.js';
import { Chebyshev } from '../../src/numerics/chebyshev.js';
import { normalDistribution } from '../../src/numerics/normal.js';
import { BACKENDS, largestError, noise, useBackend } from '../compute/backends.js';
import { ballField, cap, directField, lid } from './bodies.js';

const atTargets = ({ targets }: Diffusion, field: (point: Float64Array) => number) =>
  Float64Array.from({ length: targets.length / 3 }, (_, i) => field(targets.subarray(3 * i, 3 * i + 3)));

const boxField = (job: Diffusion, sides: readonly number[]) =>
  atTargets(job, (point) =>
    (job.dimension === 3 ? [0, 1, 2] : [0, 2]).reduce(
      (u, axis) => u * (normalDistribution(sides[axis] - point[axis]) - normalDistribution(-point[axis])),
      1,
    ),
  );

const BALL: Diffusion = { ...cap(4.3, 44), sigma: 1, targets: noise(3000, 1, 7) };
const DROP: Diffusion = { ...cap(6, 24, 2), sigma: 1, targets: noise(900, 2, 9) };
const SIDES = [5.3, 4.1, 3.4];
const box = (dimension: 2 | 3): Diffusion => ({
  ...lid(dimension, SIDES, 9),
  sigma: 1,
  targets: noise(3000, 3, 5).map((x) => x + 2),
});

describe.each(BACKENDS)('the heat step on %s', (name) => {
  const backend = useBackend(name);
  const field = async (job: Diffusion, tolerance?: number) =>
    (await createDiffuser(backend(), tolerance).diffuse([job]))[0];
  const tolerances = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, ...(name === 'cpu f64' ? [1e-8, 1e-10, 1e-12, 1e-14] : [])];

  test.each(tolerances)('matches the closed forms for a ball, a box and a rectangle to %d', async (tolerance) => {
    const ball = atTargets(BALL, (point) => ballField(4.3, Math.hypot(...point)));
    expect(largestError(await field(BALL, tolerance), ball)).toBeLessThan(tolerance);
    for (const job of [box(3), box(2)]) {
      expect(largestError(await field(job, tolerance), boxField(job, SIDES))).toBeLessThan(tolerance);
    }
  });

  test('is the defining sum for a drop that overhangs its floor, above and below it', async () => {
    expect(largestError(await field(DROP), directField(DROP))).toBeLessThan(1e-5);
  });

  test.each([
    ['in metres', 1e-6, 0],
    ['ten thousand radii from the origin', 1, 6e4],
  ])('is the same %s', async (_, unit, shift) => {
    const move = (x: number) => (x + shift) * unit;
    const moved = {
      ...DROP,
      sigma: unit,
      sources: DROP.sources.map(move),
      weights: DROP.weights.map((weight) => weight * unit ** 2),
      floor: move(DROP.floor ?? 0),
      targets: DROP.targets.map(move),
    };
    expect(largestError(await field(moved), directField(DROP))).toBeLessThan(1e-5);
  });

  test('falls to zero away from the drop, with no periodic image', async () => {
    const ray = (axis: number) => Array.from({ length: 400 }, (_, i) => [0, 0, 0].with(axis, (i - 200) / 8)).flat();
    const job = { ...DROP, targets: Float64Array.from([0, 1, 2].flatMap(ray).concat(1e200, -1e200, 0)) };
    expect(largestError(await field(job), directField(job))).toBeLessThan(1e-5);
    expect(await field({ ...DROP, targets: Float64Array.of(50, 0, 0) })).toEqual(Float64Array.of(0));
  });

  test('does not jump from cell to cell', async () => {
    const step = 1e-4;
    const targets = Float64Array.from({ length: 30_000 }, (_, i) => 2.5 + step * Math.floor(i / 3));
    const u = await field({ ...DROP, targets }, 1e-3);
    const bends = u.subarray(2).map((value, i) => Math.abs(value - 2 * u[i + 1] + u[i]));
    // A window that ended with a step would jump by about the tolerance.
    expect(Math.max(...bends)).toBeLessThan(1e-5);
  });

  test('gives a job the same bits in any batch, after any other, and from calls that overlap', async () => {
    const diffuser = createDiffuser(backend());
    const jobs = [box(2), DROP, { ...DROP, targets: new Float64Array(0) }, BALL, box(3), DROP];
    const together = await diffuser.diffuse(jobs);
    const apart = await Promise.all(jobs.toReversed().map((job) => diffuser.diffuse([job])));
    expect(apart.flat().reverse()).toEqual(together);
  });

  test('is zero with no sources, and empty with no jobs', async () => {
    const none = new Float64Array(0);
    expect(await field({ ...DROP, sources: none, weights: none })).toEqual(new Float64Array(300));
    expect(await createDiffuser(backend()).diffuse([])).toEqual([]);
  });

  test.each([
    ['a long period', { period: 40 }],
    ['many cells', { cells: 70_000 }],
    ['many points', { points: 200 }],
  ])('is the same when cut into tiles for %s', async (_, limit) => {
    const [kernel, limits] = [new GridKernel(1e-5), { ...TILE_LIMITS, ...limit }];
    const job = { ...cap(8, 30), sigma: 1, targets: noise(750, 4, 11) };
    expect(tilesOf(job, kernel, limits).length).toBeGreaterThan(2);
    const [found] = await diffuse(backend(), kernel, [job], { limits });
    expect(largestError(found, directField(job))).toBeLessThan(1e-5);
  });

  test.each([
    ['in 3D', 3, 5, {}],
    ['in 3D, in tiles', 3, 13, { period: 44 }],
    ['in 2D, in tiles', 2, 13, { period: 40 }],
  ] as const)(
    'gives the series along each line, even one that leaves the grid, %s',
    async (_, dimension, count, limit) => {
      const body = dimension === 3 ? cap(6, 24) : lid(2, [14, 0, 5], 6);
      const [middles, spans, stencil] = [noise(180, 4, 13), noise(180, 9, 2), new Chebyshev(count)];
      const job = { ...body, sigma: 1, targets: middles, lines: { spans, stencil } };
      const [series] = await diffuse(backend(), new GridKernel(1e-5), [job], { limits: { ...TILE_LIMITS, ...limit } });
      for (const t of stencil.at) {
        const exact = directField({ ...job, targets: middles.map((middle, c) => middle + t * spans[c]) });
        const sums = exact.map((_, line) =>
          series
            .subarray(line * count, (line + 1) * count)
            .reduce((sum, c, k) => sum + c * Math.cos(k * Math.acos(t)), 0),
        );
        expect(largestError(sums, exact)).toBeLessThan(1e-5);
      }
    },
  );

  test('is the defining sum on a large drop, whose grid the CPU filters only around its targets', async () => {
    const job = hemisphereStep({ radius: 40, rings: 300, targetsPerLine: 2, lineLength: 3 });
    const u = await field(job);
    expect(hemisphereError(job, u)).toBeLessThan(1e-5);
  });

  test('gives each line its own series on a grid so large that the CPU sorts the lines', async () => {
    const job = hemisphereStep({ radius: 60, rings: 150, targetsPerLine: 2, lineLength: 3 });
    const stencil = new Chebyshev(3);
    const series = await field({ ...job, lines: { spans: job.targets.map((value) => value / 100), stencil } });
    const atMiddles = new Float64Array(series.length / 3).map((_, line) => stencil.value(series, 3 * line, 0));
    const atEnds = atMiddles.map((_, line) => stencil.value(series, 3 * line, 1));
    expect(hemisphereError(job, atMiddles)).toBeLessThan(1e-5);
    expect(hemisphereError({ ...job, targets: job.targets.map((value) => 1.01 * value) }, atEnds)).toBeLessThan(1e-5);
  });

  test('keeps its accuracy across a box of 2,000 σ by 700 σ', async () => {
    const sides = [2000, 0, 700];
    const corners = noise(6000, 5, 4).map((x, i) => x + (Math.floor(i / 3) & (i % 3 === 0 ? 1 : 2) ? sides[i % 3] : 0));
    const inside = noise(3000, 6).map((x, i) => ((x + 1) * sides[i % 3]) / 2);
    const job = { ...lid(2, sides, 6), sigma: 1, targets: Float64Array.of(...corners, ...inside) };
    expect(largestError(await field(job), boxField(job, sides))).toBeLessThan(1e-5);
  });

  test('gives the same field when it is profiled, and a time for each stage', async () => {
    const job = hemisphereStep({ radius: 4, rings: 24, targetsPerLine: 3, lineLength: 2 });
    const { stages, fields } = await profileHeatStep(backend(), [job], 1e-5, 1);
    const times = { bin: 0, spread: 0, fft: 0, interpolate: 0, transfer: 0 };
    expect(await diffuse(backend(), new GridKernel(1e-5), [job], { times })).toEqual(fields);
    expect(largestError(fields[0], directField(job))).toBeLessThan(1e-5);
    expect(
      hemisphereError(
        job,
        fields[0].map((u) => u + 0.01),
      ),
    ).toBeCloseTo(0.01, 4);
    expect(Math.min(...Object.values(stages))).toBeGreaterThan(0);
  });

  test('names what is wrong with a job', async () => {
    const spoil = (values: Float64Array) => values.with(4, Number.NaN);
    await expect(field({ ...DROP, sources: spoil(DROP.sources) })).rejects.toThrow(/sources\[4\]: must be a finite/);
    await expect(field({ ...DROP, targets: spoil(DROP.targets) })).rejects.toThrow(/targets\[4\]/);
    await expect(field({ ...DROP, weights: spoil(DROP.weights) })).rejects.toThrow(/weights\[4\]/);
    await expect(field({ ...DROP, sigma: 0 })).rejects.toThrow(/sigma: must be a positive/);
    await expect(field({ ...DROP, sigma: 1e-20 })).rejects.toThrow(/sigma: .* too small/);
    expect(() => createDiffuser(backend(), 1e-15)).toThrow(/tolerance: .* is below/);
  });
});
