import { describe, expect, test } from 'vitest';
import { cap, pinnedCap } from '../../bench/references/closed-forms.js';
import { Simulation } from '../../src/node.js';
import { disc, expectCap, expectNear, run, stripe } from './run.js';

const cosine = (degrees) => Math.cos((degrees * Math.PI) / 180);
const sticky = (advancing, receding) => ({ angle: { advancing, receding } });

test.each([2, 3])(
  'in %iD a goniometer reads the advancing angle, holds, and reads the receding one',
  async (dimension) => {
    const drops = [{ volume: 0.1, angle: 80 }];
    const { stages } = await run({
      dimension,
      substrate: sticky(105, 55),
      drops,
      ramp: { volume: [0.1, 0.6, 0.4, 0.04] },
    });
    const wide = cap(0.6, 105, dimension);
    const exact = [cap(0.1, 80, dimension), wide, pinnedCap(0.4, wide.baseRadius, dimension), cap(0.04, 55, dimension)];
    expect(stages).toHaveLength(4);
    for (const [i, { drops }] of stages.entries()) expectCap(drops[0], exact[i], 0.001);
  },
);

test('the wall carries the weight of a drop that hysteresis holds on a slope', async () => {
  const gravity = { capillaryLength: 1, tilt: 30 };
  const { status, forces } = await run({ substrate: sticky(105, 75), drops: [{ volume: 0.5 }], gravity });
  expect(status).toBe('equilibrium');
  for (const [c, weight] of [0.25, 0, -0.5 * cosine(30)].entries()) expectNear(forces.wall[c], weight, 1e-3);
});

test('a ramp goes on where a held line lets go late in one of its steps', async () => {
  // The first step of the ramp takes the angle only just below the receding one.
  const { status, drop } = await run({
    dimension: 2,
    substrate: sticky(100, 40),
    drops: [{ volume: 0.5, angle: 45 }],
    ramp: { volume: [0.1] },
  });
  expect(status).toBe('equilibrium');
  expectCap(drop, cap(0.1, 40, 2), 0.001);
});

test('a line that crosses an edge has the angle of each side up to 2% of the size from it', async () => {
  const substrate = { ...sticky(135, 120), patches: [stripe('x', 0, 0.5, { advancing: 60, receding: 50 })] };
  const { drop } = await run({ substrate, drops: [{ radius: 1 }] });
  const clear = drop.contactLines[0].filter(([x]) => Math.abs(Math.abs(x) - 0.25) > 0.02);
  const excess = clear.map(([x, , angle]) =>
    Math.abs(x) < 0.25 ? Math.abs(angle - 55) - 5 : Math.abs(angle - 127.5) - 7.5,
  );
  expect(excess.length).toBeGreaterThan(50);
  expect(Math.max(...excess)).toBeLessThan(4);
});

describe('a limit', () => {
  const tilted = (to) => ({
    dimension: 2,
    substrate: sticky(110, 70),
    drops: [{ volume: 0.9 }],
    gravity: { capillaryLength: 1 },
    limit: { vary: 'tilt', to },
  });

  test.each([0.01, 0.001])(
    'of tilt is where the weight passes what the two angles hold, within %f',
    async (tolerance) => {
      const { limit, status } = await run({ ...tilted(90), method: { tolerance } });
      const exact = (Math.asin((cosine(70) - cosine(110)) / 0.9) * 180) / Math.PI;
      expect([status, limit.event]).toEqual(['equilibrium', 'slides']);
      expectNear(limit.value / exact, 1, tolerance);
    },
  );

  test('is found as closely in a scene with a time step', async () => {
    const { limit, steps } = await run({ ...tilted(90), method: { timeStep: 2e-3 } });
    expect(steps).toBeGreaterThan(0);
    expectNear(Math.sin((limit.value * Math.PI) / 180) / ((cosine(70) - cosine(110)) / 0.9), 1, 0.01);
  });

  test('is null where the goal comes first', async () => {
    expect(await run(tilted(20))).toMatchObject({ status: 'equilibrium', limit: null });
  });

  test('of gap is where the foot on the cover shrinks to nothing, and ends with a shape that has one', async () => {
    const scene = { dimension: 2, substrate: { angle: 60 }, cover: { angle: 160, gap: 0.4 } };
    const { limit, drops } = await run({
      ...scene,
      drops: [{ shape: 'column', radius: 0.6 }],
      limit: { vary: 'gap', to: 3 },
    });
    expect([limit.event, drops[0].contacts.length]).toEqual(['leaves', 4]);
    // Each side is an arc from 60° to 20°: half a cap of 60°, less its part beyond the cover.
    const [low, high] = [60, 20].map((degrees) => (degrees * Math.PI) / 180);
    const rise = Math.cos(high) - Math.cos(low);
    const area = low - high - (Math.sin(2 * low) - Math.sin(2 * high)) / 2 - 2 * Math.sin(high) * rise;
    expectNear(limit.value / (rise * Math.sqrt(0.48 / area)), 1, 0.01);
  });

  test('of volume is where two growing drops meet', async () => {
    const drops = [-0.5, 0.5].map((x) => ({ center: [x], volume: 0.05, angle: 60 }));
    const scene = {
      dimension: 2,
      substrate: { angle: 60 },
      drops,
      limit: { vary: 'volume', to: 2 },
      method: { tolerance: 0.002 },
    };
    const { limit, drops: last } = await run(scene);
    expect([limit.event, last.length]).toEqual(['merges', 2]);
    expectNear(limit.value / (2 * (0.5 / cap(1, 60, 2).baseRadius) ** 2), 1, 0.004);
  });
});

test('a run resumed at every fifth step of a protocol and its limit ends with the same bits', async () => {
  const scene = {
    dimension: 2,
    unit: 'mm',
    liquid: { surfaceTension: '72 mN/m' },
    substrate: {
      ...sticky(115, 100),
      patches: [{ ...disc(2, { advancing: 115, receding: 100 }, [0]), name: 'pad' }],
      dielectric: { thickness: '1 um', permittivity: 3 },
    },
    drops: [{ volume: 0.5, angle: 110 }],
    gravity: { capillaryLength: 1 },
    stages: [{ voltages: { pad: 50 } }, { tilt: 12, volume: 0.7 }, {}, { voltages: { pad: 0 } }],
    limit: { vary: 'tilt', to: 60 },
    method: { tolerance: 0.1 },
  };
  let simulation = await Simulation.create(scene, { backend: 'cpu' });
  while (!simulation.done) {
    for (let i = 0; i < 5; i++) await simulation.step();
    const checkpoint = JSON.parse(JSON.stringify(simulation.checkpoint()));
    await simulation.dispose();
    simulation = await Simulation.create(scene, { backend: 'cpu', checkpoint });
  }
  const { stages, limit, drops } = await run(scene);
  expect(stages).toHaveLength(4);
  expect(simulation.summary()).toMatchObject({ stages, limit, drops });
  await simulation.dispose();
});

test.each([2, 3])(
  "in %iD the edge of a well-wetted post holds a flat cap, whose surface lies behind the post's side",
  async (dimension) => {
    const exact = cap(0.05, 45, dimension);
    const width = 2 * exact.baseRadius;
    const post =
      dimension === 2
        ? { shape: 'box', center: [0, -1], size: [width, 2] }
        : { shape: 'cylinder', center: [0, 0, -1], radius: width / 2, length: 2 };
    const drops = [{ center: new Array(dimension).fill(0), volume: 0.05 }];
    const { drop } = await run({ dimension, solids: [{ ...post, angle: 20 }], drops });
    expectNear(drop.apexHeight, exact.apexHeight, 2e-4);
  },
);
