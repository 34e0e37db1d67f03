import { expect, test } from 'vitest';
import { contentOn } from '../../src/energy/liquid.js';
import { InputError } from '../../src/errors.js';
import { leastJacobian } from '../../src/mesh/normals.js';
import type { Surface } from '../../src/mesh/surface.js';
import { tripleAt } from '../../src/mesh/triple.js';
import { Simulation } from '../../src/node.js';
import { finish } from '../../src/numerics/work.js';
import { FitFailure } from '../../src/solid/fit/flaws.js';
import { PROBE_LENGTH, type Solid } from '../../src/solid/solid.js';
import { contourOnSolid } from '../../src/solve/topology/whole-on-solid.js';
import { started } from '../solid/samples.js';
import { expectNear } from './run.js';
import { KINDS, startScene } from './start-scenes.js';

const substrate = { angle: 80 };
const ballVolume = (radius: number): number => (4 / 3) * Math.PI * radius ** 3;
const capVolume = (radius: number, degrees: number): number => {
  const height = radius * Math.tan((degrees * Math.PI) / 360);
  return (Math.PI * height * (3 * radius ** 2 + height ** 2)) / 6;
};
/** What two balls have in common. */
const lensVolume = (a: number, b: number, d: number): number =>
  (Math.PI * (a + b - d) ** 2 * (d * d + 2 * d * (a + b) - 3 * (a - b) ** 2)) / (12 * d);

const lineOf = ({ mesh, points }: Surface) =>
  Array.from(mesh.onRim).flatMap((onRim, node) => (onRim ? [tripleAt(points, node)] : []));
const loopsOf = ({ mesh }: Surface): number => mesh.loopStarts.length - 1;

function expectSound({ surface, volume }: { surface: Surface; volume: number }, solid: Solid): void {
  const probe = new Float64Array(PROBE_LENGTH);
  const heights = Array.from(surface.mesh.onRim, (_, node) => solid.nearest(...tripleAt(surface.points, node), probe));
  expect(heights.filter((height, node) => (surface.mesh.onRim[node] ? Math.abs(height) > 1e-7 : height <= 0))).toEqual(
    [],
  );
  expect(leastJacobian(surface)).toBeGreaterThan(0.1);
  expect(surface.mesh.nodeCount).toBeLessThan(4000);
  expectNear(contentOn(surface, solid)[0] / volume, 1, 1e-9);
}

test.each(KINDS.map((kind, seed) => [kind, seed]))('a seeded start on %s is sound', async (_, seed) => {
  const { scene, files } = startScene(seed);
  const { bodies, solid } = await started(scene, files);
  for (const body of bodies) expectSound(body, solid);
});

test('a ball among three touching beads runs through the gaps between them', async () => {
  const centers = [0, 1, 2].map((k) => [Math.cos, Math.sin].map((part) => part((2 * Math.PI * k) / 3) / Math.sqrt(3)));
  const { bodies, solid, surface, volume } = await started({
    solids: centers.map((center) => ({ shape: 'sphere', center: [...center, 0], radius: 0.5, angle: 40 })),
    drops: [{ shape: 'sphere', center: [0, 0, 0], radius: 0.37 }],
  });
  expectSound(bodies[0], solid);
  expect([bodies.length, loopsOf(surface)]).toEqual([1, 3]);
  expectNear(volume / (ballVolume(0.37) - 3 * lensVolume(0.37, 0.5, 1 / Math.sqrt(3))), 1, 3e-3);
});

test.each([2, 3])('in %iD a slit far narrower than the edges has a meniscus of its own', async (dimension) => {
  const pick = (values: number[]): number[] => values.filter((_, c) => dimension === 3 || c !== 1);
  const [gap, radius] = [0.004, 0.4];
  const { bodies, solid, surface, volume } = await started({
    dimension,
    substrate,
    solids: [{ shape: 'box', center: pick([1, 0, 1 + gap]), size: pick([2, 2, 2]), angle: 70 }],
    drops: [{ center: dimension === 3 ? [0, 0] : [0], radius }],
  });
  expectSound(bodies[0], solid);
  const far = lineOf(surface).filter(([x]) => x > 0.95 * radius);
  expect(new Set(far.map(([, , z]) => Math.round(z / gap)))).toEqual(new Set([0, 1]));
  const [open, slit] =
    dimension === 3
      ? [ballVolume(radius) / 4, (Math.PI * radius ** 2 * gap) / 2]
      : [(Math.PI * radius ** 2) / 4, radius * gap];
  expectNear(volume, open + slit, 0.2 * slit);
});

test('a bead that rests on the wall within a drop takes its volume from it', async () => {
  const { volume } = await started({
    substrate,
    solids: [{ shape: 'sphere', center: [0, 0, 0.2], radius: 0.2, angle: 70 }],
    drops: [{ radius: 0.5 }],
  });
  expectNear(volume / (ballVolume(0.5) / 2 - ballVolume(0.2)), 1, 1e-3);
});

test('a cap over a bore is held on its edge, and its line on the wall keeps its place', async () => {
  const { bodies, solid, surface, volume } = await started({
    substrate,
    solids: [{ shape: 'cylinder', center: [0, 0, 0], radius: 0.15, length: 0.4, angle: 70, cut: true }],
    drops: [{ radius: 0.4, angle: 30 }],
  });
  expectSound(bodies[0], solid);
  expect(loopsOf(surface)).toBe(2);
  for (const [x, y, z] of lineOf(surface)) {
    expectNear(Math.hypot(x, y), Math.hypot(x, y) < 0.3 ? 0.15 : 0.4, 2e-3);
    expectNear(z, 0, 1e-9);
  }
  expectNear(volume / capVolume(0.4, 30), 1, 1e-6);
});

test.each([
  ['a post as wide as itself', 0.3, 0.2, 40],
  ['a thin plate', 1, 0.02, 90],
  ['a thick plate, at a shallow angle', 1, 0.5, 15],
])('a cap on %s has its line where the formula has it', async (_, radius, length, angle) => {
  const { bodies, surface } = await started({
    substrate,
    solids: [{ shape: 'cylinder', center: [0, 0, 1 - length / 2], radius, length, angle: 70 }],
    drops: [{ center: [0, 0, 1], radius: 0.3, angle }],
  });
  expect([bodies.length, loopsOf(surface)]).toEqual([1, 1]);
  for (const [x, y, z] of lineOf(surface)) expectNear(Math.hypot(Math.hypot(x, y) - 0.3, z - 1), 0, 1e-3);
});

test.each([2, 3])('in %iD the line of overlapping caps on a flat wall keeps its place', async (dimension) => {
  const drops = [-0.2, 0.2].map((x) => ({ center: dimension === 3 ? [x, 0] : [x], radius: 0.3, angle: 25 }));
  const { bodies, surface } = await started({ dimension, substrate, drops });
  expect(bodies).toHaveLength(1);
  const outer = lineOf(surface).filter(([x]) => Math.abs(x) > 0.1);
  expect(outer.length).toBeGreaterThan(1);
  for (const [x, y] of outer) expectNear(Math.hypot(Math.abs(x) - 0.2, y), 0.3, 1.5e-3);
});

test('a start that cannot be meshed names the place and a remedy', async () => {
  const fibre = { shape: 'cylinder', center: [0, 0, 0.15], radius: 0.15, length: 5, axis: 'x', angle: 70 };
  const error = await started({ substrate, solids: [fibre], drops: [{ radius: 0.5 }] }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/near \(.+\).+must overlap a little/);
  expect(error.cause).toBeInstanceOf(FitFailure);
  const [x, y, z] = error.cause.place;
  expectNear(Math.hypot(Math.abs(x) - 0.5, y, z), 0, 0.2);
});

test('the last resort gives a drop in a corner back on about as many nodes', async () => {
  const { bodies, solid, surface } = await started({
    substrate,
    solids: [{ shape: 'box', center: [-1, 0, 1], size: [2, 2, 2], angle: 70 }],
    drops: [{ shape: 'sphere', center: [0, 0, 0], radius: 0.4 }],
  });
  const drops = finish(contourOnSolid(bodies, solid, bodies[0].size / 8)) ?? [];
  expect(drops).toHaveLength(1);
  expectSound(drops[0], solid);
  expect(drops[0].surface.mesh.nodeCount).toBeLessThan(1.5 * surface.mesh.nodeCount);
  for (const point of lineOf(drops[0].surface)) expectNear(Math.hypot(...point), 0.4, 0.02);
});

test('a long start reports that it is at work, and a signal ends it', async () => {
  const controller = new AbortController();
  const scene = {
    substrate,
    solids: [{ shape: 'box' as const, center: [0, 0, 0.05], size: [0.1, 0.1, 0.1], angle: 70, repeat: { pitch: 0.5 } }],
    drops: [{ radius: 0.2, repeat: { pitch: 1, count: [40, 40] } }],
  };
  const onMeshing = (): void => controller.abort('enough');
  await expect(Simulation.create(scene, { backend: 'cpu', signal: controller.signal, onMeshing })).rejects.toBe(
    'enough',
  );
});
