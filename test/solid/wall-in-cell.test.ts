// The closed forms of the flat wall in a cell, against the general solid of the same plan.

import { expect, test } from 'vitest';
import { type Triple, unit } from '../../src/mesh/triple.js';
import { ShapedSolid } from '../../src/solid/shaped-solid.js';
import { type Base, type Face, PROBE_LENGTH, type Solid } from '../../src/solid/solid.js';
import { normalOf } from '../../src/solid/tracks.js';
import { WallInCell } from '../../src/solid/wall-in-cell.js';
import { started } from './samples.js';

const nameOf = (face: Face): string =>
  normalOf(face, [0, 0, 0])
    .map((part) => part + 0)
    .join();
const rounded = (values: ArrayLike<number>): number[] => Array.from(values, (value) => Number(value.toFixed(9)) + 0);
const scattered = (k: number): Triple =>
  [0.8191725134, 0.6710436067, 0.5497004779].map((step) => 1.4 * ((k * step) % 1) - 0.2) as Triple;

async function both(dimension: 2 | 3) {
  const plane = (values: number[]): number[] => values.slice(0, dimension - 1);
  const cell = { center: plane([0.5, 0.4]), size: plane([1, 0.8]) };
  const drops = [{ center: plane([0.2, 0.1]), radius: 0.4, angle: 120 }];
  const { problem, bodies } = await started({ dimension, cell, substrate: { angle: 70 }, drops });
  const fast = problem.solid as WallInCell;
  expect(fast).toBeInstanceOf(WallInCell);
  return { solids: [fast, new ShapedSolid(fast.plan)], surface: bodies[0].surface };
}

function answersAt(solid: Solid, point: Triple, heading: Triple) {
  const [probe, end] = [new Float64Array(PROBE_LENGTH), new Float64Array(3)];
  const height = solid.nearest(...point, probe);
  const faces = solid.facesAt(probe[0], probe[1], probe[2], 1e-9);
  const gone = faces.length < 3 ? solid.walk(faces, probe.slice(0, 3), Float64Array.from(heading), 0.5, end) : 0;
  return {
    numbers: rounded([height, Number(solid.contains(...point)), ...probe.slice(0, 6), gone, ...end]),
    faces: solid
      .facesAt(...point, 0.25)
      .map(nameOf)
      .sort(),
    creases: solid
      .creasesAt(...point, 0.25)
      .map(({ left, right, point: at, tangent }) => {
        const way = nameOf(left) < nameOf(right) ? 1 : -1;
        return [[left, right].map(nameOf).sort(), rounded([...at, ...tangent.map((part) => way * part)])].join();
      })
      .sort(),
  };
}

test('distances, faces, creases and walks agree', async () => {
  const { solids } = await both(3);
  for (let k = 1; k <= 300; k++) {
    const heading = unit(scattered(7 * k).map((part) => part - 0.5));
    const [fast, general] = solids.map((solid) => answersAt(solid, scattered(k), heading));
    expect(fast, `at ${scattered(k)}`).toEqual(general);
  }
});

function momentsOf({ faces, areas, points, vectorAreas }: Base): Record<string, number[]> {
  const sums: Record<string, number[]> = {};
  for (const [q, face] of faces.entries()) {
    const terms = [0, 1, 2].flatMap((c) => [areas[q] * points[3 * q + c], vectorAreas[3 * q + c]]);
    sums[nameOf(face)] = terms.map((term, i) => term + (sums[nameOf(face)]?.[i] ?? 0));
  }
  return Object.fromEntries(Object.entries(sums).map(([name, values]) => [name, rounded(values)]));
}

test.each([2, 3] as const)('the wetted base agrees in %iD', async (dimension) => {
  const { solids, surface } = await both(dimension);
  const [fast, general] = solids.map((solid) => momentsOf(solid.baseOf(surface)));
  expect(Object.keys(fast)).toHaveLength(dimension);
  expect(fast).toEqual(general);
});
