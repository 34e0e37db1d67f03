// A flat triangle mesh that can be edited in place: edges split, collapse and flip, and it stays a manifold.

import { dot, triangleNormal } from './vector.js';

/** A changed triangle's normal stays within this cosine of its neighbourhood's. */
const UPRIGHT = 0.35;

export class Triangulation {
  readonly points: number[] = [];
  readonly onRim: boolean[] = [];
  /** Three corners each; a removed triangle has −1 first. */
  readonly corners: number[] = [];
  protected readonly stars: number[][] = [];

  private readonly normal = new Float64Array(3);
  private readonly around = new Float64Array(3);

  addVertex(x: number, y: number, z: number, onRim: boolean): number {
    this.points.push(x, y, z);
    this.onRim.push(onRim);
    return this.stars.push([]) - 1;
  }

  /** The triangles around a vertex; none once it is removed. */
  starOf(a: number): number[] {
    return this.stars[a];
  }

  addTriangle(a: number, b: number, c: number): void {
    const t = this.corners.length / 3;
    this.corners.push(a, b, c);
    this.starOf(a).push(t);
    this.starOf(b).push(t);
    this.starOf(c).push(t);
  }

  /** The corner of triangle `t` that comes `steps` after vertex `a`. */
  after(t: number, a: number, steps: number): number {
    const { corners } = this;
    const i = corners[3 * t] === a ? 0 : corners[3 * t + 1] === a ? 1 : 2;
    return corners[3 * t + ((i + steps) % 3)];
  }

  /** The triangle with the directed edge a → b, or −1. */
  leftOf(a: number, b: number): number {
    const star = this.starOf(a);
    for (let i = 0; i < star.length; i++) if (this.after(star[i], a, 1) === b) return star[i];
    return -1;
  }

  isRimEdge(a: number, b: number): boolean {
    return this.onRim[a] && this.onRim[b] && this.leftOf(a, b) < 0 !== this.leftOf(b, a) < 0;
  }

  neighbours(a: number): number[] {
    const found: number[] = [];
    for (const t of this.starOf(a)) {
      found.push(this.after(t, a, 1));
      if (this.leftOf(a, this.after(t, a, 2)) < 0) found.push(this.after(t, a, 2));
    }
    return found;
  }

  /** Visits the edges of the triangles that exist at the call, each about once. `visit` may edit the mesh. */
  overEdges(visit: (a: number, b: number) => void): void {
    const { corners, onRim } = this;
    for (let i = 0, end = corners.length; i < end; i++) {
      const first = i - (i % 3);
      if (corners[first] < 0) continue;
      const a = corners[i];
      const b = corners[first + ((i + 1) % 3)];
      if (a < b || (onRim[a] && onRim[b])) visit(a, b);
    }
  }

  /** Puts the new vertex `m` into the edge. */
  split(a: number, b: number, m: number): void {
    this.splitSide(a, b, m);
    this.splitSide(b, a, m);
  }

  /** Whether `a` can slide along its edge onto `b` without folding a triangle or changing the topology. */
  canCollapse(a: number, b: number): boolean {
    const { onRim } = this;
    if (onRim[a] && !this.isRimEdge(a, b)) return false;
    const ofB = this.neighbours(b);
    let shared = 0;
    for (const c of this.neighbours(a)) {
      if (ofB.includes(c)) {
        // The vertex opposite the edge loses a triangle, and must keep enough to surround it.
        if (this.starOf(c).length <= (onRim[c] ? 2 : 3)) return false;
        shared++;
      } else if (c !== b && onRim[b] && onRim[c] && !this.isRimEdge(a, c)) return false;
    }
    if (shared !== (onRim[a] ? 1 : 2)) return false;
    this.gatherNormal(a);
    for (const t of this.starOf(a)) {
      const p = this.after(t, a, 1);
      const q = this.after(t, a, 2);
      if (p !== b && q !== b && !this.isUpright(b, p, q)) return false;
    }
    return true;
  }

  collapse(a: number, b: number): void {
    for (const t of [...this.starOf(a)]) {
      const p = this.after(t, a, 1);
      const q = this.after(t, a, 2);
      if (p !== b && q !== b) this.replace(t, a, b);
      else this.remove(t);
    }
  }

  remove(t: number): void {
    for (let i = 3 * t; i < 3 * t + 3; i++) this.detach(t, this.corners[i]);
    this.corners[3 * t] = -1;
  }

  /** Flips the edge if the two angles opposite it exceed 180°, which is Delaunay's rule. */
  flipIfBetter(a: number, b: number): boolean {
    const left = this.leftOf(a, b);
    const right = this.leftOf(b, a);
    if (left < 0 || right < 0) return false;
    const c = this.after(left, a, 2);
    const d = this.after(right, b, 2);
    if (this.cotangent(c, a, b) + this.cotangent(d, a, b) > -0.02) return false;
    if ((this.onRim[c] && this.onRim[d]) || c === d || this.leftOf(c, d) >= 0) return false;
    if (this.starOf(a).length <= (this.onRim[a] ? 2 : 3) || this.starOf(b).length <= (this.onRim[b] ? 2 : 3))
      return false;
    this.around.fill(0);
    this.addNormal(left);
    this.addNormal(right);
    if (!this.isUpright(a, d, c) || !this.isUpright(b, c, d)) return false;
    this.replace(left, b, d);
    this.replace(right, a, c);
    return true;
  }

  /** Moves a vertex, unless that folds one of its triangles. */
  tryMove(a: number, to: Float64Array): boolean {
    const { points } = this;
    this.gatherNormal(a);
    const before = this.worstTilt(a);
    const [x, y, z] = [points[3 * a], points[3 * a + 1], points[3 * a + 2]];
    for (let c = 0; c < 3; c++) points[3 * a + c] = to[c];
    if (this.worstTilt(a) >= Math.min(before, UPRIGHT)) return true;
    points[3 * a] = x;
    points[3 * a + 1] = y;
    points[3 * a + 2] = z;
    return false;
  }

  private splitSide(a: number, b: number, m: number): void {
    const t = this.leftOf(a, b);
    if (t < 0) return;
    const c = this.after(t, a, 2);
    this.replace(t, b, m);
    this.addTriangle(m, b, c);
  }

  private replace(t: number, from: number, to: number): void {
    for (let i = 3 * t; i < 3 * t + 3; i++) if (this.corners[i] === from) this.corners[i] = to;
    this.detach(t, from);
    this.starOf(to).push(t);
  }

  private detach(t: number, a: number): void {
    const star = this.starOf(a);
    star[star.indexOf(t)] = star[star.length - 1];
    star.pop();
  }

  private cotangent(at: number, a: number, b: number): number {
    const p = this.points;
    let along = 0;
    for (let c = 0; c < 3; c++) along += (p[3 * a + c] - p[3 * at + c]) * (p[3 * b + c] - p[3 * at + c]);
    return along / triangleNormal(p, at, a, b, this.normal);
  }

  private gatherNormal(a: number): void {
    this.around.fill(0);
    for (const t of this.starOf(a)) this.addNormal(t);
  }

  private addNormal(t: number): void {
    const { corners, normal } = this;
    triangleNormal(this.points, corners[3 * t], corners[3 * t + 1], corners[3 * t + 2], normal);
    for (let c = 0; c < 3; c++) this.around[c] += normal[c];
  }

  /** The cosine between a triangle's normal and the gathered one. */
  private tilt(a: number, b: number, c: number): number {
    const { normal, around } = this;
    const length = triangleNormal(this.points, a, b, c, normal);
    return dot(normal, 0, around, 0) / (length * Math.sqrt(dot(around, 0, around, 0))) || 0;
  }

  private worstTilt(a: number): number {
    let worst = 1;
    for (const t of this.starOf(a)) worst = Math.min(worst, this.tilt(a, this.after(t, a, 1), this.after(t, a, 2)));
    return worst;
  }

  private isUpright(a: number, b: number, c: number): boolean {
    return this.tilt(a, b, c) > UPRIGHT;
  }
}
