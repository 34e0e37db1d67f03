// Finds the part of a contact line that is near a point. Neighbours along the line are neighbours in space, so halving
// the list of its nodes again and again gives a tree of balls, each about the middle node of its range.

import { distance } from '../../mesh/vector.js';

/** A mean leaves out what is this many times as far as the nearest node, and would have had a hundredth of the weight. */
const CUTOFF = 4;
/** A range this short is quicker to go through than to halve. */
const LEAF = 16;

export class RimTree {
  /** Of the last call to `nearest`. */
  distance = 0;
  /** Whether all values are the same. */
  isUniform = true;

  /** x, y, z and the value of each node. */
  private readonly records: Float64Array;
  /** Of the range whose middle each node is. */
  private readonly radii: Float64Array;
  /** The point asked about, and what has been found of it. */
  private readonly point = new Float64Array(3);
  private readonly sums = new Float64Array(2);
  private found = 0;

  /** `nodes` index `points`, in their order along the line. */
  constructor(
    private readonly points: Float64Array,
    readonly nodes: readonly number[],
  ) {
    this.records = new Float64Array(4 * nodes.length);
    for (let i = 0; i < nodes.length; i++)
      for (let c = 0; c < 3; c++) this.records[4 * i + c] = points[3 * nodes[i] + c];
    this.radii = new Float64Array(nodes.length);
    this.measure(0, nodes.length);
  }

  /** The place in `nodes` of the one nearest to a node of the surface. */
  nearest(node: number): number {
    for (let c = 0; c < 3; c++) this.point[c] = this.points[3 * node + c];
    this.distance = Math.sqrt(this.squaredGap(this.found));
    this.approach(0, this.nodes.length);
    return this.found;
  }

  /** Gives each place in `nodes` a value, for `meanNear`. */
  setValues(valueAt: (place: number) => number): void {
    const { records } = this;
    this.isUniform = true;
    for (let place = 0; place < this.nodes.length; place++) {
      records[4 * place + 3] = valueAt(place);
      this.isUniform &&= records[4 * place + 3] === records[3];
    }
  }

  /** The mean of the values by 1/distance⁴. It is continuous in the positions, as a fixed point needs. */
  meanNear(node: number): number {
    const { records, sums } = this;
    if (this.isUniform) return records[3];
    const nearest = records[4 * this.nearest(node) + 3];
    if (this.distance === 0) return nearest;
    sums[0] = sums[1] = 0;
    this.sum(0, this.nodes.length);
    return nearest + sums[0] / sums[1];
  }

  private squaredGap(place: number): number {
    const { records, point } = this;
    const x = records[4 * place] - point[0];
    const y = records[4 * place + 1] - point[1];
    const z = records[4 * place + 2] - point[2];
    return x * x + y * y + z * z;
  }

  private measure(from: number, to: number): void {
    const { points, nodes, radii } = this;
    const middle = (from + to) >> 1;
    for (let i = from; i < to; i++)
      radii[middle] = Math.max(radii[middle], distance(points, nodes[i], points, nodes[middle]));
    if (to - from <= LEAF) return;
    this.measure(from, middle);
    this.measure(middle, to);
  }

  private approach(from: number, to: number): void {
    const middle = (from + to) >> 1;
    if (this.squaredGap(middle) > (this.distance + this.radii[middle]) ** 2) return;
    if (to - from > LEAF) {
      this.approach(from, middle);
      this.approach(middle, to);
      return;
    }
    let least = this.squaredGap(this.found);
    for (let i = from; i < to; i++) {
      const squared = this.squaredGap(i);
      if (squared >= least) continue;
      least = squared;
      this.found = i;
    }
    this.distance = Math.sqrt(least);
  }

  /** Adds weight·(value − that of the nearest node), and weight, to `sums`. */
  private sum(from: number, to: number): void {
    const { records, sums } = this;
    const middle = (from + to) >> 1;
    const reach = CUTOFF * this.distance;
    if (this.squaredGap(middle) > (reach + this.radii[middle]) ** 2) return;
    if (to - from > LEAF) {
      this.sum(from, middle);
      this.sum(middle, to);
      return;
    }
    const base = records[4 * this.found + 3];
    for (let i = from; i < to; i++) {
      const ratio = (reach * reach) / this.squaredGap(i);
      if (ratio <= 1) continue;
      sums[0] += (ratio * ratio - 1) * (records[4 * i + 3] - base);
      sums[1] += ratio * ratio - 1;
    }
  }
}
