import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shownAxis } from '../../src/app/sweep/axis.js';
import { pointsOf } from '../../src/app/sweep/grid.js';
import { type Plan, readPlan } from '../../src/app/sweep/plan.js';
import { InputError } from '../../src/errors.js';
import { encodePng } from '../../src/io/picture/png.js';
import { scratchFolders } from '../io/scratch.js';

const scratch = scratchFolders();
const stripe = (axis: string): object => ({ shape: 'stripe', axis, width: 0.1, angle: 120 });
const SCENE = {
  unit: 'mm',
  substrate: { angle: 45, patches: [stripe('x'), stripe('y')] },
  drops: [{ center: [0, 0], volume: 0.05 }],
};

function planOf(content: object | string | Uint8Array, name = 'study.json', folder = scratch()): Promise<Plan> {
  const verbatim = typeof content === 'string' || content instanceof Uint8Array;
  writeFileSync(join(folder, name), verbatim ? content : JSON.stringify(content, null, 1));
  return readPlan(join(folder, name));
}

const varying = (...vary: object[]): Promise<Plan> => planOf({ scene: SCENE, vary });
const [ANGLE, VOLUME, X] = ['substrate.angle', 'drops[0].volume', 'drops[0].center[0]'];

test.each([
  [{ key: ANGLE, from: 30, to: 150, count: 4 }, [30, 70, 110, 150]],
  [{ key: X, from: -0.3, to: 0.3, step: 0.1 }, [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]],
  [{ key: ANGLE, from: 100, to: 55, step: 20 }, [100, 80, 60]],
  [{ key: VOLUME, from: 0.001, to: 1, count: 4, scale: 'log' }, [0.001, 0.01, 0.1, 1]],
  [{ key: VOLUME, from: '500 pL', to: '1.5nl', step: '0.5 nL' }, ['500 pL', '1000 pL', '1500 pL']],
  [{ key: ANGLE, from: '30°', to: '60 deg', count: 2 }, ['30 °', '60 °']],
  [{ key: ANGLE, values: ['30', '90 - x', 60] }, [30, '90 - x', 60]],
  [{ key: 'name', values: ['007', '1,5'] }, ['007', '1,5']],
])('the axis %j has the values %j', async (axis, values) => {
  expect((await varying(axis)).axes[0].values).toEqual(values);
});

test('quantities are shown as numbers in one unit, and other values as text', async () => {
  const { axes } = await varying(
    { key: VOLUME, values: ['2 nL', '0.003 µL'] },
    { key: 'name', values: ['007'] },
    { key: 'drops[0].center', label: 'at', values: [[0, 1]] },
  );
  expect(axes.map(shownAxis)).toEqual([
    { heading: 'drops[0].volume (nL)', cells: [2, 3] },
    { heading: 'name', cells: ['007'] },
    { heading: 'at', cells: ['[0,1]'] },
  ]);
});

test('a point sets its keys, adds those that the scene leaves out, and changes nothing else', async () => {
  const plan = await varying(
    { key: 'substrate.patches[*].width', values: [0.2, 0.3] },
    { key: [X, 'Drops.0.Center.1'], values: [1, 2, 3] },
    { key: 'method.time_step', values: [0.001] },
  );
  expect(plan.sceneAt(4)).toEqual({
    unit: 'mm',
    substrate: { angle: 45, patches: SCENE.substrate.patches.map((patch) => ({ ...patch, width: 0.3 })) },
    drops: [{ center: [2, 2], volume: 0.05 }],
    method: { timeStep: 0.001 },
  });
  expect(plan.sceneAt(0).drops).toEqual([{ center: [1, 1], volume: 0.05 }]);
});

test('one of two angles, a stage and any electrode can be varied', async () => {
  const patches = ['7', 'top left', 'A', 'a'].map((name) => ({ shape: 'disc', radius: 1, angle: 90, name }));
  const substrate = { angle: 100, patches, dielectric: { thickness: '1 um', permittivity: 3 } };
  const scene = { ...SCENE, liquid: { surfaceTension: '72 mN/m' }, substrate, stages: [{ voltages: { A: 1 } }] };
  const vary = [
    { key: 'substrate.angle.receding', values: [70] },
    { key: ['voltages.7', 'voltages["top left"]', 'stages[0].voltages.a'], from: '0 V', to: '0.1 kV', count: 3 },
  ];
  const plan = await planOf({ scene, vary, plot: 'forces.wall.z' });
  expect(plan.sceneAt(1)).toMatchObject({
    substrate: { angle: { advancing: 100, receding: 70 } },
    voltages: { 7: '50 V', 'top left': '50 V' },
    stages: [{ voltages: { A: 1, a: '50 V' } }],
  });
});

test.each([
  [[{ key: 'substrate.angel', values: [1] }], /line \d+: point 0 .*substrate.angel: is not a known key.*"angle"/],
  [[{ key: 'drops[1].volume', values: [1] }], /vary\[0\].key: the scene has no drops\[1\]/],
  [[{ key: 'drops.volume', values: [1] }], /drops is a list/],
  [[{ key: '__proto__.x', values: [1] }], /is not a key of a scene/],
  [[{ key: ANGLE, values: [200, 300] }], /point 0 \(substrate.angle = 200\).*from 0 to 180/],
  [[{ key: VOLUME, values: ['1 um'] }], /"um" is not a unit that fits/],
  [[{ key: 'method.timeStep', values: [1e-12] }], /method.timeStep is too small/],
  [[{ key: ANGLE, values: ['1,5'] }], /vary\[0\].values\[0\]: "1,5" has a comma/],
  [[{ key: ANGLE, values: [] }], /vary\[0\].values: has 0 entries/],
  [[{ key: ANGLE }], /vary\[0\].from: is missing/],
  [[{ key: ANGLE, from: 1, to: 2 }], /either count or step/],
  [[{ key: ANGLE, from: 1, to: 1, count: 2 }], /the same as from/],
  [[{ key: ANGLE, from: 1, to: 2, step: 0 }], /step: makes more than the limit/],
  [[{ key: ANGLE, from: 1, to: 2, step: 5 }], /step: is longer than the whole range/],
  [[{ key: ANGLE, values: [1], count: 2 }], /count: belongs to a range/],
  [[{ key: X, from: 0, to: 1, count: 3, scale: 'log' }], /from: must be greater than 0 on a log scale/],
  [[{ key: VOLUME, from: '1 nL', to: '1 mm', count: 2 }], /to: must be a number with a unit like nL/],
  [[ANGLE, ANGLE].map((key) => ({ key, values: [1] })), /vary\[1\].key: substrate.angle undoes a key/],
  [[ANGLE, X].map((key) => ({ key, from: 1, to: 2, count: 317 })), /makes 100489 points, and the limit is 100000/],
])('the axes %j are refused', async (vary, message) => {
  const error = await varying(...vary).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/study\.json/);
  expect(error.message).toMatch(message);
});

test('a fault of the scene itself is shown in the scene file', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'scene.yaml'), 'substrate: {angle: 60}\ndrops:\n  - radius: -1\n');
  const study = { scene: 'scene.yaml', vary: [{ key: ANGLE, values: [50] }] };
  await expect(planOf(study, 'study.json', folder)).rejects.toThrow(/scene.yaml, line 3: .*drops\[0\].radius/);
  await expect(readPlan(join(folder, 'scene.yaml'))).rejects.toThrow('is a scene. Add --vary');
});

test('a sweep is the same however it was saved or titled, and another once a value changes', async () => {
  const { sweep } = (await varying({ key: ANGLE, values: [30, 60] })).manifest;
  const scene = JSON.stringify({ drops: SCENE.drops, Substrate: SCENE.substrate, unit: 'mm' });
  const yaml = `\uFEFFName: 2024\r\nVARY:\r\n  Key: Substrate.Angle\r\n  label: θ\r\n  values: ["30", 6e1]\r\nscene: ${scene}\r\n`;
  expect((await planOf(Buffer.from(yaml, 'utf16le'), 'study.yaml')).manifest).toMatchObject({ sweep, name: '2024' });
  expect((await varying({ key: ANGLE, values: [30, 61] })).manifest.sweep).not.toBe(sweep);
});

test("each point carries its own mask, read beside the scene, and a mask's content is part of the sweep", async () => {
  const folder = scratch();
  const grey = (level: number): Buffer => encodePng({ width: 1, height: 1, rgb: new Uint8Array(3).fill(level) });
  mkdirSync(join(folder, 'chip'));
  const scene = { ...SCENE, substrate: { angle: 60, image: { size: [1, 1], black: 30, white: 90 } } };
  writeFileSync(join(folder, 'chip/scene.json'), JSON.stringify(scene));
  const study = { scene: 'chip\\scene.json', vary: [{ key: 'substrate.image.file', values: ['a.png', 'b.png'] }] };
  const read = (): Promise<Plan> => planOf(study, 'study.json', folder);
  writeFileSync(join(folder, 'chip/a.png'), grey(0));
  await expect(read()).rejects.toThrow('b.png: there is no such file');
  writeFileSync(join(folder, 'chip/b.png'), grey(1));
  const plan = await read();
  expect(plan.taskAt(1).files).toEqual(new Map([['b.png', grey(1)]]));
  writeFileSync(join(folder, 'chip/b.png'), grey(2));
  expect((await read()).manifest.sweep).not.toBe(plan.manifest.sweep);
});

test('shards share out all points, each once, and differ in size by one at most', () => {
  const property = fc.property(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 30 }), (length, count) => {
    const values = Array.from({ length }, (_, i) => i);
    const axes = [{ label: '', keys: [], values, log: false }];
    const shards = Array.from({ length: count }, (_, i) => pointsOf(axes, { index: i + 1, count }));
    expect(shards.flat().sort((a, b) => a - b)).toEqual(values);
    for (const shard of shards) expect(Math.abs(shard.length - length / count)).toBeLessThan(1);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
