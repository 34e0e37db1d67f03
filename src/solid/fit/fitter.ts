// A flat mesh that is edited towards a wanted size, with its vertices on a skin and its border on a solid.

import { unfolded } from '../../mesh/soundness.js';
import { fromTriangles, type Surface } from '../../mesh/surface.js';
import { Triangulation } from '../../mesh/triangulation.js';
import { apart, between, lengthOf, minus, plus, type Triple, times, tripleAt, unit } from '../../mesh/triple.js';
import { distance, triangleNormal } from '../../mesh/vector.js';
import { each, type Work } from '../../numerics/work.js';
import { type Anchor, type Shore, shared } from './shore.js';
import { onto } from './skin.js';

export interface Fineness {
  /** The wanted edge length at a place, before curvature shortens it. */
  sizeAt(point: Triple, onRim: boolean): number;
  grainAt(point: Triple): number;
  /** The surface's curvature shortens no edge below this. */
  shortest: number;
  /** Radians through which the surface or the line may turn along one edge. */
  turn: number;
}

export interface Triangles {
  points: readonly Triple[];
  corners: readonly number[];
}

/** There is no surface where the line has faults, or where nothing is outside the solid. */
export interface Fit {
  surface: Surface | null;
  faults: Triple[];
}

/** Bounds on an edge's length over its wanted size. */
const [COLLAPSE_BELOW, SPLIT_ABOVE] = [0.6, 1.35];
/** An edge this short goes even if that moves the place where the line leaves an edge of the solid. */
const SLIVER = 0.3;
/** Sizes grow by at most this share of the distance. */
export const GRADING = 0.5;
/** The line's own curvature shortens its edges down to this share of `shortest`. */
const TIGHTEST = 0.2;
/** Edges along a gap are at most so many widths long, but no shorter than this share of `shortest`. */
const IN_A_GAP = { widths: 3, least: 0.15 };
/** In edge lengths: the least height of an inner node above the solid. */
const HEADROOM = 0.01;
const MOST_PASSES = 14;
const SETTLED = 0.02;
/** Halvings of an edge of the line, in search of the narrow faces that it crosses. */
const MOST_JUNCTIONS = 8;

export class Fitter {
  readonly flat = new Triangulation();
  /** Of the vertices on the line. */
  private readonly anchors: Anchor[] = [];
  private readonly normals: Triple[] = [];
  private readonly sizes: number[] = [];
  /** Where the line has been seen to jump between faces that do not meet. */
  private readonly faults: Triple[] = [];
  private readonly scratch = new Float64Array(3);

  /** Until it is `grounded`, the mesh passes through the solid, and its border stays as it is. */
  constructor(
    private readonly shore: Shore,
    private readonly fineness: Fineness,
    private readonly grounded: boolean,
  ) {}

  /** Takes the triangles, and edits them until they have their sizes or the line has a fault. */
  *fit({ points, corners }: Triangles): Work {
    const { flat, shore, grounded } = this;
    for (const point of points) flat.addVertex(...point, false);
    for (let i = 0; i < corners.length; i += 3) flat.addTriangle(corners[i], corners[i + 1], corners[i + 2]);
    yield* each(this.vertices(), (a) => {
      const around = flat.neighbours(a);
      const length = Math.max(...around.map((b) => apart(points[a], points[b])));
      flat.onRim[a] = around.length > flat.starOf(a).length;
      this.sizes[a] = grounded ? this.fineness.sizeAt(points[a], flat.onRim[a]) : length;
      if (grounded && flat.onRim[a]) this.anchor(a, shore.anchorNear(points[a], length));
      else if (!grounded && !flat.onRim[a]) this.place(a, onto(shore.skin, points[a], length));
      else this.normals[a] = shore.skin(points[a]).normal;
    });
    yield* each(grounded ? this.rimEdges() : [], ([a, b]) => this.join(a, b, MOST_JUNCTIONS));
    for (let pass = 0; pass < MOST_PASSES && this.faults.length === 0; pass++) {
      const vertices = yield* this.resize();
      const changes = this.dropStranded() + this.collapseShortEdges() + (yield* this.splitLongEdges());
      this.flipEdges();
      yield* each(this.vertices(), (a) => this.relax(a));
      if (changes <= SETTLED * vertices) break;
    }
    this.flipEdges();
  }

  vertices(): number[] {
    return [...this.flat.onRim.keys()].filter((a) => this.flat.starOf(a).length > 0);
  }

  pointOf(a: number): Triple {
    return tripleAt(this.flat.points, a);
  }

  /** Without the vertices and triangles that have gone. */
  triangles(): Triangles {
    const { corners } = this.flat;
    const kept = this.vertices();
    const index = new Map(kept.map((a, i) => [a, i]));
    return {
      points: kept.map((a) => this.pointOf(a)),
      corners: corners.filter((_, i) => corners[i - (i % 3)] >= 0).map((a) => index.get(a) ?? 0),
    };
  }

  patches(): Fit {
    const { flat, shore, anchors, faults } = this;
    const kept = this.vertices();
    // Loops that touch at a vertex are no contact line.
    for (const a of kept) if (flat.onRim[a] && this.alongRim(a).length !== 2) faults.push(this.pointOf(a));
    if (faults.length > 0 || kept.length === 0) return { surface: null, faults };
    const surface = fromTriangles(
      kept.flatMap((a) => (flat.onRim[a] ? this.pointOf(a) : shore.lifted(this.pointOf(a), HEADROOM * this.sizes[a]))),
      this.triangles().corners,
      (middle, i, j) => {
        const [a, b] = [kept[i], kept[j]];
        if (flat.isRimEdge(a, b)) {
          const anchor = shore.middle(anchors[a], anchors[b]);
          if (!shared(anchors[a], anchors[b]).some((face) => anchor.faces.includes(face))) faults.push(anchor.point);
          middle.set(anchor.point);
          return;
        }
        const length = distance(flat.points, a, flat.points, b);
        middle.set(shore.lifted(onto(shore.skin, tripleAt(middle), length / 10).point, (HEADROOM * length) / 2));
      },
    );
    const points = unfolded(surface).points.slice();
    // Straightening knows nothing of the solid.
    for (const [node, onRim] of surface.mesh.onRim.entries()) {
      const point = tripleAt(points, node);
      if (onRim || shore.solid.contains(...point)) points.set(tripleAt(surface.points, node), 3 * node);
    }
    return { surface: faults.length > 0 ? null : { mesh: surface.mesh, points }, faults };
  }

  private place(a: number, { point, normal }: { point: Triple; normal: Triple }): void {
    for (let c = 0; c < 3; c++) this.flat.points[3 * a + c] = point[c];
    this.normals[a] = normal;
  }

  private anchor(a: number, anchor: Anchor): void {
    this.anchors[a] = anchor;
    this.place(a, { point: anchor.point, normal: this.shore.skin(anchor.point).normal });
  }

  private rimEdges(): [number, number][] {
    const edges: [number, number][] = [];
    this.flat.overEdges((a, b) => {
      if (this.flat.isRimEdge(a, b)) edges.push([a, b]);
    });
    return edges;
  }

  private alongRim(a: number): number[] {
    return this.flat.neighbours(a).filter((b) => this.flat.isRimEdge(a, b));
  }

  private insert(a: number, b: number, anchor: Anchor): number {
    const m = this.flat.addVertex(...anchor.point, true);
    this.anchor(m, anchor);
    this.sizes[m] = (this.sizes[a] + this.sizes[b]) / 2;
    this.flat.split(a, b, m);
    return m;
  }

  /** Puts vertices on the creases and corners that the line passes between two neighbours. */
  private join(a: number, b: number, depth: number): void {
    const junction = depth > 0 && this.shore.junction(this.anchors[a], this.anchors[b], this.sizes[a]);
    if (!junction) {
      if (shared(this.anchors[a], this.anchors[b]).length === 0) this.faults.push(this.pointOf(a));
      return;
    }
    const m = this.insert(a, b, junction);
    this.join(a, m, depth - 1);
    this.join(m, b, depth - 1);
  }

  /** Whether the line passes through a vertex on one face, or along one edge. */
  private isPlain(a: number, [p, q]: readonly number[]): boolean {
    const { anchors } = this;
    const { length } = anchors[a].faces;
    return shared(anchors[a], anchors[p]).length === length && shared(anchors[a], anchors[q]).length === length;
  }

  /** Returns the number of vertices. */
  private *resize(): Work<number> {
    const { flat, sizes, normals, fineness } = this;
    const vertices = this.vertices();
    yield* each(vertices, (a) => {
      const point = this.pointOf(a);
      sizes[a] = fineness.sizeAt(point, flat.onRim[a]);
      const ends = this.grounded && flat.onRim[a] ? this.alongRim(a) : [];
      if (ends.length !== 2 || !this.isPlain(a, ends)) return;
      const width = this.shore.widthAt(point, sizes[a] / (2 * IN_A_GAP.widths));
      sizes[a] = Math.min(sizes[a], Math.max(IN_A_GAP.least * fineness.shortest, IN_A_GAP.widths * width));
      const [back, ahead] = [minus(point, this.pointOf(ends[0])), minus(this.pointOf(ends[1]), point)];
      const radius = (lengthOf(back) + lengthOf(ahead)) / (2 * apart(unit(back), unit(ahead)));
      if (radius > 0) sizes[a] = Math.min(sizes[a], Math.max(TIGHTEST * fineness.shortest, fineness.turn * radius));
    });
    const edges: number[][] = [];
    flat.overEdges((a, b) => {
      const length = distance(flat.points, a, flat.points, b);
      const size = Math.max(fineness.shortest, (fineness.turn * length) / apart(normals[a], normals[b]));
      if (size < sizes[a]) sizes[a] = size;
      if (size < sizes[b]) sizes[b] = size;
      edges.push([a, b, length]);
    });
    for (let round = 0; round < 4; round++) {
      for (const [a, b, length] of edges.reverse()) {
        sizes[a] = Math.min(sizes[a], sizes[b] + GRADING * length);
        sizes[b] = Math.min(sizes[b], sizes[a] + GRADING * length);
      }
    }
    return vertices.length;
  }

  private ratio(a: number, b: number): number {
    return (2 * distance(this.flat.points, a, this.flat.points, b)) / (this.sizes[a] + this.sizes[b]);
  }

  private *splitLongEdges(): Work<number> {
    const { flat, shore, anchors, grounded } = this;
    const long: [ratio: number, a: number, b: number][] = [];
    flat.overEdges((a, b) => {
      const spans = flat.onRim[a] && flat.onRim[b] && a < b && !flat.isRimEdge(a, b);
      // An inner edge between two points of the line would leave a patch lying on the solid.
      if (this.ratio(a, b) > SPLIT_ABOVE || spans) long.push([this.ratio(a, b), a, b]);
    });
    long.sort((p, q) => q[0] - p[0]);
    yield* each(long, ([, a, b]) => {
      if (flat.leftOf(a, b) < 0) return;
      if (!flat.isRimEdge(a, b)) {
        const m = flat.addVertex(0, 0, 0, false);
        const length = distance(flat.points, a, flat.points, b);
        this.place(m, onto(shore.skin, between(this.pointOf(a), this.pointOf(b)), length / 4));
        this.sizes[m] = (this.sizes[a] + this.sizes[b]) / 2;
        flat.split(a, b, m);
      } else if (grounded) {
        const m = this.insert(a, b, shore.middle(anchors[a], anchors[b]));
        this.join(a, m, MOST_JUNCTIONS);
        this.join(m, b, MOST_JUNCTIONS);
      }
    });
    return long.length;
  }

  /** Whether the line keeps its faces and its corners when `a` moves onto its neighbour `b`. */
  private canLose(a: number, b: number): boolean {
    const { anchors } = this;
    if (!this.grounded) return false;
    const ends = this.alongRim(a);
    const p = ends[0] === b ? ends[1] : ends[0];
    if (ends.length !== 2 || !ends.includes(b) || this.alongRim(p).includes(b)) return false;
    const under = shared(anchors[p], anchors[a]);
    if (!under.every((face) => anchors[b].faces.includes(face))) return false;
    if (this.ratio(a, b) < SLIVER) return anchors[b].faces.length >= anchors[a].faces.length;
    return this.isPlain(a, ends) && shared(anchors[p], anchors[b]).length === under.length;
  }

  private collapseShortEdges(): number {
    const { flat } = this;
    let count = 0;
    const attempt = (a: number, b: number): boolean => {
      if (flat.onRim[a] && !this.canLose(a, b)) return false;
      const longest = this.ratio(a, b) < SLIVER ? 2 * SPLIT_ABOVE : SPLIT_ABOVE;
      if (flat.neighbours(a).some((c) => this.ratio(b, c) > longest) || !flat.canCollapse(a, b)) return false;
      flat.collapse(a, b);
      return true;
    };
    flat.overEdges((a, b) => {
      if (this.ratio(a, b) < COLLAPSE_BELOW && (attempt(a, b) || attempt(b, a))) count++;
    });
    return count;
  }

  /** An inner vertex that has come to lie on a flush face belongs to a fold. */
  private dropStranded(): number {
    const { flat } = this;
    let count = 0;
    for (const a of this.grounded ? this.vertices() : []) {
      const around = flat.onRim[a] ? [] : flat.neighbours(a);
      if (!around.some((b) => flat.onRim[b]) || this.shore.clearance(this.pointOf(a)) > 0) continue;
      const heir = around.sort((b, c) => this.ratio(a, b) - this.ratio(a, c)).find((b) => flat.canCollapse(a, b));
      if (heir === undefined) continue;
      flat.collapse(a, heir);
      count++;
    }
    return count;
  }

  private flipEdges(): void {
    for (let round = 0, flips = 1; flips > 0 && round < 4; round++) {
      flips = 0;
      this.flat.overEdges((a, b) => {
        if (this.flat.flipIfBetter(a, b)) flips++;
      });
    }
  }

  private relax(a: number): void {
    const { flat, shore, anchors, scratch, sizes } = this;
    if (flat.onRim[a]) {
      const ends = this.grounded ? this.alongRim(a) : [];
      if (ends.length !== 2 || !this.isPlain(a, ends)) return;
      const [toP, toQ] = ends.map((b) => this.ratio(a, b));
      const far = anchors[ends[toP > toQ ? 0 : 1]];
      // Where the skin is shallow, a vertex may need several passes to reach it.
      const anchor =
        Math.max(toP, toQ) < 1.5 * Math.min(toP, toQ)
          ? shore.slid(anchors[a], sizes[a], sizes[a] / 3)
          : shore.middle(anchors[a], shore.middle(anchors[a], far));
      scratch.set(anchor.point);
      const stays = shared(anchor, anchors[a]).length === anchors[a].faces.length;
      if (stays && flat.tryMove(a, scratch)) this.anchor(a, anchor);
      return;
    }
    let [sum, total] = [times(this.pointOf(a), 0), 0];
    for (const t of flat.starOf(a)) {
      const [b, c] = [flat.after(t, a, 1), flat.after(t, a, 2)];
      const weight = triangleNormal(flat.points, a, b, c, scratch) / (sizes[a] + sizes[b] + sizes[c]) ** 2;
      sum = plus(sum, plus(this.pointOf(b), this.pointOf(c)), weight);
      total += 2 * weight;
    }
    const moved = onto(shore.skin, between(this.pointOf(a), times(sum, 1 / total), 0.75), sizes[a] / 3);
    scratch.set(moved.point);
    const strands = this.grounded && shore.clearance(moved.point) < 0;
    if (!strands && flat.tryMove(a, scratch)) this.normals[a] = moved.normal;
  }
}
