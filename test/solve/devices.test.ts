import { expect, test } from 'vitest';
import { solidCase } from '../../bench/soak/solid-cases.js';
import { partsOf } from '../../src/mesh/parts.js';
import { Simulation } from '../../src/node.js';
import { circlingAt, withRebuildNoted } from '../../src/solve/headway.js';
import { beginSharp } from '../../src/solve/implicit/refinement.js';
import { pocketsOf } from '../../src/solve/topology/closures/pockets.js';
import { reform } from '../../src/solve/topology/remedies.js';
import { started } from '../solid/samples.js';
import { expectNear, kindsOf, run } from './run.js';

const cosine = (degrees) => Math.cos((degrees * Math.PI) / 180);

test('a slug on two wettabilities is drawn off the worse one, until its forces balance', async () => {
  const { status, drop, forces } = await run({
    dimension: 2,
    substrate: { angle: 50, patches: [{ shape: 'rectangle', center: [2.1], size: [4], angle: 105 }] },
    cover: { gap: 0.08, angle: 80 },
    drops: [{ shape: 'column', center: [0], volume: 0.06 }],
  });
  expect(status).toBe('equilibrium');
  expect(drop.contactPoints[1][0]).toBeLessThan(0.1 + 1e-6);
  expectNear(drop.pressure, -(cosine(50) + cosine(80)) / 0.08, 1e-3);
  for (const c of [0, 1]) expectNear(forces.wall[c] + forces.cover[c], 0, 1e-3);
});

test('the seam between two flush solids holds a line as the edge of a pattern does', async () => {
  const drop = { radius: 0.25, angle: 80 };
  const slab = (x, angle) => ({ shape: 'box', center: [x, 0, -0.5], size: [2, 4, 1], angle });
  const onSolids = await run({ solids: [slab(-1, 45), slab(1, 130)], drops: [{ ...drop, center: [-0.1, 0, 0] }] });
  const onPattern = await run({
    substrate: { angle: 45, patches: [{ shape: 'rectangle', center: [1, 0], size: [2, 4], angle: 130 }] },
    drops: [{ ...drop, center: [-0.1, 0] }],
  });
  expect([onSolids.status, kindsOf(onSolids)]).toEqual(['equilibrium', []]);
  // Between its nodes the line may bulge a little over the seam.
  expectNear(Math.max(...onSolids.drop.contacts[0].map(([x]) => x)), 0, 1e-3);
  expectNear(onSolids.energy / onPattern.energy, 1, 2e-3);
});

test('between close plates the elements are far longer than the gap, and the pressure is that of a cylinder', async () => {
  const [gap, radius] = [0.02, 0.6];
  const scene = { substrate: { angle: 90 }, cover: { gap, angle: 90 }, drops: [{ shape: 'column', radius }] };
  let edges = 0;
  const { drop } = await run(scene, {
    onStep: ({ engine }) => (edges ||= engine.state.bodies[0].surface.mesh.rim.length / 3),
  });
  expectNear(drop.pressure * radius, 1, 5e-3);
  expect((4 * Math.PI * radius) / edges).toBeGreaterThan(2 * gap);
});

test('a drop that is pulled off the side of a repellent step leaves it, and rests as a cap on top', async () => {
  const [radius, angle] = [0.38, 155];
  const { status, drop, events } = await run({
    substrate: { angle: 124 },
    solids: [{ shape: 'box', angle, center: [-2, 0, 0.5], size: [4, 4, 1] }],
    drops: [{ shape: 'sphere', center: [-0.1, 0, 1], radius }],
  });
  expect(status).toBe('equilibrium');
  expect(events.map(({ kind }) => kind)).not.toContain('split');
  expect(drop.contacts).toHaveLength(1);
  for (const [, , z] of drop.contacts[0]) expectNear(z, 1, 1e-9);
  const sphere = Math.cbrt((3 * drop.volume) / (Math.PI * (1 - cosine(angle)) ** 2 * (2 + cosine(angle))));
  expectNear((drop.pressure * sphere) / 2, 1, 5e-3);
});

const ON_A_BALL = {
  solids: [{ shape: 'sphere', center: [0, 0, 0], radius: 0.4, angle: 70 }],
  drops: [{ shape: 'sphere', center: [0, 0, 0.42], radius: 0.22 }],
};

test('a fault is mended at its place, and one that keeps coming back fails with that place and a remedy', async () => {
  const { problem, bodies } = await started(ON_A_BALL);
  const body = beginSharp(bodies[0], null);
  const fault = { kind: 'folded', at: [0, 0, 0.64] };
  const { drops, events, at } = await reform([body], body, fault, problem, null);
  expect([drops.length, events]).toEqual([1, []]);
  expect(Math.hypot(at[0], at[1], at[2] - 0.64)).toBeLessThan(0.05);
  const lineOf = ({ mesh, points }) =>
    Array.from(mesh.rim, (node) => points.slice(3 * node, 3 * node + 3).join()).sort();
  expect(lineOf(drops[0].surface)).toEqual(lineOf(body.surface));
  await expect(reform([body], { ...body, rebuilds: 12 }, fault, problem, null)).rejects.toThrow(
    /the surface folded near \(0, 0, 0\.64\).*method\.tolerance/,
  );
});

test('a drop that is rebuilt over and over to no effect ends as uncertain, and names the place', async () => {
  const simulation = await Simulation.create(ON_A_BALL, { backend: 'cpu' });
  const { engine } = simulation;
  let [body] = engine.state.bodies;
  for (let rebuilds = 0; rebuilds < 9; rebuilds++) {
    expect(circlingAt(body)).toBeUndefined();
    body = withRebuildNoted(body, [0.1, 0.2, 0.3], engine.present.solid);
  }
  engine.state = { ...engine.state, bodies: [body] };
  const { status, uncertain, warnings, errorEstimate } = await simulation.run();
  await simulation.dispose();
  expect([status, uncertain]).toEqual(['equilibrium', true]);
  expect(warnings.join()).toContain('near (0.1, 0.2) the surface tears and closes again');
  expect(errorEstimate).toBeGreaterThan(0.01);
});

test('gas that is squeezed into the corner of a well vanishes, and leaves one sheet', async () => {
  const { status, drop, events } = await run({
    substrate: { angle: 87 },
    solids: [{ shape: 'box', center: [0, 0, -0.1935], size: [0.609, 0.962, 0.387], angle: 108, cut: true }],
    drops: [{ shape: 'sphere', center: [0.114, -0.142, -0.1935], radius: 0.456 }],
  });
  expect([status, events.at(-1).kind]).toEqual(['equilibrium', 'hole-closes']);
  expect(drop.contacts).toHaveLength(1);
});

test('the meniscus in a hairline slot is no pocket', async () => {
  const slot = { shape: 'box', center: [0, 0, 0], size: [0.01, 0.4, 2], angle: 90, cut: true };
  const { surface, solid } = await started({
    solids: [{ shape: 'box', center: [0, 0, -0.3], size: [3, 3, 0.6], angle: 90 }, slot],
    drops: [{ shape: 'sphere', center: [0, 0, 0], radius: 0.4 }],
  });
  expect(partsOf(surface.mesh)).toHaveLength(2);
  expect(pocketsOf(surface, solid, 0.05)).toEqual([]);
});

test('liquid between touching beads goes round the contacts that draw it in, and leaves the one that repels it', async () => {
  const centers = [
    [0, 0, 0],
    [1, 0, 0],
    [0.5, Math.sqrt(0.75), 0],
  ];
  const { status, meshes } = await run({
    solids: [60, 110, 100].map((angle, i) => ({ shape: 'sphere', angle, center: centers[i], radius: 0.5 })),
    drops: [{ shape: 'sphere', center: [0.49, 0.29, 0.02], radius: 0.41 }],
  });
  expect([status, meshes.length]).toEqual(['equilibrium', 1]);
  const { points } = meshes[0];
  const furthest = (dx, dy) => Math.max(...points.map((x, c) => (c % 3 ? -9 : dx * x + dy * points[c + 1])));
  // The first two beads touch at y = 0, and the last two at 0.866 along (0.866, 0.5).
  expect(furthest(0, -1)).toBeGreaterThan(0.02);
  expect(furthest(Math.sqrt(0.75), 0.5)).toBeLessThan(0.85);
});

test('liquid that drains off the cap of a mushroom leaves its top dry', async () => {
  const { scene, files } = solidCase(451);
  const simulation = await Simulation.create(scene, { backend: 'cpu', loadFile: (name) => Buffer.from(files[name]) });
  const { status, drops } = await simulation.run();
  await simulation.dispose();
  expect([status, drops.length]).toEqual(['equilibrium', 1]);
  expect(Math.max(...drops[0].contacts.flat().map(([, , z]) => z))).toBeLessThan(0.43);
});
