import { expect, test } from 'vitest';
import { randomSource } from '../../bench/soak/scenes.js';
import { InputError } from '../../src/errors.js';
import { type Triple, tripleAt } from '../../src/mesh/triple.js';
import { PROBE_LENGTH, type Solid } from '../../src/solid/solid.js';
import { type Files, read } from '../scene/read.js';
import { lathe } from './samples.js';

const substrate = { angle: 90 };
const drops = [{ shape: 'sphere', center: [0, 0, 1.5], radius: 0.3 }];
const post = { shape: 'cylinder', center: [0, 0, 0.25], radius: 0.3, length: 0.5, angle: 60 };
const POST = [
  [0, 0],
  [0.3, 0],
  [0.3, 0.5],
  [0, 0.5],
];
const probe = new Float64Array(PROBE_LENGTH);

async function solidOf(keys: object, files?: Files): Promise<Solid> {
  return (await read({ substrate, drops, ...keys }, files)).problem.solid as Solid;
}

function walk(solid: Solid, from: Triple, direction: Triple, length: number) {
  const end = new Float64Array(3);
  const faces = solid.facesAt(...from, 1e-9);
  const gone = solid.walk(faces, Float64Array.from(from), Float64Array.from(direction), length, end);
  return { gone, end: tripleAt(end) };
}

const near = (values: number[], digits = 9) => values.map((value) => expect.closeTo(value, digits));

test.each([
  ['a cylinder', [post], 1e-12],
  ['a cylinder that is sunk into the wall', [{ ...post, center: [0, 0, 0], length: 1 }], 1e-9],
  ['a mesh of 48 sides', [{ shape: 'mesh', file: 'post.stl', angle: 60 }], 3e-6],
])('the distance from a post on the wall is exact outside %s, and negative inside', async (_, solids, error) => {
  const solid = await solidOf({ solids }, { 'post.stl': lathe(POST, 48) });
  const random = randomSource(1);
  for (let i = 0; i < 1500; i++) {
    const [radius, turn, z] = [random(0, 0.8) ** 2, random(0, 7), random(-0.2, 0.9)];
    const distance = solid.nearest(radius * Math.cos(turn), radius * Math.sin(turn), z, probe);
    const exact = Math.min(z, Math.hypot(Math.max(radius - 0.3, 0), Math.max(z - 0.5, 0)));
    if (exact > 0) expect(Math.abs(distance - exact)).toBeLessThan(error);
    else expect(distance).toBeLessThan(error);
  }
});

test('a rough wall has the normal and the curvature of its formula', async () => {
  const solid = await solidOf({ substrate: { angle: 90, height: '0.5*x^2' } });
  // The parabola's normal at x = 1 is (−1, 1)/√2, and its curvature 2^(−3/2).
  expect(solid.nearest(0.9, 0.2, 0.6, probe)).toBeCloseTo(0.1 * Math.SQRT2, 8);
  expect([...probe.subarray(0, 6)]).toEqual(near([1, 0.2, 0.5, -Math.SQRT1_2, 0, Math.SQRT1_2], 7));
  expect(probe[6] + probe[7] + probe[8]).toBeCloseTo(-(2 ** -1.5), 5);
});

test('where faces coincide the later one shows, and a flush cut opens the wall', async () => {
  const pad = { shape: 'box', name: 'pad', center: [2, 0, -0.1], size: [1, 1, 0.2], angle: 30 };
  const solid = await solidOf({ solids: [pad, { ...post, name: 'well', center: [0, 0, -0.25], cut: true }] });
  const namesAt = (...point: Triple) =>
    solid
      .facesAt(...point, 1e-9)
      .map(({ owner }) => solid.names[owner])
      .sort();
  expect(namesAt(2, 0, 0)).toEqual(['pad']);
  expect(namesAt(1.5, 0.1, 0)).toEqual(['pad', 'wall']);
  expect(namesAt(0, 0, 0)).toEqual([]);
  expect(namesAt(0.3, 0, 0)).toEqual(['wall', 'well']);
  expect(namesAt(0, 0.3, -0.5)).toEqual(['well', 'well']);
  expect(solid.nearest(0, 0, 0.4, probe)).toBeCloseTo(0.5, 12);
});

test('a walk stops where another face begins, and follows an edge to its corner', async () => {
  const block = { shape: 'box', center: [2, 0, 0.5], size: [1, 1, 1], angle: 30 };
  const solid = await solidOf({
    solids: [post, block, { shape: 'sphere', center: [0, 0, 0.5], radius: 0.3, angle: 40 }],
  });
  expect(walk(solid, [-1, 0.18, 0], [1, 0, 0], 5).end).toEqual(near([-0.24, 0.18, 0]));
  // The sphere continues the cylinder at a tangent.
  expect(walk(solid, [0.3, 0, 0.1], [0, 0, 1], 1).end).toEqual(near([0.3, 0, 0.5]));
  expect(walk(solid, [0.3, 0, 0], [0, 1, 0], 0.15 * Math.PI).end).toEqual(near([0, 0.3, 0]));
  expect(walk(solid, [1.5, 0, 1], [0, -1, 0], 2)).toEqual({ gone: expect.closeTo(0.5, 9), end: near([1.5, -0.5, 1]) });
});

test('an endless array has its posts far from the origin too', async () => {
  const solid = await solidOf({ solids: [{ ...post, repeat: { pitch: 1 } }] });
  expect(solid.nearest(1e5 + 0.4, -3e4, 0.3, probe)).toBeCloseTo(0.1, 9);
});

const cube = lathe(
  [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  4,
);
const files = {
  'open.stl': { ...cube, triangles: Array.from(cube.triangles).slice(0, -24) },
  'crossing.stl': lathe(
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, -0.5],
    ],
    4,
  ),
};

test.each<[object, RegExp]>([
  [
    { solids: [{ shape: 'sphere', center: [0, 0, 1.5], radius: 0.4, angle: 90 }] },
    /drops\[0\]: lies wholly inside a solid/,
  ],
  [{ cover: { gap: 1, angle: 90 } }, /drops\[0\]: lies wholly inside a solid/],
  [{ cover: { gap: -1, angle: 90 } }, /cover.gap: must be greater than 0/],
  [
    { cover: { gap: 2, angle: 90 }, substrate: { angle: 90, height: '2 + x' } },
    /cover.gap: puts the cover below the wall/,
  ],
  [
    { cover: { gap: 9, angle: 90 }, substrate: { angle: 90, height: 0.5 }, stages: [{ gap: 2 }, { gap: 0.4 }] },
    /stages\[1\].gap: puts the cover below the wall/,
  ],
  [
    { cover: { gap: 9, angle: 90 }, substrate: { angle: 90, height: 0.5 }, limit: { vary: 'gap', to: 0.4 } },
    /limit.to: puts the cover below the wall/,
  ],
  [
    { solids: [{ shape: 'sphere', center: [0, 0, 0], radius: 1e-4, angle: 90, repeat: { pitch: 1e-3 } }] },
    /solids\[0\].repeat.pitch: puts \d+ copies under drops\[0\], and the limit is 10000/,
  ],
  [{ substrate: { angle: 90, height: 'sqrt(x)' } }, /substrate.height: must be finite, but is NaN at \(-/],
  [{ solids: [{ shape: 'mesh', file: 'open.stl', angle: 90 }] }, /solids\[0\].file.*not closed.* at \(/],
  [{ solids: [{ shape: 'mesh', file: 'crossing.stl', angle: 90 }] }, /solids\[0\].file.*crosses itself at \(/],
  [{ solids: [{ ...post, repeat: { pitch: 1, count: [1e5, 1e5] } }] }, /solids\[0\].repeat.count: .* the limit is/],
  [{ solids: [{ ...post, name: 'wall' }] }, /solids\[0\].name: "wall" is taken/],
  [{ substrate: undefined, solids: [{ ...post, cut: true }] }, /solids\[0\].cut: has nothing to cut/],
  [{ drops: [{ shape: 'column', radius: 1 }] }, /drops\[0\].shape: a column needs/],
])('a solid that makes no sense is refused by key (%#)', async (keys, message) => {
  const error = await read({ substrate, drops, ...keys }, files).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
