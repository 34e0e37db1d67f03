// Cells on the wet part of a face that has a chart: strips between the ends of the outline's chords, cut into trapezoids
// by the chords that cross them.

import { type Triple, tripleAt } from '../../mesh/triple.js';
import { boundsOf } from '../../mesh/vector.js';
import { enclosureOf } from '../base/enclosure.js';
import type { Stroke } from '../base/stroke.js';
import type { BlockFace } from '../block.js';
import type { Chart } from '../shapes/shape.js';
import { chordsOf, clipped, type Tiler } from './tiling.js';

/** Radians through which a face may turn within one cell, however large the drop. */
const CELL_TURN = Math.PI / 16;
/** Along a side of a rough wall, however fine its relief. */
const MOST_CELLS = 160;

function steps(from: number, to: number, step: number): number[] {
  const count = Math.min(MOST_CELLS, Math.ceil((to - from) / step - 1e-9)) || 1;
  return Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count);
}

/** Round a tube, wet and dry alternate from chord to chord. Only a column that no chord crosses must be asked. */
function windingBelow(levels: readonly { wets: number }[], isWet: () => boolean): number {
  let [winding, least] = [0, 0];
  for (const { wets } of levels) {
    winding += wets;
    least = Math.min(least, winding);
  }
  return levels.length > 0 ? -least : Number(isWet());
}

/** `sag` is how far a cell may lie from the face. */
export function tileChart(face: BlockFace, chart: Chart, strokes: readonly Stroke[], sag: number, tiler: Tiler): void {
  const turn = Math.min(CELL_TURN, Math.sqrt((8 * sag) / face.sheet.radius) || Infinity);
  const { period, stride, closesAt, tip } = chart;
  const seam = chart.hasSeam ? closesAt : undefined;
  const [place, station] = [new Float64Array(2), new Float64Array(6)];
  const flatten = (point: Triple): Triple => {
    chart.flatten(...point, place);
    return [place[0], place[1], 0];
  };
  const lift = ([u, v]: readonly number[]): Triple => {
    chart.lift(u, v, station);
    return tripleAt(station);
  };
  const lines = strokes.flatMap(chordsOf).flatMap((ends) => {
    const [a, b] = ends.map(flatten);
    if (period) b[0] -= period * Math.round((b[0] - a[0]) / period);
    const turns = seam ? Math.round((b[1] - a[1]) / seam) : 0;
    b[1] -= turns * (seam ?? 0);
    // A chord over the seam shows on both sides of it.
    return (period ? [-period, 0, period] : [0]).flatMap((shift) =>
      (turns ? [0, turns * (seam ?? 0)] : [0]).map((rise) => [a, b].map(([u, v]): Triple => [u + shift, v + rise, 0])),
    );
  });
  const { low, high } = boundsOf(lines.flat(2));
  if (period) [low[0], high[0]] = [-period / 2, period / 2];
  if (closesAt) [low[1], high[1]] = [0, closesAt];
  const round = lines.reduce((sum, [a, b]) => sum + (a[0] <= 0 === b[0] <= 0 ? 0 : Math.sign(b[0] - a[0])), 0);
  const wetTip = tip !== undefined && round !== 0;
  if (wetTip) [low[1], high[1]] = [Math.min(low[1], tip), Math.max(high[1], tip)];
  const columns = [...steps(low[0], high[0], period ? turn : turn * stride), ...lines.flat().map(([u]) => u)]
    .filter((u) => u >= low[0] && u <= high[0])
    .sort((a, b) => a - b)
    .filter((u, k, all) => k === 0 || u - all[k - 1] > 1e-9 * (high[0] - low[0]));
  const rows = steps(low[1], high[1], turn * stride);
  const encloses = enclosureOf(face, strokes);
  const atPole = Number(wetTip ? tip === low[1] : closesAt !== undefined && encloses(lift([0, 0])));
  for (let k = 0; k + 1 < columns.length; k++) {
    const [left, right] = [columns[k], columns[k + 1]];
    const middle = (left + right) / 2;
    const levels = lines
      .filter(([a, b]) => a[0] <= middle !== b[0] <= middle)
      .map(([a, b]) => ({
        ends: [left, right].map((u) => a[1] + ((b[1] - a[1]) * (u - a[0])) / (b[0] - a[0])),
        wets: face.sign * Math.sign(b[0] - a[0]),
      }))
      .sort((a, b) => a.ends[0] + a.ends[1] - b.ends[0] - b.ends[1]);
    const atLowest = seam ? windingBelow(levels, () => encloses(lift([middle, 0]))) : atPole;
    // Counting crossings stays true where a line runs along an edge, and the nearest chord could be either.
    for (let j = 0, winding = atLowest; j <= levels.length; winding += levels[j++]?.wets ?? 0) {
      const [below, above] = [levels[j - 1]?.ends ?? [low[1], low[1]], levels[j]?.ends ?? [high[1], high[1]]];
      if (winding < 1 || above[0] + above[1] - below[0] - below[1] < 2e-9 * (high[1] - low[1])) continue;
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
