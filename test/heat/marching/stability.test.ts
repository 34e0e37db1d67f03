import { describe, expect, it } from 'vitest';
import { ball, type HeatProblem, marchHalfSpace, robinStepBound, solveHeat } from '../../../src/heat/index.js';
import { discretise } from '../../../src/heat/marching/discretisation.js';
import { chooseResolution } from '../../../src/heat/resolution.js';
import { noise, useBackend } from '../../compute/backends.js';
import { densitiesOf } from './direct.js';
import { errorOf, problemFor, wave } from './exact.js';

const backend = useBackend('cpu f32');
const SHARP_CONSTANT = 1.52041925043874;

describe('on the unit ball, with steps far above the limit spacing²/2d of a grid', () => {
  const SPACING = { 2: 0.1, 3: 0.25 };

  /**
   * ‖σ‖/‖data‖, in L² over the boundary and the steps. The data is the worst there is: uniform in space, and for
   * Dirichlet alternating in time. Its rough part excites the other modes. `gap` keeps the periodic images away.
   */
  async function gain(dimension: 2 | 3, kind: 'dirichlet' | 'neumann', timeStep: number, steps: number, free: boolean) {
    const endTime = steps * timeStep;
    const value = (x: number, y: number, _: number, t: number): number => {
      const n = Math.round(t / timeStep);
      return n === 0 ? 0 : (kind === 'dirichlet' ? (-1) ** n : 1) + 0.3 * Math.sin(n * n + 3 * x - 2 * y);
    };
    const domain = ball(new Array(dimension).fill(0), 1);
    const problem: HeatProblem = { domain, initial: () => 0, boundary: { kind, value }, timeStep, endTime };
    const spacing = SPACING[dimension];
    const gap = free ? 5 * Math.sqrt(endTime) : 7 * spacing;
    const extension = { order: 0, width: spacing };
    const space = await discretise(
      problem,
      { spacing, nodeSpacing: spacing, localTime: spacing ** 2, gap, extension, balanceSource: false },
      backend(),
    );
    const norm = (series: Float64Array[]): number =>
      Math.sqrt(series.reduce((sum, values) => values.reduce((s, v, i) => s + v * v * space.nodes.weights[i], sum), 0));
    const densities = await densitiesOf(space, endTime, steps);
    return norm(densities) / norm(densities.map((_, n) => space.boundary(n * timeStep)));
  }

  it.each([
    ['dirichlet', 0.1, 10],
    ['dirichlet', 4, 8],
    ['neumann', 0.1, 10],
    ['neumann', 4, 8],
  ] as const)('the %s density on the disc stays below 10T times the data, Δt = %f', async (kind, timeStep, steps) => {
    const found = await gain(2, kind, timeStep, steps, true);
    expect(found).toBeLessThan(10 * timeStep * steps);
    // The flat boundary's gain is 2, and this data must do worse.
    expect(found).toBeGreaterThan(2);
  });

  it('the Dirichlet density on the disc stays below 7 times the data for Δt ≤ 1, however long it runs', async () => {
    expect(await gain(2, 'dirichlet', 1, 30, true)).toBeLessThan(7);
    expect(await gain(2, 'dirichlet', 1, 1000, false)).toBeLessThan(7);
  });

  it.each([
    ['dirichlet', 0.25, 8],
    ['dirichlet', 1, 4],
    ['neumann', 0.25, 8],
    ['neumann', 1, 4],
  ] as const)('the %s density on the ball stays below 12e·Γ(3/2)·T^(3/2), Δt = %f', async (kind, timeStep, steps) => {
    const bound = 6 * Math.E * Math.sqrt(Math.PI) * (timeStep * steps) ** 1.5;
    for (const free of [true, false]) {
      const found = await gain(3, kind, timeStep, steps, free);
      expect(found).toBeLessThan(bound);
      expect(found).toBeGreaterThan(2);
    }
  });
});

describe('the Robin scheme', () => {
  const kappa = 3;
  const stepAt = (constant: number): number => Math.PI / (constant * kappa) ** 2;
  const pulse = Float64Array.from({ length: 2000 }, (_, n) => (n === 1 ? 1 : 0));

  it('has the bound π/(c²κ²), with c = 3 − √2', () => {
    expect(robinStepBound(kappa)).toBeCloseTo(stepAt(1.5857864376), 9);
  });

  it.each([0.1, 0.6, 0.99])('obeys ‖σ‖ ≤ 2‖f‖/(1 − c√h) on a half-space at %f of the bound', (share) => {
    for (const data of [noise(2000, 7), pulse.map((_, n) => (-1) ** n)]) {
      const density = marchHalfSpace(data, kappa, share * robinStepBound(kappa));
      expect(Math.hypot(...density)).toBeLessThan((2 * Math.hypot(...data)) / (1 - Math.sqrt(share)));
    }
  });

  it('decays just below the sharp limit, and grows just above it', () => {
    const last = (share: number): number =>
      Math.abs(marchHalfSpace(pulse, kappa, share * stepAt(SHARP_CONSTANT))[1999]);
    expect(last(0.99)).toBeLessThan(1e-3);
    expect(last(1.01)).toBeGreaterThan(1e3);
  });

  it('on a half-space is what the march does on a disc far larger than 1/κ', async () => {
    const [timeStep, steps] = [0.9 * robinStepBound(kappa), 30];
    const boundary = { kind: 'robin', kappa, value: () => 1 } as const;
    const problem = { domain: ball([0, 0], 300), initial: () => 0, boundary, timeStep, endTime: steps * timeStep };
    const space = await discretise(problem, chooseResolution(problem), backend());
    const flat = marchHalfSpace(new Array(steps + 1).fill(1), kappa, timeStep);
    // The disc's curvature adds to κ about 1/2R, which is 0.06% of it.
    for (const [n, density] of (await densitiesOf(space, problem.endTime, steps)).entries()) {
      expect(Math.abs(density[0] - flat[n])).toBeLessThan(0.01);
    }
  });

  it('is announced past the bound, and stopped with the last good state where it grows', async () => {
    const [domain, exact] = [ball([0, 0], 1), wave([1, 1])];
    const solve = (share: number) => {
      const timeStep = share * robinStepBound(25);
      return solveHeat(problemFor(exact, domain, 'robin', timeStep, 100 * timeStep, 25), backend(), {
        extrapolate: false,
      });
    };
    expect(await solve(0.99)).toMatchObject({ status: 'finished', warnings: [] });
    expect(await solve(1.02)).toMatchObject({
      status: 'finished',
      warnings: [expect.stringContaining('stability bound')],
    });
    const diverged = await solve(1.5);
    expect(diverged.status).toBe('failed');
    expect(diverged.time).toBeLessThan(100 * diverged.timeStep);
    expect(await errorOf(diverged, exact, domain)).toBeLessThan(0.01);
  });
});
