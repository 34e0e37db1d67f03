import { describe, expect, test } from 'vitest';
import { capFlux, pairFlux, sphereFluxes } from '../../bench/references/vapour.js';
import { capAt, latticeOf, WALL } from '../../bench/vapour/caps.js';
import { denseTotals } from '../../bench/vapour/dense.js';
import { limitThreads } from '../../src/compute/threads/limit.js';
import { loadHelpers } from '../../src/compute/threads/shared-kernels.js';
import { ballSurface } from '../../src/mesh/ball.js';
import { erf } from '../../src/numerics/normal.js';
import { solveVapour } from '../../src/vapour/field.js';
import { LongRange } from '../../src/vapour/long-range.js';
import { noise, relativeError, useBackend } from '../compute/backends.js';
import { evenSizing, mapped } from '../mesh/shapes.js';

const cpu = useBackend('cpu f32');
const solve = (surfaces, solid, tolerance = 0.01, estimate = false) =>
  solveVapour(surfaces, solid, { tolerance, estimate, backend: cpu() });
const offBy = (found, exact) => Math.abs(found / exact - 1);
const sphere = (edge) => ballSurface({ center: [0, 0, 0], radius: 1 }, 3, false, evenSizing(edge));

test('a free sphere gives off 4πR, evenly', async () => {
  const field = await solve([sphere(0.5)], null);
  expect(offBy(field.totals[0], 4 * Math.PI)).toBeLessThan(0.005);
  for (const flux of field.fluxOf(0)) expect(offBy(flux, 1)).toBeLessThan(0.03);
});

test('a spheroid of a thousand elements has its capacitance', async () => {
  const long = mapped(sphere(0.15), (x, y, z) => [x, y, 5 * z]);
  const focus = Math.sqrt(24);
  expect(offBy((await solve([long], null)).totals[0], (4 * Math.PI * focus) / Math.log(5 + focus))).toBeLessThan(0.002);
});

test.each([3, 20, 60, 90, 140, 165])("a cap of %d° has Popov's rate, and an estimate near its error", async (angle) => {
  const { totals, error } = await solve([capAt(angle)], WALL, 0.01, true);
  const actual = offBy(totals[0], capFlux(angle));
  expect(actual).toBeLessThan(0.005);
  expect(error).toBeGreaterThan(actual / 2);
  expect(error).toBeLessThan(0.01);
  expect(offBy((await solve([capAt(angle, [0, 0], 1.5)], WALL, 0.001)).totals[0], capFlux(angle))).toBeLessThan(0.001);
});

test("a flat drop's flux rises towards its line as (2/π)/√(1 − r²)", async () => {
  const flat = capAt(1);
  const flux = (await solve([flat], WALL)).fluxOf(0);
  const radii = Array.from(flux, (_, node) => Math.hypot(flat.points[3 * node], flat.points[3 * node + 1]));
  for (const [node, r] of radii.entries()) {
    // Beside the last ring of elements, a node's mean takes in some of the singularity.
    if (r < 0.85) expect(offBy(flux[node], 2 / Math.PI / Math.sqrt(1 - r * r))).toBeLessThan(r < 0.75 ? 0.05 : 0.1);
    if (flat.mesh.onRim[node]) expect(flux[node]).toBeGreaterThan(2);
  }
});

test.each([2.02, 3, 6])('two hemispheres %d radii apart shield each other as two spheres do', async (distance) => {
  const { totals } = await solve([capAt(90), capAt(90, [distance, 0])], WALL);
  for (const total of totals) expect(offBy(total, pairFlux(distance) / 2)).toBeLessThan(0.005);
});

test('drops of all angles and sizes have the rates of a dense solve on the same panels', async () => {
  const drops = latticeOf(3, 3, 2.6).map((place, i) =>
    mapped(capAt(40 + 12 * i), (x, y, z) => [x, y, z].map((at, c) => (place[c] ?? 0) + at * (i % 2 ? 0.4 : 0.9))),
  );
  const { totals } = await solve(drops, WALL);
  for (const [i, total] of (await denseTotals(drops, 0.01)).entries())
    expect(offBy(totals[i], total)).toBeLessThan(0.005);
});

test('the rates are in proportion to the unit of length, wherever the drops are', async () => {
  const drops = [capAt(40), capAt(110, [2.5, 0.3])];
  const { totals } = await solve(drops, WALL);
  for (const unit of [1e-9, 1e9]) {
    const moved = drops.map((drop) => mapped(drop, (x, y, z) => [unit * (x + 1e5), unit * y, unit * z]));
    const found = (await solve(moved, WALL)).totals.map((total) => total / unit);
    expect(relativeError(found, totals)).toBeLessThan(1e-3);
  }
});

test('a solve has the same bits whatever came before it or beside it, on any number of threads', async () => {
  const drops = latticeOf(9, 9, 2.6).map((place) => capAt(100, place));
  const { totals } = await solve(drops, WALL);
  await loadHelpers(2);
  const before = limitThreads(2);
  const [, again] = await Promise.all([solve(drops.slice(3), null), solve(drops, WALL)]).finally(() =>
    limitThreads(before),
  );
  expect(again.totals).toEqual(totals);
});

describe.each(['cpu f32', 'webgpu'] as const)('on %s', (name) => {
  const backend = useBackend(name);

  test.each([false, true])(
    'the grid and the short-range rest add up to a direct sum (mirrored: %s)',
    async (mirrored) => {
      const points = noise(900, 1).map((at, i) => [30 * at, 17 * at + 100, 2 * at + 2][i % 3]);
      const charges = Float32Array.from(noise(300, 2), (charge) => charge + 0.5);
      const grid = new LongRange(points, mirrored, 20_000, 1e-4);
      const direct = Float64Array.from(charges, (_, i) => {
        let sum = 0;
        for (const [j, charge] of charges.entries()) {
          for (const flip of mirrored ? [1, -1] : [1]) {
            const r = Math.hypot(...[0, 1, 2].map((c) => points[3 * i + c] - (c === 2 ? flip : 1) * points[3 * j + c]));
            sum += (charge * erf((r + 1e-9) / grid.split)) / (r + 1e-9);
          }
        }
        return sum;
      });
      expect(grid.reach).toBeLessThan(20);
      expect(relativeError(await grid.potentials(backend(), charges), direct)).toBeLessThan(1e-4);
    },
  );

  test('each drop of an array has the rate of a direct sum', async () => {
    const places = latticeOf(10, 7, 3).map(([x, y], i): [number, number] => [x + 0.3 * Math.sin(i), y]);
    let runs = 0;
    const counted = { run: (jobs) => ++runs && backend().run(jobs) };
    const drops = places.map((place) => capAt(90, place));
    const { totals } = await solveVapour(drops, WALL, { tolerance: 0.01, backend: counted });
    expect(runs).toBeGreaterThan(0);
    for (const [i, flux] of sphereFluxes(places, 12).entries()) expect(offBy(totals[i], flux / 2)).toBeLessThan(0.01);
  });
});
