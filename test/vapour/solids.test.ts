import { expect, test } from 'vitest';
import { capFlux } from '../../bench/references/vapour.js';
import { capAt } from '../../bench/vapour/caps.js';
import { solveVapour } from '../../src/vapour/field.js';
import { useBackend } from '../compute/backends.js';
import { mapped } from '../mesh/shapes.js';
import { onShapedSolid, surfaceIn } from '../solid/grounds.js';

const cpu = useBackend('cpu f32');
const substrate = { angle: 90 };
const box = (center, size) => ({ shape: 'box', center, size, angle: 90 });
const shaft = (depth) => ({
  shape: 'cylinder',
  center: [0, 0, -depth],
  radius: 1,
  length: 2 * depth,
  angle: 90,
  cut: true,
});

/** Of the part of a unit ball about the origin that is outside the solid, or else of `surface`. */
async function fieldOn(ground, surface?, estimate = false) {
  const center = [0, 0, surface ? 50 : 0];
  const simulation = await onShapedSolid({ ...ground, drops: [{ shape: 'sphere', center, radius: 1 }] });
  await simulation.dispose();
  const options = { tolerance: 0.01, backend: cpu(), estimate };
  const { totals, error } = await solveVapour([surface ?? surfaceIn(simulation)], simulation.problem.solid, options);
  return { total: totals[0], error };
}
const offBy = ({ total }, exact) => Math.abs(total / exact - 1);

test.each([10, 90, 150])("a cap of %d° has Popov's rate where the wall is a layer and no mirror", async (angle) => {
  const ground = { substrate, solids: [{ ...box([900, 0, 0], [1, 1, 1]), cut: true }] };
  expect(offBy(await fieldOn(ground, capAt(angle)), capFlux(angle))).toBeLessThan(0.01);
});

test.each([
  ['under a step', { substrate, solids: [box([-1e3, 0, 0], [2e3, 4e3, 2e3])] }, Math.PI],
  ['on an edge', { solids: [box([-1e3, 0, -1e3], [2e3, 4e3, 2e3])] }, 3 * Math.PI],
  ['on a corner', { solids: [box([-1e3, -1e3, -1e3], [2e3, 2e3, 2e3])] }, 3.5 * Math.PI],
])('a ball %s gives off its solid angle', async (_, ground, exact) => {
  expect(offBy(await fieldOn(ground), exact)).toBeLessThan(0.005);
});

test.each([2, 10])("a well %d radii deep is a tube with Rayleigh's end correction", async (depth) => {
  const meniscus = mapped(capAt(40), (x, y) => [x, y, -depth]);
  expect(
    offBy(await fieldOn({ substrate, solids: [shaft(depth)] }, meniscus), Math.PI / (depth + 0.8216)),
  ).toBeLessThan(0.01);
});

test('a wide plate far thinner than its panels still keeps the vapour out, and the estimate knows the leak', async () => {
  const field = await fieldOn({ solids: [box([0, 0, -0.025], [4e3, 4e3, 0.05])] }, capAt(90), true);
  expect(offBy(field, 2 * Math.PI)).toBeLessThan(0.02);
  expect(field.error).toBeGreaterThan(offBy(field, 2 * Math.PI) / 2);
});

test('posts without end that all but fill their pitch are a wall at their top', async () => {
  const posts = { ...box([0, 0, 0.25], [2.9, 2.9, 0.5]), repeat: { pitch: 2.91 } };
  const lifted = mapped(capAt(90), (x, y, z) => [x, y, z + 0.5]);
  expect(offBy(await fieldOn({ substrate, solids: [posts] }, lifted), 2 * Math.PI)).toBeLessThan(0.01);
});
