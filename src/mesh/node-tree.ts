// Nested boxes around some of a surface's nodes, and around a direction at each, for finding the nearest that faces a place.

import { boundsOf, longestSide } from './vector.js';

const LEAF = 8;
/** A box is the least and the greatest of a position (3) and a direction (3). */
const BOX = 12;
/** Bits of each coordinate in a place's key. The index below them must leave the key a whole double. */
const KEY_BITS = 9;
const INDEX_RANGE = 2 ** (53 - 3 * KEY_BITS);

/** The nodes in Morton's order, in which any run of them is compact. */
export function inSpatialOrder(points: Float64Array, nodes: readonly number[]): Int32Array {
  const bounds = boundsOf(points);
  const scale = (2 ** KEY_BITS - 1) / (longestSide(bounds) || 1);
  const keys = Float64Array.from(nodes, (node) => {
    let key = 0;
    for (let c = 0; c < 3; c++) {
      const cell = (points[3 * node + c] - bounds.low[c]) * scale;
      for (let bit = 0; bit < KEY_BITS; bit++) key |= ((cell >> bit) & 1) << (3 * bit + c);
    }
    return key * INDEX_RANGE + node;
  });
  return Int32Array.from(keys.sort(), (key) => key % INDEX_RANGE);
}

export interface Search {
  reach: number;
  /** Admits only members whose direction has at most this cosine with that of `node`. */
  facing?: { node: number; cosine: number };
  /** Whether to pass over the members from `first` to `last`, of which none is nearer than `distance`. */
  skips?(first: number, last: number, distance: number): boolean;
}

export class NodeTree {
  private readonly boxes: Float64Array;
  private readonly query = new Float64Array(6);
  private search: Search = { reach: 0 };
  private best = -1;
  private least = 0;

  /** Members that are near each other in the list must be near in space. */
  constructor(
    private readonly points: Float64Array,
    readonly members: Int32Array,
    private readonly directions: Float64Array = points,
  ) {
    this.boxes = new Float64Array(2 * BOX * 2 ** Math.ceil(Math.log2(Math.max(1, members.length / LEAF))));
    this.fit(1, 0, members.length);
  }

  /** The index among the members of the nearest one that the search admits, or −1. */
  nearest(x: number, y: number, z: number, search: Search): number {
    const { query } = this;
    query[0] = x;
    query[1] = y;
    query[2] = z;
    for (let c = 0; search.facing && c < 3; c++) query[3 + c] = this.directions[3 * search.facing.node + c];
    this.search = search;
    this.best = -1;
    this.least = search.reach ** 2;
    this.descend(1, 0, this.members.length, this.squaredDistance(1));
    return this.best;
  }

  private fit(box: number, first: number, end: number): void {
    const { boxes, members } = this;
    const at = BOX * box;
    if (end - first > LEAF) {
      this.fit(2 * box, first, (first + end) >> 1);
      this.fit(2 * box + 1, (first + end) >> 1, end);
      for (let c = 0; c < BOX; c += 2) {
        boxes[at + c] = Math.min(boxes[2 * at + c], boxes[2 * at + BOX + c]);
        boxes[at + c + 1] = Math.max(boxes[2 * at + c + 1], boxes[2 * at + BOX + c + 1]);
      }
      return;
    }
    for (let c = 0; c < 6; c++) {
      const values = c < 3 ? this.points : this.directions;
      let low = Infinity;
      let high = -Infinity;
      for (let i = first; i < end; i++) {
        const value = values[3 * members[i] + (c % 3)];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      boxes[at + 2 * c] = low;
      boxes[at + 2 * c + 1] = high;
    }
  }

  private squaredDistance(box: number): number {
    const { boxes, query } = this;
    let sum = 0;
    for (let c = 0, at = BOX * box; c < 3; c++, at += 2) {
      const gap = Math.max(boxes[at] - query[c], query[c] - boxes[at + 1], 0);
      sum += gap * gap;
    }
    return sum;
  }

  private leastCosine(box: number): number {
    const { boxes, query } = this;
    let sum = 0;
    for (let c = 3; c < 6; c++) sum += query[c] * boxes[BOX * box + 2 * c + (query[c] > 0 ? 0 : 1)];
    return sum;
  }

  private descend(box: number, first: number, end: number, squared: number): void {
    const { facing, skips } = this.search;
    if (!(squared < this.least) || (facing && this.leastCosine(box) > facing.cosine)) return;
    if (skips?.(first, end - 1, Math.sqrt(squared))) return;
    if (end - first <= LEAF) {
      for (let i = first; i < end; i++) this.consider(i);
      return;
    }
    const middle = (first + end) >> 1;
    const left = this.squaredDistance(2 * box);
    const right = this.squaredDistance(2 * box + 1);
    if (right < left) this.descend(2 * box + 1, middle, end, right);
    this.descend(2 * box, first, middle, left);
    if (right >= left) this.descend(2 * box + 1, middle, end, right);
  }

  private consider(member: number): void {
    const { points, directions, query } = this;
    const { facing, skips } = this.search;
    const at = 3 * this.members[member];
    const squared = (points[at] - query[0]) ** 2 + (points[at + 1] - query[1]) ** 2 + (points[at + 2] - query[2]) ** 2;
    if (!(squared < this.least)) return;
    const cosine = directions[at] * query[3] + directions[at + 1] * query[4] + directions[at + 2] * query[5];
    if ((facing && cosine > facing.cosine) || skips?.(member, member, Math.sqrt(squared))) return;
    this.least = squared;
    this.best = member;
  }
}
