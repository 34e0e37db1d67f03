// Baths. Expected values are closed forms, or James's asymptote for a thin fibre.

import { describe, expect, test } from 'vitest';
import { InputError, type Scene, Simulation } from '../../src/node.js';
import { expectNear, kindsOf, run } from './run.js';

const BATH = { shape: 'bath', level: 0 };
const ENDLESS = { drops: [BATH], gravity: { capillaryLength: 1 } };
const EULER = 0.5772156649;
const [sin, cos] = [Math.sin, Math.cos].map((of) => (degrees: number) => of((degrees * Math.PI) / 180));

const rod = (radius: number, length: number, angle: unknown, more = {}) => ({
  shape: 'cylinder',
  center: [0, 0, 0],
  radius,
  length,
  angle,
  ...more,
});
const plate = (angle: unknown, more = {}) => ({
  ...ENDLESS,
  dimension: 2,
  solids: [{ shape: 'box', name: 'plate', center: [0, 0], size: [1, 10], angle, ...more }],
});
const lifted = (...heights: number[]) => heights.map((z) => ({ poses: { plate: { offset: [0, z] } } }));
/** Of a 2D meniscus that meets a wall at this angle to the level. */
const riseAt = (slope: number): number => 2 * sin(slope / 2);

describe('an endless bath', () => {
  test.each([0.01, 1e-4])('has measures that do not depend on its rim, at a tolerance of %d', async (tolerance) => {
    const { drops, drop, energy, forces } = await run({ ...plate(30), method: { tolerance } });
    const height = riseAt(60);
    // Each side has the extra length 2 − √(4 − h²), and the weight ∫ z²/2 dx.
    const root = Math.sqrt(4 - height ** 2);
    const [length, weight] = [2 - root, (8 - root ** 3) / 6 - (2 - root)];
    expect([drops.length, drop.bath, drop.contacts.length]).toEqual([1, { size: 1, endless: true }, 2]);
    expectNear(drop.apexHeight, height, 1e-4);
    expectNear(drop.volume, 2 * cos(30), 1e-4);
    expectNear(drop.area, 2 * length, 1e-4);
    expectNear(drop.wettedArea, 2 * height, 2e-4);
    expectNear(energy, 2 * (length + weight - height * cos(30)), 1e-4);
    expectNear(forces.plate[1], 5 - 2 * cos(30), 1e-4);
  });

  test('meets both sides of an inclined plate at its angle', async () => {
    const { drop } = await run(plate(30, { rotation: 40 }));
    const heights = drop.contacts.map(([[, , z]]) => z).sort();
    for (const [i, slope] of [20, 100].entries()) expectNear(heights[i], riseAt(slope), 1e-3);
  });

  test('lets a line on a plate go from the advancing angle to the receding one', async () => {
    const { stages } = await run({ ...plate({ advancing: 80, receding: 40 }), stages: lifted(-1, -0.7, 1) });
    const wanted = [riseAt(10), riseAt(10) + 0.3, riseAt(50)];
    for (const [i, { drops }] of stages.entries()) expectNear(drops[0].apexHeight, wanted[i], 5e-3);
  });

  test('rises on a fibre of a thousandth of the capillary length, on few nodes', async () => {
    const radius = 1e-3;
    let nodes = 0;
    const onStep = (simulation: Simulation) => (nodes = Math.max(nodes, simulation.progress().nodes));
    const { drop, forces } = await run({ ...ENDLESS, solids: [rod(radius, 6, 30)] }, { onStep });
    expectNear(drop.apexHeight / radius, cos(30) * (Math.log(4 / (radius * (1 + sin(30)))) - EULER), 0.01);
    expectNear(forces['solids[0]'][2] / (Math.PI * radius), 3 * radius - 2 * cos(30), 2e-3);
    expect(nodes).toBeLessThan(6000);
  });

  test("climbs a narrow tube with a thin wall to Jurin's height, in few steps", async () => {
    const radius = 0.02;
    const solids = [rod(1.1 * radius, 200, 60), rod(radius, 201, 60, { cut: true })];
    const { drops, drop, sharpSteps } = await run({ ...ENDLESS, solids });
    // A spherical meniscus has its rim this far above its mean.
    const depth = (radius * (1 - sin(60))) / cos(60);
    expectNear(drop.apexHeight, (2 * cos(60)) / radius + (depth * (3 + (depth / radius) ** 2)) / 6, 0.1 * radius);
    expect([drops.length, sharpSteps < 100]).toEqual([1, true]);
  });

  test('buoys what is immersed, and puts no endless weight on its bed', async () => {
    const ball = (name: string, z: number) => ({ shape: 'sphere', name, center: [0, 0, z], radius: 0.5, angle: 60 });
    const scene = { ...ENDLESS, substrate: { angle: 60 }, solids: [ball('under', 0.6), ball('over', 3)] };
    const { forces, drop } = await run({ ...scene, drops: [{ ...BATH, level: 2 }] });
    expectNear(forces.under[2], Math.PI / 6, 1e-6);
    expect([forces.over, forces.wall, drop.pressure]).toEqual([[0, 0, 0], [0, 0, 0], 2]);
  });
});

test('a ball beside a tube stays dry, though it is below the meniscus inside', async () => {
  const wall = (x: number) => ({ shape: 'box', center: [x, 0], size: [0.1, 12], angle: 60 });
  const ball = { shape: 'circle', name: 'ball', center: [0.6, 4], radius: 0.2, angle: 60 };
  const { drop, forces } = await run({ ...ENDLESS, dimension: 2, solids: [wall(-0.15), wall(0.15), ball] });
  expectNear(drop.apexHeight, (2 * cos(60)) / 0.2, 0.03);
  expect(forces.ball).toEqual([0, 0]);
});

describe('changes of topology', () => {
  test('what a plate takes out becomes a drop, which joins the bath again', async () => {
    const result = await run({ ...plate(10, { center: [0, 1], size: [1, 2.4] }), stages: lifted(3, 0) });
    const [out, back] = result.stages;
    expect([kindsOf(result).includes('split'), kindsOf(result).at(-1)]).toEqual([true, 'merge']);
    expect([out.drops.map((drop) => 'bath' in drop), back.drops.length]).toEqual([[true, false], 1]);
    expectNear(out.forces.plate[1], -out.drops[1].volume, 1e-4);
    expectNear(out.drops[0].volume, 0.2, 1e-4);
    expectNear(result.drop.apexHeight, riseAt(80), 3e-3);
  });

  test('a ball that is lowered lands on the level surface', async () => {
    const solids = [{ shape: 'sphere', name: 'ball', center: [0, 0, 1], radius: 0.5, angle: 90 }];
    const result = await run({ ...ENDLESS, solids, stages: [{ poses: { ball: { offset: [0, 0, -1] } } }] });
    expect(kindsOf(result)).toEqual(['land']);
    expectNear(result.forces.ball[2], Math.PI / 12, 3e-3);
  });

  test("a falling drop raises a vessel's level by its volume", async () => {
    const well = { shape: 'box', center: [0, 0], size: [2, 4], angle: 90, cut: true };
    const drops = [
      { ...BATH, level: -1 },
      { shape: 'circle', center: [0, -0.3], volume: 0.2 },
    ];
    const result = await run({ ...ENDLESS, dimension: 2, substrate: { angle: 90 }, solids: [well], drops });
    expect([kindsOf(result), result.drops.length]).toEqual([['merge'], 1]);
    expectNear(result.drop.volume, 0.2, 1e-9);
    expectNear(result.drop.apexHeight, -0.9, 1e-3);
  });
});

test('in a well it keeps its volume, and needs no gravity', async () => {
  const solids = [rod(1, 4, 60, { cut: true })];
  const { drop } = await run({ substrate: { angle: 60 }, solids, drops: [{ ...BATH, level: -1 }] });
  expectNear(drop.volume, 0, 1e-8);
  expectNear(drop.pressure, -2 * cos(60), 2e-3);
  expectNear(drop.area, 8 * Math.PI * (1 - sin(60)), 5e-3);
});

test('it survives a checkpoint on the way, and a result', async () => {
  const scene = { ...plate(30), stages: lifted(0.5, 1) } as Scene;
  const first = await Simulation.create(scene, { backend: 'cpu' });
  while (first.progress().stage === 0) await first.step();
  const checkpoint = JSON.parse(JSON.stringify(first.checkpoint()));
  const second = await Simulation.create(scene, { backend: 'cpu', checkpoint });
  const [whole, resumed] = [await first.run(), await second.run()];
  expect([resumed.drops, resumed.energy]).toEqual([whole.drops, whole.energy]);
  expect(second.stageMeshes(0)[0].bath).toEqual({ level: 0, above: false, endless: true, size: 1 });

  const loadFile = () => new TextEncoder().encode(JSON.stringify(first.state()));
  const again = { ...plate(30), drops: [{ shape: 'result', file: 'state.json' }] } as Scene;
  const third = await Simulation.create(again, { backend: 'cpu', loadFile });
  const restarted = await third.run();
  expectNear(restarted.drops[0].volume, 1 + 2 * cos(30), 1e-4);
  expectNear(restarted.energy, whole.energy, 1e-4);
  await expect(third.change({ gravity: null })).rejects.toThrow(/gravity: cannot change/);
  await expect(third.change({ poses: { plate: { offset: [40, 0] } } })).rejects.toThrow(/poses: /);
  await Promise.all([first, second, third].map((simulation) => simulation.dispose()));
});

test.each([
  [/^gravity: is missing/, { gravity: undefined }],
  [/^gravity\.tilt: /, { gravity: { capillaryLength: 1, tilt: 10 } }],
  [/^stages\[0\]\.tilt: /, { stages: [{ tilt: 5 }] }],
  [/^drops\[0\]\.above: /, { drops: [{ ...BATH, above: true }] }],
  [/^drops\[0\]\.level.* no surface/, { substrate: { angle: 60 }, drops: [{ ...BATH, level: -1 }] }],
  [/^drops\[1\]: is a second bath/, { drops: [BATH, BATH] }],
  [/^drops\[1\]: lies wholly within/, { drops: [BATH, { shape: 'circle', center: [3, -1], radius: 0.5 }] }],
  [/^pressure: .* endless/, { pressure: 1 }],
  [/^pressure.* is missing/, { cell: { size: 4 } }],
  [/^stages\[0\]\.volume: /, { stages: [{ volume: 1 }] }],
  [/^stop\.time: /, { stop: { time: 1 } }],
  [/^solids\[0\]\.repeat\.count: /, plate(30, { repeat: { pitch: [3] } })],
])('it is refused with %s', async (message, more) => {
  const refusal = Simulation.create({ ...plate(30), ...more } as Scene, { backend: 'cpu' });
  await expect(refusal).rejects.toThrow(message);
  await expect(refusal).rejects.toBeInstanceOf(InputError);
});
