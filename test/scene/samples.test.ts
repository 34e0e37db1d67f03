// Files of each released format, which every later version must still read. Add samples; never change them.

import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { filesIn, loadScene, nodeDecoders } from '../../src/io/read/scene-file.js';
import { Simulation } from '../../src/node.js';
import { setUp } from '../../src/scene/setup.js';

const samples = fileURLToPath(new URL('samples/', import.meta.url));

test('a scene of format 1 keeps its meaning', async () => {
  const { problem } = await setUp(await loadScene(`${samples}scene-v1.json`), nodeDecoders);
  expect(problem).toMatchObject({
    drops: [{ center: [0, 0, 0], radius: 100 }, { center: [1000, 0, 200] }, { center: [1300, 0, 200] }],
    conserve: 'total',
    timeStep: 50,
    wall: 'classic',
    tolerance: 0.02,
    stop: 'minimum',
    gravity: { capillaryLength: expect.closeTo(3000, 6), tilt: 15 },
    ramp: [2e6, 4e6],
  });
  const places = [
    [0, 600],
    [-270, 30],
    [119, 0],
    [300, 45],
    [10, -290],
    [0, 650],
  ];
  const angles = places.map(
    ([x, y]) => (Math.acos(problem.solid.flatWall.mean.cosineAt(x, y) ?? Number.NaN) * 180) / Math.PI,
  );
  expect(angles.map(Math.round)).toEqual([10, 20, 30, 40, 50, 90]);
});

test.each([
  [2, Math.PI / 2, Math.PI],
  [3, (2 * Math.PI) / 3, 2 * Math.PI],
] as const)('a %dD state of format 1 is still half a ball of radius 1 mm', async (dimension, volume, area) => {
  const drops = [{ shape: 'result' as const, file: `state-${dimension}d-v1.json` }];
  const scene = { dimension, unit: 'mm' as const, substrate: { angle: 90 }, drops };
  const simulation = await Simulation.create(scene, { loadFile: filesIn(samples) });
  await simulation.dispose();
  const [drop] = simulation.summary().drops;
  expect([drop.volume, drop.area, drop.apexHeight]).toEqual([volume, area, 1].map((value) => expect.closeTo(value, 2)));
});
