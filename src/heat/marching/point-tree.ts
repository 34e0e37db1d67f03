// Finds the points within a ball, through a tree of bounding boxes.

const LEAF_SIZE = 12;

interface Branch {
  /** Lower corner, then upper. */
  box: number[];
  /** Its part of the tree's order. */
  start: number;
  end: number;
  halves?: [Branch, Branch];
}

export class PointTree {
  /** After `within`, the indices of the points found. */
  readonly found: Int32Array;
  private readonly order: Int32Array;
  private readonly root: Branch;

  /** Takes distinct (x, y, z) triples. */
  constructor(private readonly points: Float64Array) {
    this.order = new Int32Array(points.length / 3).map((_, i) => i);
    this.found = new Int32Array(this.order.length);
    this.root = this.grow(0, this.order.length);
  }

  /** How many points lie within √`square` of (x, y, z). */
  within(x: number, y: number, z: number, square: number): number {
    return this.search(this.root, x, y, z, square, 0);
  }

  private grow(start: number, end: number): Branch {
    const { points, order } = this;
    const box = [0, 1, 2, 0, 1, 2].map((axis) => points[3 * order[start] + axis]);
    for (let i = start; i < end; i++) {
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = Math.min(box[axis], points[3 * order[i] + axis]);
        box[axis + 3] = Math.max(box[axis + 3], points[3 * order[i] + axis]);
      }
    }
    if (end - start <= LEAF_SIZE) return { box, start, end, halves: undefined };
    const sides = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
    const axis = sides.indexOf(Math.max(...sides));
    let split = start;
    for (let i = start; i < end; i++) {
      const point = order[i];
      if (points[3 * point + axis] >= box[axis] + sides[axis] / 2) continue;
      order[i] = order[split];
      order[split++] = point;
    }
    return { box, start, end, halves: [this.grow(start, split), this.grow(split, end)] };
  }

  private search(branch: Branch, x: number, y: number, z: number, square: number, before: number): number {
    const { box, halves } = branch;
    const dx = x < box[0] ? box[0] - x : x > box[3] ? x - box[3] : 0;
    const dy = y < box[1] ? box[1] - y : y > box[4] ? y - box[4] : 0;
    const dz = z < box[2] ? box[2] - z : z > box[5] ? z - box[5] : 0;
    if (dx * dx + dy * dy + dz * dz > square) return before;
    if (halves) return this.search(halves[1], x, y, z, square, this.search(halves[0], x, y, z, square, before));
    const { points, order, found } = this;
    let count = before;
    for (let i = branch.start; i < branch.end; i++) {
      const k = 3 * order[i];
      if ((points[k] - x) ** 2 + (points[k + 1] - y) ** 2 + (points[k + 2] - z) ** 2 <= square)
        found[count++] = order[i];
    }
    return count;
  }
}
