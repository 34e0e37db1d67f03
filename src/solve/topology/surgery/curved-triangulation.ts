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

/** A vertex for each of some edges. The lower end of an edge lists (other end, vertex), which is far quicker than a map. */
class ByEdge {
  private readonly lists: (number[] | undefined)[];

  constructor(vertices: number) {
    this.lists = new Array(vertices);
  }

  /** Or −1. */
  get(a: number, b: number): number {
    const list = this.lists[Math.min(a, b)];
    for (let i = 0; list && i < list.length; i += 2) if (list[i] === Math.max(a, b)) return list[i + 1];
    return -1;
  }

  set(a: number, b: number, vertex: number): void {
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    const list = this.lists[low] ?? [];
    let i = 0;
    while (i < list.length && list[i] !== high) i += 2;
    list[i] = high;
    list[i + 1] = vertex;
    this.lists[low] = list;
  }
}

export class CurvedTriangulation extends Triangulation {
  readonly loose = new Map<number, number>();
  /** The middle of each old edge, as a vertex without triangles. */
  private readonly middles: ByEdge;
  private readonly owners: Int32Array;

  constructor(
    { mesh, points }: Surface,
    protected readonly footing: Footing,
  ) {
    super();
    const { elements, onRim, nodeCount } = mesh;
    for (let i = 0; i < nodeCount; i++)
      this.addVertex(points[3 * i], points[3 * i + 1], points[3 * i + 2], onRim[i] > 0);
    this.owners = new Int32Array(nodeCount);
    this.middles = new ByEdge(nodeCount);
    for (let e = 0; e < elements.length; e += 6) {
      this.addTriangle(elements[e], elements[e + 1], elements[e + 2]);
      for (let i = 0; i < 3; i++) {
        const corner = elements[e + i];
        const middle = elements[e + 3 + i];
        this.middles.set(corner, elements[e + ((i + 1) % 3)], middle);
        this.owners[corner] = this.owners[middle] = corner;
      }
    }
  }

  cornerNear(node: number): number {
    return this.owners[node];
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
      middles.set(m, c, this.add(blend(points, nodes, [-1 / 8, -1 / 8, 1 / 4, 1 / 2, 1 / 2]), false));
    }
    for (const [near, far] of [
      [a, b],
      [b, a],
    ]) {
      const quarter = blend(points, [near, m, far], [3 / 8, 3 / 4, -1 / 8]);
      const at = this.onRim[m] ? footing.between(pointAt(points, near), pointAt(points, m), quarter) : quarter;
      middles.set(near, m, this.add(at, this.onRim[m]));
    }
    middles.set(a, b, -1);
    this.split(a, b, m);
  }

  toSurface(): Surface {
    const { corners, loose } = this;
    for (const a of loose.keys()) for (const b of this.neighbours(a)) this.middles.set(a, b, -1);
    const elements: number[] = [];
    for (let t = 0; t < corners.length; t += 3) {
      const a = corners[t];
      const b = corners[t + 1];
      const c = corners[t + 2];
      if (a >= 0) elements.push(a, b, c, this.middleOfEdge(a, b), this.middleOfEdge(b, c), this.middleOfEdge(c, a));
    }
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
    return makeSurface(TRIANGLE, new Int32Array(elements), points.slice(0, 3 * count));
  }

  private middleOfEdge(a: number, b: number): number {
    const known = this.middles.get(a, b);
    if (known >= 0) return known;
    const onRim = this.isRimEdge(a, b);
    const middle = this.add(onRim ? this.bentRim(a, b) : this.bentEdge(a, b), onRim);
    this.middles.set(a, b, middle);
    return middle;
  }

  private normalAt(vertex: number): Float64Array {
    const [sum, one] = [new Float64Array(3), new Float64Array(3)];
    for (const t of this.stars[vertex]) {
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
