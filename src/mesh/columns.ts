// Starting shapes as vertical columns. That one view gives their union, its volume, and a field to contour.

import type { Work } from '../numerics/work.js';
import { type Ball, ballVolume, polygonArea } from './ball.js';
import type { Lattice } from './contour.js';
import { type Bounds, boundsOf, enclose } from './vector.js';

/** Columns at x = first + i·step, for i below count. */
interface Row {
  y: number;
  first: number;
  step: number;
  count: number;
}

export interface LiquidShape {
  bounds: Bounds;
  /** Of the part above the wall; NaN where only columns can tell. */
  volume: number;
  /** Reports each height at which a column of the row passes through the boundary. */
  cross(row: Row, report: (column: number, z: number) => void): void;
}

function overColumns(row: Row, from: number, to: number, visit: (column: number, x: number) => void): void {
  const end = Math.min(row.count, Math.ceil((Math.max(from, to) - row.first) / row.step));
  const start = Math.max(0, Math.ceil((Math.min(from, to) - row.first) / row.step));
  for (let i = start; i < end; i++) visit(i, row.first + i * row.step);
}

function crossSegment(row: Row, [x0, z0, x1, z1]: number[], report: (column: number, z: number) => void): void {
  overColumns(row, x0, x1, (i, x) => report(i, z0 + ((z1 - z0) * (x - x0)) / (x1 - x0)));
}

export function ballColumns(ball: Ball, dimension: 2 | 3, walled: boolean): LiquidShape {
  const {
    center: [cx, cy, cz],
    radius,
  } = ball;
  const reach = walled && cz < 0 ? Math.sqrt(radius * radius - cz * cz) : radius;
  const depth = dimension === 3 ? reach : 0;
  return {
    bounds: {
      low: [cx - reach, cy - depth, walled ? Math.max(0, cz - radius) : cz - radius],
      high: [cx + reach, cy + depth, cz + radius],
    },
    volume: ballVolume(ball, dimension, walled),
    cross(row, report) {
      overColumns(row, cx - reach, cx + reach, (i, x) => {
        const half = Math.sqrt(radius * radius - (x - cx) ** 2 - (row.y - cy) ** 2);
        if (!(half > 0)) return;
        report(i, cz - half);
        report(i, cz + half);
      });
    },
  };
}

export function polygonColumns(pairs: Float64Array, walled: boolean): LiquidShape {
  const bounds = boundsOf(Array.from(pairs).flatMap((value, i) => (i % 2 ? [0, value] : [value])));
  return {
    bounds,
    volume: walled && bounds.low[2] < 0 ? Number.NaN : Math.abs(polygonArea(pairs)),
    cross(row, report) {
      for (let i = 0; i < pairs.length; i += 2) {
        const j = (i + 2) % pairs.length;
        crossSegment(row, [pairs[i], pairs[i + 1], pairs[j], pairs[j + 1]], report);
      }
    },
  };
}

/** By columns standing on z = 0, so that an opening there takes nothing away. */
export function signedVolume(points: Float64Array, triangles: Uint32Array): number {
  let volume = 0;
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = [3 * triangles[t], 3 * triangles[t + 1], 3 * triangles[t + 2]];
    const shadow =
      (points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
      (points[c] - points[a]) * (points[b + 1] - points[a + 1]);
    volume += (shadow * (points[a + 2] + points[b + 2] + points[c + 2])) / 6;
  }
  return volume;
}

/** The liquid is wherever the mesh winds around a point, so its bodies may `overlap`. */
export function meshColumns(
  { points, triangles, overlap }: { points: Float64Array; triangles: Uint32Array; overlap?: boolean },
  walled: boolean,
): LiquidShape {
  const bounds = boundsOf(points);
  return {
    bounds,
    volume: overlap || (walled && bounds.low[2] < 0) ? Number.NaN : Math.abs(signedVolume(points, triangles)),
    cross(row, report) {
      const passes: [z: number, turn: number][][] = [];
      const cut = [0, 0, 0, 0];
      for (let i = 0, ends = 0; i < triangles.length; i++) {
        // Ordered ends make both triangles at an edge compute the same point.
        const next = triangles[i - (i % 3) + ((i + 1) % 3)];
        let [a, b] = [3 * triangles[i], 3 * next];
        const falls = points[a + 1] > row.y;
        if (falls === points[b + 1] > row.y) continue;
        if (falls) [a, b] = [b, a];
        const t = (row.y - points[a + 1]) / (points[b + 1] - points[a + 1]);
        cut[falls ? 0 : 2] = points[a] + t * (points[b] - points[a]);
        cut[falls ? 1 : 3] = points[a + 2] + t * (points[b + 2] - points[a + 2]);
        if (++ends % 2 === 1) continue;
        crossSegment(row, cut, (column, z) => {
          passes[column] ??= [];
          passes[column].push([z, Math.sign(cut[2] - cut[0])]);
        });
      }
      passes.forEach((own, column) => {
        // From the top, since it may be open at the bottom.
        let winding = 0;
        for (const [z, turn] of own.sort((a, b) => b[0] - a[0])) {
          if (winding === 0 || winding === -turn) report(column, z);
          winding += turn;
        }
      });
    },
  };
}

/** For each column, the (bottom, top) spans of all the shapes above the wall, ordered by bottom. They may overlap. */
function spansOf(shapes: readonly LiquidShape[], row: Row, walled: boolean): [number, number][][] {
  const spans = Array.from({ length: row.count }, (): [number, number][] => []);
  for (const shape of shapes) {
    const heights: number[][] = [];
    shape.cross(row, (i, z) => {
      heights[i] ??= [];
      heights[i].push(z);
    });
    heights.forEach((column, i) => {
      // An odd count is a mesh left open along the wall.
      if (column.length % 2) column.push(0);
      column.sort((a, b) => a - b);
      for (let k = 0; k < column.length; k += 2) {
        if (!walled) spans[i].push([column[k], column[k + 1]]);
        else if (column[k + 1] > 0) spans[i].push([Math.max(column[k], 0), column[k + 1]]);
      }
    });
  }
  for (const column of spans) column.sort((a, b) => a[0] - b[0]);
  return spans;
}

/** Visits the union's disjoint spans in one column. */
function overUnion(spans: readonly [number, number][], visit: (bottom: number, top: number) => void): void {
  let covered = -Infinity;
  for (const [bottom, top] of spans) {
    if (top > covered) visit(Math.max(bottom, covered), top);
    covered = Math.max(covered, top);
  }
}

/** Midpoint sums over about `columns` columns: the union's volume, and how much the shapes' own volumes exceed it. */
export function* columnVolumes(
  shapes: readonly LiquidShape[],
  walled: boolean,
  columns: number,
): Work<{ union: number; excess: number }> {
  const { low, high } = enclose(shapes.map((shape) => shape.bounds));
  const rows = high[1] > low[1] ? Math.ceil(Math.sqrt(columns)) : 1;
  const count = Math.ceil(columns / rows);
  const step = (high[0] - low[0]) / count;
  const depth = (high[1] - low[1]) / rows;
  let [union, excess] = [0, 0];
  for (let j = 0; j < rows; j++) {
    for (const spans of spansOf(
      shapes,
      { y: low[1] + (j + 0.5) * depth, first: low[0] + step / 2, step, count },
      walled,
    )) {
      let [own, joint] = [0, 0];
      for (const [bottom, top] of spans) own += top - bottom;
      overUnion(spans, (bottom, top) => {
        joint += top - bottom;
      });
      union += joint;
      excess += own - joint;
    }
    yield;
  }
  const footprint = step * (depth || 1);
  return { union: union * footprint, excess: excess * footprint };
}

/** Columns per lattice cell, along each axis of the wall. */
const SUBCOLUMNS = 3;

/** The integral of the unit tent function up to t. */
function tentIntegral(t: number): number {
  const rest = Math.max(0, 1 - Math.abs(t)) ** 2 / 2;
  return t < 0 ? rest : 1 - rest;
}

/** The union's indicator, smoothed by a tent two cells wide and mirrored in the wall, less one half. */
export function* occupancy(shapes: readonly LiquidShape[], lattice: Lattice, walled: boolean): Work<Float64Array> {
  const {
    origin,
    spacing,
    counts: [nx, ny, nz],
  } = lattice;
  // A flat face may pass through lattice points. They must all fall on one side of it, whatever the rounding.
  const values = new Float64Array(nx * ny * nz).fill(-0.5 - 1e-9);
  const step = spacing / SUBCOLUMNS;
  const in2D = lattice.dimension === 2;
  for (let j = 0; j < (in2D ? 1 : (ny - 1) * SUBCOLUMNS); j++) {
    const v = in2D ? 0 : (j + 0.5) / SUBCOLUMNS;
    const row = { y: origin[1] + v * spacing, first: origin[0] + step / 2, step, count: (nx - 1) * SUBCOLUMNS };
    for (const [i, spans] of spansOf(shapes, row, walled).entries()) {
      const u = (i + 0.5) / SUBCOLUMNS;
      overUnion(spans, (bottom, top) => {
        const from = walled && bottom === 0 ? -Infinity : (bottom - origin[2]) / spacing;
        const to = (top - origin[2]) / spacing;
        for (let k = Math.max(0, Math.floor(from)); k <= Math.min(nz - 1, Math.ceil(to)); k++) {
          const share = (tentIntegral(to - k) - tentIntegral(from - k)) / SUBCOLUMNS ** (in2D ? 1 : 2);
          for (let corner = 0; corner < (in2D ? 2 : 4); corner++) {
            const [x, y] = [Math.floor(u) + (corner & 1), Math.floor(v) + (corner >> 1)];
            values[x + nx * (y + ny * k)] += share * (1 - Math.abs(u - x)) * (1 - Math.abs(v - y));
          }
        }
      });
    }
    yield;
  }
  return values;
}

/** Columns that measure a union to about 1e-5. */
const VOLUME_COLUMNS = 160_000;

/** The exact volumes less the measured overlap, where they are known: most of the columns' error then cancels. */
export function* unionVolume(shapes: readonly LiquidShape[], walled: boolean): Work<number> {
  const sum = shapes.reduce((total, shape) => total + shape.volume, 0);
  if (shapes.length === 1 && sum > 0) return sum;
  const { union, excess } = yield* columnVolumes(shapes, walled, VOLUME_COLUMNS);
  return Math.abs(sum - excess - union) < 0.01 * union ? sum - excess : union;
}

/** Multiples of these fall in step with no period, and with each other. */
const [GOLDEN, SILVER] = [0.6180339887498949, 0.41421356237309515];

/** The share of the union's volume where a test holds, from about this many points. */
export function* shareWhere(
  shapes: readonly LiquidShape[],
  samples: number,
  test: (x: number, y: number, z: number) => boolean,
): Work<number> {
  const { low, high } = enclose(shapes.map((shape) => shape.bounds));
  // Rows are staggered along x and z but not along y, so they are many, or a face along them would be misplaced.
  const rows = high[1] > low[1] ? Math.ceil(Math.sqrt(samples)) : 1;
  const count = Math.ceil(Math.sqrt(samples / rows));
  const step = (high[0] - low[0]) / count;
  let [held, total, turn] = [0, 0, 0];
  for (let j = 0; j < rows; j++) {
    const row = {
      y: low[1] + ((j + 0.5) * (high[1] - low[1])) / rows,
      first: low[0] + step * ((0.5 + j * GOLDEN) % 1),
      step,
      count,
    };
    for (const [i, spans] of spansOf(shapes, row, false).entries()) {
      overUnion(spans, (bottom, top) => {
        turn = (turn + SILVER) % 1;
        for (let k = 0; k < count; k++) {
          if (test(row.first + i * step, row.y, bottom + ((k + turn) * (top - bottom)) / count)) held += top - bottom;
          total += top - bottom;
        }
      });
    }
    yield;
  }
  return held / total;
}
