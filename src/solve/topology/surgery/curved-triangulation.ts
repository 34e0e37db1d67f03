// A triangulation that remembers the curved edges of the surface that it came from, and gives patches back.

import { TRIANGLE } from '../../../mesh/element.js';
import { makeSurface, type Surface } from '../../../mesh/surface.js';
import { Triangulation } from '../../../mesh/triangulation.js';
import { distance, dot, normalise, triangleNormal } from '../../../mesh/vector.js';
import { chordOf, middleOf, pointAt } from '../closures/closure.js';
import { blend } from './editable.js';
import type { Footing } from './footing.js';

/** The edges that may be halved before one. Beside a fold the halves are no shorter, and there would be no end. */
const MOST_BESIDE = 200;

/** A new edge bends by at most this part of its length, which keeps its patches from folding. */
const MOST_BEND = 0.1;

/** Each edge has a key of its own among this many vertices, which is more than a mesh has. */
const MOST_VERTICES = 2 ** 26;

const keyOf = (a: number, b: number): number => Math.min(a, b) * MOST_VERTICES + Math.max(a, b);

/** It looks into the old patches only where it is edited, so the rest of them cost no more than a copy. */
export class CurvedTriangulation extends Triangulation {
  readonly loose = new Map<number, number>();
  /** The middles of edges, as vertices without triangles, where they are not the old ones. −1 for one that has none. */
  private readonly middles = new Map<number, number>();
  private readonly elements: Int32Array;
  /** Each old node's slots in `elements`, as a linked list from the last. */
  private readonly lastSlot: Int32Array;
  private readonly earlierSlot: Int32Array;

  constructor(
    { mesh, points }: Surface,
    protected readonly footing: Footing,
  ) {
    super();
    const { elements, onRim, nodeCount } = mesh;
    this.elements = elements;
    this.stars.length = nodeCount;
    for (let c = 0; c < points.length; c++) this.points.push(points[c]);
    for (let node = 0; node < nodeCount; node++) this.onRim.push(onRim[node] > 0);
    this.lastSlot = new Int32Array(nodeCount).fill(-1);
    this.earlierSlot = new Int32Array(elements.length);
    for (let slot = 0; slot < elements.length; slot++) {
      if (slot % 6 < 3) this.corners.push(elements[slot]);
      this.earlierSlot[slot] = this.lastSlot[elements[slot]];
      this.lastSlot[elements[slot]] = slot;
    }
  }

  override starOf(vertex: number): number[] {
    if (!this.stars[vertex]) {
      const star: number[] = [];
      for (let slot = this.lastSlot[vertex]; slot >= 0 && slot % 6 < 3; slot = this.earlierSlot[slot])
        star.push(Math.floor(slot / 6));
      this.stars[vertex] = star.reverse();
    }
    return this.stars[vertex];
  }

  cornerNear(node: number): number {
    const slot = this.lastSlot[node];
    return slot % 6 < 3 ? node : this.elements[slot - 3];
  }

  alongRim(vertex: number): number[] {
    return this.neighbours(vertex).filter((other) => this.isRimEdge(vertex, other));
  }

  length(a: number, b: number): number {
    return distance(this.points, a, this.points, b);
  }

  add([x, y, z]: number[], onRim: boolean): number {
    return this.addVertex(x, y, z, onRim);
  }

  /** The corners across an edge: two, or one at the contact line. */
  opposite(a: number, b: number): number[] {
    const [left, right] = [this.leftOf(a, b), this.leftOf(b, a)];
    return [...(left < 0 ? [] : [this.after(left, a, 2)]), ...(right < 0 ? [] : [this.after(right, b, 2)])];
  }

  /** Longer edges beside it are halved first (Rivara's rule), so that no triangle gets thin. */
  bisect(a: number, b: number, budget = { left: MOST_BESIDE }): void {
    for (;;) {
      const sides = this.opposite(a, b).flatMap((c) => [
        [a, c],
        [b, c],
      ]);
      if (sides.length === 0) return;
      const [p, q] = sides.reduce((most, side) =>
        this.length(side[0], side[1]) > this.length(most[0], most[1]) ? side : most,
      );
      if (!(this.length(p, q) > this.length(a, b)) || budget.left-- <= 0) break;
      this.bisect(p, q, budget);
    }
    const { points, middles, footing } = this;
    const m = this.middleOfEdge(a, b);
    for (const c of this.opposite(a, b)) {
      const nodes = [a, b, m, this.middleOfEdge(b, c), this.middleOfEdge(c, a)];
      middles.set(keyOf(m, c), this.add(blend(points, nodes, [-1 / 8, -1 / 8, 1 / 4, 1 / 2, 1 / 2]), false));
    }
    for (const [near, far] of [
      [a, b],
      [b, a],
    ]) {
      const quarter = blend(points, [near, m, far], [3 / 8, 3 / 4, -1 / 8]);
      const at = this.onRim[m] ? footing.between(pointAt(points, near), pointAt(points, m), quarter) : quarter;
      middles.set(keyOf(near, m), this.add(at, this.onRim[m]));
    }
    middles.set(keyOf(a, b), -1);
    this.split(a, b, m);
  }

  toSurface(): Surface {
    const { corners, stars, loose } = this;
    for (const a of loose.keys()) for (const b of this.neighbours(a)) this.middles.set(keyOf(a, b), -1);
    const room = new Int32Array(2 * corners.length);
    let slots = 0;
    for (let t = 0; t < corners.length; t += 3) {
      if (corners[t] < 0) continue;
      const isOld = !stars[corners[t]] && !stars[corners[t + 1]] && !stars[corners[t + 2]];
      for (let i = 0; i < 3; i++) {
        room[slots + i] = corners[t + i];
        room[slots + 3 + i] = isOld
          ? this.elements[2 * t + 3 + i]
          : this.middleOfEdge(corners[t + i], corners[t + ((i + 1) % 3)]);
      }
      slots += 6;
    }
    const elements = room.slice(0, slots);
    const numbers = new Int32Array(this.stars.length).fill(-1);
    const points = new Float64Array(this.points.length);
    let count = 0;
    for (let i = 0; i < elements.length; i++) {
      const vertex = elements[i];
      if (numbers[vertex] < 0) {
        for (let c = 0; c < 3; c++) points[3 * count + c] = this.points[3 * vertex + c];
        numbers[vertex] = count++;
      }
      elements[i] = numbers[vertex];
    }
    return makeSurface(TRIANGLE, elements, points.slice(0, 3 * count));
  }

  /** Or −1. */
  private oldMiddleOf(a: number, b: number): number {
    const { elements } = this;
    for (let slot = this.lastSlot[a] ?? -1; slot >= 0 && slot % 6 < 3; slot = this.earlierSlot[slot]) {
      const [first, i] = [slot - (slot % 6), slot % 6];
      if (elements[first + ((i + 1) % 3)] === b) return elements[slot + 3];
      if (elements[first + ((i + 2) % 3)] === b) return elements[first + 3 + ((i + 2) % 3)];
    }
    return -1;
  }

  private middleOfEdge(a: number, b: number): number {
    const known = this.middles.get(keyOf(a, b)) ?? this.oldMiddleOf(a, b);
    if (known >= 0) return known;
    const onRim = this.isRimEdge(a, b);
    const middle = this.add(onRim ? this.bentRim(a, b) : this.bentEdge(a, b), onRim);
    this.middles.set(keyOf(a, b), middle);
    return middle;
  }

  private normalAt(vertex: number): Float64Array {
    const [sum, one] = [new Float64Array(3), new Float64Array(3)];
    for (const t of this.starOf(vertex)) {
      triangleNormal(this.points, vertex, this.after(t, vertex, 1), this.after(t, vertex, 2), one);
      for (let c = 0; c < 3; c++) sum[c] += one[c];
    }
    normalise(sum);
    return sum;
  }

  /** The middle of the cubic that meets both ends square to their normals. */
  private bentEdge(a: number, b: number): number[] {
    const ends: [number[], number[]] = [pointAt(this.points, a), pointAt(this.points, b)];
    const [chord, from, to] = [chordOf(ends), this.normalAt(a), this.normalAt(b)];
    const bend = chord.map((_, c) => (dot(chord, 0, to, 0) * to[c] - dot(chord, 0, from, 0) * from[c]) / 8);
    const [low, high] = ends.map((end) => this.footing.height(end));
    // Any lower, and the parabola through the three heights would enter the solid.
    return this.footing.lifted(this.bent(ends, bend), low === Infinity ? 0 : (low + high) / 3);
  }

  /** The middle of the cubic through four vertices of the contact line. It runs straight into a crease. */
  private bentRim(a: number, b: number): number[] {
    const { points, footing } = this;
    const ends: [number[], number[]] = [pointAt(points, a), pointAt(points, b)];
    const bend = [0, 0, 0];
    for (const [end, other] of [
      [a, b],
      [b, a],
    ]) {
      const beyond = this.alongRim(end).find((vertex) => vertex !== other);
      if (beyond === undefined || footing.facesAt(pointAt(points, end)).length > 1) continue;
      const [own, next] = [this.length(a, b), this.length(end, beyond)];
      const turn = blend(points, [end, beyond, other], [1 / own + 1 / next, -1 / next, -1 / own]);
      for (let c = 0; c < 3; c++) bend[c] += (turn[c] * own * own) / (8 * (own + next));
    }
    return footing.between(...ends, this.bent(ends, bend));
  }

  private bent(ends: [number[], number[]], bend: number[]): number[] {
    const part = Math.min(1, (MOST_BEND * Math.hypot(...chordOf(ends))) / Math.hypot(...bend));
    return middleOf(ends).map((value, c) => value + part * bend[c]);
  }
}
