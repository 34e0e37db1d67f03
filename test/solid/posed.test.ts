// A solid in a pose is the solid that a scene puts there.

import { expect, test } from 'vitest';
import { cosineOn } from '../../src/solid/coating.js';
import type { Pose } from '../../src/solid/pose.js';
import { PROBE_LENGTH, type Solid } from '../../src/solid/solid.js';
import { read } from '../scene/read.js';

const POSE: Pose = { offset: [0.2, -0.1, 0.3], rotation: [20, -35, 50] };
const drops = [{ shape: 'sphere', center: [5, 5, 5], radius: 0.1 }];
const WEDGE = 'v 0 0 0\nv .6 0 0\nv 0 .5 0\nv 0 0 .4\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';

async function solidOf(solids: object[], more = {}): Promise<Solid> {
  const files = { 'wedge.obj': new TextEncoder().encode(WEDGE) };
  return (await read({ solids, drops, ...more }, files)).problem.solid as Solid;
}

const scattered = (count: number): [number, number, number][] =>
  Array.from({ length: count }, (_, k) => {
    const [x, y, z] = [0.8191725134, 0.6710436067, 0.5497004779].map((step) => 1.6 * (((k + 1) * step) % 1) - 0.6);
    return [x, y, z];
  });

function expectAlike(posed: Solid, placed: Solid): void {
  const [a, b] = [new Float64Array(PROBE_LENGTH), new Float64Array(PROBE_LENGTH)];
  for (const point of scattered(150)) {
    expect(posed.nearest(...point, a)).toBeCloseTo(placed.nearest(...point, b), 9);
    for (let c = 0; c < PROBE_LENGTH; c++) expect(a[c]).toBeCloseTo(b[c], 6);
    const cosines = [posed, placed].map((solid) =>
      cosineOn(solid.facesAt(a[0], a[1], a[2], 1e-8)[0].coating, 'mean', a),
    );
    expect(cosines[0]).toBeCloseTo(cosines[1], 9);
  }
}

const patches = [{ shape: 'disc', center: [0.1, 0], radius: 0.15, angle: 20 }];
const SHAPES = {
  box: { size: [0.6, 0.4, 0.2] },
  cylinder: { radius: 0.25, length: 0.5, axis: 'x' },
  sphere: { radius: 0.3 },
  cone: { radius: 0.3, topRadius: 0.1, length: 0.4 },
  torus: { radius: 0.3, tubeRadius: 0.1 },
};

test.each(Object.entries(SHAPES))('a %s takes its faces and patches to its pose', async (shape, keys) => {
  const solid = { shape, ...keys, name: 's', angle: 100, patches };
  const home = await solidOf([{ ...solid, center: [0.1, 0.1, 0] }]);
  const placed = await solidOf([{ ...solid, center: [0.3, 0, 0.3], rotation: POSE.rotation }]);
  expectAlike(home.with({ poses: { s: POSE } }), placed);
});

test('a mesh and a prism turn about their offsets', async () => {
  const mesh = { shape: 'mesh', file: 'wedge.obj', name: 's', angle: 100, patches };
  const placed = await solidOf([{ ...mesh, offset: POSE.offset, rotation: POSE.rotation }]);
  expectAlike((await solidOf([mesh])).with({ poses: { s: POSE } }), placed);

  const points = [
    [0, 0],
    [0.5, 0],
    [0.2, 0.4],
  ];
  const prism = { shape: 'prism', points, bottom: 0, top: 0.2, slope: 80, name: 's', angle: 100, patches };
  const posed = (await solidOf([prism])).with({ poses: { s: { ...POSE, offset: [0.2, -0.1, 0] } } });
  expectAlike(posed, await solidOf([{ ...prism, offset: [0.2, -0.1], rotation: POSE.rotation }]));
});

test('an array turns as one, and each copy has its own patches', async () => {
  const post = { shape: 'box', size: [0.3, 0.2, 0.2], angle: 100, patches };
  const row = await solidOf([{ ...post, name: 's', center: [0, 0, 0], repeat: { pitch: 0.5, count: [2, 1] } }]);
  const placed = await solidOf([0, 0.5].map((y) => ({ ...post, center: [0, y, 0.1], rotation: [0, 0, 90] })));
  expectAlike(row.with({ poses: { s: { offset: [0, 0, 0.1], rotation: [0, 0, 90] } } }), placed);
});

test('a cut goes with the one solid that it lies in', async () => {
  const ring = (z: number) => [
    { shape: 'cylinder', name: 's', center: [0, 0, z], radius: 0.4, length: 0.2, angle: 100 },
    { shape: 'cylinder', center: [0.1, 0, z], radius: 0.2, length: 0.3, angle: 30, cut: true },
  ];
  expectAlike((await solidOf(ring(0))).with({ poses: { s: { offset: [0, 0, 0.3] } } }), await solidOf(ring(0.3)));
});

test('a formula takes the x and y that the scene has its points at, with patches or without', async () => {
  const box = {
    shape: 'box',
    name: 's',
    center: [1, 0, 0],
    size: [1, 1, 1],
    rotation: [0, 0, 30],
    angle: '60 + 20*x + 10*y',
  };
  for (const solid of [await solidOf([box]), await solidOf([{ ...box, patches }])]) {
    const angleAt = (own: Solid, ...point: [number, number, number]): number =>
      (Math.acos(cosineOn(own.facesAt(...point, 1e-9)[0].coating, 'mean', point)) * 180) / Math.PI;
    expect(angleAt(solid, 0.8, 0.3, 0.5)).toBeCloseTo(79, 6);
    const posed = solid.with({ poses: { s: { offset: [2, 0, 0], rotation: [90, 0, 0] } } });
    expect(angleAt(posed, 2.8, -0.5, 0.3)).toBeCloseTo(79, 6);
  }
});

const lid = { shape: 'box', name: 'lid', center: [0, 0, 0.4], size: [2, 2, 0.2], angle: 80 };
const ball = { shape: 'sphere', name: 'ball', center: [0, 0, 2], radius: 0.1, angle: 80 };
const moving = (poses: object) => ({ substrate: { angle: 80 }, stages: [{}, { poses }] });

test.each([
  [moving({ lip: { offset: [0, 0, 1] } }), /stages\[1\]\.poses\.lip: .*Choose from: lid, ball/],
  [moving({ lid: { rotation: [0, 20, 0] } }), /stages\[1\]\.poses\.lid: lid would pass through wall/],
  [moving({ ball: { offset: [0, 0, -1.85] } }), /poses\.ball: ball would pass through lid/],
  [moving({ lid: { rotation: 5 } }), /poses\.lid\.rotation: must be \[about x/],
  [{ limit: { vary: 'offset', solid: 'ball', to: [0, 0, -9] } }, /limit\.to: ball would pass through lid/],
  [{ limit: { vary: 'offset', solid: 'wall', to: [0, 0, 1] } }, /limit\.solid: no solid is named "wall"/],
])('a pose that cannot be is refused by its key: %j', async (more, message) => {
  await expect(solidOf([lid, ball], more)).rejects.toThrow(message);
});

test('solids may pass close by each other, come to touch, and go on overlapping', async () => {
  const ring = { shape: 'torus', name: 'ring', center: [0, 0, 3], radius: 0.2, tubeRadius: 0.099, angle: 80 };
  const post = { shape: 'box', name: 'post', center: [3, 0, 0], size: [1, 1, 1], angle: 80 };
  const poses = { ring: { offset: [0, 0, -2] }, lid: { offset: [0, 0, -0.3] }, post: { offset: [0, 1, -0.2] } };
  await expect(solidOf([lid, ball, ring, post], moving(poses))).resolves.toBeDefined();
});
