// The part of a solid within a box, in flat pieces for pictures and files. It is dual contouring (Ju et al. 2002),
// which keeps edges and corners sharp and asks nothing of a solid but its distance.

import type { Bounds } from '../mesh/vector.js';
import { type Face, PROBE_LENGTH, type Solid } from './solid.js';

/** Closed, by the sides of the box where that cuts the solid. Faces share no points, so each has its own normals. */
export interface SolidMesh {
  dimension: 2 | 3;
  points: Float64Array;
  normals: Float64Array;
  /** Triangles, counter-clockwise from outside; in 2D, pairs with the solid on their left. */
  cells: Uint32Array;
  /** Of each cell. Null on the sides of the box. */
  faces: readonly (Face | null)[];
}

/** Cells along the longest side of the box: at least, and at most. */
const CELLS = { 2: [400, 1600], 3: [56, 180] };
/** Across the narrowest solid or gap. With fewer, its two sides could fall into one cell. */
const CELLS_PER_GRAIN = 2.2;
/** The pull of a cell's point to the mean of its crossings, against 1 for each of their planes. */
const CENTRING = 0.002;
/** In cells: how near a crossing is put to the surface. */
const ON_SURFACE = 1e-4;
const MOST_ITERATIONS = 24;
/** A curved face's distance may be a little too great, so a leap along it stops short. */
const SAFE_LEAP = 0.9;

/** Where the surface crosses an edge of the grid. */
interface Crossing {
  point: number[];
  normal: number[];
  /** Or the side of the box, as 2·axis + (1 if it is the high one). */
  face: Face | number;
  /** Those around the edge, counter-clockwise from outside. */
  cells: number[];
}

/** Nodes from half a cell outside the box, so that the outermost are never in the solid. In 2D there is one along y. */
class Grid {
  readonly counts: number[];
  readonly steps: number[];
  readonly strides: number[];
  readonly inside: Uint8Array;

  constructor(
    solid: Solid,
    readonly box: Bounds,
    readonly dimension: 2 | 3,
    cells: readonly number[],
  ) {
    const sides = box.low.map((low, axis) => box.high[axis] - low);
    this.steps = sides.map((side, axis) => side / cells[axis]);
    this.counts = cells.map((count, axis) => (axis === 1 && dimension === 2 ? 1 : count + 2));
    const [nx, ny, nz] = this.counts;
    this.strides = [ny * nz, nz, 1];
    this.inside = new Uint8Array(nx * ny * nz);
    const probe = new Float64Array(PROBE_LENGTH);
    const edge = dimension - 2;
    for (let i = 1; i < nx - 1; i++) {
      for (let j = edge; j < ny - edge; j++) {
        const column = (i * ny + j) * nz;
        for (let k = 1; k < nz - 1; ) {
          const [x, y, z] = [this.at(0, i), this.at(1, j), this.at(2, k)];
          const distance = solid.nearest(x, y, z, probe);
          const end = Math.min(nz - 1, k + 1 + Math.floor((SAFE_LEAP * Math.abs(distance)) / this.steps[2]));
          if (solid.contains(x, y, z)) this.inside.fill(1, column + k, column + end);
          k = end;
        }
      }
    }
  }

  at(axis: number, index: number): number {
    return this.counts[axis] === 1 ? 0 : this.box.low[axis] + (index - 0.5) * this.steps[axis];
  }

  indexOf(node: number, axis: number): number {
    return Math.floor(node / this.strides[axis]) % this.counts[axis];
  }

  placeOf(node: number): number[] {
    return [0, 1, 2].map((axis) => this.at(axis, this.indexOf(node, axis)));
  }
}

/** On the edge from `node` along `axis`. Newton's method on the distance, within a bracket. */
function crossingOn(solid: Solid, grid: Grid, node: number, axis: number, probe: Float64Array): Crossing | undefined {
  const { box, steps, strides, counts, dimension } = grid;
  const leaves = grid.inside[node] === 1;
  const point = grid.placeOf(node);
  const [u, v] = [strides[(axis + 1) % 3], strides[(axis + 2) % 3]];
  const around =
    dimension === 3 ? [node - u - v, node - v, node, node - u] : axis === 0 ? [node - v, node] : [node, node - u];
  const cells = leaves ? around : around.reverse();
  let within = point[axis] + (leaves ? 0 : steps[axis]);
  let without = point[axis] + (leaves ? steps[axis] : 0);
  const near = ON_SURFACE * steps[axis];
  if (grid.indexOf(node, axis) === (leaves ? counts[axis] - 2 : 0)) {
    without = (leaves ? box.high : box.low)[axis];
    point[axis] = without;
    const normal = [0, 1, 2].map((c) => (c !== axis ? 0 : leaves ? 1 : -1));
    if (solid.contains(point[0], point[1], point[2])) return { point, normal, face: 2 * axis + Number(leaves), cells };
  }
  point[axis] = (within + without) / 2;
  let distance = 0;
  for (let i = 0; i < MOST_ITERATIONS; i++) {
    distance = solid.nearest(point[0], point[1], point[2], probe);
    if (Math.abs(distance) < near) break;
    if (distance < 0) within = point[axis];
    else without = point[axis];
    const next = point[axis] - distance / probe[3 + axis];
    point[axis] = (next - within) * (next - without) <= 0 ? next : (within + without) / 2;
  }
  const [face] = solid.facesAt(probe[0], probe[1], probe[2], near);
  if (!face) return undefined;
  face.project(point[0], point[1], point[2], probe);
  return { point: [probe[0], probe[1], probe[2]], normal: [probe[3], probe[4], probe[5]], face, cells };
}

/** The point of a cell that lies best on the planes of its crossings. The cell has `steps` for sides, from `corner`. */
export function pointOf(
  corner: readonly number[],
  steps: readonly number[],
  crossings: readonly Pick<Crossing, 'point' | 'normal'>[],
): number[] {
  const mean = [0, 1, 2].map((c) => crossings.reduce((sum, { point }) => sum + point[c], 0) / crossings.length);
  let [xx, yy, zz, xy, xz, yz, bx, by, bz] = [CENTRING, CENTRING, CENTRING, 0, 0, 0, 0, 0, 0];
  for (const { point, normal } of crossings) {
    const [x, y, z] = normal;
    const height = x * (point[0] - mean[0]) + y * (point[1] - mean[1]) + z * (point[2] - mean[2]);
    xx += x * x;
    yy += y * y;
    zz += z * z;
    xy += x * y;
    xz += x * z;
    yz += y * z;
    bx += x * height;
    by += y * height;
    bz += z * height;
  }
  const [cxx, cxy, cxz] = [yy * zz - yz * yz, xz * yz - xy * zz, xy * yz - xz * yy];
  const [cyy, cyz, czz] = [xx * zz - xz * xz, xy * xz - xx * yz, xx * yy - xy * xy];
  const determinant = xx * cxx + xy * cxy + xz * cxz;
  const offset = [cxx * bx + cxy * by + cxz * bz, cxy * bx + cyy * by + cyz * bz, cxz * bx + cyz * by + czz * bz];
  // Planes that are nearly parallel meet far away. The tip of a wedge may lie in the next cell, though.
  return corner.map((low, c) => {
    const step = steps[c];
    return Math.max(low - step / 2, Math.min(low + 1.5 * step, mean[c] + offset[c] / determinant));
  });
}

function crossingsOf(solid: Solid, grid: Grid): Crossing[] {
  const { inside, strides, dimension } = grid;
  const probe = new Float64Array(PROBE_LENGTH);
  const crossings: Crossing[] = [];
  for (const axis of dimension === 3 ? [0, 1, 2] : [0, 2]) {
    // The outermost nodes are all outside, so no crossing is seen where a row wraps around.
    for (let node = 0; node + strides[axis] < inside.length; node++) {
      const crossing = inside[node] !== inside[node + strides[axis]] && crossingOn(solid, grid, node, axis, probe);
      if (crossing) crossings.push(crossing);
    }
  }
  return crossings;
}

/** A `fineness` below 1 gives that share of the cells along each side. */
export function contourSolid(solid: Solid, box: Bounds, dimension: 2 | 3, fineness = 1): SolidMesh {
  const sides = box.low.map((low, axis) => box.high[axis] - low);
  const [coarsest, finest] = CELLS[dimension].map((count) => Math.max(...sides) / (fineness * count));
  // A cover's gap needs fine cells along z alone.
  const underCover = { ...box, high: box.high.with(2, Math.min(box.high[2], 0.999 * (solid.setting.gap ?? Infinity))) };
  const step = Math.max(finest, Math.min(coarsest, solid.grainIn(underCover) / CELLS_PER_GRAIN));
  const inGap = Math.max(sides[2] / CELLS[dimension][1], (solid.setting.gap ?? Infinity) / CELLS_PER_GRAIN);
  const counts = sides.map((side, axis) => Math.ceil(side / (axis === 2 ? Math.min(step, inGap) : step)));
  return contourInCells(solid, box, dimension, counts);
}

/** With that many cells along each axis. */
export function contourInCells(solid: Solid, box: Bounds, dimension: 2 | 3, counts: readonly number[]): SolidMesh {
  const grid = new Grid(solid, box, dimension, counts);
  const crossings = crossingsOf(solid, grid);
  const inCells = new Map<number, { crossings: Crossing[]; point?: number[]; copies: [Crossing['face'], number][] }>();
  for (const crossing of crossings) {
    for (const cell of crossing.cells) {
      const known = inCells.get(cell);
      if (known) known.crossings.push(crossing);
      else inCells.set(cell, { crossings: [crossing], copies: [] });
    }
  }
  const [points, normals, cells]: number[][] = [[], [], []];
  const faces: (Face | null)[] = [];
  const probe = new Float64Array(PROBE_LENGTH);
  for (const { face, normal, cells: around } of crossings) {
    const corners = around.map((cell) => {
      const own = inCells.get(cell) as NonNullable<ReturnType<typeof inCells.get>>;
      const known = own.copies.find(([other]) => other === face);
      if (known) return known[1];
      own.point ??= pointOf(grid.placeOf(cell), grid.steps, own.crossings);
      const [x, y, z] = own.point;
      if (typeof face === 'number') probe.set(normal, 3);
      else face.project(x, y, z, probe);
      own.copies.push([face, points.length / 3]);
      normals.push(probe[3], probe[4], probe[5]);
      return points.push(x, y, z) / 3 - 1;
    });
    const [a, b, c, d] = corners;
    cells.push(...(dimension === 3 ? [a, b, c, a, c, d] : corners));
    for (let k = 1; k < dimension; k++) faces.push(typeof face === 'number' ? null : face);
  }
  return {
    dimension,
    points: Float64Array.from(points),
    normals: Float64Array.from(normals),
    cells: Uint32Array.from(cells),
    faces,
  };
}
