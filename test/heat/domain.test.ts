import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { below } from '../../src/heat/domain/domain.js';
import { Interpolation } from '../../src/heat/domain/nodes.js';
import { ball, closedCurve, ellipsoid } from '../../src/heat/index.js';

const total = (values: Float64Array): number => values.reduce((a, b) => a + b);
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

it('the nodes add up to the length of an ellipse and the area of a spheroid', () => {
  // 8·E(m = 3/4), and 2π(1 + 2·asin(e)/e) with e = √3/2.
  expect(total(ellipsoid([0, 0], [1, 2]).nodes(0.1).weights)).toBeCloseTo(9.688448220547675, 10);
  const area = 2 * Math.PI * (1 + (4 * Math.PI) / (3 * Math.sqrt(3)));
  expect(total(ellipsoid([1, 2, 3], [1, 2, 1]).nodes(0.1).weights)).toBeCloseTo(area, 8);
});

it('interpolation between sets of nodes holds across the poles', () => {
  const [coarse, fine] = [0.12, 0.03].map((spacing) => ball([0, 0, 0], 1).nodes(spacing));
  const [from, to] = [coarse, fine].map(({ weights, points: p }) =>
    weights.map((_, i) => Math.sin(p[3 * i] + p[3 * i + 1] - p[3 * i + 2])),
  );
  const [found] = new Interpolation(coarse, fine).apply([from]);
  expect(found.reduce((worst, value, i) => Math.max(worst, Math.abs(value - to[i])), 0)).toBeLessThan(1e-4);
});

it("a point's foot is the nearest of an ellipsoid, and the normal stays inside for the domain's depth", () => {
  const coordinate = fc.oneof(fc.constant(0), between(-2, 2));
  const axis = between(0.2, 2);
  fc.assert(
    fc.property(fc.tuple(axis, axis, axis), fc.tuple(coordinate, coordinate, coordinate), (axes, at) => {
      const domain = ellipsoid([0, 0, 0], axes);
      const level = (point: readonly number[]): number => Math.hypot(...point.map((value, k) => value / axes[k]));
      const foot = domain.project(...at);
      expect(level(foot.point)).toBeCloseTo(1, 12);
      for (const [k, value] of below(foot, -foot.distance).entries()) expect(value).toBeCloseTo(at[k], 12);
      const { points: p, weights } = domain.nodes(0.3);
      const distances = weights.map((_, i) => Math.hypot(p[3 * i] - at[0], p[3 * i + 1] - at[1], p[3 * i + 2] - at[2]));
      expect(Math.abs(foot.distance)).toBeLessThanOrEqual(Math.min(...distances) + 1e-12);
      expect(level(below(foot, domain.depth))).toBeLessThan(1 + 1e-12);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('the centre of curvature of a tip has that tip as its foot', () => {
  expect(ellipsoid([0, 0], [10, 6]).project(6.4, 0, 0).distance).toBeCloseTo(-3.6, 9);
});

describe('a closed curve', () => {
  it('agrees with the ellipse that it traces, whichever way it runs', () => {
    const ellipse = ellipsoid([3, 1], [1, 0.5]);
    const curve = closedCurve((s) => [3 + Math.cos(s), 1 - 0.5 * Math.sin(s)]);
    expect(curve.reach).toBeCloseTo(0.25, 4);
    fc.assert(
      fc.property(between(1, 5), between(1.1, 3), (x, y) => {
        expect(curve.project(x, y, 0).distance).toBeCloseTo(ellipse.project(x, y, 0).distance, 10);
      }),
      { seed: 1 },
    );
  });

  it.each([
    ['is open', (s: number) => [s, Math.sin(s)] as const, /close/],
    ['has corners', (s: number) => [Math.cos(s), Math.abs(Math.sin(s))] as const, /smooth/],
    ['crosses itself', (s: number) => [Math.cos(s), Math.sin(2 * s)] as const, /crosses/],
    ['goes round twice', (s: number) => [Math.cos(2 * s), Math.sin(2 * s)] as const, /twice/],
    ['is a point', () => [0, 0] as const, /^domain/],
    ['is undefined', (s: number) => [Math.sqrt(1 - s), 0] as const, /not a number/],
  ])('is refused if it %s', (_, path, message) => {
    expect(() => closedCurve(path)).toThrow(message);
  });
});
