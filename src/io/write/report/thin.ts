// Fewer triangles for the report of a large run, by merging the points in each cell of a grid.

import type { Liquid } from '../../picture/model.js';

/** Keeps a report to a few megabytes, and its viewer responsive. */
const MOST_TRIANGLES = 150_000;
/** Cells along an axis at most, so that a cell's three indices fit one double. */
const FINEST_GRID = 2 ** 16;

/** Renumbers cells of `corners` points, and drops those that collapse. */
function renumber(cells: Uint32Array, corners: number, merged: Uint32Array): Uint32Array {
  const kept: number[] = [];
  for (let i = 0; i < cells.length; i += corners) {
    const a = merged[cells[i]];
    const b = merged[cells[i + 1]];
    const c = corners === 3 ? merged[cells[i + 2]] : -1;
    if (a === b || b === c || a === c) continue;
    kept.push(a, b);
    if (corners === 3) kept.push(c);
  }
  return Uint32Array.from(kept);
}

function meanEdge({ points, cells }: Liquid): number {
  const samples = 1000;
  let sum = 0;
  for (let k = 0; k < samples; k++) {
    const first = 3 * Math.floor((k * cells.length) / 3 / samples);
    sum += Math.hypot(
      ...[0, 1, 2].map((axis) => points[3 * cells[first] + axis] - points[3 * cells[first + 1] + axis]),
    );
  }
  return sum / samples;
}

export function thin(liquid: Liquid): Liquid {
  const excess = liquid.cells.length / 3 / MOST_TRIANGLES;
  if (excess <= 1) return liquid;
  const perUnit = Math.min(FINEST_GRID / 4, 1 / (meanEdge(liquid) * Math.sqrt(excess)));
  const firstInCell = new Map<number, number>();
  const merged = new Uint32Array(liquid.points.length / 3);
  const [points, normals]: number[][] = [[], []];
  for (let i = 0; i < liquid.points.length; i += 3) {
    let key = 0;
    // Rounding up gives the contact line, at z = 0, cells of its own.
    for (let axis = 0; axis < 3; axis++) key = key * FINEST_GRID + Math.ceil(liquid.points[i + axis] * perUnit);
    if (!firstInCell.has(key)) {
      firstInCell.set(key, points.length / 3);
      points.push(...liquid.points.subarray(i, i + 3));
      normals.push(...liquid.normals.subarray(i, i + 3));
    }
    merged[i / 3] = firstInCell.get(key) ?? 0;
  }
  return {
    points: Float32Array.from(points),
    normals: Float32Array.from(normals),
    cells: renumber(liquid.cells, 3, merged),
    contact: renumber(liquid.contact, 2, merged),
  };
}
