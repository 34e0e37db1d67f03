// Samples a solution for viewing: on a mesh that fills the domain, and on planes through it.

import { below, type Domain, sides } from './domain/domain.js';
import type { HeatSolution } from './solve.js';

/** A cell's corners in VTK's order. A quadrilateral has the first four. */
const CORNERS = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 0, 1],
  [1, 1, 1],
  [0, 1, 1],
];

/** Quadrilaterals in 2D, hexahedra in 3D. */
export interface FieldMesh {
  dimension: 2 | 3;
  /** (x, y, z) triples. */
  points: Float64Array;
  cells: Int32Array;
  values: Float64Array;
}

/** The solution on the plane through the middle of the bounding box that two of the axes span. */
export interface Slice {
  axes: readonly [across: number, up: number];
  /** Grid points to a row, and rows. They run from the bounding box's lower corner to its upper. */
  counts: readonly [number, number];
  /** A point outside the domain has the value at its foot. */
  values: Float64Array;
}

/** Grid points on each axis, evenly spread over the bounding box. */
function gridLines(domain: Domain, spacing: number): number[][] {
  return sides(domain).map((side, axis) => {
    const cells = 2 * Math.ceil(side / (2 * spacing));
    return Array.from({ length: cells + 1 }, (_, i) => domain.lower[axis] + (side * i) / cells);
  });
}

/** The nearest point of the domain, with as many coordinates as the domain has dimensions. */
function pullInside(domain: Domain, [x, y, z = 0]: readonly number[]): number[] {
  const foot = domain.project(x, y, z);
  return below(foot, Math.max(0, -foot.distance)).slice(0, domain.dimension);
}

export function planePoint({ lower, upper }: Domain, axes: Slice['axes'], across: number, up: number): number[] {
  return lower.map((low, axis) => (axis === axes[0] ? across : axis === axes[1] ? up : (low + upper[axis]) / 2));
}

/** The grid's cells that have a corner inside the domain, with their other corners moved onto the boundary. */
export async function sampleMesh(solution: HeatSolution, domain: Domain, spacing: number): Promise<FieldMesh> {
  const { dimension } = domain;
  const [xs, ys, zs = [0]] = gridLines(domain, spacing);
  const grid = zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => [x, y, z])));
  // A cell that the domain only grazes would collapse.
  const inside = grid.map(([x, y, z]) => domain.project(x, y, z).distance < -spacing / 100);
  const offsets = CORNERS.slice(0, 2 ** dimension).map(([i, j, k]) => i + xs.length * (j + ys.length * k));
  const numbers = new Map<number, number>();
  const cells: number[] = [];
  for (const [first, [x, y, z]] of grid.entries()) {
    const onFarSide = x === xs.at(-1) || y === ys.at(-1) || (dimension === 3 && z === zs.at(-1));
    if (onFarSide || !offsets.some((offset) => inside[first + offset])) continue;
    for (const offset of offsets) {
      const number = numbers.get(first + offset) ?? numbers.size;
      numbers.set(first + offset, number);
      cells.push(number);
    }
  }
  const points = Array.from(numbers.keys(), (index) => pullInside(domain, grid[index]));
  return {
    dimension,
    points: Float64Array.from(points.flatMap(([x, y, z = 0]) => [x, y, z])),
    cells: Int32Array.from(cells),
    values: await solution.at(points),
  };
}

/** The one plane of a 2D domain, or three through a 3D one. */
export async function sampleSlices(solution: HeatSolution, domain: Domain, spacing: number): Promise<Slice[]> {
  const lines = gridLines(domain, spacing);
  const planes: Slice['axes'][] = [
    [0, 1],
    [0, 2],
    [1, 2],
  ];
  const slices: Slice[] = [];
  for (const axes of planes.filter(([, up]) => up < domain.dimension)) {
    const [across, up] = axes.map((axis) => lines[axis]);
    const points = up.flatMap((v) => across.map((u) => pullInside(domain, planePoint(domain, axes, u, v))));
    slices.push({ axes, counts: [across.length, up.length], values: await solution.at(points) });
  }
  return slices;
}
