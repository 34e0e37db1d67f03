import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ellipsoid } from '../../src/heat/domain/ellipsoid.js';
import {
  type ExtensionOptions,
  extendAlongNormals,
  extendInterval,
  extensionRule,
  InputError,
  rollOff,
  shrink,
} from '../../src/heat/extension/index.js';

function largest(f: (x: number) => number, from: number, to: number): number {
  return Math.max(...Array.from({ length: 2001 }, (_, i) => Math.abs(f(from + ((to - from) * i) / 2000))));
}

/** Bessel's integral, by the midpoint rule. */
function besselJ0(x: number): number {
  let sum = 0;
  for (let i = 0; i < 64; i++) sum += Math.cos(x * Math.sin((Math.PI * (i + 0.5)) / 64));
  return sum / 64;
}

/** The power of x at which `gap` vanishes. Derivatives match up to order n exactly when it is n + 1. */
function vanishingOrder(gap: (x: number) => number, x: number): number {
  return Math.log2(Math.abs(gap(x) / gap(x / 2)));
}

describe('the optimal rule', () => {
  it('has the 1-norm Tₙ(1 + 2/a)', () => {
    [7, 26, 97, 362, 1351, 5042, 18817, 70226].forEach((norm, i) => {
      expect(extensionRule(i + 2, 2).norm).toBeCloseTo(norm, 7);
    });
    for (const span of [0.5, 4, 16]) {
      expect(extensionRule(7, span).norm / Math.cosh(7 * Math.acosh(1 + 2 / span))).toBeCloseTo(1, 12);
    }
  });

  it('reflects every power up to its order', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 9 }), fc.double({ min: 1, max: 6, noNaN: true }), (order, span) => {
        const { nodes, weights } = extensionRule(order, span);
        for (let power = 0; power <= order; power++) {
          expect(weights.reduce((sum, w, j) => sum + w * nodes[j] ** power, 0)).toBeCloseTo((-1) ** power, 6);
        }
      }),
      { seed: 1 },
    );
  });

  it('refuses an order that even f64 cannot carry, and senseless options', () => {
    expect(() => extensionRule(22)).toThrow(/order.*f64/);
    expect(() => extensionRule(2.5)).toThrow(InputError);
    expect(() => extensionRule(2, 0)).toThrow(/span/);
    expect(() => extendInterval(Math.sin, [0, 1], { order: 2, width: Number.NaN })).toThrow(/width/);
    expect(() => extendInterval(Math.sin, [1, 0], { order: 2, width: 1 })).toThrow(/interval/);
    const tooDeep = { order: 2, width: 1, shrinking: { from: 1, to: 0.9 } };
    expect(() => extendInterval(Math.sin, [0, 1], tooDeep)).toThrow(/shrinking/);
  });
});

it('the window falls from 1 to 0 with no jump at either end', () => {
  expect(rollOff(1 + 1e-9, 1, 3)).toBeCloseTo(1, 14);
  expect(rollOff(2, 1, 3)).toBeCloseTo(0.5, 14);
  expect(rollOff(3 - 1e-9, 1, 3)).toBeCloseTo(0, 14);
});

it('the shrinking function inverts y + (1 − δ)(y/δ)ⁿ⁺¹', () => {
  for (const y of [0, 0.001, 0.02, 0.025]) expect(shrink(y + 0.975 * (y / 0.025) ** 10, 9, 0.025)).toBeCloseTo(y, 14);
});

describe('derivatives match up to order n, and no further', () => {
  it.each([0, 1, 2, 3, 4, 5, 6])('at both ends of an interval, n = %i', (order) => {
    const extended = extendInterval(Math.exp, [0, 20], { order, width: 10 });
    const mirrored = extendInterval((x) => Math.exp(-x), [-20, 0], { order, width: 10 });
    expect(vanishingOrder((x) => extended(-x) - Math.exp(-x), 0.08)).toBeCloseTo(order + 1, 0);
    expect(vanishingOrder((x) => mirrored(x) - Math.exp(-x), 0.08)).toBeCloseTo(order + 1, 0);
  });

  it('with a shrinking function', () => {
    const extended = extendInterval(Math.exp, [0, 1], { order: 3, width: 2 });
    expect(vanishingOrder((x) => extended(-x) - Math.exp(-x), 0.01)).toBeCloseTo(4, 1);
  });

  it.each([[[1, 0.6]], [[1, 0.8, 0.6]]])('along the normals of the ellipsoid %j', (semiAxes) => {
    const domain = ellipsoid([0.1, 0.2, 0.3].slice(0, semiAxes.length), semiAxes);
    const f = (x: number, y: number, z: number): number => Math.exp(x + 2 * y + z);
    const { point: p, normal: n } = domain.project(1, 1, semiAxes.length === 3 ? 1 : 0);
    for (const order of [1, 2, 4]) {
      const extended = extendAlongNormals(f, domain, { order, width: 0.5 });
      const gap = (s: number): number => {
        const [x, y, z] = p.map((value, k) => value + s * n[k]);
        return extended(x, y, z) - f(x, y, z);
      };
      expect(vanishingOrder(gap, 0.01)).toBeCloseTo(order + 1, 1);
    }
  });
});

it('an order too high for f32 keeps its digits', () => {
  const options = { order: 11, width: 0.25 };
  const error = (f: (x: number) => number): number => {
    const extended = extendInterval(f, [0, 0.5], options);
    return largest((x) => extended(x) - Math.exp(x), -0.005, 0);
  };
  expect(error(Math.exp)).toBeLessThan(1e-9);
  expect(error((x) => Math.fround(Math.exp(x)))).toBeGreaterThan(1e-3);
});

describe("the growth ‖Eₙf‖∞/‖f‖∞ is that of Epstein and Jiang's figures", () => {
  const chebyshev = (x: number): number => Math.cos(7 * Math.acos(4 * x - 1));
  const examples: [string, (x: number) => number, Partial<ExtensionOptions>, number, number][] = [
    ['1', (x) => 0.04 / (0.04 + x * x), {}, 1, 3],
    ['2', (x) => Math.sin(2 * Math.PI * (x + 1) ** 2), {}, 0.83, 2],
    ['3', (x) => (x * x - 1) * Math.exp(-20 * x * x), {}, 1, 3],
    ['4', (x) => besselJ0(25 * (x + 0.4)), { order: 11 }, 1.78, 2],
    ['5, top', chebyshev, {}, 218, 0],
    ['5, bottom', chebyshev, { span: 20, shrinking: { from: 1, to: 1 / 40 } }, 7.365, 3],
  ];
  it.each(examples)('figure %s', (_, f, options, growth, digits) => {
    const extended = extendInterval(f, [0, 0.5], { order: 9, width: 0.25, fade: [0.2, 1], ...options });
    expect(largest(extended, -0.25, 0) / largest(f, 0, 0.5)).toBeCloseTo(growth, digits);
  });
});
