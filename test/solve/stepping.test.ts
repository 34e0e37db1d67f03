import { describe, expect, test } from 'vitest';
import { cap, hemisphereVolume } from '../../bench/references/closed-forms.js';
import { Simulation } from '../../src/node.js';
import { anglesOf, CROSS, contactOf, expectCap, expectNear, onPlainWall, run, stripe } from './run.js';

const timed = (timeStep, time, wall = 'classic') => ({ method: { timeStep, wall }, stop: { time } });
const COARSE_CROSS = { ...CROSS, ...timed(0.002, 0.03) };
const reach = (drop) => Math.max(...contactOf(drop).map(([x]) => x));

describe('threshold dynamics', () => {
  test('a free sphere shrinks as r² = r₀² − 4t', async () => {
    const drops = [{ shape: 'sphere', center: [0, 0, 0], radius: 0.4 }];
    const { drop, status, time } = await run({ drops, conserve: 'none', ...timed(0.001, 0.02) });
    expect([status, time]).toEqual(['finished', 0.02]);
    expectNear(Math.cbrt((3 * drop.volume) / (4 * Math.PI)), Math.sqrt(0.16 - 0.08), 1e-3);
  });

  test('a time that is no multiple of the step is met exactly', async () => {
    const drops = [{ shape: 'sphere', center: [0, 0], radius: 0.5 }];
    const { drop } = await run({ dimension: 2, drops, conserve: 'none', ...timed(0.001, 0.0105) });
    expectNear(drop.volume, Math.PI * (0.25 - 2 * 0.0105), 2e-4);
  });

  test('the cross matches an independent implementation of the classic scheme', async () => {
    const { drop } = await run({ ...CROSS, ...timed(0.0005, 0.04) });
    expectNear(drop.apexHeight, 0.2197, 0.001);
    expectNear(reach(drop), 0.4184, 0.001);
  });

  test.each([
    [3, 60, 0.23365, 0.375787],
    [3, 120, 0.354778, 0.231262],
    [2, 60, 0.259124, 0.391425],
    [2, 120, 0.336953, 0.221494],
  ])(
    'in %iD at %i°, the wedge follows front tracking of the sharp flow',
    async (dimension, angle, apexHeight, baseRadius) => {
      const { drop } = await run(onPlainWall(dimension, angle, timed(0.0005, 0.04, 'wedge')));
      expectCap(drop, { apexHeight, baseRadius }, 0.0009);
    },
  );

  test('volume drifts by less than 1e-5 over 500 steps', async () => {
    const { drop, steps } = await run({ ...CROSS, ...timed(0.002, 1) });
    expect(steps).toBeGreaterThanOrEqual(500);
    expectNear(drop.volume / hemisphereVolume(0.3), 1, 1e-5);
  });

  test('the back ends agree to 1e-4 of the size, and each repeats bit for bit', async () => {
    const shapes = [];
    for (const backend of ['cpu', 'webgpu']) {
      const [first, second] = [await run(COARSE_CROSS, { backend }), await run(COARSE_CROSS, { backend })];
      expect(second.meshes[0].points).toEqual(first.meshes[0].points);
      shapes.push(first.drop);
    }
    expectNear(shapes[0].apexHeight, shapes[1].apexHeight, 3e-5);
    expectNear(reach(shapes[0]), reach(shapes[1]), 3e-5);
  });

  test.each([
    ['in metres', 1e-4, 0],
    ['thousands of radii from the origin', 1, 2000],
  ])('a scene %s gives the same shape', async (_, scale, shift) => {
    const patches = [stripe('x', shift, 0.1 * scale, 120), stripe('y', -shift, 0.1 * scale, 120)];
    const drops = [{ center: [shift, -shift], radius: 0.3 * scale }];
    const { drop } = await run({
      substrate: { angle: 45, patches },
      drops,
      ...timed(0.002 * scale ** 2, 0.03 * scale ** 2),
    });
    const plain = (await run(COARSE_CROSS)).drop;
    expectNear(drop.apexHeight / scale, plain.apexHeight, 3e-5);
    expectNear((reach(drop) - shift) / scale, reach(plain), 3e-4);
  });

  test.each([
    ['a plain wall', onPlainWall(3, 130)],
    ['the cross', CROSS],
  ])('on %s the energy never rises by more than a thousandth', async (_, scene) => {
    const energies = [];
    await run(
      { ...scene, ...timed(0.001, 0.08, 'wedge') },
      { onStep: (simulation) => energies.push(simulation.summary().energy) },
    );
    expect(energies.at(-1)).toBeLessThan(0.97 * energies[0]);
    for (const [i, energy] of energies.entries())
      expect(energy).toBeLessThan(1.001 * Math.min(...energies.slice(0, i + 1)));
  });
});

describe('equilibrium at a given time step', () => {
  const fixed = (angle, wall, dimension = 3) => onPlainWall(dimension, angle, { method: { timeStep: 0.0002, wall } });

  test.each([40, 150])('the wedge keeps an angle of %i°, where the classic wall misses it', async (angle) => {
    const exact = cap(hemisphereVolume(0.3, 2), angle, 2);
    const [wedge, classic] = [await run(fixed(angle, 'wedge', 2)), await run(fixed(angle, 'classic', 2))];
    expectCap(wedge.drop, exact, 0.001);
    for (const measured of anglesOf(wedge.drop)) expectNear(measured, angle, 1);
    expect(wedge.warnings).toEqual([]);
    expect(classic.errorEstimate).toBeGreaterThan(Math.abs(classic.drop.wettedArea / 2 - exact.baseRadius) / 0.3 / 2);
    expect(classic.warnings.join()).toContain('method.timeStep');
  });

  test('acceleration finds the basin of plain stepping in a fifth of its steps', async () => {
    const patches = [-0.45, -0.25, 0.2, 0.4].map((center) => stripe('x', center, 0.06, 100));
    const scene = { ...fixed(50, 'wedge', 2), substrate: { angle: 50, patches }, method: { timeStep: 0.0001 } };
    const [quick, plain] = [await run(scene), await run(scene, { plain: true })];
    expect([quick.status, quick.stable]).toEqual(['equilibrium', true]);
    for (const [i, [x]] of plain.drop.contactPoints.entries()) expectNear(quick.drop.contactPoints[i][0], x, 0.001);
    expect(quick.steps).toBeLessThanOrEqual(plain.steps / 5);
  });
});

test.each([
  [
    'splitting',
    { substrate: { angle: 40, patches: [stripe('x', 0, 0.3, 150)] }, drops: [{ center: [0, 0], radius: 0.25 }] },
  ],
  ['accelerated steps', onPlainWall(2, 60, { method: { timeStep: 0.001 } })],
])('a run resumed at every seventh step of %s ends with the same bits', async (_, scene) => {
  let simulation = await Simulation.create(scene, { backend: 'cpu' });
  while (!simulation.done) {
    for (let i = 0; i < 7; i++) await simulation.step();
    const checkpoint = JSON.parse(JSON.stringify(simulation.checkpoint()));
    await simulation.dispose();
    simulation = await Simulation.create(scene, { backend: 'cpu', checkpoint });
  }
  expect(simulation.summary().drops).toEqual((await run(scene)).drops);
  await simulation.dispose();
});
