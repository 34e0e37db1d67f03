import { describe, expect, test } from 'vitest';
import { cap, hemisphereVolume } from '../../bench/references/closed-forms.js';
import { randomSource } from '../../bench/soak/scenes.js';
import { volumeOf } from '../../src/mesh/integrals.js';
import { isSound } from '../../src/mesh/soundness.js';
import type { Body } from '../../src/solve/body.js';
import { Neighbours } from '../../src/solve/neighbours.js';
import { closeGaps } from '../../src/solve/topology/local.js';
import { contactsOf } from '../../src/solve/topology/meetings.js';
import { closuresOf } from '../../src/solve/topology/outlook.js';
import { started } from '../solid/samples.js';
import { baseRadiusOf, expectCap, expectNear, kindsOf, run } from './run.js';

const place = (dimension, x, ...z) => [x, ...(dimension === 3 ? [0] : []), ...z];
const nodesOf = ({ points }) =>
  Array.from({ length: points.length / 3 }, (_, i) => [...points.subarray(3 * i, 3 * i + 3)]);
const moved = ({ mesh, points }, move) => ({ mesh, points: Float64Array.from(nodesOf({ points }).flatMap(move)) });
const FINE = { method: { timeStep: 0.0005 }, substrate: { angle: 90 } };

describe('surgery', () => {
  test.each([2, 3])('a %iD merge keeps the volume, and every node away from the gap', async (dimension) => {
    const drops = [-1.002, 1.002].map((x) => ({ center: place(dimension, x), radius: 1 }));
    const { problem, bodies } = await started({ dimension, ...FINE, drops });
    const contacts = contactsOf(bodies[0], bodies[1], problem);
    const [merged] = closeGaps(bodies, contacts, { scale: 0.03, smallestDrop: 0.1 }, problem)?.drops ?? [];
    expectNear(volumeOf(merged.surface) / hemisphereVolume(1, dimension), 2, 1e-10);
    expect([isSound(merged.surface), merged.surface.mesh.loopStarts.length - 1]).toEqual([true, 4 - dimension]);
    const kept = new Set(nodesOf(merged.surface).map(String));
    const far = bodies.flatMap(({ surface }) => nodesOf(surface)).filter((node) => Math.hypot(...node) > 0.9);
    expect(far.length).toBeGreaterThan(0.6 * kept.size);
    expect(far.filter((node) => !kept.has(String(node)))).toEqual([]);
  });

  test('three dips in a film open three holes in one go', async () => {
    const { problem, surface } = await started({ ...FINE, drops: [{ center: [0, 0], radius: 1, angle: 20 }] });
    const depth = (x, y) => Math.max(...[-0.55, 0, 0.55].map((at) => Math.exp(-((x - at) ** 2 + y * y) / 0.02)));
    const film = moved(surface, ([x, y, z]) => [x, y, z * (1 - 0.97 * depth(x, y))]);
    const dips = closuresOf(film, problem, 0.013);
    const parent = { surface: film, volume: volumeOf(film) };
    const [holed] = closeGaps([parent], dips, { scale: 0.03, smallestDrop: 0.1 }, problem)?.drops ?? [];
    expect(holed.surface.mesh.loopStarts.length - 1).toBe(4);
    expectNear(volumeOf(holed.surface) / parent.volume, 1, 1e-10);
  });

  test('a waist in the wetted area is a closure, and fingers of the same width are none', async () => {
    const { problem, surface } = await started({ ...FINE, drops: [{ center: [0, 0], radius: 1 }] });
    const waisted = moved(surface, ([x, y, z]) => [x, y * (0.05 + x * x), 0.01 * z]);
    const fingered = moved(surface, ([x, y, z]) => {
      const stretch = 1 + 0.25 * Math.cos(20 * Math.atan2(y, x)) * Math.exp(-z / 0.1);
      return [stretch * x, stretch * y, z];
    });
    const gapsIn = (drop) => closuresOf(drop, problem, 0.067).filter(({ kind }) => kind === 'gap');
    const [waist] = gapsIn(waisted);
    expect(waist.liquid).toBe(true);
    expectNear(waist.width, 0.1, 0.002);
    expectNear(waist.ends[0][0], 0, 0.05);
    expect(gapsIn(fingered)).toEqual([]);
  });

  test('with hysteresis, the far sides of two drops stay where they were through their merge', async () => {
    const substrate = { angle: { advancing: 150, receding: 20 } };
    const { drop, events } = await run({
      substrate,
      drops: [-0.3005, 0.3005].map((x) => ({ center: [x, 0], radius: 0.3 })),
    });
    expect(kindsOf({ events })).toEqual(['merge']);
    const far = drop.contactLines.flat().filter(([x]) => Math.abs(x) > 0.2);
    expect(far.length).toBeGreaterThan(20);
    for (const [x, y] of far) expectNear(Math.hypot(Math.abs(x) - 0.3005, y), 0.3, 3e-4);
  });
});

test('the index of neighbours agrees with a search of all pairs as drops move and go', () => {
  const random = randomSource(1);
  const anywhere = () => ({
    surface: { points: Float64Array.of(random(0, 30), random(0, 30), 0) },
    size: random(0.1, 1),
  });
  const neighbours = new Neighbours();
  const bodies = Array.from({ length: 200 }, anywhere) as unknown as Body[];
  for (let round = 0; round < 20; round++) {
    bodies.pop();
    for (let k = 0; k < 5; k++) bodies[Math.floor(random(0, bodies.length))] = anywhere() as unknown as Body;
    neighbours.update(bodies);
    const isNear = (a, b) =>
      [0, 1].every((c) => Math.abs(a.surface.points[c] - b.surface.points[c]) <= 3 * Math.max(a.size, b.size));
    const pairs = bodies.map((a) => bodies.flatMap((b, j) => (a !== b && isNear(a, b) ? [j] : [])));
    expect(bodies.map((_, i) => neighbours.of(i))).toEqual(pairs);
  }
});

describe('a wall of 180°', () => {
  test.each([2, 3])('a %iD drop ends as a ball that touches it', async (dimension) => {
    const { drop, events } = await run({ dimension, substrate: { angle: 180 }, drops: [{ radius: 1 }] });
    expect(events).toEqual([]);
    expectNear(drop.apexHeight, 2 * 0.5 ** (1 / dimension), 1e-3);
  });

  test('a light drop rests on it with its weight borne by its pressure', async () => {
    const drops = [{ shape: 'sphere', center: [0, 0, 1.1], radius: 1 }];
    const { status, drop } = await run({
      substrate: { angle: 180 },
      drops,
      gravity: { capillaryLength: 10 },
    });
    expect(status).toBe('equilibrium');
    // To the default tolerance, a hundredth of the size.
    expectNear(baseRadiusOf(drop), Math.sqrt(drop.volume / 100 / (2 * Math.PI)), 0.0126);
  });
});

describe('on shaped solids', () => {
  test('a 2D drop that grows to the cover lands, and becomes a bridge of Laplace’s pressure', async () => {
    const plates = { substrate: { angle: 100 }, cover: { gap: 0.4, angle: 60 } };
    const result = await run({ dimension: 2, ...plates, drops: [{ radius: 0.3 }], ramp: { volume: [0.3] } });
    expect(kindsOf(result)).toEqual(['land']);
    expectNear(result.drop.pressure, -(Math.cos((100 * Math.PI) / 180) + 0.5) / 0.4, 0.002);
  });

  test.each([2, 3])('a growing %iD cap lands on the cover when it is as high as the gap', async (dimension) => {
    const plates = { substrate: { angle: 90 }, cover: { gap: 0.4, angle: 60 } };
    const { limit } = await run({ dimension, ...plates, drops: [{ radius: 0.3 }], limit: { vary: 'volume', to: 0.4 } });
    expect(limit?.event).toBe('lands');
    expectNear((limit?.value ?? 0) / hemisphereVolume(0.4, dimension), 1, 0.012 * dimension);
  });

  test.each([2, 3])('a %iD bridge that is pulled apart leaves a cap on each plate', async (dimension) => {
    const plates = { substrate: { angle: 55 }, cover: { gap: 0.3, angle: 55 } };
    const drops = [{ shape: 'column', center: place(dimension, 0), volume: 0.06 }];
    const result = await run({ dimension, ...plates, drops, stages: [{ gap: 1.5 }] });
    expect(kindsOf(result)).toEqual(['split']);
    const [lower, upper] = [...result.drops].sort((a, b) => a.apexHeight - b.apexHeight);
    expectNear(lower.volume + upper.volume, 0.06, 1e-9);
    expectCap(lower, cap(lower.volume, 55, dimension), 0.002);
  });

  test('a 2D drop sags between two low posts, wets the floor and leaves no gas', async () => {
    const solids = [
      { shape: 'box', center: [-0.2, 0.02], size: [0.1, 0.04], angle: 110, repeat: { pitch: 0.4, count: 2 } },
    ];
    const drops = [{ center: [0, 0.04], radius: 0.33, angle: 130 }];
    const result = await run({ dimension: 2, substrate: { angle: 100 }, solids, drops });
    expect(kindsOf(result)).toEqual(['land']);
    expectNear(result.drop.wettedArea, 0.3 + 2 * (0.04 + 0.1), 1e-6);
  });
});
