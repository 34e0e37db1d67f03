// Surgery on a 3D surface.

import { distance } from '../../../mesh/vector.js';
import { lengthOf, pointAt } from '../closures/closure.js';
import { CurvedTriangulation } from './curved-triangulation.js';
import { COLLAPSE_BELOW, type Editable, meanOf, place, SPLIT_ABOVE, spacingAt } from './editable.js';
import { cutOut, type Seam } from './openings.js';
import { zip } from './zip.js';

/** The edges that a seam needs to be round. */
const ROUND = 8;
/** An opening is round if its radii are within this factor, and a corner is blunt if its chord is this part of its sides. */
const OBLONG = 2.5;
const BLUNT = 0.95;
/** A cap rises this part of the way from its seam to the middle of what was cut out. */
const DOME = 0.4;
/** A crease nearer than this part of an edge to its end takes that end, and no new vertex. */
const SNAP = 0.35;
/** No edge of a resolved contact line crosses more creases than this. */
const MOST_CREASES = 4;

export class Patches extends CurvedTriangulation implements Editable {
  reconnect(cut: ReadonlySet<number>, centre: number[]): number[] | null {
    const openings = cutOut(
      this,
      [...cut].flatMap((vertex) => this.starOf(vertex)),
    );
    const seams = new Set(openings.flat());
    const bared = [...seams].flatMap((seam) => this.loosen(seam));
    const [near = [], far = []] = openings;
    const apart = ([a, b]: Seam[]): number =>
      lengthOf([meanOf(this.points, a.vertices), meanOf(this.points, b.vertices)]);
    for (const [a, b] of near.flatMap((a) => far.map((b) => [a, b])).sort((p, q) => apart(p) - apart(q))) {
      if (!seams.has(a) || !seams.has(b)) continue;
      const strip = zip(this.points, a, b);
      if (!strip) return null;
      for (const [p, q, r] of strip) this.addTriangle(p, q, r);
      seams.delete(a);
      seams.delete(b);
    }
    for (const seam of seams) this.cap(seam, centre);
    return bared.every((vertex) => this.isManifoldAt(vertex)) ? bared : null;
  }

  open(sunk: ReadonlySet<number>): number[] {
    const among = (t: number): boolean => this.corners.slice(3 * t, 3 * t + 3).every((corner) => sunk.has(corner));
    const triangles = [...sunk].flatMap((vertex) => this.starOf(vertex).filter(among));
    return cutOut(this, triangles)
      .flat()
      .flatMap((seam) => this.loosen(seam));
  }

  tidy(creasesToo: boolean): void {
    for (const [a, b] of this.looseEdges()) {
      // An inner edge between two points of the solid would leave a patch lying flat on it.
      const isFlat = this.onRim[a] && this.onRim[b] && !this.isRimEdge(a, b);
      if (isFlat || this.stretch(a, b) > SPLIT_ABOVE) this.divide(a, b, meanOf(this.points, [a, b]));
    }
    for (const [a, b] of this.looseEdges()) {
      if (this.stretch(a, b) < COLLAPSE_BELOW && !this.dissolve(a, b, creasesToo)) this.dissolve(b, a, creasesToo);
    }
    for (const [a, b] of this.looseEdges()) this.flipIfBetter(a, b);
  }

  conform(): void {
    const { points, footing } = this;
    for (let round = 0; footing.hasCreases && round < MOST_CREASES; round++) {
      for (const [a, b] of this.looseEdges()) {
        if (!this.isRimEdge(a, b)) continue;
        const [from, to] = [pointAt(points, a), pointAt(points, b)];
        if (footing.sharedFaces(from, to).length > 0) continue;
        const crease = footing.firstCrease(from, to);
        const end = [a, b].find(
          (vertex) => this.isFree(vertex) && lengthOf([pointAt(points, vertex), crease]) < SNAP * this.length(a, b),
        );
        if (end === undefined) this.divide(a, b, crease);
        else place(points, end, crease);
      }
    }
  }

  /** Whether a vertex's triangles make one fan. A strip or a cap may have doubled an edge. */
  private isManifoldAt(vertex: number): boolean {
    const star = this.starOf(vertex);
    const onward = new Map(star.map((t) => [this.after(t, vertex, 1), this.after(t, vertex, 2)]));
    const ends = new Set(onward.values());
    let [count, next] = [0, [...onward.keys()].find((start) => !ends.has(start)) ?? this.after(star[0], vertex, 1)];
    for (let to = onward.get(next); to !== undefined; to = onward.get(next), count++) {
      onward.delete(next);
      next = to;
    }
    return count === star.length && ends.size === star.length;
  }

  private loosen({ vertices }: Seam): number[] {
    const length = vertices.slice(1).reduce((sum, vertex, i) => sum + this.length(vertices[i], vertex), 0);
    const longest = (length * vertices.length) / (vertices.length - 1) / ROUND;
    for (const vertex of vertices) this.loose.set(vertex, Math.min(spacingAt(this, vertex), longest));
    return vertices;
  }

  /** A long opening is first sewn up from its sharpest corners on, until what is left is round. */
  private shortened({ vertices: all, closed }: Seam): Seam {
    const { points } = this;
    const vertices = [...all];
    while (vertices.length > (closed ? 4 : 3)) {
      const middle = meanOf(points, closed ? vertices : [vertices[0], vertices[vertices.length - 1]]);
      const radii = vertices.map((vertex) => distance(points, vertex, middle, 0));
      if (Math.max(...radii) < OBLONG * Math.min(...radii)) break;
      let [sharpest, least] = [-1, BLUNT];
      for (let i = closed ? 0 : 1; i < vertices.length - (closed ? 0 : 1); i++) {
        const [a, b, c] = [vertices.at(i - 1) ?? 0, vertices[i], vertices[(i + 1) % vertices.length]];
        const opening = this.length(a, c) / (this.length(a, b) + this.length(b, c));
        const isFar = radii[i] > Math.min(radii.at(i - 1) ?? 0, radii[(i + 1) % radii.length]);
        if (opening < least && isFar && !this.neighbours(a).includes(c) && !(this.onRim[a] && this.onRim[c]))
          [sharpest, least] = [i, opening];
      }
      if (sharpest < 0) break;
      this.addTriangle(vertices[sharpest], vertices.at(sharpest - 1) ?? 0, vertices[(sharpest + 1) % vertices.length]);
      vertices.splice(sharpest, 1);
    }
    return { vertices, closed };
  }

  /** A fan of triangles. That of an open seam has its tip on the solid. */
  private cap(seam: Seam, centre: number[]): void {
    const { points, loose } = this;
    const { vertices, closed } = this.shortened(seam);
    const base = meanOf(points, closed ? vertices : [vertices[0], vertices[vertices.length - 1]]);
    const radius = lengthOf([base, pointAt(points, vertices[0])]);
    const rise = Math.min(DOME, radius / lengthOf([base, centre]));
    const top = base.map((value, c) => value + rise * (centre[c] - value));
    const tip = this.add(closed ? top : this.footing.onto(top), !closed);
    loose.set(tip, vertices.reduce((sum, vertex) => sum + (loose.get(vertex) ?? 0), 0) / vertices.length);
    for (let i = closed ? 0 : 1; i < vertices.length; i++) this.addTriangle(vertices[i], vertices.at(i - 1) ?? 0, tip);
  }

  private looseEdges(): [number, number][] {
    const edges: [number, number][] = [];
    for (const a of this.loose.keys()) {
      for (const b of this.neighbours(a)) if (a < b || !this.loose.has(b)) edges.push([a, b]);
    }
    return edges;
  }

  /** An edge's length over its wanted length; 1 where it leads out of the loose part, or is gone. */
  private stretch(a: number, b: number): number {
    const [p, q] = [this.loose.get(a), this.loose.get(b)];
    return p && q && this.opposite(a, b).length > 0 ? (2 * this.length(a, b)) / (p + q) : 1;
  }

  private divide(a: number, b: number, at: number[]): void {
    const { points, loose } = this;
    const onRim = this.isRimEdge(a, b);
    const m = this.add(onRim ? this.footing.onto(at) : at, onRim);
    loose.set(m, ((loose.get(a) ?? spacingAt(this, a)) + (loose.get(b) ?? spacingAt(this, b))) / 2);
    this.split(a, b, m);
    if (!onRim && this.onRim[a] && this.onRim[b]) place(points, m, meanOf(points, this.neighbours(m)));
  }

  /** Whether a vertex may go, or move along the contact line. One on a crease may not. */
  private isFree(vertex: number): boolean {
    return (
      this.loose.has(vertex) && !(this.onRim[vertex] && this.footing.facesAt(pointAt(this.points, vertex)).length > 1)
    );
  }

  private dissolve(a: number, b: number, creasesToo: boolean): boolean {
    if (!(creasesToo || this.isFree(a)) || !this.canCollapse(a, b)) return false;
    this.collapse(a, b);
    this.loose.delete(a);
    return true;
  }
}
