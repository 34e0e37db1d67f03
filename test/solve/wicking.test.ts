import { expect, test } from 'vitest';
import { threadOf, whyDrained } from '../../src/solve/wicking.js';
import { started } from '../solid/samples.js';
import { run } from './run.js';

const drops = [{ shape: 'sphere', center: [0, 0.1, 0], radius: 0.3 }];
const step = (angle: number, length: number, more = {}) => ({
  substrate: { angle },
  solids: [{ shape: 'box', name: 'step', center: [-0.5, 0, 0.5], size: [1, length, 1], angle, ...more }],
  drops,
});
const ridge = (angle: number) => step(angle, 2, { repeat: { pitch: [5, 2] } });
const post = { shape: 'cylinder', center: [-3, 0, 0.5], radius: 3, length: 1, angle: 35 };
const dams = [-9, 9].map((y) => ({ shape: 'box', center: [0, y + 0.3, 0.5], size: [1.5, 0.5, 1.4], angle: 90 }));

// A right corner wicks below 45°.
test.each<[string, object, boolean, boolean]>([
  ['a long step', step(35, 40), true, false],
  ['a wide post', { substrate: { angle: 35 }, solids: [post], drops }, true, false],
  ['one of an endless row of steps', step(35, 2, { repeat: { pitch: [5, 3] } }), true, false],
  ['an endless ridge between dams', { ...ridge(35), solids: [...ridge(35).solids, ...dams] }, true, false],
  ['an endless ridge at 44°', ridge(44), true, true],
  ['an endless ridge at 46°', ridge(46), false, false],
])('at the foot of %s, wicking is told from draining', async (_, scene, wicks, drains) => {
  const { bodies, problem } = await started(scene);
  expect([threadOf(bodies[0], problem) !== null, whyDrained(bodies[0], problem) !== null]).toEqual([wicks, drains]);
});

test('a run along an endless corner ends at once, and names it', async () => {
  const { status, reason, sharpSteps } = await run(ridge(35));
  expect([status, sharpSteps]).toEqual(['not-converged', 1]);
  expect(reason).toMatch(/wicks along the corner of (wall and step|step and wall).*Concus and Finn.*no end/);
});
