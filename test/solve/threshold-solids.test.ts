import { describe, expect, test } from 'vitest';
import { cap } from '../../bench/references/closed-forms.js';
import { inCorner, onBall } from '../../bench/references/on-solids.js';
import { expectNear, run } from './run.js';

const RADIANS = Math.PI / 180;

const heightsOf = ({ meshes }) => meshes[0].points.filter((_, c) => c % 3 === 2);
const post = (angle, more) => ({
  dimension: 2,
  solids: [{ shape: 'box', center: [0, -1], size: [0.6, 2], angle }],
  method: { timeStep: 2e-4 },
  ...more,
});
/** Of the circular segment with this angle on the post's top. */
const volumeOnPost = (angle) => (0.3 / cap(1, angle, 2).baseRadius) ** 2;

describe('threshold dynamics on shaped solids', () => {
  test.each([
    ['webgpu', 60, 1e-3],
    ['cpu', 115, 5e-4],
  ])('brings a drop on a ball to its spherical cap, on %s at %i°', async (backend, angle, timeStep) => {
    const exact = onBall(angle);
    const result = await run({ ...exact.scene, method: { timeStep } }, { backend });
    expectNear(result.drop.area / exact.area, 1, 0.005);
    expectNear(Math.max(...heightsOf(result)), exact.top, 0.002);
  });

  test('brings a drop in a corner to rest as a sphere, though its line crosses the edge twice', async () => {
    const exact = inCorner(110);
    const { status, drop } = await run({ ...exact.scene, method: { timeStep: 1e-3 } });
    expect(status).toBe('equilibrium');
    expectNear(drop.area / exact.area, 1, 0.005);
    expectNear(drop.apexHeight, exact.top, 0.004);
  });

  test('brings a drop on a square post to rest where implicit steps do', async () => {
    const scene = {
      solids: [{ shape: 'box', center: [0, 0, -0.5], size: [0.4, 0.4, 1], angle: 60 }],
      drops: [{ center: [0, 0, 0], radius: 0.19 }],
      ramp: { volume: [0.03] },
    };
    const [sharp, diffused] = [await run(scene), await run({ ...scene, method: { timeStep: 5e-4 } })];
    expect(diffused.status).toBe('equilibrium');
    expectNear(diffused.drop.apexHeight, sharp.drop.apexHeight, 0.004);
  });

  test.each(['cpu', 'webgpu'])(
    "gives the flat wall's `classic` drop on the top of a wide box, on %s",
    async (backend) => {
      const common = { dimension: 2, method: { timeStep: 4e-4, wall: 'classic' } };
      const solids = [{ shape: 'box', center: [0, -1], size: [4, 2], angle: 60 }];
      const flat = await run({ ...common, substrate: { angle: 60 }, drops: [{ center: [0], radius: 0.3 }] });
      const onBox = await run({ ...common, solids, drops: [{ center: [0, 0], radius: 0.3 }] }, { backend });
      expectNear(onBox.drop.wettedArea / flat.drop.wettedArea, 1, 0.001);
    },
  );

  test('bends a bridge between two plates into arcs that meet each at its angle', async () => {
    const scene = {
      dimension: 2,
      substrate: { angle: 40 },
      cover: { gap: 0.25, angle: 110 },
      drops: [{ shape: 'column', center: [0], volume: 0.2 }],
      method: { timeStep: 2e-4 },
    };
    const radius = 0.25 / (Math.cos(40 * RADIANS) + Math.cos(110 * RADIANS));
    expectNear((await run(scene)).drop.area, 2 * radius * (180 - 40 - 110) * RADIANS, 5e-4);
  });

  test("holds a line on a post's edge while its volume grows to near the end of Gibbs's range", async () => {
    const drops = [{ center: [0, 0], radius: 0.3, angle: 100 }];
    const heights = heightsOf(await run(post(40, { drops, ramp: { volume: [volumeOnPost(127)] } })));
    expectNear(Math.min(...heights), 0, 1e-12);
    expectNear(Math.max(...heights), 0.3 * Math.tan(63.5 * RADIANS), 5e-4);
  });

  test.each([
    [38, 'short of'],
    [44, 'held on'],
  ])('spreads on a post of 40° with the volume of a %i° cap on its top, and rests %s its edges', async (angle) => {
    const volume = volumeOnPost(angle);
    const { status, drop } = await run(post(40, { drops: [{ center: [0, 0], volume }] }));
    expect(status).toBe('equilibrium');
    expectNear(drop.wettedArea, Math.min(0.6, 2 * cap(volume, 40, 2).baseRadius), 5e-4);
  });

  test.each([
    [127, false],
    [133, true],
  ])('starting at %i° on a post of 40°, goes down its sides: %s', async (angle, falls) => {
    const drops = [{ center: [0, 0], volume: volumeOnPost(angle), angle }];
    const lowest = Math.min(...heightsOf(await run(post(40, { drops, stop: { time: 0.02 } }))));
    expect(lowest < -1e-9).toBe(falls);
  });

  test('takes a line up a well, over its lip, and out to the cap of the wall around it', async () => {
    // The line rests 2σ from the lip. Nearer to it, the error is of first order.
    const volume = 0.02;
    const { drop } = await run({
      substrate: { angle: 60 },
      solids: [{ shape: 'cylinder', center: [0, 0, -0.1], radius: 0.2, length: 0.2, cut: true, angle: 60 }],
      drops: [{ shape: 'sphere', center: [0, 0, -0.4], radius: 0.38 }],
      ramp: { volume: [Math.PI * 0.2 ** 3 + volume] },
      method: { timeStep: 5e-4 },
    });
    expectNear(drop.area / cap(volume, 60).area, 1, 0.005);
  });

  test('obeys hysteresis on a curved face', async () => {
    const ends = [];
    for (const angle of [{ advancing: 120, receding: 60 }, 60]) {
      const { drop } = await run({
        dimension: 2,
        solids: [{ shape: 'circle', center: [0, 0], radius: 0.4, angle }],
        drops: [{ shape: 'sphere', center: [0, 0.5], radius: 0.3 }],
        method: { timeStep: 2e-4 },
        stop: { time: 0.01 },
      });
      ends.push(drop.area);
    }
    // The two circles start at right angles to each other.
    const arc = 2 * 0.3 * (Math.PI - Math.atan2(0.4, 0.3));
    expectNear(ends[0], arc, 5e-4);
    expect(Math.abs(ends[1] - arc)).toBeGreaterThan(5e-3);
  });
});
