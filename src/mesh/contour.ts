// The zero set of a field on a grid, by marching simplices. The result is always a manifold, whatever the topology.

import type { Work } from '../numerics/work.js';
import { panel } from './element.js';
import { split } from './parts.js';
import { fromTriangles, makeSurface, type Surface } from './surface.js';
import { type Bounds, triangleNormal } from './vector.js';

/** Points in rows along x, then y, then z. In 2D there is one row per height. */
export interface Lattice {
  dimension: 2 | 3;
  origin: number[];
  spacing: number;
  counts: number[];
}

/** Crossings keep this fraction of an edge from its ends, so that no facet is degenerate. */
const CLEARANCE = 0.01;
/** A cell's simplices, with corners as bit masks of (x, y, z). Neighbouring cells agree on their shared faces. */
const TETRAHEDRA = [
  [0, 1, 3, 7],
  [0, 1, 5, 7],
  [0, 2, 3, 7],
  [0, 2, 6, 7],
  [0, 4, 5, 7],
  [0, 4, 6, 7],
];
const TRIANGLES = [
  [0, 1, 5],
  [0, 4, 5],
];

/** A lattice centred on the bounds, with a margin. Where that would reach the wall, it starts on the wall. */
export function latticeAround(
  dimension: 2 | 3,
  bounds: Bounds,
  spacing: number,
  margin: number,
  walled: boolean,
): Lattice {
  const counts = bounds.low.map((low, c) => Math.ceil((bounds.high[c] - low + 2 * margin) / spacing) + 1);
  if (dimension === 2) counts[1] = 1;
  const origin = bounds.low.map((low, c) => (low + bounds.high[c] - (counts[c] - 1) * spacing) / 2);
  if (walled && origin[2] < spacing) {
    origin[2] = 0;
    counts[2] = Math.ceil((bounds.high[2] + margin) / spacing) + 1;
  }
  return { dimension, origin, spacing, counts };
}

export function latticePoints({ origin, spacing, counts: [nx, ny, nz] }: Lattice): Float64Array {
  const points = new Float64Array(3 * nx * ny * nz);
  for (let k = 0, c = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        points[c++] = origin[0] + i * spacing;
        points[c++] = origin[1] + j * spacing;
        points[c++] = origin[2] + k * spacing;
      }
    }
  }
  return points;
}

export function* sampled(
  { origin, spacing, counts: [nx, ny, nz] }: Lattice,
  valueAt: (x: number, y: number, z: number) => number,
): Work<Float64Array> {
  const values = new Float64Array(nx * ny * nz);
  for (let row = 0; row < ny * nz; row++) {
    const [y, z] = [origin[1] + (row % ny) * spacing, origin[2] + Math.floor(row / ny) * spacing];
    for (let i = 0; i < nx; i++) values[row * nx + i] = valueAt(origin[0] + i * spacing, y, z);
    yield;
  }
  return values;
}

/** Smooths in place by 1–2–1 along each axis, which adds half a cell² of variance. Faces act as mirrors. */
export function blur({ counts }: Lattice, values: Float64Array): void {
  for (let axis = 0, stride = 1; axis < 3; stride *= counts[axis++]) {
    const old = values.slice();
    const last = counts[axis] - 1;
    for (let i = 0; last > 0 && i < values.length; i++) {
      const place = Math.floor(i / stride) % counts[axis];
      values[i] =
        (old[place > 0 ? i - stride : i + stride] + 2 * old[i] + old[place < last ? i + stride : i - stride]) / 4;
    }
  }
}

/** The connected surfaces of the region where `values` is positive. It must be negative on all faces but the wall. */
export function* contour(lattice: Lattice, values: Float64Array): Work<Surface[]> {
  const { dimension, origin, spacing } = lattice;
  const [nx, ny, nz] = lattice.counts;
  const strides = Array.from({ length: 8 }, (_, m) => (m & 1) + ((m >> 1) & 1) * nx + (m >> 2) * nx * ny);
  const simplices = dimension === 3 ? TETRAHEDRA : TRIANGLES;
  const corners = [...new Set(simplices.flat())];
  const points: number[] = [];
  const cells: number[] = [];
  const crossings = new Map<number, number>();
  const normal = new Float64Array(3);
  const cell = [0, 0, 0];
  let base = 0;

  const crossing = (a: number, b: number): number => {
    const [from, to] = a < b ? [a, b] : [b, a];
    const key = 8 * (base + strides[from]) + (to - from);
    let vertex = crossings.get(key);
    if (vertex === undefined) {
      const [f, g] = [values[base + strides[from]], values[base + strides[to]]];
      const t = Math.min(Math.max(f / (f - g), CLEARANCE), 1 - CLEARANCE);
      for (let c = 0; c < 3; c++) {
        points.push(origin[c] + spacing * (cell[c] + ((from >> c) & 1) + t * (((to - from) >> c) & 1)));
      }
      vertex = points.length / 3 - 1;
      crossings.set(key, vertex);
    }
    return vertex;
  };

  /** Adds a facet, turned so that its normal points from the inner corner to the outer one. */
  const facet = (vertices: number[], inner: number, outer: number): void => {
    const [a, b, c] = vertices;
    if (dimension === 3) triangleNormal(points, a, b, c, normal);
    else normal.set([points[3 * a + 2] - points[3 * b + 2], 0, points[3 * b] - points[3 * a]]);
    let outward = 0;
    for (let axis = 0; axis < 3; axis++) outward += normal[axis] * (((outer >> axis) & 1) - ((inner >> axis) & 1));
    cells.push(...(outward > 0 ? vertices : vertices.reverse()));
  };

  const march = (simplex: number[]): void => {
    const inner = simplex.filter((m) => values[base + strides[m]] > 0);
    const outer = simplex.filter((m) => !inner.includes(m));
    const cut = inner.flatMap((a) => outer.map((b) => crossing(a, b)));
    if (cut.length > 0) facet(cut.slice(0, 3), inner[0], outer[0]);
    if (cut.length === 4) facet(cut.slice(1), inner[1], outer[1]);
  };

  for (cell[2] = 0; cell[2] < nz - 1; cell[2]++) {
    for (cell[1] = 0; cell[1] < Math.max(ny - 1, 1); cell[1]++) {
      for (cell[0] = 0; cell[0] < nx - 1; cell[0]++) {
        base = cell[0] + nx * (cell[1] + ny * cell[2]);
        let inside = 0;
        for (const m of corners) if (values[base + strides[m]] > 0) inside++;
        if (inside > 0 && inside < corners.length) for (const simplex of simplices) march(simplex);
      }
      yield;
    }
  }
  if (cells.length === 0) return [];
  if (dimension === 3) return split(fromTriangles(points, cells));
  return split(makeSurface(panel(2), Int32Array.from(cells), Float64Array.from(points)));
}
