// Liquid on solids that are moved.

import { expect, test } from 'vitest';
import { type Scene, Simulation, type Summary } from '../../src/node.js';
import { expectNear, kindsOf, run } from './run.js';

const [RADIUS, GAP] = [0.3, 0.3];
const pad = { angle: 170, patches: [{ shape: 'disc', radius: RADIUS, angle: 10 }] };
const lidAt = (pose: object) => ({ poses: { lid: pose } });

/** A cylinder of liquid, pinned to a pad on the wall and to one under a lid. */
function bridge(dimension: 2 | 3, ...stages: object[]) {
  const point = (across: number, up: number): number[] => (dimension === 3 ? [across, across, up] : [across, up]);
  return {
    dimension,
    substrate: pad,
    solids: [{ shape: 'box', name: 'lid', center: point(0, GAP + 0.1), size: point(2, 0.2), ...pad }],
    drops: [{ shape: dimension === 3 ? 'sphere' : 'circle', center: point(0, GAP / 2), radius: 0.33 }],
    stages: [{ volume: GAP * (dimension === 3 ? Math.PI * RADIUS ** 2 : 2 * RADIUS) }, ...stages],
  };
}

const stagesOf = ({ stages }: Summary) => stages as Required<Summary>['stages'];

test('a sheared 2D bridge has straight sides, which pull along themselves', async () => {
  const summary = await run({
    ...bridge(2, lidAt({ offset: [0.2, 0] })),
    unit: 'mm',
    liquid: { surfaceTension: '50 mN/m' },
  });
  const side = Math.hypot(0.2, GAP);
  expect(summary.poses).toEqual({ lid: { offset: [0.2, 0], rotation: 0 } });
  expectNear(summary.drop.area, 2 * side, 1e-4);
  expectNear(summary.forces.lid[0], (-2 * 0.2) / side, 2e-3);
  expectNear(summary.forces.lid[1], (-2 * GAP) / side, 2e-3);
  // The pull acts 0.1 below the center.
  expectNear(summary.torques.lid, (0.1 * 2 * 0.2) / side, 1e-3);
  expectNear(summary.torquesNm.lid, summary.torques.lid * 0.05 * 1e-3, 1e-15);
});

test('force and torque are the derivatives of the energy, about the center that has moved', async () => {
  const turns = [4, 6, 8].map((angle) => lidAt({ offset: [0.08, 0.05, 0], rotation: [0, angle, 0] }));
  const shifts = [0.11, 0.14].map((x) => lidAt({ offset: [x, 0.05, 0] }));
  const [start, a, b, c, d, e] = stagesOf(
    await run({ ...bridge(3, ...turns, ...shifts), method: { tolerance: 0.003 } }),
  );
  expectNear(start.forces?.lid[2] as number, -Math.PI * RADIUS, 5e-3);
  const [torque, force] = [(a.energy - c.energy) / ((4 * Math.PI) / 180), (c.energy - e.energy) / 0.06];
  expectNear(([b.torques?.lid].flat()[1] as number) / torque, 1, 0.03);
  expectNear((d.forces?.lid[0] as number) / force, 1, 0.02);
  expect(e.poses?.lid).toEqual({ offset: [0.14, 0.05, 0], rotation: [0, 8, 0] });
});

test('a line that hysteresis holds goes with its solid, and one that is free stays behind', async () => {
  const ends = async (angle: unknown): Promise<number[]> => {
    const { solids, ...scene } = bridge(2, lidAt({ offset: [0.05, 0] }));
    const summary = await run({ ...scene, solids: [{ ...solids[0], patches: [], angle }] });
    return stagesOf(summary).map(({ drops: [{ contacts = [] }] }) =>
      Math.max(...contacts.flat().map(([x, , z]) => (z > GAP / 2 ? x : -1))),
    );
  };
  const [held, free] = [await ends({ advancing: 150, receding: 30 }), await ends(90)];
  expectNear(held[1] - held[0], 0.05, 1e-5);
  expectNear(free[1] - free[0], 0, 1e-3);
});

test('a solid lands in a drop where it touches its apex, and a search finds that', async () => {
  const scene = {
    dimension: 2,
    substrate: { angle: 90 },
    solids: [{ shape: 'circle', name: 'rod', center: [0, 3], radius: 0.1, angle: 60 }],
    drops: [{ radius: 0.5 }],
  };
  const { limit } = await run({ ...scene, limit: { vary: 'offset', solid: 'rod', to: [0, -2.8] } });
  expect(limit.event).toBe('lands');
  expectNear(limit.value, 2.4, 0.024);
  const dipped = await run({ ...scene, stages: [{ poses: { rod: { offset: [0, -2.45] } } }] });
  expect(kindsOf(dipped)).toEqual(['land']);
  expect(dipped.drop.contacts).toHaveLength(4);
  expectNear(dipped.drop.volume, Math.PI / 8, 1e-9);
});

test('a drop in a corner is pushed along, and pulls along the crease on neither solid', async () => {
  const summary = await run({
    substrate: { angle: 90 },
    solids: [{ shape: 'box', name: 'lid', center: [-0.5, 0, 0.5], size: [1, 2, 1], angle: 90 }],
    drops: [{ radius: 0.4 }],
    stages: [lidAt({ offset: [0.1, 0, 0] })],
  });
  // A quarter of a ball: its line pulls with πR, and its pressure pushes back with as much.
  expectNear(summary.drop.centroid[0], 0.1 + (3 / 8) * 0.4, 2e-3);
  for (const part of summary.forces.lid) expectNear(part, 0, 5e-3);
});

test('between like plates, a drop with friction goes at half the speed of the one that is drawn over it', async () => {
  const { drop, poses, elapsed } = await run({
    dimension: 2,
    unit: 'mm',
    liquid: { surfaceTension: '50 mN/m' },
    contactLine: { friction: '1 Pa s' },
    substrate: { angle: 90 },
    solids: [{ shape: 'box', name: 'lid', center: [0, 0.4], size: [4, 0.2], angle: 90 }],
    drops: [{ shape: 'circle', center: [0, 0.15], radius: 0.3 }],
    stages: [{ ...lidAt({ offset: [0.4, 0] }), duration: '0.1 s' }],
  });
  expect([elapsed, poses.lid.offset]).toEqual([0.1, [0.4, 0]]);
  expectNear(drop.centroid[0], 0.2, 2e-3);
  expectNear(drop.velocity[0], 2, 0.04);
});

test('a pose survives a checkpoint on the way, a change and a result', async () => {
  const scene = bridge(2, lidAt({ offset: [0.1, 0], rotation: 5 })) as Scene;
  const first = await Simulation.create(scene, { backend: 'cpu' });
  while (!first.summary().poses) await first.step();
  await first.change({ poses: { lid: { offset: [0.2, 0.05] } } });
  await first.step();
  const second = await Simulation.create(scene, {
    backend: 'cpu',
    checkpoint: JSON.parse(JSON.stringify(first.checkpoint())),
  });
  const [whole, resumed] = [await first.run(), await second.run()];
  expect(whole.poses).toEqual({ lid: { offset: [0.2, 0.05], rotation: 5 } });
  expect([resumed.poses, resumed.energy]).toEqual([whole.poses, whole.energy]);
  await expect(first.change({ poses: { lid: { offset: [0, -1] } } })).rejects.toThrow(
    /poses\.lid: lid would pass through wall/,
  );

  const loadFile = () => new TextEncoder().encode(JSON.stringify(first.state()));
  const again = {
    ...scene,
    drops: [{ shape: 'result', file: 'state.json' }],
    stages: [lidAt({ offset: [0.2, 0.05] })],
  };
  const third = await Simulation.create(again as Scene, { backend: 'cpu', loadFile });
  const restarted = await third.run();
  expect(restarted.poses).toEqual(whole.poses);
  expectNear(restarted.energy, whole.energy, 1e-4);
  await Promise.all([first, second, third].map((simulation) => simulation.dispose()));
});

test('a crease that opens under a line ends the run with that as its reason', async () => {
  const { status, reason } = await run({
    substrate: { angle: 90 },
    solids: [{ shape: 'box', name: 'lid', center: [-0.5, 0, 0.5], size: [1, 2, 1], angle: 90 }],
    drops: [{ radius: 0.4 }],
    stages: [lidAt({ offset: [0, 0, 0.1] })],
  });
  expect([status, reason]).toEqual(['failed', expect.stringMatching(/wall and lid/)]);
});
