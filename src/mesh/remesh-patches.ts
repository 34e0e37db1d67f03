// New quadratic patches for a 3D surface. Corners are edited as a flat mesh, and every node is projected onto the old
// patches, so the shape changes only by interpolation error.

import { Projector } from './projector.js';
import { unfolded } from './soundness.js';
import { fromTriangles, type Surface } from './surface.js';
import { Triangulation } from './triangulation.js';
import { distance, triangleNormal } from './vector.js';

/** Bounds on an edge's length over its wanted size. A split edge's halves must not collapse again at once. */
const SPLIT_ABOVE = 1.38;
const COLLAPSE_BELOW = 0.64;
const MOST_PASSES = 12;
/** Passes end when they change less than this fraction of the vertices. */
const SETTLED = 0.03;

class Remesher {
  private readonly flat = new Triangulation();
  private readonly projector: Projector;
  /** For each vertex: its wanted size, an old element near it, and on the wall an old rim edge near it. */
  private readonly sizes: number[] = [];
  private readonly nearElement: number[] = [];
  private readonly nearEdge: number[] = [];
  private readonly scratch = new Float64Array(3);

  constructor(
    private readonly old: Surface,
    private readonly oldSizes: Float64Array,
  ) {
    const { points, mesh } = old;
    this.projector = new Projector(old);
    const vertexOf = new Int32Array(mesh.nodeCount).fill(-1);
    const vertex = (node: number): number => {
      if (vertexOf[node] < 0) {
        const [x, y, z] = [points[3 * node], points[3 * node + 1], points[3 * node + 2]];
        vertexOf[node] = this.flat.addVertex(x, y, z, mesh.onRim[node] === 1);
        this.note(vertexOf[node], oldSizes[node], this.projector.elementAt(node), 0);
      }
      return vertexOf[node];
    };
    const { elements, rim } = mesh;
    for (let e = 0; e < elements.length; e += 6) {
      this.flat.addTriangle(vertex(elements[e]), vertex(elements[e + 1]), vertex(elements[e + 2]));
    }
    for (let i = 0; i < rim.length; i += 3) this.nearEdge[vertexOf[rim[i]]] = i / 3;
  }

  run(): Surface {
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const changes = this.splitLongEdges() + this.collapseShortEdges();
      this.flipEdges();
      const vertices = this.relax();
      if (changes <= SETTLED * vertices) break;
    }
    this.flipEdges();
    return this.patches();
  }

  private note(vertex: number, size: number, element: number, edge: number): void {
    this.sizes[vertex] = size;
    this.nearElement[vertex] = element;
    this.nearEdge[vertex] = edge;
  }

  private ratio(a: number, b: number): number {
    return (2 * distance(this.flat.points, a, this.flat.points, b)) / (this.sizes[a] + this.sizes[b]);
  }

  private project(at: Float64Array, near: number, onRim: boolean): void {
    if (onRim) this.projector.ontoRim(at[0], at[1], this.nearEdge[near]);
    else this.projector.onto(at[0], at[1], at[2], this.nearElement[near]);
  }

  /** Gives a vertex the size and the hints of the last projection. */
  private adopt(vertex: number, near: number): void {
    const { element, u, v } = this.projector;
    const { elements, rim } = this.old.mesh;
    const sizes = this.oldSizes;
    if (this.flat.onRim[vertex]) {
      const size = (1 - u) * sizes[rim[3 * element]] + u * sizes[rim[3 * element + 2]];
      this.note(vertex, size, this.projector.elementAt(rim[3 * element + 1]), element);
      return;
    }
    const e = 6 * element;
    const size = (1 - u - v) * sizes[elements[e]] + u * sizes[elements[e + 1]] + v * sizes[elements[e + 2]];
    this.note(vertex, size, element, this.nearEdge[near]);
  }

  private splitLongEdges(): number {
    const { flat, scratch, projector } = this;
    const long: [ratio: number, a: number, b: number][] = [];
    flat.overEdges((a, b) => {
      const ratio = this.ratio(a, b);
      // An inner edge between two points of the wall would leave a patch lying flat on it.
      if (ratio > SPLIT_ABOVE || (flat.onRim[a] && flat.onRim[b] && a < b && !flat.isRimEdge(a, b))) {
        long.push([ratio, a, b]);
      }
    });
    for (const [, a, b] of long.sort((p, q) => q[0] - p[0])) {
      if (flat.leftOf(a, b) < 0) continue;
      const onRim = flat.isRimEdge(a, b);
      for (let c = 0; c < 3; c++) scratch[c] = (flat.points[3 * a + c] + flat.points[3 * b + c]) / 2;
      const near = flat.onRim[a] && !onRim ? b : a;
      this.project(scratch, near, onRim);
      const m = flat.addVertex(projector.at[0], projector.at[1], projector.at[2], onRim);
      this.adopt(m, near);
      flat.split(a, b, m);
    }
    return long.length;
  }

  private collapseShortEdges(): number {
    const { flat } = this;
    let count = 0;
    const attempt = (a: number, b: number): boolean => {
      for (const t of flat.stars[a]) {
        if (this.ratio(b, flat.after(t, a, 1)) > SPLIT_ABOVE || this.ratio(b, flat.after(t, a, 2)) > SPLIT_ABOVE) {
          return false;
        }
      }
      if (!flat.canCollapse(a, b) || (flat.onRim[a] && this.isSmallLoop(a))) return false;
      flat.collapse(a, b);
      return true;
    };
    flat.overEdges((a, b) => {
      if (this.ratio(a, b) < COLLAPSE_BELOW && (attempt(a, b) || attempt(b, a))) count++;
    });
    return count;
  }

  /** Whether the contact loop through a vertex is down to the six edges that keep it round. */
  private isSmallLoop(start: number): boolean {
    const { flat } = this;
    let at = start;
    for (let edges = 0; edges < 6; edges++) {
      const from = at;
      for (const t of flat.stars[from]) {
        if (flat.leftOf(flat.after(t, from, 1), from) < 0) at = flat.after(t, from, 1);
      }
      if (at === start) return true;
    }
    return false;
  }

  private flipEdges(): void {
    for (let round = 0, flips = 1; flips > 0 && round < 4; round++) {
      flips = 0;
      this.flat.overEdges((a, b) => {
        if (this.flat.flipIfBetter(a, b)) flips++;
      });
    }
  }

  /** Moves each vertex to the size-weighted centre of its surroundings. Returns the number of vertices. */
  private relax(): number {
    const { flat, scratch, projector } = this;
    let count = 0;
    for (let a = 0; a < flat.stars.length; a++) {
      if (flat.stars[a].length === 0) continue;
      count++;
      if (flat.onRim[a]) this.centreOnRim(a);
      else this.centreInStar(a);
      this.project(scratch, a, flat.onRim[a]);
      if (flat.tryMove(a, projector.at)) this.adopt(a, a);
    }
    return count;
  }

  private centreOnRim(a: number): void {
    const { flat, sizes, scratch } = this;
    const [p, q] = flat.neighbours(a).filter((b) => flat.isRimEdge(a, b));
    // Slide along the chord's direction only: pulling towards the chord itself could cross a sharp bend.
    const [toP, toQ] = [this.ratio(a, p), this.ratio(a, q)];
    const shift = ((toQ - toP) * (2 * sizes[a] + sizes[p] + sizes[q])) / (8 * distance(flat.points, p, flat.points, q));
    for (let c = 0; c < 3; c++) {
      scratch[c] = flat.points[3 * a + c] + shift * (flat.points[3 * q + c] - flat.points[3 * p + c]);
    }
  }

  private centreInStar(a: number): void {
    const { flat, sizes, scratch } = this;
    const { points } = flat;
    let [x, y, z, total] = [0, 0, 0, 0];
    for (const t of flat.stars[a]) {
      const b = flat.after(t, a, 1);
      const c = flat.after(t, a, 2);
      const weight = triangleNormal(points, a, b, c, scratch) / (sizes[a] + sizes[b] + sizes[c]) ** 2;
      x += weight * (points[3 * b] + points[3 * c]);
      y += weight * (points[3 * b + 1] + points[3 * c + 1]);
      z += weight * (points[3 * b + 2] + points[3 * c + 2]);
      total += 2 * weight;
    }
    scratch[0] = (points[3 * a] + (3 * x) / total) / 4;
    scratch[1] = (points[3 * a + 1] + (3 * y) / total) / 4;
    scratch[2] = (points[3 * a + 2] + (3 * z) / total) / 4;
  }

  private patches(): Surface {
    const { flat, projector } = this;
    const kept: number[] = [];
    const index = flat.stars.map((star, a) => (star.length > 0 ? kept.push(a) - 1 : -1));
    const corners = kept.flatMap((a) => flat.points.slice(3 * a, 3 * a + 3));
    const triangles = flat.corners.filter((_, i) => flat.corners[i - (i % 3)] >= 0).map((a) => index[a]);
    return fromTriangles(corners, triangles, (middle, i, j) => {
      const [a, b] = [kept[i], kept[j]];
      this.project(middle, flat.onRim[a] ? b : a, flat.isRimEdge(a, b));
      for (let c = 0; c < 3; c++) middle[c] = projector.at[c];
    });
  }
}

/** `sizes` holds the wanted edge length at each corner of the old surface. */
export function remeshPatches(surface: Surface, sizes: Float64Array): Surface {
  return unfolded(new Remesher(surface, sizes).run());
}
