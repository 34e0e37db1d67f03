// Finds, among many boxes in space, those near a point or a box.

import { type Bounds, norm } from './vector.js';

const LEAF_SIZE = 6;

export function distanceToBounds({ low, high }: Bounds, x: number, y: number, z: number): number {
  return norm(
    Math.max(low[0] - x, 0, x - high[0]),
    Math.max(low[1] - y, 0, y - high[1]),
    Math.max(low[2] - z, 0, z - high[2]),
  );
}

export function grown({ low, high }: Bounds, margin: number): Bounds {
  return { low: low.map((value) => value - margin), high: high.map((value) => value + margin) };
}

/** Low exceeds high where they do not meet. */
export function overlapOf(a: Bounds, b: Bounds): Bounds {
  return {
    low: a.low.map((value, c) => Math.max(value, b.low[c])),
    high: a.high.map((value, c) => Math.min(value, b.high[c])),
  };
}

/** `box` is the low corner and then the high one. */
interface Node {
  box: Float64Array;
  halves: [Node, Node] | null;
  items: number[];
}

function distanceTo(boxes: Float64Array, at: number, x: number, y: number, z: number): number {
  const dx = Math.max(boxes[at] - x, 0, x - boxes[at + 3]);
  const dy = Math.max(boxes[at + 1] - y, 0, y - boxes[at + 4]);
  const dz = Math.max(boxes[at + 2] - z, 0, z - boxes[at + 5]);
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

function meets(boxes: Float64Array, at: number, { low, high }: Bounds): boolean {
  for (let c = 0; c < 3; c++) if (boxes[at + c] > high[c] || low[c] > boxes[at + 3 + c]) return false;
  return true;
}

export class BoundsTree {
  private readonly root: Node;
  /** One array of one kind, since the boxes come in all kinds and are read often. */
  private readonly corners: Float64Array;

  constructor(all: readonly Bounds[]) {
    const corners = new Float64Array(6 * all.length);
    this.corners = corners;
    for (const [i, { low, high }] of all.entries()) {
      corners.set(low, 6 * i);
      corners.set(high, 6 * i + 3);
    }
    this.root = this.build([...all.keys()], corners);
  }

  /** Visits the boxes within reach of a point, near ones first. `visit` returns the reach from then on. */
  near(x: number, y: number, z: number, reach: number, visit: (item: number) => number, node = this.root): number {
    let left = reach;
    if (!node.halves) {
      for (const item of node.items) if (distanceTo(this.corners, 6 * item, x, y, z) <= left) left = visit(item);
      return left;
    }
    const first = distanceTo(node.halves[0].box, 0, x, y, z);
    const second = distanceTo(node.halves[1].box, 0, x, y, z);
    const nearer = first <= second ? 0 : 1;
    if (Math.min(first, second) <= left) left = this.near(x, y, z, left, visit, node.halves[nearer]);
    if (Math.max(first, second) <= left) left = this.near(x, y, z, left, visit, node.halves[1 - nearer]);
    return left;
  }

  meeting(box: Bounds, found: number[] = [], node = this.root): number[] {
    if (!meets(node.box, 0, box)) return found;
    for (const half of node.halves ?? []) this.meeting(box, found, half);
    for (const item of node.items) if (meets(this.corners, 6 * item, box)) found.push(item);
    return found;
  }

  /** Halves the range of the boxes' centres where it is longest. */
  private build(items: number[], corners: Float64Array): Node {
    const box = new Float64Array(6);
    let [axis, middle, widest] = [0, 0, -Infinity];
    for (let c = 0; c < 3; c++) {
      let [low, high, least, most] = [Infinity, -Infinity, Infinity, -Infinity];
      for (let i = 0; i < items.length; i++) {
        const from = corners[6 * items[i] + c];
        const to = corners[6 * items[i] + 3 + c];
        low = Math.min(low, from);
        high = Math.max(high, to);
        least = Math.min(least, from + to);
        most = Math.max(most, from + to);
      }
      box[c] = low;
      box[3 + c] = high;
      if (most - least > widest) [axis, middle, widest] = [c, (least + most) / 2, most - least];
    }
    const leaf = { box, halves: null, items };
    if (items.length <= LEAF_SIZE) return leaf;
    const [first, second]: number[][] = [[], []];
    for (const item of items)
      (corners[6 * item + axis] + corners[6 * item + 3 + axis] < middle ? first : second).push(item);
    if (first.length === 0 || second.length === 0) return leaf;
    return { box, halves: [this.build(first, corners), this.build(second, corners)], items: [] };
  }
}
