import { describe, expect, it } from 'vitest';
import { ball, closedCurve, type Domain, ellipsoid, type HeatProblem, solveHeat } from '../../../src/heat/index.js';
import { useBackend } from '../../compute/backends.js';
import { type Exact, errorOf, KINDS, problemFor, wave } from './exact.js';

const backend = useBackend('cpu f32');
const ELLIPSE = ellipsoid([0.2, -0.1], [1, 0.6]);
const DISC = ball([0, 0], 1);

async function error(exact: Exact, problem: HeatProblem, options = {}): Promise<number> {
  const solution = await solveHeat(problem, backend(), options);
  expect(solution).toMatchObject({ status: 'finished', time: problem.endTime, warnings: [] });
  return errorOf(solution, exact, problem.domain);
}

describe('one march converges at first order in Δt', () => {
  const cases = KINDS.flatMap((kind) => [
    { kind, name: 'an ellipse', domain: ELLIPSE, k: [1, 1], counts: [50, 100, 200] },
    { kind, name: 'a ball', domain: ball([0, 0, 0], 1), k: [1, 1, 1], counts: [20, 40] },
  ]);
  it.each(cases)('$kind on $name', async ({ kind, domain, k, counts }) => {
    const errors: number[] = [];
    for (const steps of counts) {
      errors.push(await error(wave(k), problemFor(wave(k), domain, kind, 0.2 / steps, 0.2), { extrapolate: false }));
    }
    for (let i = 1; i < errors.length; i++)
      expect(Math.abs(Math.log2(errors[i - 1] / errors[i]) - 1)).toBeLessThan(0.15);
  });
});

describe('the extrapolated solution is within 0.1% up to the boundary', () => {
  const flower = closedCurve((s) => [
    (1 + 0.2 * Math.cos(5 * s)) * Math.cos(s),
    -(1 + 0.2 * Math.cos(5 * s)) * Math.sin(s),
  ]);
  const heated = wave([3, 2], -1);

  it.each(KINDS)('with a source, and an end time that is no multiple of the step: %s', async (kind) => {
    expect(await error(heated, problemFor(heated, ELLIPSE, kind, 0.002, 0.1371))).toBeLessThan(1e-3);
  });

  it.each(KINDS)('inside a curve that is not convex: %s', async (kind) => {
    expect(await error(wave([1, 2]), problemFor(wave([1, 2]), flower, kind, 0.001, 0.07))).toBeLessThan(1e-3);
  });

  it('in an ellipsoid with a steady source', async () => {
    const steady = wave([1, 2, 1], 0);
    const problem = problemFor(steady, ellipsoid([1, 2, 3], [0.7, 1, 0.8]), 'robin', 0.003, 0.05);
    expect(await error(steady, { ...problem, steadySource: true })).toBeLessThan(1e-3);
  });

  it('at a time shorter than the local time', async () => {
    expect(await error(heated, problemFor(heated, DISC, 'dirichlet', 1e-5, 1e-4))).toBeLessThan(1e-3);
  });

  it('for data that needs a finer grid than the shape does', async () => {
    const fine = wave([30, 10], 0);
    const problem = { ...problemFor(fine, DISC, 'dirichlet', 1e-4, 0.007), steadySource: true };
    expect(await error(fine, problem)).toBeLessThan(1e-3);
  });

  it.each(['dirichlet', 'robin'] as const)('long after a source has brought it to rest: %s', async (kind) => {
    const steady = wave([1, 2], 0);
    expect(await error(steady, { ...problemFor(steady, ELLIPSE, kind, 0.25, 10), steadySource: true })).toBeLessThan(
      1e-3,
    );
  });

  it('in any unit of length', async () => {
    for (const size of [1e-6, 1e6]) {
      const exact = wave([1 / size, 1 / size]);
      const problem = problemFor(exact, ball([5 * size, 0], size), 'neumann', 0.002 * size ** 2, 0.14 * size ** 2);
      expect(await error(exact, problem)).toBeLessThan(1e-3);
    }
  });

  describe('on WebGPU', () => {
    const gpu = useBackend('webgpu');
    it('also with an extension whose order is too high for f32', async () => {
      const exact = wave([1, 1], -1);
      const problem = problemFor(exact, ELLIPSE, 'robin', 0.002, 0.04);
      expect(await errorOf(await solveHeat(problem, gpu(), { extensionOrder: 10 }), exact, ELLIPSE)).toBeLessThan(1e-3);
    });
  });
});

it('a ball at 300 K, put into a bath at 301 K, warms as its Fourier series says', async () => {
  const boundary = { kind: 'dirichlet', value: () => 301 } as const;
  const problem = { domain: ball([0, 0, 0], 1), initial: () => 300, boundary, timeStep: 0.003, endTime: 0.06 };
  const radii = [0.1, 0.5, 0.9, 0.99];
  const found = await (await solveHeat(problem, backend())).at(radii.map((r) => [0.6 * r, 0, 0.8 * r]));
  for (const [i, r] of radii.entries()) {
    let u = 301;
    for (let n = 1, k = Math.PI; n < 20; k = ++n * Math.PI) {
      u += (2 * (-1) ** n * Math.sin(k * r) * Math.exp(-k * k * 0.06)) / (k * r);
    }
    expect(Math.abs(found[i] - u)).toBeLessThan(1e-3);
  }
});

it('the correction measures the error of one march', async () => {
  const problem = problemFor(wave([1, 1]), ELLIPSE, 'neumann', 0.002, 0.2);
  const plain = (await error(wave([1, 1]), problem, { extrapolate: false })) * Math.exp(-0.4);
  expect(((await solveHeat(problem, backend())).correction ?? 0) / plain).toBeCloseTo(1, 1);
});

it('a step that is too coarse is halved, and one that is hopeless is reported', async () => {
  const coarse = await solveHeat(problemFor(wave([1, 1]), ELLIPSE, 'neumann', 0.05, 1), backend());
  expect(coarse.timeStep).toBeLessThan(0.02);
  expect(await errorOf(coarse, wave([1, 1]), ELLIPSE)).toBeLessThan(0.01);
  const hopeless = await solveHeat(problemFor(wave([1, 1]), ELLIPSE, 'neumann', 50, 50), backend());
  expect(hopeless).toMatchObject({ status: 'not-converged', warnings: [expect.stringContaining('too coarse')] });
});

it('data with a jump is announced', async () => {
  const problem = { ...problemFor(wave([1, 1]), DISC, 'dirichlet', 0.01, 0.01), initial: Math.sign };
  const { warnings } = await solveHeat(problem, backend(), { spacing: 0.03, extrapolate: false });
  expect(warnings).toEqual([expect.stringMatching(/^initial: has features finer/)]);
});

it.each([[[1, 0.3]], [[0.6, 1, 0.7]]])(
  'data is sampled only inside the domain %j, and within the time',
  async (axes) => {
    const center = [100, -3, 7].slice(0, axes.length);
    let [level, latest] = [0, 0];
    const spy = (x: number, y: number, z: number, t = 0): number => {
      level = Math.max(
        level,
        axes.reduce((sum, a, k) => sum + (([x, y, z][k] - center[k]) / a) ** 2, 0),
      );
      latest = Math.max(latest, t);
      return 1;
    };
    const boundary = { kind: 'dirichlet', value: spy } as const;
    const problem = {
      domain: ellipsoid(center, axes),
      initial: spy,
      source: spy,
      boundary,
      timeStep: 0.02,
      endTime: 0.03,
    };
    await solveHeat(problem, backend());
    expect(level).toBeLessThan(1);
    expect(level).toBeGreaterThan(0.999);
    expect(latest).toBe(0.03);
  },
);

it('bad problems are refused by key', async () => {
  const good = problemFor(wave([1, 1]), DISC, 'dirichlet', 0.01, 0.01);
  const refusal = (change: Partial<HeatProblem>, options = {}) =>
    expect(solveHeat({ ...good, ...change }, backend(), options)).rejects;
  const slender: Domain = ellipsoid([0, 0, 0], [1, 1, 0.01]);
  await refusal({ timeStep: 0 }).toThrow(/^timeStep/);
  await refusal({ timeStep: 1e-12 }).toThrow(/^timeStep.*limit/);
  await refusal({ endTime: Number.NaN }).toThrow(/^endTime/);
  await refusal({ domain: slender }).toThrow(/^domain: is too slender/);
  await refusal({ domain: ball([1e14, 0], 1) }).toThrow(/^domain.*origin/);
  await refusal({ domain: ball([0, 0], 1e-200) }).toThrow(/^domain.*unit/);
  await refusal({}, { spacing: 1e-6 }).toThrow(/^spacing.*limit/);
  await refusal({ initial: Math.sqrt }).toThrow(/^initial: gives NaN at \(-/);
  await refusal({ boundary: { kind: 'robin', kappa: -1, value: () => 0 } }).toThrow(/^boundary.kappa/);
  await expect((await solveHeat(good, backend())).at([[1.001, 0]])).rejects.toThrow(/outside the domain/);
});
