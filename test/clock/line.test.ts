import { expect, test } from 'vitest';
import { baseRadiusOf, expectNear, kindsOf, run } from '../solve/run.js';
import { baseOf, RADIANS, SPEED, timeBetween, withFriction } from './scenes.js';

const byFriction = (young) => (angle) => SPEED * (Math.cos(young * RADIANS) - Math.cos(angle));
const byViscosity = (young) => (angle) => (SPEED * (angle ** 3 - (young * RADIANS) ** 3)) / (9 * 7);
const VISCOUS = { viscosity: '100 mPa s', logRatio: 7 };

test.each([
  [3, 120, 40, 60, byFriction, undefined, 0.01],
  [3, 120, 40, 60, byFriction, undefined, 0.001],
  [2, 50, 130, 110, byFriction, undefined, 0.01],
  [3, 70, 10, 20, byViscosity, VISCOUS, 0.01],
  [2, 40, 100, 80, byViscosity, VISCOUS, 0.001],
])(
  'in %dD a cap of %d° on a wall of %d° passes %d° when its law says (%#)',
  async (dimension, from, young, passed, law, contactLine, tolerance) => {
    const duration = timeBetween(from * RADIANS, passed * RADIANS, law(young), 1, dimension);
    const scene = {
      dimension,
      substrate: { angle: young },
      drops: [{ volume: 1, angle: from }],
      method: { tolerance },
    };
    const { drop, status, elapsed, errorEstimate } = await run(
      withFriction({ ...scene, duration, ...(contactLine && { contactLine }) }),
    );
    expect([status, elapsed]).toEqual(['finished', duration]);
    expect(errorEstimate).toBeLessThan(tolerance);
    expectNear(baseRadiusOf(drop), baseOf(1, passed * RADIANS, dimension), errorEstimate);
  },
);

test('a line stays while its angle lies in the interval, and else moves from the end that it has passed', async () => {
  const substrate = { angle: { advancing: 100, receding: 60 } };
  const held = await run(withFriction({ substrate, drops: [{ radius: 1, angle: 70 }], duration: '1 h' }));
  expectNear(baseRadiusOf(held.drop), 1, 1e-3);
  const duration = timeBetween(30 * RADIANS, 50 * RADIANS, byFriction(60), 1, 3);
  const receded = await run(withFriction({ substrate, drops: [{ volume: 1, angle: 30 }], duration }));
  expectNear(baseRadiusOf(receded.drop), baseOf(1, 50 * RADIANS, 3), 0.005);
});

test('a drop slides at the speed at which hysteresis and friction carry its weight', async () => {
  const scene = withFriction({
    dimension: 2,
    substrate: { angle: { advancing: 100, receding: 80 } },
    drops: [{ volume: 0.8 }],
    gravity: { capillaryLength: 1, tilt: 45 },
  });
  const speed = (SPEED * (0.8 * Math.sin(45 * RADIANS) - 2 * Math.cos(80 * RADIANS))) / 2;
  const timed = await run({ ...scene, duration: '30 ms' });
  expect(timed.status).toBe('finished');
  expectNear(timed.drop.velocity[0], speed, 0.005 * speed);
  const endless = await run(scene);
  expect(endless).toMatchObject({ status: 'not-converged', sliding: true });
  expectNear(endless.drop.velocity[0], speed, 0.01 * speed);
});

test('an electrode pulls a slug between plates against the friction of four lines', async () => {
  const pull = (8.8541878e-12 * 3 * 40 ** 2) / (2 * 0.072 * 1e-6);
  const { stages } = await run(
    withFriction({
      dimension: 2,
      substrate: {
        angle: 100,
        dielectric: { thickness: '1 um', permittivity: 3 },
        patches: [{ name: 'right', shape: 'rectangle', center: [5], size: [10], angle: 100 }],
      },
      cover: { gap: 0.1, angle: 100 },
      drops: [{ shape: 'column', volume: 0.1 }],
      stages: [{}, { voltages: { right: 40 }, duration: '4 ms' }],
    }),
  );
  expect(stages.map(({ status }) => status)).toEqual(['equilibrium', 'finished']);
  expectNear(stages[1].elapsed - stages[0].elapsed, 0.004, 1e-12);
  expectNear(stages[1].drops[0].velocity[0], (SPEED * pull) / 4, (0.01 * (SPEED * pull)) / 4);
  expectNear(stages[1].drops[0].centroid[0], 0.001 * SPEED * pull, 0.01);
});

test('drops that are filled at a steady rate merge when they touch', async () => {
  // Half discs of radius 1, 3 apart, touch at 2.25 times their volume.
  const drops = [{ radius: 1 }, { center: [3], radius: 1 }];
  const stages = [{ volume: 3 * Math.PI, duration: '100 s' }];
  const summary = await run(withFriction({ dimension: 2, substrate: { angle: 90 }, drops, stages }));
  expect(kindsOf(summary)).toEqual(['merge']);
  expectNear(summary.events[0].elapsed, 62.5, 0.6);
  expectNear(summary.drop.volume, 3 * Math.PI, 1e-9);
  // The centroid of a half disc lies 4R/3π above the wall.
  const rising = ((4 / (3 * Math.PI)) * (Math.PI / 50)) / (Math.PI * Math.sqrt(6));
  expectNear(summary.drop.velocity[1], rising, 0.01 * rising);
});

test('a cover that closes at a steady rate feels the friction of the lines that it drives', async () => {
  // The slab's ends move at V·ḣ/2h², which takes cos θ that far below 0. The Laplace pressure is then −2 cos θ/h.
  const { drop } = await run(
    withFriction({
      dimension: 2,
      substrate: { angle: 90 },
      cover: { gap: 0.2, angle: 90 },
      drops: [{ shape: 'column', volume: 0.4 }],
      stages: [{ gap: 0.1, duration: '50 ms' }],
    }),
  );
  const pressure = (2 * ((0.4 * 2) / (2 * 0.1 ** 2))) / SPEED / 0.1;
  expectNear(drop.pressure, pressure, 0.03 * pressure);
  expectNear(drop.velocity[1], -1, 0.01);
});

test('a line that races is warned of, and one that creeps is not', async () => {
  const from = (angle) =>
    run(
      withFriction({
        contactLine: VISCOUS,
        dimension: 2,
        substrate: { angle: 30 },
        drops: [{ volume: 1, angle }],
        duration: 1,
      }),
    );
  expect((await from(120)).warnings).toEqual([expect.stringContaining('capillary number')]);
  expect((await from(35)).warnings).toEqual([]);
});
