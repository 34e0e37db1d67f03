// Cells on the part of a face that some borders enclose.

import { apart, between, minus, plus, type Triple, tripleAt } from '../../mesh/triple.js';
import { type Bounds, boundsOf, boundsWithin, longestSide } from '../../mesh/vector.js';
import type { BlockFace } from '../block.js';
import { SmoothPart } from '../shapes/mesh-shape.js';
import type { Chart } from '../shapes/shape.js';
import { PROBE_LENGTH } from '../solid.js';
import { clipped, type Tiler } from './tiling.js';

/** Radians through which a face may turn within one cell. */
const CELL_TURN = Math.PI / 16;
/** Along a side of a rough wall, however fine its relief. */
const MOST_CELLS = 160;
/** A patch of a mesh is halved at most this often, in the search for a border. */
const MOST_HALVINGS = 3;

export interface Patchwork {
  face: BlockFace;
  /** Holds all that is wanted. */
  bounds: Bounds;
  /** Short segments. `isWanted` changes only across them. */
  borders: readonly (readonly [Triple, Triple])[];
  isWanted(point: Triple): boolean;
}

function steps(from: number, to: number, step: number): number[] {
  const count = Math.min(MOST_CELLS, Math.ceil((to - from) / step - 1e-9)) || 1;
  return Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count);
}

/** Strips of the chart between the borders' ends, cut into trapezoids by the borders that cross them. */
function tileChart({ face, bounds, borders, isWanted }: Patchwork, chart: Chart, tiler: Tiler): void {
  const { period, stride, poleToPole } = chart;
  const [place, station] = [new Float64Array(2), new Float64Array(6)];
  const flatten = (point: Triple): Triple => {
    chart.flatten(...point, place);
    return [place[0], place[1], 0];
  };
  const lift = ([u, v]: readonly number[]): Triple => {
    chart.lift(u, v, station);
    return tripleAt(station);
  };
  const cornerOf = (bits: number): Triple =>
    tripleAt([0, 1, 2].map((c) => ((bits >> c) & 1 ? bounds.high : bounds.low)[c]));
  const { low, high } = boundsOf([0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) => flatten(cornerOf(bits))));
  if (period) [low[0], high[0]] = [-period / 2, period / 2];
  if (poleToPole) [low[1], high[1]] = [0, poleToPole];
  const lines = borders.flatMap((ends) => {
    const [a, b] = ends.map(flatten);
    if (period) b[0] -= period * Math.round((b[0] - a[0]) / period);
    return (period ? [-period, 0, period] : [0]).map((shift) =>
      (a[0] < b[0] ? [a, b] : [b, a]).map((end) => plus(end, [shift, 0, 0])),
    );
  });
  const columns = [
    ...steps(low[0], high[0], period ? CELL_TURN : 2 * CELL_TURN * stride),
    ...lines.flat().map(([u]) => u),
  ]
    .filter((u) => u >= low[0] && u <= high[0])
    .sort((a, b) => a - b)
    .filter((u, k, all) => k === 0 || u - all[k - 1] > 1e-9 * (high[0] - low[0]));
  const rows = steps(low[1], high[1], (period ? 1 : 2) * CELL_TURN * stride);
  for (let k = 0; k + 1 < columns.length; k++) {
    const [left, right] = [columns[k], columns[k + 1]];
    const middle = (left + right) / 2;
    const levels = lines
      .filter(([a, b]) => a[0] <= middle && b[0] > middle)
      .map(([a, b]) => [left, right].map((u) => a[1] + ((b[1] - a[1]) * (u - a[0])) / (b[0] - a[0])))
      .concat([
        [low[1], low[1]],
        [high[1], high[1]],
      ])
      .sort((a, b) => a[0] + a[1] - b[0] - b[1]);
    for (let j = 0; j + 1 < levels.length; j++) {
      const [below, above] = [levels[j], levels[j + 1]];
      const [bottom, top] = [(below[0] + below[1]) / 2, (above[0] + above[1]) / 2];
      if (top - bottom < 1e-9 * (high[1] - low[1]) || !isWanted(lift([middle, (bottom + top) / 2]))) continue;
      const trapezoid: Triple[] = [
        [left, below[0], 0],
        [right, below[1], 0],
        [right, above[1], 0],
        [left, above[0], 0],
      ];
      for (let row = 0; row + 1 < rows.length; row++) {
        if (rows[row] >= Math.max(...above) || rows[row + 1] <= Math.min(...below)) continue;
        const cell = clipped(
          clipped(trapezoid, ([, v]) => v - rows[row]),
          ([, v]) => rows[row + 1] - v,
        ).map(lift);
        tiler.add(face, face.sign > 0 ? cell : cell.reverse());
      }
    }
  }
}

/** The mesh's own triangles, halved near a border and then cut along it. */
function tileFacets({ face, bounds, isWanted }: Patchwork, { mesh, triangles }: SmoothPart, tiler: Tiler): void {
  const probe = new Float64Array(PROBE_LENGTH);
  const onFace = (point: Triple): Triple => {
    face.project(...point, probe);
    return tripleAt(probe);
  };
  const tile = (corners: Triple[], halvings: number): void => {
    const centre = between(corners[0], between(corners[1], corners[2]), 2 / 3);
    // Corners on the face's own border tell nothing.
    const wanted = corners.map((corner) => isWanted(onFace(between(corner, centre, 0.02))));
    const mixed = wanted.some((own) => own !== isWanted(onFace(centre)));
    const large = corners.some((corner) => apart(corner, centre) > longestSide(bounds) / 2);
    if (halvings < MOST_HALVINGS && (mixed || large)) {
      const [a, b, c] = corners.map((corner, k) => onFace(between(corner, corners[(k + 1) % 3])));
      for (const part of [
        [corners[0], a, c],
        [a, corners[1], b],
        [c, b, corners[2]],
        [a, b, c],
      ])
        tile(part, halvings + 1);
      return;
    }
    const cell = corners.flatMap((corner, k) => {
      if (wanted[k] === wanted[(k + 1) % 3]) return wanted[k] ? [corner] : [];
      let [near, far] = [corner, corners[(k + 1) % 3]];
      for (let step = 0; step < 6; step++) {
        if (isWanted(onFace(between(between(near, far), centre, 0.02))) === wanted[k]) near = between(near, far);
        else far = between(near, far);
      }
      return [...(wanted[k] ? [corner] : []), between(near, far)];
    });
    tiler.add(face, face.sign > 0 ? cell : cell.reverse());
  };
  const shift = [face.block.dx, face.block.dy, 0];
  const own = { low: minus(bounds.low, shift), high: minus(bounds.high, shift) };
  for (const t of triangles) {
    if (boundsWithin(mesh.bounds[t], own, 0))
      tile(
        [0, 1, 2].map((k) => plus(mesh.startOf(3 * t + k), shift)),
        0,
      );
  }
}

export function tileFace(patchwork: Patchwork, tiler: Tiler): void {
  const { face, borders } = patchwork;
  const chart = face.chartFor(borders.flatMap(([start]) => start));
  if (chart) tileChart(patchwork, chart, tiler);
  else if (face.sheet instanceof SmoothPart) tileFacets(patchwork, face.sheet, tiler);
}
