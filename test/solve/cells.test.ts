// Mirror cells. Expected values are closed forms, or those of the whole that a cell stands for.

import { describe, expect, test } from 'vitest';
import { InputError, type Scene, Simulation } from '../../src/node.js';
import { expectNear, kindsOf, run, stripe } from './run.js';

const QUARTER = { center: [1, 1], size: 2 };
const HALF_2D = { center: [1], size: 2 };
const radians = (degrees: number): number => (degrees * Math.PI) / 180;

/** Of a whole cap. In 2D the volume is an area. */
function capOf(volume: number, degrees: number, dimension = 3) {
  const [angle, cosine, sine] = [radians(degrees), Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  const radius =
    dimension === 3
      ? Math.cbrt((3 * volume) / (Math.PI * (1 - cosine) ** 2 * (2 + cosine)))
      : Math.sqrt(volume / (angle - sine * cosine));
  return { radius, foot: radius * sine, height: radius * (1 - cosine), cosine };
}

describe('what is measured', () => {
  test.each([
    ['in a corner', [0, 0]],
    ['at the far corner', [2, 2]],
    ['off the corner, which it finds', [0.1, -0.15]],
  ])('a quarter of a cap %s has no wetted mirror, and an open line', async (_, center) => {
    const result = await run({ cell: QUARTER, substrate: { angle: 60 }, drops: [{ center, volume: 0.25 }] });
    const [{ drop, forces }, { radius, foot, height, cosine }] = [result, capOf(1, 60)];
    expectNear(drop.volume, 0.25, 1e-9);
    expectNear(drop.apexHeight, height, 1e-3);
    expectNear(drop.pressure, 2 / radius, 2e-3);
    expectNear(drop.wettedArea, (Math.PI * foot ** 2) / 4, 2e-3);
    expectNear(result.energy, (Math.PI * (2 * radius * height - cosine * foot ** 2)) / 4, 1e-3);
    expect([Object.keys(forces), drop.openContacts]).toEqual([['wall'], [true]]);
    for (const [c, wanted] of [foot * cosine, foot * cosine, 0].entries())
      expectNear(Math.abs(forces.wall[c]), wanted, 3e-3);
    for (const [, , z, angle] of drop.contacts[0]) expect([z, Math.round(angle)]).toEqual([0, 60]);
    expect(result.warnings.join()).toMatch(/symmetry were not tested/);
  });

  test('half of a 2D cap has one contact point', async () => {
    const { drop } = await run({ dimension: 2, cell: HALF_2D, substrate: { angle: 120 }, drops: [{ volume: 0.25 }] });
    const { foot, height } = capOf(0.5, 120, 2);
    expect(drop.contactPoints).toHaveLength(1);
    for (const length of [drop.contactPoints[0][0], drop.wettedArea]) expectNear(length, foot, 1e-3);
    expectNear(drop.apexHeight, height, 1e-3);
  });

  test("a sphere's volume is that of its part inside", async () => {
    const { drop } = await run({ cell: QUARTER, drops: [{ shape: 'sphere', center: [0, 0, 1], volume: Math.PI / 3 }] });
    expectNear(drop.pressure, 2, 2e-3);
    expectNear(drop.apexHeight, 2, 5e-3);
  });

  test('a drop that a narrow cell cuts becomes a ridge', async () => {
    const cell = { center: [1, 0], size: [2, 0.3] };
    const { drop } = await run({ cell, substrate: { angle: 70 }, drops: [{ volume: 0.06 }] });
    expectNear(drop.pressure, 1 / capOf(0.4, 70, 2).radius, 2e-3);
  });

  test('a quarter of a bridge pulls its plates with a quarter of the force', async () => {
    const plates = { substrate: { angle: 90 }, cover: { angle: 90, gap: 0.5 } };
    const { forces, drop } = await run({ cell: QUARTER, ...plates, drops: [{ shape: 'column', radius: 0.4 }] });
    // The line pulls with 2πr, and the pressure 1/r pushes with half of that.
    expectNear(forces.wall[2], (Math.PI * 0.4) / 4, 2e-3);
    expectNear(forces.cover[2], (-Math.PI * 0.4) / 4, 2e-3);
    expectNear(drop.wettedArea, (Math.PI * 0.4 ** 2) / 2, 1e-3);
  });

  test('a pattern beyond a mirror does not count', async () => {
    const patches = [stripe('x', -1, 2, 10), stripe('y', -1, 2, 170)];
    const { drop } = await run({ cell: QUARTER, substrate: { angle: 60, patches }, drops: [{ volume: 0.25 }] });
    const [line, { foot }] = [drop.contactLines[0], capOf(1, 60)];
    for (const [x, y] of line) expectNear(Math.hypot(x, y), foot, 3e-3);
  });

  test('a mirror has no friction', async () => {
    const scene = {
      unit: 'mm',
      liquid: { surfaceTension: '72 mN/m' },
      substrate: { angle: 50 },
      drops: [{ radius: 0.5 }],
      contactLine: { friction: '1 Pa s' },
      duration: '4 ms',
    };
    const [whole, quarter] = [await run(scene), await run({ ...scene, cell: QUARTER })];
    expectNear(quarter.drop.apexHeight, whole.drop.apexHeight, 1e-3);
  });
});

describe('changes of topology are those of the whole', () => {
  test('a growing drop merges with its image as its foot reaches a mirror', async () => {
    const cell = { center: [0.5, 0.5], size: 1 };
    const scene = { cell, substrate: { angle: 60 }, drops: [{ volume: 0.2 }], limit: { vary: 'volume', to: 1 } };
    const { limit } = await run(scene);
    expect(limit.event).toBe('merges');
    expectNear(limit.value, 0.25 / capOf(1, 60).foot ** 3, 2e-3);
  });

  test('in 2D too, and it then rests as half of a cap', async () => {
    const drops = [{ center: [0.6], radius: 0.3 }];
    const result = await run({ dimension: 2, cell: { size: 2 }, substrate: { angle: 40 }, drops });
    expect(kindsOf(result)).toEqual(['merge']);
    expectNear(result.drop.apexHeight, capOf(0.09 * Math.PI, 40, 2).height, 1e-3);
  });

  test('a neck on a mirror splits', async () => {
    const substrate = { angle: 50, patches: [stripe('x', 0, 0.5, 160)] };
    const result = await run({ cell: QUARTER, substrate, drops: [{ radius: 0.5, angle: 40 }] });
    expect(kindsOf(result)).toContain('split');
    expectNear(result.drop.apexHeight, capOf(2 * result.drop.volume, 50).height, 1e-3);
  });

  test('so does one between plates, whose lines reach the mirror first', async () => {
    const patches = [-0.6, 0.6].map((x) => ({ shape: 'rectangle', center: [x, 0], size: [0.7, 0.7], angle: 40 }));
    const plates = { substrate: { angle: 116, patches }, cover: { angle: 110, gap: 0.19 } };
    const result = await run({ cell: QUARTER, ...plates, drops: [{ shape: 'column', radius: 0.45 }] });
    expect(kindsOf(result)).toContain('split');
    expectNear(result.drop.centroid[0], 0.6, 0.005);
  });

  test('a film that thins to nothing on a mirror tears there', async () => {
    const solids = [{ shape: 'box', center: [-0.5, 0.5], size: [1, 1], angle: 60 }];
    const drops = [
      {
        shape: 'polygon',
        points: [
          [-1, 0],
          [2, 0],
          [2, 0.2],
          [-1, 0.2],
        ],
      },
    ];
    const cell = { center: [0.25], size: 1.5 };
    const result = await run({
      dimension: 2,
      cell,
      substrate: { angle: 100 },
      solids,
      drops,
      ramp: { volume: [0.2, 0.05] },
    });
    expect(kindsOf(result)).toEqual(['split']);
    expect(result.drop.contactPoints.map(([, angle]) => Math.round(angle))).toEqual([100]);
  });

  test('a foot that shrinks into the mirrors leaves the wall', async () => {
    const plates = { substrate: { angle: 120 }, cover: { angle: 60, gap: 0.7 } };
    const drops = [{ shape: 'column', volume: 0.2 }];
    const { limit } = await run({ dimension: 2, cell: HALF_2D, ...plates, drops, limit: { vary: 'gap', to: 2 } });
    // Its side is straight, so it ends as a triangle.
    expect(limit.event).toBe('leaves');
    expectNear(limit.value, Math.sqrt(0.4 * Math.tan(radians(60))), 0.01);
  });

  test('a quarter of a ball falls, and lands', async () => {
    const drops = [{ shape: 'sphere', center: [0, 0, 0.5], radius: 0.4 }];
    const result = await run({ cell: QUARTER, substrate: { angle: 120 }, gravity: { capillaryLength: 1 }, drops });
    expect(kindsOf(result)).toEqual(['land']);
    expectNear(result.forces.wall[2], -result.drop.volume, 1e-3);
  });
});

describe('a bath on posts', () => {
  const onRidges = (height: number) => ({
    dimension: 2,
    cell: { size: 1 },
    substrate: { angle: 115 },
    solids: [{ shape: 'box', center: [0, height / 2], size: [0.4, height], angle: 160 }],
    drops: [{ shape: 'bath', level: height, above: true }],
    pressure: 0,
    limit: { vary: 'pressure', to: 10 },
  });

  test('is held on their edges far beyond 180°', async () => {
    const { limit } = await run(onRidges(1));
    expect(limit.event).toBe('bursts');
    expectNear(limit.value, -Math.cos(radians(160)) / 0.3, 0.02);
  });

  test('lands where it sags to the floor on a mirror', async () => {
    const { limit } = await run(onRidges(0.1));
    expect(limit.event).toBe('lands');
    expectNear(limit.value, (2 * 0.1) / (0.3 ** 2 + 0.1 ** 2), 0.02);
  });

  test('lands in the corners of its cell as it does in the middle of a shifted one', async () => {
    const scene = {
      substrate: { angle: 115 },
      solids: [
        { shape: 'cylinder', center: [0, 0, 0.025], radius: 0.25, length: 0.05, angle: 115, repeat: { pitch: 1 } },
      ],
      drops: [{ shape: 'bath', level: 0.05, above: true }],
      pressure: 0.55,
      limit: { vary: 'pressure', to: 0.65 },
    };
    const [corners, middle] = [
      await run({ ...scene, cell: { size: 1 } }),
      await run({ ...scene, cell: { size: 1, center: [0.5, 0.5] } }),
    ];
    expect([corners.limit.event, middle.limit.event]).toEqual(['lands', 'lands']);
    expectNear(corners.limit.value, middle.limit.value, 0.006);
  });
});

test('a run resumes from a checkpoint to the same answer', async () => {
  const scene: Scene = { cell: QUARTER, substrate: { angle: 40 }, drops: [{ center: [0.4, 0], radius: 0.3 }] };
  const first = await Simulation.create(scene, { backend: 'cpu' });
  for (let step = 0; step < 3; step++) await first.step();
  const checkpoint = JSON.parse(JSON.stringify(first.checkpoint()));
  const second = await Simulation.create(scene, { backend: 'cpu', checkpoint });
  const [a, b] = [await first.run(), await second.run()];
  expect([b.drops, b.events]).toEqual([a.drops, a.events]);
  await Promise.all([first.dispose(), second.dispose()]);
});

const gravity = { capillaryLength: 1 };
test.each<[object, RegExp]>([
  [{ drops: [{ center: [-1, 0], radius: 0.9 }] }, /^drops\[0\]: lies outside the cell/],
  [{ drops: [{ center: [-1, -1], radius: 1.3 }] }, /^drops\[0\]: lies outside the cell/],
  [{ cell: { size: [1] } }, /^cell\.size: must be \[x, y\]/],
  [{ gravity: { ...gravity, tilt: 10 } }, /^gravity\.tilt: slopes across a mirror/],
  [{ gravity, stages: [{ tilt: 180 }] }, /^stages\[0\]\.tilt: slopes across a mirror/],
  [{ gravity, limit: { vary: 'tilt', to: 90 } }, /^limit\.vary: slopes across a mirror/],
  [{ method: { wall: 'classic' } }, /^method\.wall: .* cell/],
])('%j is refused by its key', async (more, message) => {
  const scene = { cell: QUARTER, substrate: { angle: 60 }, drops: [{ radius: 0.3 }], ...more };
  const error = await Simulation.create(scene, { backend: 'cpu' }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
