import { expect, test } from 'vitest';
import { baseRadiusOf, disc, expectNear, kindsOf, run } from '../solve/run.js';
import { inAir, integral, lossAt, RADIANS, shielding } from './scenes.js';

const hemispheres = (...drops) => ({ substrate: { angle: 90 }, drops });

test.each([
  ['a hemisphere', hemispheres({ radius: 50 }), 0.01],
  ['a hemisphere', hemispheres({ radius: 50 }), 0.003],
  ['a free sphere', { drops: [{ shape: 'sphere', center: [0, 0, 0], radius: 50 }] }, 0.01],
])('the square of the radius of %s falls at a steady rate, to nothing (%#)', async (_, scene, tolerance) => {
  const summary = await run(inAir(0.4, { ...scene, method: { tolerance } }));
  const life = 50 ** 2 / (2 * lossAt(0.4));
  expect(summary).toMatchObject({ status: 'vanished', uncertain: false, events: [{ elapsed: summary.elapsed }] });
  expect(summary.errorEstimate).toBeLessThan(tolerance);
  expectNear(summary.elapsed, life, summary.errorEstimate * life);
});

test('a growing hemisphere has the rate, the flux and the velocity of its radius, in each stage', async () => {
  const summary = await run(inAir(1.2, { ...hemispheres({ radius: 50 }), stages: [{}, { duration: '0.5 min' }] }));
  expect(summary.stages.map(({ status, elapsed }) => [status, elapsed])).toEqual([
    ['equilibrium', 0],
    ['finished', 30],
  ]);
  for (const { elapsed, volumeRate, drops } of summary.stages) {
    const radius = Math.sqrt(50 ** 2 - 2 * lossAt(1.2) * elapsed);
    const speed = -lossAt(1.2) / radius;
    expectNear(baseRadiusOf(drops[0]) / radius, 1, 0.003);
    expectNear(volumeRate / (2 * Math.PI * radius ** 2 * speed), 1, 0.005);
    expectNear(drops[0].velocity[2] / ((3 / 8) * speed), 1, 0.01);
  }
  const { flux } = summary.meshes[0];
  const mean = flux.reduce((sum, value) => sum + value) / flux.length;
  expectNear((mean * baseRadiusOf(summary.drop)) / lossAt(1.2), 1, 0.01);
  for (const each of flux) expectNear((each * baseRadiusOf(summary.drop)) / lossAt(1.2), 1, 0.05);
});

test('two growing hemispheres shield each other until they touch, and the clock lands there', async () => {
  const meeting = integral((radius) => radius / (-lossAt(1.5) * shielding(radius, 100)), 20, 50);
  const scene = hemispheres({ radius: 20 }, { center: [100, 0], radius: 20 });
  const summary = await run(inAir(1.5, { ...scene, duration: 1.2 * meeting }));
  expect(kindsOf(summary)).toEqual(['merge']);
  expectNear(summary.events[0].elapsed, meeting, 0.01 * meeting);
});

test("a drop that its pad holds to the end dries at Popov's rate", async () => {
  // Popov (2005): the rate is π·R·loss·f(θ).
  const f = (angle) =>
    Math.tan(angle / 2) +
    4 *
      integral(
        (t) => ((1 + Math.cosh(2 * angle * t)) / Math.sinh(2 * Math.PI * t)) * Math.tanh((Math.PI - angle) * t),
        0,
        8,
        400,
      );
  const life = integral((angle) => 50 ** 2 / ((1 + Math.cos(angle)) ** 2 * lossAt(0) * f(angle)), 0, 70 * RADIANS, 100);
  const substrate = { angle: 120, patches: [disc(50, { advancing: 20, receding: 0 })] };
  const { status, elapsed } = await run(inAir(0, { substrate, drops: [{ radius: 50, angle: 70 }] }));
  expect(status).toBe('vanished');
  expectNear(elapsed, life, 0.01 * life);
});

test('friction too slight to matter leaves a lifetime as it is', async () => {
  const { elapsed } = await run(inAir(0.4, { ...hemispheres({ radius: 50 }), contactLine: { friction: '10 mPa s' } }));
  expectNear(elapsed / (50 ** 2 / (2 * lossAt(0.4))), 1, 0.005);
});

test("a stage's volume is reached in spite of the vapour, and the run's duration cuts a stage short", async () => {
  const stages = [{ volume: 5e5, duration: 1 }, { duration: 10 }, { duration: 1 }];
  const summary = await run(inAir(0.4, { ...hemispheres({ radius: 50 }), stages, duration: 3 }));
  expect(summary.stages.map(({ elapsed }) => elapsed)).toEqual([1, 3]);
  expectNear(summary.stages[0].drops[0].volume / 5e5, 1, 1e-9);
  expectNear(baseRadiusOf(summary.drop), Math.sqrt(((1.5 * 5e5) / Math.PI) ** (2 / 3) - 4 * lossAt(0.4)), 0.2);
});
