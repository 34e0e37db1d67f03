import { expect, test } from 'vitest';
import { Simulation } from '../../src/node.js';
import { gds } from './layout-files.js';

const { PI, sin, cos, tan, sqrt } = Math;

const files = {
  pits: gds.library({ top: [gds.array('pit', 1000, 60)], pit: [gds.box(0, 0, 30, 30)] }),
  map: Buffer.from('0;0,4;0\n0,3;-0,5;0,2\n0,1;0,4;0'),
};
const options = { backend: 'cpu', threads: 1, loadFile: (name) => files[name] };

test('a drop in a funnel that is cut by a round prism rests as a spherical cap at its angle', async () => {
  const [slope, angle, reach] = [(50 * PI) / 180, (75 * PI) / 180, 0.8];
  const [depth, opening] = [(reach - 0.5) * tan(slope), angle - slope];
  const [radius, rise] = [reach / sin(opening), (reach * (1 - cos(opening))) / sin(opening)];
  const volume = (PI * depth * (reach ** 2 + 0.5 * reach + 0.25)) / 3 + PI * rise * rise * (radius - rise / 3);
  const file = `data:,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="0.5"/></svg>')}`;
  const scene = {
    substrate: { angle: 110 },
    solids: [{ shape: 'prism', file, scale: 1, bottom: -0.6, top: 0, slope: 50, cut: true, angle: 75 }],
    drops: [{ shape: 'sphere', center: [1.02, 1, -0.9], radius: 0.95 }],
    stages: [{ volume }],
  };
  const simulation = await Simulation.create(scene, options);
  const { status, drops } = await simulation.run();
  await simulation.dispose();
  expect(status).toBe('equilibrium');
  expect(drops[0].pressure * radius).toBeCloseTo(2, 1);
  expect(drops[0].wettedArea / (PI * (0.25 + (reach + 0.5) * sqrt(depth ** 2 + 0.09)))).toBeCloseTo(1, 2);
});

test('a run in the pits of a large mask, cut from a height map, goes on from a checkpoint with the same bits', async () => {
  const scene = {
    unit: 'um',
    substrate: { angle: 80, heightMap: { file: 'map', size: [200, 200], center: [315, 315] } },
    solids: [{ shape: 'prism', file: 'pits', bottom: -8, top: 2, slope: 65, cut: true, angle: 60 }],
    drops: [{ shape: 'sphere', center: [317, 315, -3], radius: 12 }],
  };
  const flush = { ...scene, solids: [{ ...scene.solids[0], top: 0 }] };
  await expect(Simulation.create(flush, options)).rejects.toThrow(/too wide .* Keep its bottom and top outside/);
  const first = await Simulation.create(scene, options);
  for (let k = 0; k < 3; k++) await first.step();
  const second = await Simulation.create(scene, { ...options, checkpoint: first.checkpoint() });
  for (let k = 0; k < 3; k++) for (const each of [first, second]) await each.step();
  expect(second.state()).toEqual(first.state());
  await expect(first.change({ substrate: { angle: 70, heightMap: { file: 'map', size: [9, 9] } } })).rejects.toThrow(
    /heightMap: cannot change under the liquid/,
  );
  await first.change({ substrate: { angle: 70 } });
  expect(first.problem.solid.wallHeightAt(315, 315)).toBeCloseTo(-0.5, 12);
  await Promise.all([first.dispose(), second.dispose()]);
});
