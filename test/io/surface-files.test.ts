import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeAtomic } from '../../src/io/write/atomic.js';
import { dropsStl } from '../../src/io/write/stl.js';
import { surfaceVtp } from '../../src/io/write/vtk.js';
import { wettedBase } from '../../src/io/write/wetted-base.js';
import { meshDrop } from '../../src/simulation/drop-measures.js';
import type { DropMesh } from '../../src/solve/outcome.js';
import { lathe, started } from '../solid/samples.js';
import { readWithAdmesh, readWithVtk } from './readers.js';
import { scratchFolders } from './scratch.js';
import { cap, capVolume, halfDisc, pyramid, ring } from './shapes.js';

const folder = scratchFolders();

describe("VTK's own reader", () => {
  const throughVtk = (meshes: DropMesh[]) => {
    const path = join(folder(), 'surface.vtp');
    writeAtomic(path, surfaceVtp(meshes, 0.25));
    return readWithVtk(path);
  };

  test('finds the area, curvature and contact angle of two caps', () => {
    const read = throughVtk([cap(1, 60), cap(0.5, 120, [5, 0])]);
    // A cap's area is 2πR²(1 − cos θ).
    expect(read.area / (Math.PI + 0.75 * Math.PI)).toBeCloseTo(1, 2);
    expect(read.bounds[1]).toBeCloseTo(5.5, 6);
    expect(read.arrays.curvature).toEqual({ finite: read.points, low: 2, high: 4 });
    expect(read.arrays.contactAngle).toEqual({ finite: 2 * 96, low: 60, high: 120 });
    expect(read.arrays.drop).toMatchObject({ low: 0, high: 1 });
    expect(read.arrays.modelTime.low).toBe(0.25);
  });

  test('finds a 2D drop as lines, exactly placed far from the origin', () => {
    const read = throughVtk([halfDisc(0.25, 1e9)]);
    expect(read).toMatchObject({ lines: 64, triangles: 0, bounds: [1e9 - 0.25, 1e9 + 0.25, 0, 0, 0, 0.25] });
  });

  test('opens the file of a run with no liquid left', () => {
    expect(throughVtk([]).points).toBe(0);
  });
});

describe('a mesh library finds the STL watertight and of the right volume', () => {
  test.each<[string, DropMesh[], number]>([
    ['for an overhanging cap', [cap(1, 140, [0, 0], 48)], capVolume(1, 140)],
    ['for a ring, with a drop in its hole', [ring(3, 1), cap(1, 90, [0, 0], 48)], 3 * Math.PI ** 2 + capVolume(1, 90)],
    ['where the contact line is exactly straight', [pyramid()], 4 / 3],
  ])('%s', (_, meshes, volume) => {
    const path = join(folder(), 'surface.stl');
    writeAtomic(path, dropsStl(meshes) ?? '');
    const read = readWithAdmesh(path);
    expect(read).toMatchObject({ faults: 0, parts: meshes.length });
    expect(Math.abs(read.volume / volume - 1)).toBeLessThan(0.002);
  });
});

test('the base of a nanometre ring, given in metres, has as many triangles as rim points', () => {
  // By Euler's formula, for a polygon with one hole.
  expect(wettedBase(ring(3e-9, 1e-9)).length / 3).toBe(2 * 96);
});

test('a contact line that crosses itself gives no solid', () => {
  const mesh = cap(1, 90);
  const [loop] = mesh.contactLoops;
  [loop[10], loop[50]] = [loop[50], loop[10]];
  expect(dropsStl([mesh])).toBeNull();
});

const ball = (z: number, radius: number) => ({ shape: 'sphere', center: [0, 0, z], radius });
const MERIDIAN = Array.from({ length: 17 }, (_, i) => [
  i % 16 ? 0.5 * Math.sin((Math.PI * i) / 16) : 0,
  -0.5 * Math.cos((Math.PI * i) / 16),
]);
const CONE = [
  [0, 0],
  [0.4, 0],
  [0, 0.9],
];
const MESHES = { 'ball.stl': lathe(MERIDIAN, 32), 'cone.stl': lathe(CONE, 32) };

test.each([
  ['around a fibre', [{ shape: 'cylinder', center: [0, 0, 0], axis: 'x', radius: 0.1, length: 4 }], ball(0.15, 0.2)],
  ['on the corner of a box', [{ shape: 'box', center: [0.5, 0.5, -0.5], size: [1, 1, 1] }], ball(0, 0.2)],
  ['on a mesh', [{ shape: 'mesh', file: 'ball.stl' }], ball(0.5, 0.24)],
  ['around a cone of long facets', [{ shape: 'mesh', file: 'cone.stl' }], ball(0.45, 0.3)],
  ['between beads', [ball(-0.52, 0.5), ball(0.52, 0.5)], ball(0, 0.2)],
])('the STL of a drop %s is watertight, and holds its volume', async (_, shapes, drop) => {
  const scene = { solids: shapes.map((shape) => ({ ...shape, angle: 90 })), drops: [drop] };
  const { solid, surface, volume } = await started(scene, MESHES);
  const path = join(folder(), 'surface.stl');
  writeAtomic(path, dropsStl([meshDrop(surface, 0, 4, solid)], solid) ?? []);
  const read = readWithAdmesh(path);
  expect(read).toMatchObject({ faults: 0, parts: 1 });
  expect(read.volume / volume).toBeCloseTo(1, 2);
});
