// Points sorted into cubic cells, for finding those near a place.

import { boundsOf, longestSide } from './vector.js';

/** Caps the cells along an axis, and with it the memory. */
const MOST_CELLS = 96;

export class PointGrid {
  private readonly low: number[];
  private readonly cell: number;
  private readonly counts: number[];
  /** Linked lists of the points in each cell. */
  private readonly heads: Int32Array;
  private readonly next: Int32Array;

  /** Holds the points listed in `members`, for searches out to `reach`. */
  constructor(
    private readonly points: Float64Array,
    members: ArrayLike<number> & Iterable<number>,
    reach: number,
  ) {
    const bounds = boundsOf(points);
    this.low = bounds.low;
    this.cell = Math.max(reach, longestSide(bounds) / MOST_CELLS);
    this.counts = bounds.high.map((high, c) => Math.floor((high - this.low[c]) / this.cell) + 1);
    this.heads = new Int32Array(this.counts[0] * this.counts[1] * this.counts[2]).fill(-1);
    this.next = new Int32Array(points.length / 3);
    for (const i of members) {
      const row = this.index(points[3 * i + 1], 1) + this.counts[1] * this.index(points[3 * i + 2], 2);
      const cell = this.index(points[3 * i], 0) + this.counts[0] * row;
      this.next[i] = this.heads[cell];
      this.heads[cell] = i;
    }
  }

  private index(value: number, axis: number): number {
    return Math.floor((value - this.low[axis]) / this.cell);
  }

  /** The nearest point that `admits` accepts, or −1. One within reach is always found; one beyond it may be. */
  nearest(x: number, y: number, z: number, admits?: (point: number) => boolean): number {
    const { points, counts, heads, next } = this;
    const [ci, cj, ck] = [this.index(x, 0), this.index(y, 1), this.index(z, 2)];
    let best = -1;
    let least = Infinity;
    for (let k = Math.max(ck - 1, 0); k <= Math.min(ck + 1, counts[2] - 1); k++) {
      for (let j = Math.max(cj - 1, 0); j <= Math.min(cj + 1, counts[1] - 1); j++) {
        for (let i = Math.max(ci - 1, 0); i <= Math.min(ci + 1, counts[0] - 1); i++) {
          for (let p = heads[i + counts[0] * (j + counts[1] * k)]; p >= 0; p = next[p]) {
            const squared = (points[3 * p] - x) ** 2 + (points[3 * p + 1] - y) ** 2 + (points[3 * p + 2] - z) ** 2;
            if (squared < least && (!admits || admits(p))) {
              least = squared;
              best = p;
            }
          }
        }
      }
    }
    return best;
  }
}
