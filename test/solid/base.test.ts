import { expect, test } from 'vitest';
import { columnSums } from '../../src/mesh/integrals.js';
import { join } from '../../src/mesh/parts.js';
import { tripleAt } from '../../src/mesh/triple.js';
import { dropsOf, liquidTestOf } from '../../src/solid/base/drops.js';
import { lathe, started } from './samples.js';

const { PI, sqrt } = Math;
const substrate = { angle: 90 };
const ball = (center: number[], radius: number) => ({ shape: 'sphere', center, radius });
const cylinder = (z: number, radius: number, length: number, more = {}) => ({
  shape: 'cylinder',
  center: [0, 0, z],
  radius,
  length,
  angle: 90,
  ...more,
});
const box = (center: number[], size: number[], more = {}) => ({ shape: 'box', center, size, angle: 90, ...more });
const ballVolume = (radius: number) => (4 / 3) * PI * radius ** 3;
const capVolume = (radius: number, height: number) => PI * height * height * (radius - height / 3);

const meridian = Array.from({ length: 17 }, (_, i) => [
  i % 16 ? 0.5 * Math.sin((PI * i) / 16) : 0,
  -0.5 * Math.cos((PI * i) / 16),
]);
const files = {
  'ball.stl': lathe(meridian, 32),
  'post.stl': lathe(
    [
      [0, 0],
      [0.1, 0],
      [0.1, 0.2],
      [0, 0.2],
    ],
    40,
  ),
};
/** A ball of radius 0.24 about a point of one of radius 0.5: they meet this far below that point. */
const SUNK = 0.24 ** 2;
const onBall = [ballVolume(0.24) - capVolume(0.5, SUNK) - capVolume(0.24, 0.24 - SUNK), PI * SUNK] as const;
const overPost = [ballVolume(0.5) / 2 - 0.002 * PI, 0.29 * PI] as const;
const tube = [box([0, 0, 0], [1, 1, 5]), cylinder(0, 0.24, 6, { cut: true })];

test.each<[string, object, number, number]>([
  [
    'a post stands in the drop',
    { substrate, solids: [cylinder(0.1, 0.1, 0.2)], drops: [{ radius: 0.5 }] },
    ...overPost,
  ],
  [
    'that post is a mesh',
    { substrate, solids: [{ shape: 'mesh', file: 'post.stl', angle: 90 }], drops: [{ radius: 0.5 }] },
    ...overPost,
  ],
  [
    'a fibre runs through it',
    { solids: [cylinder(0, 0.24, 4)], drops: [ball([0, 0, 0], 0.4)] },
    ballVolume(0.32),
    2 * PI * 0.24 * 0.64,
  ],
  [
    'it plugs a tube',
    { solids: tube, drops: [ball([0, 0, 0], 0.4)] },
    ballVolume(0.4) - ballVolume(0.32),
    2 * PI * 0.24 * 0.64,
  ],
  [
    'it lies in a well',
    { substrate, solids: [cylinder(-0.25, 0.24, 0.5, { cut: true })], drops: [ball([0, 0, -0.5], 0.4)] },
    (ballVolume(0.4) - ballVolume(0.32)) / 2,
    PI * 0.24 * (0.24 + 0.64),
  ],
  [
    'it sits on a ball',
    { solids: [{ ...ball([0, 0, 0], 0.5), angle: 90 }], drops: [ball([0.3, 0, 0.4], 0.24)] },
    ...onBall,
  ],
  [
    'that ball is a mesh',
    { solids: [{ shape: 'mesh', file: 'ball.stl', angle: 90 }], drops: [ball([0.3, 0, 0.4], 0.24)] },
    ...onBall,
  ],
  [
    'a bead floats in it',
    { solids: [{ ...ball([0, 0, 0.1], 0.2), angle: 90 }], drops: [ball([0, 0, 0], 0.5)] },
    ballVolume(0.5) - ballVolume(0.2),
    0.16 * PI,
  ],
  [
    'it fills a corner',
    { substrate, solids: [box([-1, 0, 1], [2, 6, 2])], drops: [ball([0, 0, 0], 0.4)] },
    ballVolume(0.4) / 4,
    0.16 * PI,
  ],
  [
    'it covers the corner of a box',
    { solids: [box([1, 1, 1], [2, 2, 2])], drops: [ball([0, 0, 0], 0.4)] },
    (7 / 8) * ballVolume(0.4),
    0.12 * PI,
  ],
  [
    'it lies on the tops of four posts',
    {
      substrate,
      solids: [box([-0.1, -0.1, 0.1], [0.1, 0.1, 0.2], { repeat: { pitch: 0.2, count: [2, 2] } })],
      drops: [{ center: [0, 0, 0.2], radius: 0.35 }],
    },
    ballVolume(0.35) / 2,
    0.04,
  ],
  [
    'it joins two plates',
    { substrate, cover: { gap: 0.2, angle: 90 }, drops: [{ shape: 'column', volume: 0.1 }] },
    0.1,
    1,
  ],
  [
    'it lies in a bowl',
    { substrate: { angle: 90, height: 'x^2 + y^2' }, drops: [ball([0, 0, 0], sqrt(0.3125))] },
    capVolume(sqrt(0.3125), sqrt(0.3125) - 0.25) + PI / 32,
    (PI / 6) * (2 ** 1.5 - 1),
  ],
  [
    'a 2D drop covers a bump',
    {
      dimension: 2,
      substrate,
      solids: [{ shape: 'circle', center: [0.1, 0], radius: 0.2, angle: 90 }],
      drops: [{ radius: 0.5 }],
    },
    (PI / 2) * (0.25 - 0.04),
    0.6 + 0.2 * PI,
  ],
])('a start has the volume and the wetted area of its shape, and closes, where %s', async (_, scene, volume, area) => {
  const found = await started(scene, files);
  const { solid, surface, base, bodies } = found;
  expect(bodies).toHaveLength(1);
  expect(Math.abs(found.volume / volume - 1)).toBeLessThan(1e-3);
  expect(Math.abs(found.wettedArea / area - 1)).toBeLessThan(1e-3);
  // The shadows of a closed surface cancel.
  const shadow = base.vectorAreas.reduce(
    (sum, value, c) => sum + (c % 3 === 2 ? value : 0),
    columnSums(surface).shadow,
  );
  expect(Math.abs(shadow)).toBeLessThan(3e-5 * area);
  const { rim, element } = surface.mesh;
  for (let i = 0; i < rim.length; i += 3) {
    const nodes = [...rim.subarray(i, i + (element.dimension === 3 ? 3 : 1))];
    const [first, ...others] = nodes.map((node) => solid.facesAt(...tripleAt(surface.points, node), 1e-7));
    expect(first.some((face) => others.every((faces) => faces.includes(face)))).toBe(true);
  }
});

test.each([
  [3, { solids: tube, drops: [ball([0, 0, -0.7], 0.4), ball([0, 0, 0.7], 0.4)] }, [0, 0, 0.7]],
  [
    2,
    {
      substrate,
      cover: { gap: 0.2, angle: 90 },
      drops: [-1, 1].map((x) => ({ shape: 'column', center: [x], radius: 0.6 })),
    },
    [1, 0, 0.05],
  ],
])('in %iD four menisci are two drops, with gas between them', async (dimension, scene, [x, y, z]) => {
  const { bodies, solid } = await started({ dimension, ...scene });
  const both = join(bodies.map(({ surface }) => surface));
  expect(dropsOf(both, solid).map(({ mesh }) => mesh.loopStarts.length - 1)).toEqual(dimension === 3 ? [2, 2] : [4, 4]);
  const holds = liquidTestOf(both, solid);
  expect([holds(x, y, z), holds(0, 0, 0.05), holds(2 * x, y, 2 * z)]).toEqual([true, false, false]);
});
