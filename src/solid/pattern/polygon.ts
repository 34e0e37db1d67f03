// Polygons that are given by their corners, as (x, y) pairs in either order.

import { boundsOf, longerSide } from './outline/boxes.js';
import { type Box, boxesMeet } from './region.js';

/** The two sides of a slit that are closer than this part of the polygon's size are one line. */
export const SLIT = 1e-7;

export function signedArea(points: ArrayLike<number>): number {
  let twice = 0;
  for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
    twice += (points[j] - points[i]) * (points[j + 1] + points[i + 1] - 2 * points[1]);
  }
  return twice / 2;
}

/** Two edges that meet and are not neighbours, each by the index of its first point. */
export function findCrossing(points: Float64Array, mayTouch = false): [number, number] | undefined {
  const n = points.length / 2;
  const x = (i: number): number => points[2 * (i % n)];
  const y = (i: number): number => points[2 * (i % n) + 1];
  const slit = mayTouch ? SLIT * longerSide(boundsOf(points)) : 0;
  const side = (e: number, i: number): number => {
    const [dx, dy] = [x(e + 1) - x(e), y(e + 1) - y(e)];
    const off = dx * (y(i) - y(e)) - dy * (x(i) - x(e));
    return off * off > slit * slit * (dx * dx + dy * dy) ? Math.sign(off) : 0;
  };
  const straddles = (e: number, other: number): boolean => side(e, other) * side(e, other + 1) < (mayTouch ? 0 : 1);
  const boxes = Array.from(
    { length: n },
    (_, e): Box => [
      Math.min(x(e), x(e + 1)),
      Math.min(y(e), y(e + 1)),
      Math.max(x(e), x(e + 1)),
      Math.max(y(e), y(e + 1)),
    ],
  );
  const order = [...boxes.keys()].sort((a, b) => boxes[a][0] - boxes[b][0]);
  for (let k = 0; k < n; k++) {
    const a = order[k];
    for (let l = k + 1; l < n && boxes[order[l]][0] <= boxes[a][2]; l++) {
      const b = order[l];
      if (!boxesMeet(boxes[a], boxes[b]) || (a + 1) % n === b || (b + 1) % n === a) continue;
      if (straddles(a, b) && straddles(b, a)) return a < b ? [a, b] : [b, a];
    }
  }
  return undefined;
}
