import { expect, test } from 'vitest';
import { Simulation } from '../../src/node.js';
import { amountOf } from '../../src/scene/units.js';
import { baseRadiusOf, expectNear } from '../solve/run.js';
import { inAir, lossAt, withFriction } from './scenes.js';

const DROP = { substrate: { angle: 90 }, drops: [{ radius: 50 }] };
const create = (scene, options = {}) => Simulation.create(scene, { backend: 'cpu', threads: 1, ...options });
const resultOf = (simulation) => ({ ...simulation.summary(), seconds: 0, meshes: simulation.meshes(0) });

test.each([
  [
    'dew that merges',
    inAir(1.5, {
      ...DROP,
      drops: [{ radius: 20 }, { center: [50, 0], radius: 24 }],
      stages: [{ duration: 0.2 }, {}, { duration: 1 }],
    }),
  ],
  [
    'a line with friction on a wall that tilts',
    withFriction({
      dimension: 2,
      substrate: { angle: 60 },
      drops: [{ radius: 1 }],
      gravity: { capillaryLength: 2 },
      stages: [{}, { tilt: 5, duration: '10 ms' }],
    }),
  ],
])('%s resumes to the same bits after every step', async (_, scene) => {
  const unbroken = await create(scene);
  await unbroken.run();
  let resumed = await create(scene);
  while (!resumed.done) {
    await resumed.step();
    const checkpoint = JSON.parse(JSON.stringify(resumed.checkpoint()));
    await resumed.dispose();
    resumed = await create(scene, { checkpoint });
  }
  expect(unbroken.summary().status).toBe('finished');
  expect(resultOf(resumed)).toEqual(resultOf(unbroken));
  await Promise.all([unbroken.dispose(), resumed.dispose()]);
});

test('the humidity and the duration can change while it runs, and a checkpoint keeps them', async () => {
  const scene = inAir(0.4, { ...DROP, duration: '1 min' });
  const first = await create(scene);
  let progress = first.progress();
  for (let last = 0; progress.elapsed < 1; last = progress.elapsed) {
    progress = await first.step();
    expect(progress.elapsed).toBeGreaterThanOrEqual(last);
  }
  await first.change({ vapour: { humidity: '160%' }, duration: 2 * progress.elapsed });
  const second = await create(scene, { checkpoint: first.checkpoint() });
  const { status, drops, volumeRate } = await second.run();
  expect(status).toBe('finished');
  expectNear(baseRadiusOf(drops[0]), 50, 0.15);
  expectNear(volumeRate / (2 * Math.PI * 50 * lossAt(0.4)), 1, 0.005);
  await second.change({ vapour: { humidity: 0.4 }, duration: '1 h' });
  expectNear((await second.run()).elapsed - 2 * progress.elapsed, 50 ** 2 / (2 * lossAt(0.4)), 0.05);
  await Promise.all([first.dispose(), second.dispose()]);
});

test.each([
  [{ ...DROP, duration: '1 s' }, /^duration: needs vapour or contactLine/],
  [{ ...DROP, stages: [{}, { duration: 1 }] }, /^stages\[1\]\.duration: needs vapour or contactLine/],
  [inAir(0, { ...DROP, duration: 1, stop: { time: 1 } }), /^duration: .*stop\.time/],
  [inAir(0, { ...DROP, duration: '-1 s' }), /^duration: must be 0 or more/],
  [inAir(0, { ...DROP, duration: '1 um' }), /^duration: .*not a unit/],
  [inAir(0, { ...DROP, dimension: 2 }), /^vapour: needs 3D/],
  [inAir(0, { ...DROP, cover: { gap: 200, angle: 90 } }), /^vapour: .*cover/],
  [inAir(0, { ...DROP, liquid: { surfaceTension: '72 mN/m' } }), /^vapour: needs liquid\.density/],
  [inAir(0, { ...DROP, limit: { vary: 'tilt', to: 90 } }), /^vapour: cannot go with limit/],
  [inAir(-0.1, DROP), /^vapour\.humidity: must be 0 or more/],
  [inAir(40, DROP), /^vapour\.humidity: .*For 40%, write 0\.4 /],
  [inAir(1.2, DROP), /^duration: is missing/],
  [withFriction({ ...DROP, contactLine: { friction: '1 Pa s', viscosity: '1 Pa s' } }), /^contactLine: has two laws/],
  [withFriction({ ...DROP, contactLine: { friction: 0.1 } }), /^contactLine\.friction: needs a unit/],
  [withFriction({ ...DROP, liquid: undefined }), /^contactLine: needs liquid\.surfaceTension/],
  [withFriction({ ...DROP, method: { timeStep: 1 } }), /^contactLine: cannot go with method\.timeStep/],
])('a scene that gives no clock is refused by its key (%#)', async (scene, message) => {
  await expect(create(scene)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
});

test('times in hours, minutes and seconds compare, as a sweep needs', () => {
  expect(amountOf('1.5 h', amountOf('1 min'))).toEqual({ amount: 90, unit: 'min' });
  expect(amountOf('250 ms', amountOf('1 s'))).toEqual({ amount: 0.25, unit: 's' });
});
