import { expect, test } from 'vitest';
import { Simulation } from '../../src/node.js';

const CUBE = {
  points: Float64Array.from({ length: 24 }, (_, i) => (Math.floor(i / 3) >> (i % 3)) & 1),
  triangles: Uint32Array.from('023031457476015054137175326367204246', Number),
};

test.each([
  ['on a wall', { substrate: { angle: 60 } }],
  ['in free space', {}],
])('a unit cube %s starts as high as it is wide', async (_, ground) => {
  const scene = { ...ground, drops: [{ shape: 'mesh' as const, file: 'cube' }], stop: { time: 0 } };
  const simulation = await Simulation.create(scene, { backend: 'cpu', loadFile: () => CUBE });
  const [{ apexHeight, centroid, volume }] = simulation.summary().drops;
  await simulation.dispose();
  expect(volume).toBeCloseTo(1, 10);
  expect(Math.abs(apexHeight - 1)).toBeLessThan(0.01);
  expect(centroid[2]).toBeCloseTo(0.5, 2);
});
