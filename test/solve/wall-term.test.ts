import { expect, test } from 'vitest';
import { normalDensity, normalDistribution, normalQuantile } from '../../src/numerics/normal.js';
import { massBehind, sweptMass } from '../../src/numerics/sector.js';
import { wallOf } from '../../src/solve/threshold/wall-term.js';

const integral = (f, to, n = 20_000) =>
  Array.from({ length: n }, (_, i) => (f(((i + 0.5) * to) / n) * to) / n).reduce((a, b) => a + b);

test.each([5, 33.3, 90, 121.7, 175])(
  'a straight wedge of %f° is a fixed point of the wedge wall at every height',
  (degrees) => {
    const wall = wallOf('wedge');
    const angle = (degrees * Math.PI) / 180;
    const [beta, term] = [wall.betaAt(Math.cos(angle)), (s) => wall.termAt(Math.cos(angle), s)];
    for (const s of [0, 0.1, 0.5, 1, 2, 4]) {
      const liquid = (t) =>
        (normalDensity(t - s) + beta * normalDensity(t + s)) * normalDistribution((s - t) / Math.tan(angle));
      expect(Math.abs(integral(liquid, 12) + term(s) - 0.5)).toBeLessThan(3e-5);
    }
    const area = (Math.cos(angle) + 1 - beta) / (2 * Math.sqrt(2 * Math.PI));
    expect(Math.abs(integral(term, 6) - area)).toBeLessThan(3e-5);
  },
);

test('the classic wall is a diffused half-space', () => {
  const wall = wallOf('classic');
  // Φ(0) and Φ(−1), from tables.
  expect(wall.termAt(0.5, 0)).toBeCloseTo(0.75 * 0.5, 8);
  expect(wall.termAt(0.5, 1)).toBeCloseTo(0.75 * 0.158655254, 8);
});

test.each([
  [0.3, -0.4, 0.2, 1.9],
  [-1.5, 0.02, -1.2, 0],
  [2, 1, 0, 4.5],
  [0, 0, 1, 2],
])('a Gaussian about (%f, %f) has the mass in a sector that its polar integral gives', (x, y, from, to) => {
  const ray = (angle) => {
    const [along, across] = [x * Math.cos(angle) + y * Math.sin(angle), x * Math.sin(angle) - y * Math.cos(angle)];
    return normalDensity(across) * (normalDensity(along) + along * normalDistribution(along));
  };
  const [distance, bearing] = [Math.hypot(x, y), Math.atan2(y, x)];
  expect(sweptMass(distance, to - bearing) - sweptMass(distance, from - bearing)).toBeCloseTo(
    integral((angle) => ray(from + angle), to - from),
    7,
  );
});

test.each([
  [0, 0.5],
  [0.8, -0.3],
  [-0.7, 0.43],
  [2.5, 0.9],
])('the mass %f under the mean and behind a line of cosine %f is that of its integral by depth', (height, cosine) => {
  const behind = (depth) => normalDistribution((depth * cosine) / Math.sqrt(1 - cosine * cosine));
  expect(massBehind(height, cosine)).toBeCloseTo(
    integral((t) => normalDensity(height + t) * behind(height + t), 10),
    7,
  );
});

test('the quantile has the values of the tables', () => {
  expect(normalQuantile(0.975)).toBeCloseTo(1.959963985, 7);
  expect(normalQuantile(1e-6)).toBeCloseTo(-4.753424309, 7);
});
