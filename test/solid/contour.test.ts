import { expect, test } from 'vitest';
import { contourSolid, type SolidMesh } from '../../src/solid/contour.js';
import { read } from '../scene/read.js';

const BOX = { low: [-1, -1, -0.4], high: [1, 1, 1] };

async function contour(scene: object, dimension: 2 | 3): Promise<SolidMesh> {
  const drops = [{ shape: 'sphere', center: [0, 0, 5].slice(3 - dimension), radius: 0.1 }];
  return contourSolid((await read({ dimension, drops, ...scene })).problem.solid, BOX, dimension);
}

/** By the divergence theorem, so that a gap or a cell that faces the wrong way shows. */
function enclosed({ dimension, points, cells }: SolidMesh): number {
  let sum = 0;
  for (let i = 0; i < cells.length; i += dimension) {
    const [a, b, c] = [...cells.subarray(i, i + dimension)].map((k) => points.subarray(3 * k, 3 * k + 3));
    if (dimension === 2) sum += (a[0] * b[2] - a[2] * b[0]) / 2;
    else sum += (((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) * (a[2] + b[2] + c[2])) / 6;
  }
  return sum;
}

test('a wall with a well and a post encloses its volume, and the post keeps its corners', async () => {
  const solids = [
    { shape: 'cylinder', center: [0.5, 0, -0.1], radius: 0.3, length: 0.2, cut: true, angle: 60 },
    { shape: 'box', center: [-0.5, 0.1, 0.25], size: [0.3, 0.4, 0.5], angle: 60 },
  ];
  const mesh = await contour({ substrate: { angle: 90 }, solids }, 3);
  expect(enclosed(mesh)).toBeCloseTo(4 * 0.4 - Math.PI * 0.3 ** 2 * 0.2 + 0.3 * 0.4 * 0.5, 3);
  const away = (i: number) =>
    Math.hypot(...[-0.35, 0.3, 0.5].map((corner, axis) => mesh.points[3 * i + axis] - corner));
  expect(Math.min(...Array.from(new Set(mesh.cells), away))).toBeLessThan(1e-3);
  expect(new Set(mesh.faces.map((face) => face?.owner))).toEqual(new Set([undefined, 0, 1, 2]));
});

test('in 2D, a circle and a cover enclose their areas within the box', async () => {
  const solids = [{ shape: 'circle', center: [0, 0.2], radius: 0.3, angle: 60 }];
  const drops = [{ shape: 'circle', center: [5, 0.2], radius: 0.1 }];
  const mesh = await contour({ substrate: { angle: 90 }, cover: { gap: 0.8, angle: 90 }, solids, drops }, 2);
  const sunk = 0.3 ** 2 * Math.acos(2 / 3) - 0.2 * Math.sqrt(0.05);
  expect(enclosed(mesh)).toBeCloseTo(2 * (0.4 + 0.2) + Math.PI * 0.3 ** 2 - sunk, 3);
});
