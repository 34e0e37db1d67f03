import { expect, test } from 'vitest';
import { plotSvg } from '../../src/io/picture/plot.js';
import { PASCALS, perSecond, prefixed, SECONDS, spatial, written } from '../../src/scene/amounts.js';

test.each([
  [2e6, spatial('um', 3), '2 nL'],
  [999_990, spatial('um', 3), '1 nL'],
  [1e-14, spatial('m', 3), '10 pL'],
  [0.3, spatial('mm'), '0.3 mm'],
  [0.002, spatial('mm'), '2 µm'],
  [1500, spatial('um'), '1500 µm'],
  [25_000, spatial('um'), '25 mm'],
  [2e-4, spatial('m'), '200 µm'],
  [2e6, spatial('um', 2), '2 mm²'],
  [3, spatial('cm'), '3 cm'],
  [0, spatial('um'), '0 µm'],
  [4, spatial('um', -1), '4 1/µm'],
  [2e6, spatial(null, 3), '2e+6'],
  [-5e3, perSecond(spatial('um', 3)), '-5 pL/s'],
  [[0, -1.5e-3], prefixed('N'), '(0, -1.5) mN'],
  [0.25, SECONDS, '0.25 s'],
  [3e-5, SECONDS, '30 µs'],
  [2400, PASCALS, '2.4 kPa'],
])('%s is written in a unit that suits it', (amount, units, text) => {
  expect(written(amount, units)).toBe(text);
});

test("an axis's ticks are in the unit that its label names", () => {
  const svg = plotSvg({ x: { label: 'volume', units: spatial('um', 3), range: [0, 5e6] }, y: { label: 'count' } });
  expect(svg).toContain('>volume (nL)<');
  expect(svg).toMatch(/<text x="516"[^>]*>5</);
});
