// A strip of triangles between two seams that run opposite ways.

import { distance } from '../../../mesh/vector.js';
import type { Seam } from './openings.js';

const startingAt = (vertices: number[], first: number): number[] => [
  ...vertices.slice(first),
  ...vertices.slice(0, first + 1),
];

/** Both seams in one direction, from ends that lie side by side. A loop takes an open seam as closed along the solid. */
function alongside(points: readonly number[], a: Seam, b: Seam): [number[], number[]] {
  const back = [...b.vertices].reverse();
  if (!a.closed && !b.closed) return [a.vertices, back];
  let [first, second, least] = [0, 0, Infinity];
  for (const [i, p] of a.vertices.entries()) {
    for (const [j, q] of back.entries()) {
      const length = distance(points, p, points, q);
      if (length < least) [first, second, least] = [i, j, length];
    }
  }
  return [startingAt(a.vertices, first), startingAt(back, second)];
}

/** The triangles whose rungs have the least sum of squares. Null if one vertex would take a whole loop. */
export function zip(points: readonly number[], a: Seam, b: Seam): number[][] | null {
  const [left, right] = alongside(points, a, b);
  const width = right.length;
  const costs = new Float64Array(left.length * width);
  const above = (i: number, j: number): number => (i > 0 ? costs[(i - 1) * width + j] : Infinity);
  const before = (i: number, j: number): number => (j > 0 ? costs[i * width + j - 1] : Infinity);
  for (let i = 0; i < left.length; i++) {
    for (let j = i > 0 ? 0 : 1; j < width; j++) {
      costs[i * width + j] = Math.min(above(i, j), before(i, j)) + distance(points, left[i], points, right[j]) ** 2;
    }
  }
  const triangles: number[][] = [];
  const rungs = new Set<string>();
  for (let [i, j] = [left.length - 1, width - 1]; i + j > 0; ) {
    rungs.add(`${left[i]} ${right[j]}`);
    if (above(i, j) < before(i, j)) triangles.push([left[i], left[--i], right[j]]);
    else triangles.push([right[j - 1], right[j--], left[i]]);
  }
  return rungs.size === triangles.length ? triangles : null;
}
