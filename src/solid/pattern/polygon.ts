// Simple polygons, with the exact area that they share with a box. Points are (x, y) pairs, in either order.

import { addCrossing, type Box, boxContains, boxesMeet, type Region, type Segment, widthWhereCut } from './region.js';

/** Edges are sorted into vertical slabs, so that a query meets few of them. */
const EDGES_PER_SLAB = 8;
const MOST_SLABS = 256;

export function signedArea(points: Float64Array): number {
  let twice = 0;
  for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
    twice += (points[j] - points[i]) * (points[j + 1] + points[i + 1] - 2 * points[1]);
  }
  return twice / 2;
}

/** Two edges that meet and are not neighbours, each by the index of its first point. */
export function findCrossing(points: Float64Array): [number, number] | undefined {
  const n = points.length / 2;
  const x = (i: number): number => points[2 * (i % n)];
  const y = (i: number): number => points[2 * (i % n) + 1];
  const side = (e: number, i: number): number =>
    Math.sign((x(e + 1) - x(e)) * (y(i) - y(e)) - (y(e + 1) - y(e)) * (x(i) - x(e)));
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
      if (side(a, b) * side(a, b + 1) <= 0 && side(b, a) * side(b, a + 1) <= 0) return a < b ? [a, b] : [b, a];
    }
  }
  return undefined;
}

export class Polygon implements Region {
  readonly bounds: Box;
  /** For each slab, its edges as (left x, left y, right x, slope, +1 on top of the polygon or −1 beneath). */
  private readonly slabs: number[][];
  private readonly slabWidth: number;

  constructor(private readonly points: Float64Array) {
    const [xs, ys] = [0, 1].map((axis) => points.filter((_, i) => i % 2 === axis));
    this.bounds = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
    this.slabs = Array.from({ length: Math.min(MOST_SLABS, Math.ceil(xs.length / EDGES_PER_SLAB)) }, () => []);
    this.slabWidth = (this.bounds[2] - this.bounds[0]) / this.slabs.length;
    const turn = Math.sign(signedArea(points));
    for (let i = 0, j = xs.length - 1; i < xs.length; j = i++) {
      if (xs[i] === xs[j]) continue;
      const [a, b, side] = xs[i] < xs[j] ? [i, j, turn] : [j, i, -turn];
      for (let slab = this.slabAt(xs[a]); slab <= this.slabAt(xs[b]); slab++) {
        this.slabs[slab].push(xs[a], ys[a], xs[b], (ys[b] - ys[a]) / (xs[b] - xs[a]), side);
      }
    }
  }

  contains(x: number, y: number): boolean {
    if (!boxContains(this.bounds, x, y)) return false;
    const edges = this.slabs[this.slabAt(x)];
    // Winding numbers just left and just right of the point, which differ on a vertical edge.
    let left = 0;
    let right = 0;
    for (let e = 0; e < edges.length; e += 5) {
      if (x < edges[e] || x > edges[e + 2]) continue;
      const above = edges[e + 1] + (x - edges[e]) * edges[e + 3] - y;
      if (above === 0) return true;
      if (above > 0 && x > edges[e]) left += edges[e + 4];
      if (above > 0 && x < edges[e + 2]) right += edges[e + 4];
    }
    return left !== 0 || right !== 0;
  }

  crossings({ x, y, dx, dy }: Segment, found: number[]): void {
    const { points } = this;
    for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
      const before = (points[j + 1] - y) * dx - (points[j] - x) * dy;
      const after = (points[i + 1] - y) * dx - (points[i] - x) * dy;
      if (before * after > 0 || before === after) continue;
      const ex = points[i] - points[j];
      const ey = points[i + 1] - points[j + 1];
      addCrossing(((points[j] - x) * ey - (points[j + 1] - y) * ex) / (dx * ey - dy * ex), found);
    }
  }

  /** Twice the area over the perimeter is a track's width, and half a disc's. */
  featureIn(box: Box): number {
    const { points } = this;
    let perimeter = 0;
    for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2)
      perimeter += Math.hypot(points[i] - points[j], points[i + 1] - points[j + 1]);
    return widthWhereCut(this, box, (3 * Math.abs(signedArea(points))) / perimeter);
  }

  /** Sums, with its sign, the part of the box that lies beneath each edge. */
  coverage(box: Box): number {
    if (!boxesMeet(box, this.bounds)) return 0;
    const height = box[3] - box[1];
    const first = this.slabAt(box[0]);
    let sum = 0;
    for (let slab = first, last = this.slabAt(box[2]); slab <= last; slab++) {
      const edges = this.slabs[slab];
      for (let e = 0; e < edges.length; e += 5) {
        const from = Math.max(box[0], edges[e]);
        const to = Math.min(box[2], edges[e + 2]);
        // An edge that spans several slabs counts in the first.
        if (to <= from || (slab > first && this.slabAt(edges[e]) < slab)) continue;
        const start = (edges[e + 1] - box[1] + (from - edges[e]) * edges[e + 3]) / height;
        sum += edges[e + 4] * (to - from) * meanClamped(start, start + ((to - from) * edges[e + 3]) / height);
      }
    }
    return sum / (box[2] - box[0]);
  }

  private slabAt(x: number): number {
    return Math.max(0, Math.min(this.slabs.length - 1, Math.floor((x - this.bounds[0]) / this.slabWidth)));
  }
}

/** The mean of a quantity that runs linearly from a to b, once it is clamped to [0, 1]. */
export function meanClamped(a: number, b: number): number {
  const low = Math.min(a, b);
  const high = Math.max(a, b);
  if (high <= 0) return 0;
  if (low >= 1) return 1;
  if (low >= 0 && high <= 1) return (a + b) / 2;
  const from = Math.max(low, 0);
  const to = Math.min(high, 1);
  return (((to - from) * (to + from)) / 2 + (high - to)) / (high - low);
}
