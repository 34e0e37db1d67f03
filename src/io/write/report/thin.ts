// Fewer triangles for the report of a large run, by merging the points in each cell of a grid.

import type { Liquid } from '../../picture/model.js';

/** Over all of a report's models. Keeps it to a few megabytes, and its viewer responsive. */
const MOST_TRIANGLES = 150_000;
/** Cells to a unit of the model at most, so that a cell's index along an axis fits 16 bits. */
const FINEST_GRID = 2 ** 14;

/** Renumbers cells of `corners` points, and drops those that collapse. */
function renumber(cells: Uint32Array, corners: number, merged: Uint32Array): Uint32Array {
  const kept = new Uint32Array(cells.length);
  let count = 0;
  for (let i = 0; i < cells.length; i += corners) {
    const a = merged[cells[i]];
    const b = merged[cells[i + 1]];
    const c = corners === 3 ? merged[cells[i + 2]] : -1;
    if (a === b || b === c || a === c) continue;
    kept[count++] = a;
    kept[count++] = b;
    if (corners === 3) kept[count++] = c;
  }
  return kept.subarray(0, count);
}

function meanEdge({ points, cells }: Liquid): number {
  const samples = 1000;
  let sum = 0;
  for (let k = 0; k < samples; k++) {
    const first = 3 * Math.floor((k * cells.length) / 3 / samples);
    const [a, b] = [3 * cells[first], 3 * cells[first + 1]];
    sum += Math.hypot(points[a] - points[b], points[a + 1] - points[b + 1], points[a + 2] - points[b + 2]);
  }
  return sum / samples;
}

/** For each point, the first that lies in its cell of the grid. Points of a contact line have cells of their own. */
function firstInCells({ points, contact }: Liquid, perUnit: number): Uint32Array {
  const count = points.length / 3;
  const places = new Int32Array(2 * count);
  for (const point of contact) places[2 * point + 1] = 1;
  // An open hash table, since a Map takes ten times as long.
  const shift = Math.clz32(count) - 1;
  const table = new Int32Array(2 ** (32 - shift)).fill(-1);
  const firsts = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    const across = ((points[3 * i] * perUnit + 2 ** 15) << 16) | (points[3 * i + 1] * perUnit + 2 ** 15);
    const up = ((points[3 * i + 2] * perUnit + 2 ** 15) << 1) | places[2 * i + 1];
    places[2 * i] = across;
    places[2 * i + 1] = up;
    let slot = Math.imul(Math.imul(across, 0x9e3779b1) + up, 0x85ebca6b) >>> shift;
    while (table[slot] >= 0 && (places[2 * table[slot]] !== across || places[2 * table[slot] + 1] !== up)) {
      slot = (slot + 1) & (table.length - 1);
    }
    if (table[slot] < 0) table[slot] = i;
    firsts[i] = table[slot];
  }
  return firsts;
}

/** `among` is the number of models in the report. */
export function thin(liquid: Liquid, among = 1): Liquid {
  const excess = (among * liquid.cells.length) / 3 / MOST_TRIANGLES;
  if (excess <= 1) return liquid;
  const merged = firstInCells(liquid, Math.min(FINEST_GRID, 1 / (meanEdge(liquid) * Math.sqrt(excess))));
  const [points, normals, tints] = [liquid.points.slice(), liquid.normals.slice(), liquid.tints?.slice()];
  let count = 0;
  for (let i = 0; i < merged.length; i++) {
    if (merged[i] < i) {
      merged[i] = merged[merged[i]];
      continue;
    }
    for (let c = 0; c < 3; c++) {
      points[3 * count + c] = points[3 * i + c];
      normals[3 * count + c] = normals[3 * i + c];
    }
    if (tints) tints[count] = tints[i];
    merged[i] = count++;
  }
  return {
    ...liquid,
    points: points.subarray(0, 3 * count),
    normals: normals.subarray(0, 3 * count),
    tints: tints?.subarray(0, count),
    cells: renumber(liquid.cells, 3, merged),
    contact: renumber(liquid.contact, 2, merged),
  };
}
