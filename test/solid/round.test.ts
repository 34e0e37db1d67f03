import { expect, test } from 'vitest';
import { columnSums } from '../../src/mesh/integrals.js';
import { dropsOf } from '../../src/solid/base/drops.js';
import { wettedSurfaceOf } from '../../src/solid/tiles/wetted-surface.js';
import { read } from '../scene/read.js';
import { started } from './samples.js';

const { PI, hypot, sqrt, sin, cos, abs } = Math;
const ball = (center, radius) => [{ shape: 'sphere', center, radius }];
const ballVolume = (radius) => (4 / 3) * PI * radius ** 3;
const ring = { shape: 'torus', center: [0, 0, 0], radius: 0.5, tubeRadius: 0.15, angle: 90 };
/** Its tip is at the origin, and its side is at 45°. */
const cone = { shape: 'cone', center: [0, 0, -1], radius: 2, length: 2, angle: 90 };

async function solidOf(solid, more = {}) {
  const drops = ball(more.dimension === 2 ? [9, 9] : [9, 9, 9], 0.1);
  return (await read({ solids: [solid], drops, ...more })).problem.solid;
}

/** The ring's area and volume within a ball, by the midpoint rule over its two angles and its depth. */
function ringWithin(center, radius) {
  const within = (u, v, depth) => {
    const reach = 0.5 + depth * cos(v);
    return hypot(reach * cos(u) - center[0], reach * sin(u) - center[1], depth * sin(v) - center[2]) < radius
      ? reach * depth
      : 0;
  };
  const [n, layers] = [499, 10];
  let [area, volume] = [0, 0];
  for (let k = 0; k < n * n; k++) {
    const [u, v] = [(2 * PI * (k + 0.5)) / n ** 2, (2 * PI * (k % n)) / n];
    area += within(u, v, 0.15) * ((2 * PI) / n) ** 2;
    for (let layer = 0; layer < layers && k % 3 === 0; layer++)
      volume += (3 * within(u, v, (0.15 * (layer + 0.5)) / layers) * ((2 * PI) / n) ** 2 * 0.15) / layers;
  }
  return [ballVolume(radius) - volume, area];
}

test.each([
  ['a ring about x', { ...ring, axis: 'x' }, (x, y, z) => hypot(hypot(y, z) - 0.5, x) - 0.15],
  [
    'a ring turned by 30° about y',
    { ...ring, rotation: [0, 30, 0] },
    (x, y, z) => hypot(hypot(x * cos(PI / 6) - z / 2, y) - 0.5, x / 2 + z * cos(PI / 6)) - 0.15,
  ],
  ['a cone', cone, (x, y, z) => (z > hypot(x, y) ? hypot(x, y, z) : (hypot(x, y) + z) / sqrt(2))],
  [
    'a cone along y',
    { ...cone, axis: 'y', center: [0, -1, 0] },
    (x, y, z) => (y > hypot(x, z) ? hypot(x, y, z) : (hypot(x, z) + y) / sqrt(2)),
  ],
])('the distance to %s, its normal and its curvature are those of the closed form', async (_, shape, distance) => {
  const solid = await solidOf(shape);
  const [probe, beside] = [new Float64Array(12), new Float64Array(12)];
  for (let k = 1; k <= 60; k++) {
    const point = [0.6 * sin(k), 0.6 * sin(1.7 * k), 0.6 * sin(2.9 * k)];
    expect(solid.nearest(...point, probe)).toBeCloseTo(distance(...point), 12);
    expect(solid.contains(...point)).toBe(distance(...point) < 0);
    const foot = [...probe.subarray(0, 3)];
    if (hypot(...foot) < 0.05) continue;
    // The Hessian of the distance, on the surface, is the gradient of the normal.
    const h = 1e-4;
    const at = (i, a, j, b) => distance(...foot.map((value, c) => value + (c === i ? a : 0) + (c === j ? b : 0)));
    solid.facesAt(...foot, 1e-9)[0].project(...foot, beside);
    for (const [entry, [i, j]] of [
      [0, 0],
      [1, 1],
      [2, 2],
      [0, 1],
      [0, 2],
      [1, 2],
    ].entries()) {
      expect(beside[3 + i]).toBeCloseTo((at(i, h, j, 0) - at(i, -h, j, 0)) / (2 * h), 4);
      const second = (at(i, h, j, h) - at(i, h, j, -h) - at(i, -h, j, h) + at(i, -h, j, -h)) / (4 * h * h);
      expect(beside[6 + entry]).toBeCloseTo(second, 2);
    }
  }
});

/** A ball of radius 0.3 about the tip of that cone shares a sector with it. */
const sector = (1 - sqrt(0.5)) / 2;

test.each([
  [
    'it bulges round the ring that it plugs',
    { solids: [ring], drops: ball([0, 0, 0], 0.6) },
    () => ringWithin([0, 0, 0], 0.6),
  ],
  ['it plugs a ring', { solids: [ring], drops: ball([0, 0, 0], 0.47) }, () => ringWithin([0, 0, 0], 0.47)],
  [
    'it goes round the ring’s wire',
    { solids: [ring], drops: ball([0.3, 0.4, 0], 0.3) },
    () => ringWithin([0.3, 0.4, 0], 0.3),
  ],
  [
    'it leaves one stretch of the wire dry',
    { solids: [ring], drops: ball([0.3, 0, 0], 0.58) },
    () => ringWithin([0.3, 0, 0], 0.58),
  ],
  ['it leaves one patch dry', { solids: [ring], drops: ball([0.2, 0, 0], 0.77) }, () => ringWithin([0.2, 0, 0], 0.77)],
  [
    'the ring floats in it',
    { solids: [ring], drops: ball([0, 0, 0], 0.8) },
    () => [ballVolume(0.8) - PI ** 2 * 0.15 ** 2, 2 * PI ** 2 * 0.15],
  ],
  [
    'it covers a cone’s tip',
    { solids: [cone], drops: ball([0, 0, 0], 0.3) },
    () => [(1 - sector) * ballVolume(0.3), PI * 0.09 * sqrt(0.5)],
  ],
  [
    'it lies in a funnel’s tip',
    {
      substrate: { angle: 90 },
      solids: [{ ...cone, center: [0, 0, -0.5], length: 1, radius: 0, topRadius: 1, cut: true }],
      drops: ball([0, 0, -1], 0.6),
    },
    () => [sector * ballVolume(0.6), PI * 0.36 * sqrt(0.5)],
  ],
  [
    'it covers a mushroom',
    {
      substrate: { angle: 90 },
      solids: [
        {
          shape: 'revolved',
          points: [
            [0, 0],
            [0.1, 0],
            [0.1, 0.2],
            [0.2, 0.3],
            [0, 0.3],
          ],
          center: [0.05, 0, 0],
          angle: 90,
        },
      ],
      drops: [{ radius: 0.6 }],
    },
    () => [ballVolume(0.6) / 2 - PI * (0.002 + 0.007 / 3), PI * (0.35 + 0.04 + 0.03 * sqrt(2) + 0.04)],
  ],
])('a start has the volume and the wetted area of its shape, and closes, where %s', async (_, scene, expected) => {
  const [volume, area] = expected();
  const { solid, surface, base, ...found } = await started(scene);
  expect([found.bodies.length, dropsOf(surface, solid).length]).toEqual([1, 1]);
  expect(abs(found.volume / volume - 1)).toBeLessThan(3e-3);
  expect(abs(found.wettedArea / area - 1)).toBeLessThan(3e-3);
  const shadow = base.vectorAreas.reduce(
    (sum, value, c) => sum + (c % 3 === 2 ? value : 0),
    columnSums(surface).shadow,
  );
  expect(abs(shadow)).toBeLessThan(1e-4 * area);
  // The flat cells of files and pictures cover the same.
  const { points, cells } = wettedSurfaceOf(surface, solid);
  let tiled = 0;
  for (let k = 0; k < cells.length; k += 3) {
    const [p, q] = [1, 2].map((i) => [0, 1, 2].map((c) => points[3 * cells[k + i] + c] - points[3 * cells[k] + c]));
    tiled += hypot(p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]) / 2;
  }
  expect(abs(tiled / area - 1)).toBeLessThan(0.015);
});

test('in 2D a round shape is its section through the axis', async () => {
  const flat = { dimension: 2 };
  const tip = await solidOf({ ...cone, center: [-1, 0], axis: 'x' }, flat);
  expect(
    [
      [-0.1, 0.05],
      [-0.1, 0.15],
      [0.05, 0],
      [-1.9, -1.8],
    ].map(([x, z]) => tip.contains(x, 0, z)),
  ).toEqual([true, false, false, true]);
  const cup = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0.8, 1],
    [0.8, 0.2],
    [0, 0.2],
  ];
  const section = await solidOf({ shape: 'revolved', points: cup, angle: 90 }, flat);
  expect(section.nearest(0, 0, 0.1, new Float64Array(12))).toBeCloseTo(-0.1, 12);
  expect(section.nearest(-0.7, 0, 0.7, new Float64Array(12))).toBeCloseTo(0.1, 12);
  // One of the ring's two circles floats in the drop, and the other is dry.
  const { volume, wettedArea } = await started({
    ...flat,
    solids: [{ ...ring, center: [0, 0] }],
    drops: ball([0.5, 0], 0.4),
  });
  expect(volume).toBeCloseTo(PI * (0.16 - 0.0225), 3);
  expect(wettedArea).toBeCloseTo(0.3 * PI, 3);
});

test('a solid turns about x, then y, then z', async () => {
  const rod = { shape: 'cone', center: [1, 1, 1], radius: 0.1, length: 2, angle: 90 };
  // Its tip goes from +z to −y, stays there, and goes to +x.
  const solid = await solidOf({ ...rod, rotation: [90, 40, 90] });
  expect(solid.nearest(2.5, 1, 1, new Float64Array(12))).toBeCloseTo(0.5, 12);
});

test.each([
  [{ ...ring, tubeRadius: 0.5 }, /tubeRadius: must be less than radius/],
  [{ ...cone, radius: 0 }, /radius: and topRadius are both 0/],
  [
    {
      shape: 'revolved',
      points: [
        [0, 0],
        [-1, 0],
        [1, 1],
      ],
      angle: 90,
    },
    /points\[1\]\[0\]: is a distance from the axis/,
  ],
  [{ ...ring, rotation: 30 }, /rotation: must be \[about x, about y, about z\]/],
])('a shape that cannot be is refused: %j', async (solid, message) => {
  await expect(solidOf(solid)).rejects.toThrow(message);
});
