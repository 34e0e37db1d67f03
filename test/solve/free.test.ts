// Solids that move until their forces balance.

import { expect, test } from 'vitest';
import { InputError, type Scene, Simulation } from '../../src/node.js';
import { read } from '../scene/read.js';
import { expectNear, run } from './run.js';

const ALL = ['x', 'y', 'z', 'rx', 'ry', 'rz'];
const radians = (degrees: number): number => (degrees * Math.PI) / 180;
const bath = (capillaryLength = 1) => ({ drops: [{ shape: 'bath', level: 0 }], gravity: { capillaryLength } });

/** The upward force of a 2D bridge of this area on a plate, where both plates have the angle. Its sides are arcs. */
function bridgeForce(gap: number, area: number, angle: number): number {
  const half = radians(angle - 90);
  const radius = gap / (2 * Math.sin(half));
  const width = (area - radius ** 2 * (2 * half - Math.sin(2 * half))) / gap;
  return width / radius - 2 * Math.cos(half);
}

const pressed = (load: number, more: object = {}, angle: unknown = 130) => ({
  dimension: 2,
  substrate: { angle },
  cover: { gap: 0.5, angle, load },
  drops: [{ shape: 'column', volume: 0.3 }],
  ...more,
});

test('a loaded cover rests where the bridge bears it, with the slope of that force as its stiffness', async () => {
  const load = bridgeForce(0.3, 0.3, 130);
  const summary = await run({
    ...pressed(0),
    unit: 'mm',
    liquid: { surfaceTension: '50 mN/m' },
    cover: { gap: 0.5, angle: 130, load: `${50 * load} mN/m` },
  });
  const slope = (bridgeForce(0.2999, 0.3, 130) - bridgeForce(0.3001, 0.3, 130)) / 0.0002;
  expect(summary).toMatchObject({ status: 'equilibrium', stable: true, uncertain: false });
  expectNear(summary.gap, 0.3, 1e-4);
  expectNear(summary.stiffness.cover.matrix[0][0] / slope, 1, 2e-3);
  expectNear(summary.stiffnessSI.cover.matrix[0][0] / (slope * 0.05 * 1e3), 1, 2e-3);
});

test('a cover that starts above the drop lands on it, and stays in balance through stages and changes', async () => {
  const load = bridgeForce(0.3, 0.3, 130);
  const scene = { ...pressed(load, { stages: [{}, { volume: 0.6 }] }), drops: [{ volume: 0.3, angle: 130 }] };
  const simulation = await Simulation.create({ ...scene, cover: { ...scene.cover, gap: 1 } } as Scene, {
    backend: 'cpu',
  });
  const { stages = [] } = await simulation.run();
  expectNear(stages[0].gap, 0.3, 1e-4);
  expectNear(bridgeForce(stages[1].gap as number, 0.6, 130), load, 2e-3);
  await simulation.change({ loads: { cover: bridgeForce(0.25, 0.4, 130) }, volume: 0.4 });
  expectNear((await simulation.run()).gap, 0.25, 1e-4);
  await expect(simulation.change({ gap: 0.2 })).rejects.toThrow(/gap.*cover\.load/);
  await simulation.dispose();

  const again = { ...pressed(bridgeForce(0.25, 0.4, 130)), drops: [{ shape: 'result', file: 'state.json' }] };
  const { problem } = await read(again, { 'state.json': new TextEncoder().encode(JSON.stringify(simulation.state())) });
  expectNear(problem.solid?.setting.gap, 0.25, 1e-4);
});

test('with hysteresis a cover stops where the advancing angle bears it', async () => {
  const { gap } = await run(pressed(bridgeForce(0.3, 0.3, 130), {}, { advancing: 130, receding: 70 }));
  expectNear(gap, 0.3, 1e-3);
});

test('friction holds a chip against a push up to the difference of the cosines, and no further', async () => {
  const angle = { advancing: 120, receding: 80 };
  const most = Math.cos(radians(80)) - Math.cos(radians(120));
  const pushed = (push: number) => ({
    dimension: 2,
    substrate: { angle },
    solids: [{ shape: 'box', name: 'chip', center: [0, 0.6], size: [1.5, 0.2], angle, free: ['x'], load: [push, 0] }],
    drops: [{ shape: 'circle', center: [0, 0.25], radius: 0.35 }],
  });
  const held = await run(pushed(0.9 * most));
  expect(held.status).toBe('equilibrium');
  expectNear(held.forces.chip[0], -0.9 * most, 1e-3);
  expect(await run(pushed(1.1 * most))).toMatchObject({
    status: 'not-converged',
    reason: expect.stringMatching(/nothing holds.*chip/),
  });
});

/** A cylinder of radius 0.5 and 120°, wet up to the polar angle φ from below: its height, and what the bath bears. */
function floating(polar: number): { height: number; lift: number } {
  const slope = radians(120) + polar - Math.PI;
  const depth = 2 * Math.sin(slope / 2);
  const lift = 2 * Math.sin(slope) + depth * Math.sin(polar) + 0.25 * (polar - Math.sin(2 * polar) / 2);
  return { height: 0.5 * Math.cos(polar) - depth, lift };
}

const log = (density: number, more: object = {}) => ({
  dimension: 2,
  ...bath(),
  solids: [
    { shape: 'circle', name: 'log', center: [0, 0.25], radius: 0.5, angle: 120, free: ['x', 'z', 'ry'], density },
  ],
  ...more,
});

test('a dense cylinder floats at the height of the closed form, and its neutral motions stay', async () => {
  const { height, lift } = floating(2);
  const { poses, stable } = await run(log(lift / (Math.PI / 4)));
  expect(stable).toBe(true);
  expectNear(poses.log.offset[1], height - 0.25, 1e-3);
  expectNear(poses.log.offset[0], 0, 1e-4);
  expectNear(poses.log.rotation, 0, 0.01);
});

test('a square of half the density is unstable upright, and turns onto its corner', async () => {
  const solids = [
    { shape: 'box', name: 'beam', center: [0, 0], size: [2, 2], angle: 90, free: ['z', 'ry'], density: 0.5 },
  ];
  const scene = { dimension: 2, ...bath(0.2), solids };
  expect(await run(scene)).toMatchObject({ status: 'equilibrium', stable: false });
  const { poses, stable } = await run({ ...scene, stop: 'minimum' });
  expect(stable).toBe(true);
  expectNear(Math.abs(poses.beam.rotation), 45, 0.05);
});

test.each([
  ['sinks', log(12), /"log" sinks/],
  ['is pulled off', pressed(-3), /nothing holds the cover/],
  ['is drawn onto the wall', pressed(0, {}, 40), /cover runs into the wall/],
  [
    'meets another',
    log(2, { solids: [-0.7, 0.7].map((x) => ({ ...log(2).solids[0], name: `at ${x}`, center: [x, 0] })) }),
    /"at -0.7" runs into the solid "at 0.7"/,
  ],
])('a solid that %s ends the run', async (_, scene, reason) => {
  expect(await run(scene)).toMatchObject({ status: 'not-converged', reason: expect.stringMatching(reason) });
});

test('a limit finds the volume at which a loaded lid comes down on a spacer', async () => {
  const load = bridgeForce(0.3, 0.3, 130);
  const solids = [
    { shape: 'box', name: 'lid', center: [0, 0.9], size: [5, 1], angle: 130, free: ['z'], load: [0, -load] },
    { shape: 'box', name: 'spacer', center: [2, 0.1], size: [0.2, 0.4], angle: 90 },
  ];
  const drops = [{ shape: 'circle', center: [0, 0.2], radius: 0.6 }];
  const { limit, forces } = await run({
    dimension: 2,
    substrate: { angle: 130 },
    solids,
    drops,
    limit: { vary: 'volume', to: 0.1 },
  });
  expect(limit.event).toBe('collides');
  expectNear(limit.value, 0.3, 0.003);
  expectNear(forces.lid[1], load, 2e-3);
});

const RADIUS = 0.3;
const pads = (places: number[][]) => ({
  angle: 175,
  patches: places.map((center) => ({ shape: 'disc', center, radius: RADIUS, angle: 5 })),
});
const onJoints = (places: number[][], chip: object) => ({
  substrate: pads(places),
  solids: [{ shape: 'box', name: 'chip', center: [0, 0, 0.4], size: [3, 3, 0.2], ...pads(places), ...chip }],
  drops: places.map((center) => ({ shape: 'sphere', center: [...center, 0.15], radius: 0.34 })),
});

test('a chip that is pulled off one joint by π·r leaves it a cylinder, and pressed onto it is unstable in tilt', async () => {
  const hung = await run(onJoints([[0, 0]], { free: ['x', 'y', 'z', 'rz'], load: [0, 0, Math.PI * RADIUS] }));
  expect(hung.stable).toBe(true);
  expectNear(0.3 + hung.poses.chip.offset[2], hung.drop.volume / (Math.PI * RADIUS ** 2), 1e-3);
  expectNear(hung.poses.chip.rotation[2], 0, 0.01);
  const borne = await run(onJoints([[0, 0]], { free: ALL, load: [0, 0, -1.5] }));
  expect(borne).toMatchObject({ status: 'equilibrium', stable: false });
  expectNear(Math.hypot(...borne.poses.chip.rotation), 0, 0.05);
});

test('the stiffness of a chip on three joints foretells the loads of a small move, and a checkpoint repeats the run', async () => {
  const places = [
    [-0.8, -0.5],
    [0.9, -0.4],
    [0.1, 0.8],
  ];
  const scene = onJoints(places, { free: ALL, load: [0.3, -0.1, -1.2] }) as Scene;
  const simulation = await Simulation.create(scene, { backend: 'cpu' });
  while ((simulation.engine.snapshot() as { state: { balance?: { steps: number } } }).state.balance?.steps !== 2)
    await simulation.step();
  const checkpoint = JSON.parse(JSON.stringify(simulation.checkpoint()));
  const resumed = await Simulation.create(scene, { backend: 'cpu', checkpoint });
  const [{ poses, forces, torques, stiffness }, second] = [await simulation.run(), await resumed.run()];
  await Promise.all([simulation.dispose(), resumed.dispose()]);
  expect(second.poses).toEqual(poses);
  const loadsIn = (summary): number[] => [...summary.forces.chip, ...summary.torques.chip];
  for (const [i, load] of loadsIn({ forces, torques }).entries()) expectNear(load, [-0.3, 0.1, 1.2][i] ?? 0, 1e-3);

  const move = [0.012, -0.009, 0.003, 0.003, -0.004, 0.009];
  const { offset, rotation } = (poses as Record<string, { offset: number[]; rotation: number[] }>).chip;
  const stages = [-1, 1].map((way) => ({
    poses: {
      chip: {
        offset: offset.map((at, c) => at + way * move[c]),
        rotation: rotation.map((at, c) => at + (way * move[3 + c] * 180) / Math.PI),
      },
    },
  }));
  const [before, after] = (await run({ ...onJoints(places, {}), stages })).stages.map(loadsIn);
  for (const [i, row] of (stiffness?.chip.matrix ?? []).entries())
    expectNear(
      row.reduce((sum, value, j) => sum + value * move[j], 0),
      (before[i] - after[i]) / 2,
      4e-3,
    );
  expect(stiffness?.chip.motions).toEqual(ALL);
});

test('a chip that is wetted all over aligns and rises with its film, and none spills over its edges', async () => {
  const { poses, drop } = await run({
    dimension: 2,
    substrate: { angle: 150, patches: [{ shape: 'stripe', width: 1, angle: 20 }] },
    solids: [{ shape: 'box', name: 'chip', center: [0.03, 0.65], size: [1, 1], angle: 20, free: ['x', 'z'] }],
    drops: [{ shape: 'circle', center: [0.015, 0.075], radius: 0.4 }],
    stages: [{ volume: 0.14 }],
  });
  expectNear(poses.chip.offset[0], -0.03, 1e-4);
  expectNear(drop.wettedArea, 2, 1e-4);
  // With no load the sides are arcs of the circle through all four corners.
  const gap = 0.15 + poses.chip.offset[1];
  const turn = 2 * Math.atan(gap);
  expectNear(gap + ((1 + gap ** 2) / 4) * (turn - Math.sin(turn)), 0.14, 1e-5);
});

test('a stage shears a chip whose height stays free', async () => {
  const pad = { angle: 175, patches: [{ shape: 'stripe', width: 0.6, angle: 5 }] };
  // Straight sides pull with 2·sin of their slope, so this load keeps them straight at 3 to 4.
  const solids = [
    { shape: 'box', name: 'chip', center: [0, 0.5], size: [3, 0.4], ...pad, free: ['z'], load: [0, 1.6] },
  ];
  const stages = [{ volume: 0.24 }, { poses: { chip: { offset: [0.3, 0] } } }];
  const drops = [{ shape: 'circle', center: [0, 0.15], radius: 0.4 }];
  const { poses, forces } = await run({ dimension: 2, substrate: pad, solids, drops, stages });
  expectNear(poses.chip.offset[0], 0.3, 1e-12);
  expectNear(poses.chip.offset[1], 0.1, 1e-3);
  expectNear(forces.chip[0], -1.2, 5e-3);
});

test.each([
  [{ shape: 'sphere', center: [0, 0, 3], radius: 1 }, [], (4 * Math.PI) / 3, [0, 0, 0]],
  [
    { shape: 'cone', center: [0, 0, 3], radius: 1, length: 2, rotation: [0, 90, 0] },
    [],
    (2 * Math.PI) / 3,
    [-0.5, 0, 0],
  ],
  [{ shape: 'torus', center: [0, 0, 3], radius: 1, tubeRadius: 0.3 }, [], 2 * Math.PI ** 2 * 0.09, [0, 0, 0]],
  [
    {
      shape: 'prism',
      points: [
        [0, 0],
        [3, 0],
        [0, 3],
      ],
      bottom: 2,
      top: 3,
    },
    [],
    4.5,
    [1, 1, 2.5],
  ],
  [
    { shape: 'box', center: [0, 0, 3], size: [2, 2, 2] },
    [{ shape: 'box', center: [0, 0, 4], size: [1, 1, 2], cut: true, angle: 90 }],
    7,
    [0, 0, -1 / 14],
  ],
])('the weight of %j acts at its centre of mass', async (shape, cuts, volume, arm) => {
  const solids = [{ ...shape, angle: 90, free: ['z'], density: '2 g/cm^3' }, ...cuts];
  const liquid = { surfaceTension: '72 mN/m', density: '1000 kg/m^3' };
  const { problem } = await read({ unit: 'mm', liquid, substrate: { angle: 90 }, solids, drops: [{ radius: 0.3 }] });
  const [own] = problem.free ?? [];
  expectNear(own.mass / (2 * volume), 1, 5e-4);
  for (const [c, part] of arm.entries()) expectNear(own.arm[c], part, 5e-4);
});

const ball = (more: object, scene: object = {}) => ({
  substrate: { angle: 90 },
  solids: [{ shape: 'sphere', name: 'ball', center: [0, 0, 1], radius: 0.5, angle: 90, ...more }],
  drops: [{ radius: 0.3 }],
  ...scene,
});

test.each([
  [ball({ load: [0, 0, -1] }), /solids\[0\]\.load.*not free/],
  [ball({ density: 2 }), /solids\[0\]\.density.*not free/],
  [ball({ free: ['z'], cut: true }), /solids\[0\]\.free.*cut/],
  [ball({ free: ['z'], repeat: { pitch: [2, 2], count: [2, 2] } }), /solids\[0\]\.free.*repeat/],
  [ball({ free: ['z'], density: 2 }), /solids\[0\]\.density.*gravity/],
  [ball({ free: ['z'], load: [0, 0, '1 mN'] }), /solids\[0\]\.load\[2\].*surfaceTension/],
  [ball({ free: ['z'], center: [2, 0, 0.3] }), /solids\[0\]\.free.*overlaps wall/],
  [ball({ free: ['z'] }, { stop: { time: 1 } }), /solids\[0\]\.free.*stop\.time/],
  [ball({ free: ['x'] }, { cell: { size: [2, 2], center: [1, 1] } }), /solids\[0\]\.free\[0\].*mirror/],
  [ball({ free: ['z'] }, { stages: [{ poses: { ball: { offset: [0, 0, 1] } } }] }), /stages\[0\]\.poses\.ball.*free/],
  [log(2, { solids: [{ ...log(2).solids[0], free: ['z', 'rz'] }] }), /solids\[0\]\.free\[1\].*2D/],
  [pressed(1, { stages: [{}, { gap: 0.2 }] }), /stages\[1\]\.gap.*cover\.load/],
  [pressed(1, { limit: { vary: 'gap', to: 2 } }), /limit\.vary.*cover\.load/],
])('bad input is refused by its key (%#)', async (scene, message) => {
  const error = await read(scene).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('a chip that crushes its film is said to run into the wall, even where the mesh gives way first', async () => {
  const { status, reason } = await run({
    substrate: { angle: 150, patches: [{ shape: 'rectangle', size: [1, 1], angle: 20 }] },
    solids: [
      {
        shape: 'box',
        name: 'chip',
        center: [0.04, 0.02, 0.36],
        size: [1, 1, 0.4],
        angle: 35,
        rotation: [0, 0, 3],
        free: ['z'],
        load: [0, 0, -10],
      },
    ],
    drops: [{ shape: 'sphere', center: [0.02, 0.01, 0.08], radius: 0.42 }],
    stages: [{ volume: 0.26 }],
  });
  expect(status).not.toBe('equilibrium');
  expect(reason).toContain('the solid "chip" runs into the wall');
});
