// Finds, among many boxes in space, those near a point or a box.

import { type Bounds, boundsWithin, norm } from './vector.js';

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

interface Node extends Bounds {
  halves: [Node, Node] | null;
  items: number[];
}

export class BoundsTree {
  private readonly root: Node;

  constructor(private readonly all: readonly Bounds[]) {
    this.root = this.build([...all.keys()]);
  }

  /** Visits the boxes within reach of a point, near ones first. `visit` returns the reach from then on. */
  near(x: number, y: number, z: number, reach: number, visit: (item: number) => number, node = this.root): number {
    let left = reach;
    if (!node.halves) {
      for (const item of node.items) if (distanceToBounds(this.all[item], x, y, z) <= left) left = visit(item);
      return left;
    }
    const first = distanceToBounds(node.halves[0], x, y, z);
    const second = distanceToBounds(node.halves[1], x, y, z);
    const nearer = first <= second ? 0 : 1;
    if (Math.min(first, second) <= left) left = this.near(x, y, z, left, visit, node.halves[nearer]);
    if (Math.max(first, second) <= left) left = this.near(x, y, z, left, visit, node.halves[1 - nearer]);
    return left;
  }

  meeting(box: Bounds, found: number[] = [], node = this.root): number[] {
    if (!boundsWithin(node, box, 0)) return found;
    for (const half of node.halves ?? []) this.meeting(box, found, half);
    for (const item of node.items) if (boundsWithin(this.all[item], box, 0)) found.push(item);
    return found;
  }

  /** Halves the range of the boxes' centres where it is longest. */
  private build(items: number[]): Node {
    const { all } = this;
    const [low, least] = [0, 1].map(() => [Infinity, Infinity, Infinity]);
    const [high, most] = [0, 1].map(() => [-Infinity, -Infinity, -Infinity]);
    for (const item of items) {
      for (let c = 0; c < 3; c++) {
        low[c] = Math.min(low[c], all[item].low[c]);
        high[c] = Math.max(high[c], all[item].high[c]);
        least[c] = Math.min(least[c], all[item].low[c] + all[item].high[c]);
        most[c] = Math.max(most[c], all[item].low[c] + all[item].high[c]);
      }
    }
    const leaf = { low, high, halves: null, items };
    if (items.length <= LEAF_SIZE) return leaf;
    const spreads = most.map((value, c) => value - least[c]);
    const axis = spreads.indexOf(Math.max(...spreads));
    const below = (item: number): boolean =>
      all[item].low[axis] + all[item].high[axis] < (least[axis] + most[axis]) / 2;
    const [first, second] = [items.filter(below), items.filter((item) => !below(item))];
    if (first.length === 0 || second.length === 0) return leaf;
    return { low, high, halves: [this.build(first), this.build(second)], items: [] };
  }
}
