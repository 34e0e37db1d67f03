import { describe, expect, test } from 'vitest';
import { cap, heavyDrop, hemisphereVolume, pinnedCap } from '../../bench/references/closed-forms.js';
import {
  anglesOf,
  baseRadiusOf,
  CROSS,
  contactOf,
  disc,
  expectCap,
  expectNear,
  onPlainWall,
  run,
  stripe,
} from './run.js';

const VOLUME = hemisphereVolume(0.3);

describe('on a plain wall', () => {
  test.each([3, 2].flatMap((dimension) => [5, 30, 90, 120, 175].map((angle) => [dimension, angle])))(
    'a %iD drop at %i° is a cap, with that angle through the liquid',
    async (dimension, angle) => {
      const exact = cap(hemisphereVolume(0.3, dimension), angle, dimension);
      const { drop, status, stable, energy, errorEstimate } = await run(onPlainWall(dimension, angle));
      expect([status, stable]).toEqual(['equilibrium', true]);
      expect(errorEstimate).toBeLessThanOrEqual(0.01);
      expectCap(drop, exact, 0.001);
      expectNear(drop.pressure / exact.pressure, 1, 0.002);
      expectNear(energy / exact.energy, 1, 0.001);
      for (const measured of anglesOf(drop)) expectNear(measured, angle, 1);
    },
  );

  test('a very small drop does not vanish, even under a time step meant for a large one', async () => {
    const drops = [{ center: [0, 0], radius: 3e-7 }];
    for (const method of [{}, { timeStep: 0.001 }]) {
      const { drop } = await run({ substrate: { angle: 70 }, drops, method });
      expectCap(drop, cap(hemisphereVolume(3e-7), 70), 1e-8);
    }
  });

  test('a heavy drop solves the Young–Laplace equation', async () => {
    const { drop } = await run(onPlainWall(3, 140, { gravity: { capillaryLength: 0.15 } }));
    const exact = heavyDrop(VOLUME, 140, 0.15);
    expectCap(drop, exact, 0.001);
    expectNear(drop.pressure / exact.pressure, 1, 0.002);
  });

  test('a wall of 0° has no equilibrium, and the run says so', async () => {
    const { status, reason } = await run(onPlainWall(2, 0));
    expect(status).toBe('not-converged');
    expect(reason).toBeTruthy();
  });
});

describe('on a pattern', () => {
  test('the cross matches Surface Evolver, and is a saddle', async () => {
    const { drop, energy, stable, warnings } = await run(CROSS);
    expectNear(energy, 0.43987, 0.001);
    expectNear(drop.apexHeight, 0.21237, 0.001);
    expectNear(Math.max(...contactOf(drop).map(([x, y]) => (x + y) / Math.SQRT2)), 0.44683, 0.001);
    expect(stable).toBe(false);
    expect(warnings.join()).toContain('saddle');
  });

  test.each([0.01, 0.001])(
    'a pinned cap is within the tolerance %f, and within twice its own estimate',
    async (tolerance) => {
      const substrate = { angle: 140, patches: [disc(0.26, 30)] };
      const { drop, errorEstimate } = await run({ substrate, drops: CROSS.drops, method: { tolerance } });
      const exact = pinnedCap(VOLUME, 0.26);
      expect(errorEstimate).toBeLessThanOrEqual(tolerance);
      expectCap(drop, exact, 0.3 * Math.min(tolerance, 2 * errorEstimate));
      for (const measured of anglesOf(drop)) expectNear(measured, exact.angle, 1);
    },
  );

  const ring = (dimension, width) => ({
    angle: 50,
    patches:
      dimension === 3
        ? [disc(0.3 + width, 120), disc(0.3, 50)]
        : [stripe('x', 0, 0.6 + 2 * width, 120), stripe('x', 0, 0.6, 50)],
  });

  test.each([
    [3, 0.1],
    [3, 0.01],
    [2, 0.01],
  ])(
    'in %iD a ring %f wide holds an advancing line up to its angle, and never a receding one',
    async (dimension, width) => {
      const pinnedAt = (angle) =>
        ((angle > 120 ? 0.3 + width : 0.3) / cap(1, angle, dimension).baseRadius) ** dimension;
      const volume = [60, 117, 123, 117, 40].map(pinnedAt);
      const drops = [{ center: dimension === 3 ? [0, 0] : [0], volume: volume[0], angle: 60 }];
      const { stages } = await run({ dimension, substrate: ring(dimension, width), drops, ramp: { volume } });
      const expected = volume.map((v, i) => (i < 2 ? 0.3 : cap(v, 50, dimension).baseRadius));
      for (const [i, stage] of stages.entries()) expectNear(baseRadiusOf(stage.drops[0]), expected[i], 0.003);
      expect(stages).toHaveLength(5);
    },
  );

  test('a line that advances over a ring stays on it until within the tolerance of its far edge', async () => {
    const volume = (0.392 / cap(1, 120).baseRadius) ** 3;
    const scene = {
      substrate: ring(3, 0.1),
      drops: [{ center: [0, 0], volume: 0.09 }],
      ramp: { volume: [0.09, volume] },
    };
    expectNear(baseRadiusOf((await run(scene)).drop), 0.392, 0.001);
  });

  test('a drop runs down a fading gradient until the wall is plain', async () => {
    const { drop, status } = await run(onPlainWall(3, '90 - 40*tanh(2*x)'));
    expect(status).toBe('equilibrium');
    expectCap(drop, cap(VOLUME, 50), 0.001);
  });

  test('a drop climbs a gradient of wettability to its best place', async () => {
    const { drop, stable } = await run({ ...onPlainWall(3, '100 - 50*exp(-(x - 0.8)^2)') });
    expect(stable).toBe(true);
    expectNear(drop.centroid[0], 0.8, 0.003);
  });
});

describe('saddles', () => {
  const astride = (x) => ({
    substrate: { angle: 60, patches: [stripe('x', 0, 0.1, 70)] },
    drops: [{ center: [x, 0], radius: 0.3 }],
  });

  test('a drop centred on a hydrophobic stripe rests there, unstably', async () => {
    const { drop, stable } = await run(astride(0));
    expect(stable).toBe(false);
    expectNear(drop.centroid[0], 0, 1e-4);
  });

  test.each([
    ['with stop: minimum', { ...astride(0), stop: 'minimum' }],
    ['from a start just off centre', astride(0.01)],
  ])('%s it ends as a cap beside the stripe', async (_, scene) => {
    const { drop, stable } = await run(scene);
    expect(stable).toBe(true);
    expectCap(drop, cap(VOLUME, 60), 0.001);
    expect(Math.abs(drop.centroid[0])).toBeGreaterThan(0.42);
  });

  test('a drop along a hydrophilic stripe is neutral, which counts as stable', async () => {
    const scene = {
      substrate: { angle: 110, patches: [stripe('y', 0, 0.3, 50)] },
      drops: [{ center: [0, 0.02], radius: 0.2 }],
    };
    expect((await run(scene)).stable).toBe(true);
  });
});

describe('on a slope', () => {
  const gravity = { capillaryLength: 0.3, tilt: 30 };

  test("a pad's pull on the contact line carries the drop's weight", async () => {
    const { drop, status } = await run({
      substrate: { angle: 150, patches: [disc(0.3, 30)] },
      drops: CROSS.drops,
      gravity,
    });
    const [line] = drop.contactLines;
    const pull = line.reduce((sum, [, y, angle], i) => {
      const next = line[(i + 1) % line.length];
      return sum - Math.cos(((angle + next[2]) * Math.PI) / 360) * (next[1] - y);
    }, 0);
    expect(status).toBe('equilibrium');
    expectNear(pull, VOLUME / 0.09 / 2, 0.005);
  });

  test.each([
    ['a plain wall', { angle: 70 }],
    ['a stripe that runs downhill', { angle: 120, patches: [stripe('y', 0, 0.5, 60)] }],
    ['a weak pad', { angle: 92, patches: [disc(0.3, 88)] }],
    ['a weak pattern without end', { angle: '90 + sin(x)' }],
  ])('a drop on %s slides', async (_, substrate) => {
    const { status, sliding, reason } = await run({ substrate, drops: CROSS.drops, gravity });
    expect([status, sliding]).toEqual(['not-converged', true]);
    expect(reason).toContain('sliding');
  });
});
