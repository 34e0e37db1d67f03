// Finds the part of a contact line that is near a point. Neighbours along the line are neighbours in space, so halving
// the list of its nodes again and again gives a tree of balls, each about the middle node of its range.

import { distance } from '../../mesh/vector.js';

/** A mean leaves out what is this many times as far as the nearest node, and would have had a hundredth of the weight. */
const CUTOFF = 4;

export class RimTree {
  /** Of the last call to `nearest`. */
  distance = 0;

  private readonly radii: Float64Array;
  /** Each node's value, and the one value of its range, or NaN. */
  private readonly values: Float64Array;
  private readonly common: Float64Array;
  private found = 0;

  /** `nodes` index `points`, in their order along the line. */
  constructor(
    private readonly points: Float64Array,
    readonly nodes: readonly number[],
  ) {
    this.radii = new Float64Array(nodes.length);
    this.values = new Float64Array(nodes.length);
    this.common = new Float64Array(nodes.length);
    this.measure(0, nodes.length);
  }

  /** The place in `nodes` of the one nearest to a node of the surface. */
  nearest(node: number): number {
    this.distance = distance(this.points, node, this.points, this.nodes[this.found]);
    this.approach(node, 0, this.nodes.length);
    return this.found;
  }

  /** Gives each place in `nodes` a value, for `meanNear`. */
  setValues(valueAt: (place: number) => number): void {
    for (let place = 0; place < this.values.length; place++) this.values[place] = valueAt(place);
    this.summarise(0, this.values.length);
  }

  get isUniform(): boolean {
    return !Number.isNaN(this.common[this.nodes.length >> 1]);
  }

  /** The mean of the values by 1/distance⁴. It is continuous in the positions, as a fixed point needs. */
  meanNear(node: number): number {
    if (this.isUniform) return this.values[0];
    const nearest = this.values[this.nearest(node)];
    if (this.distance === 0) return nearest;
    const reach = CUTOFF * this.distance;
    const excess = this.sum(node, reach, nearest, 0, this.nodes.length);
    return excess === 0 ? nearest : nearest + excess / this.sum(node, reach, Number.NaN, 0, this.nodes.length);
  }

  private measure(from: number, to: number): void {
    if (from >= to) return;
    const { points, nodes, radii } = this;
    const middle = (from + to) >> 1;
    for (let i = from; i < to; i++)
      radii[middle] = Math.max(radii[middle], distance(points, nodes[i], points, nodes[middle]));
    this.measure(from, middle);
    this.measure(middle + 1, to);
  }

  private summarise(from: number, to: number): number {
    const middle = (from + to) >> 1;
    const own = this.values[middle];
    const before = from < middle ? this.summarise(from, middle) : own;
    const after = middle + 1 < to ? this.summarise(middle + 1, to) : own;
    this.common[middle] = before === own && after === own ? own : Number.NaN;
    return this.common[middle];
  }

  private approach(node: number, from: number, to: number): void {
    if (from >= to) return;
    const middle = (from + to) >> 1;
    const gap = distance(this.points, node, this.points, this.nodes[middle]);
    if (gap - this.radii[middle] > this.distance) return;
    if (gap < this.distance) {
      this.distance = gap;
      this.found = middle;
    }
    this.approach(node, from, middle);
    this.approach(node, middle + 1, to);
  }

  /** Σ weight·(value − base) within `reach`; or, where `base` is NaN, Σ weight. */
  private sum(node: number, reach: number, base: number, from: number, to: number): number {
    const middle = (from + to) >> 1;
    if (from >= to || this.common[middle] === base) return 0;
    const gap = distance(this.points, node, this.points, this.nodes[middle]);
    if (gap - this.radii[middle] > reach) return 0;
    const ratio = (reach * reach) / (gap * gap);
    const own = gap < reach ? (ratio * ratio - 1) * (Number.isNaN(base) ? 1 : this.values[middle] - base) : 0;
    return own + this.sum(node, reach, base, from, middle) + this.sum(node, reach, base, middle + 1, to);
  }
}
