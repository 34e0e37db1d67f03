// The closest point of a surface, or of its contact line, found by walking downhill from a nearby element.

import { FRAME_LENGTH } from './element.js';
import { framesAt } from './frames.js';
import { rimPoint } from './rim.js';
import type { Mesh, Surface } from './surface.js';
import { dot, norm } from './vector.js';

/** Gauss–Newton steps within one element. Each gains a factor of distance × curvature. */
const REFINEMENTS = 3;
const INSIDE = 1e-9;

const stars = new WeakMap<Mesh, number[][]>();

/** The elements around each node. */
export function starsOf(mesh: Mesh): readonly (readonly number[])[] {
  let star = stars.get(mesh);
  if (!star) {
    star = Array.from({ length: mesh.nodeCount }, (): number[] => []);
    const { elements, element } = mesh;
    for (let i = 0; i < elements.length; i++) star[elements[i]].push(Math.floor(i / element.nodeCount));
    stars.set(mesh, star);
  }
  return star;
}

function clamp(t: number): number {
  return t > 0 ? Math.min(t, 1) : 0;
}

/** Results are left in the fields, so that a search allocates nothing. */
export class Projector {
  /** The frame at the closest point; after `ontoRim`, its position alone. */
  readonly at = new Float64Array(FRAME_LENGTH);
  /** The element that holds it; after `ontoRim`, the index of the rim edge. */
  element = 0;
  u = 0;
  v = 0;
  distance = 0;

  private readonly stars: readonly (readonly number[])[];
  private readonly place = new Float64Array(2);
  private readonly trial = new Float64Array(FRAME_LENGTH);
  private readonly visited: Int32Array;
  private readonly rimNeighbours: Int32Array;
  private search = 0;

  constructor(readonly surface: Surface) {
    const { mesh } = surface;
    this.stars = starsOf(mesh);
    this.visited = new Int32Array(mesh.elementCount);
    this.rimNeighbours = new Int32Array((2 * mesh.rim.length) / 3);
    for (let loop = 1; loop < mesh.loopStarts.length; loop++) {
      const [first, end] = [mesh.loopStarts[loop - 1], mesh.loopStarts[loop]];
      for (let i = first; i < end; i++) {
        this.rimNeighbours[2 * i] = i > first ? i - 1 : end - 1;
        this.rimNeighbours[2 * i + 1] = i + 1 < end ? i + 1 : first;
      }
    }
  }

  elementAt(node: number): number {
    return this.stars[node][0];
  }

  onto(x: number, y: number, z: number, start: number): void {
    const { element, elements } = this.surface.mesh;
    this.search++;
    this.distance = Infinity;
    this.element = start;
    this.tryElement(x, y, z, start);
    for (let from = -1; from !== this.element; ) {
      from = this.element;
      const { u, v } = this;
      const w = 1 - u - v;
      if (u > INSIDE && w > INSIDE && (element.dimension === 2 || v > INSIDE)) return;
      const far = element.dimension === 2 ? element.nodeCount - 1 : 1;
      const corner = w >= u && w >= v ? 0 : u >= v ? far : 2;
      for (const e of this.stars[elements[from * element.nodeCount + corner]]) this.tryElement(x, y, z, e);
    }
  }

  /** The distance found by `onto`, negative on the liquid's side. */
  signedDistance(x: number, y: number, z: number): number {
    const { at } = this;
    const side = (x - at[0]) * at[9] + (y - at[1]) * at[10] + (z - at[2]) * at[11];
    return side < 0 ? -this.distance : this.distance;
  }

  /** 3D only. */
  ontoRim(x: number, y: number, z: number, start: number): void {
    this.distance = Infinity;
    this.element = start;
    this.tryRimEdge(x, y, z, start);
    for (let from = -1; from !== this.element && (this.u === 0 || this.u === 1); ) {
      from = this.element;
      this.tryRimEdge(x, y, z, this.rimNeighbours[2 * from + this.u]);
    }
  }

  private tryElement(x: number, y: number, z: number, e: number): void {
    if (this.visited[e] === this.search) return;
    this.visited[e] = this.search;
    const { element } = this.surface.mesh;
    const f = this.trial;
    let u = element.dimension === 2 ? 0.5 : 1 / 3;
    let v = element.dimension === 2 ? 0 : 1 / 3;
    for (let i = 0; ; i++) {
      this.place[0] = u;
      this.place[1] = v;
      framesAt(this.surface, e, this.place, f);
      if (i === REFINEMENTS) break;
      // Minimise ½(a·u² + 2b·uv + c·v²) − p·u − q·v over the reference element.
      const a = f[3] * f[3] + f[4] * f[4] + f[5] * f[5];
      const b = f[3] * f[6] + f[4] * f[7] + f[5] * f[8];
      const c = f[6] * f[6] + f[7] * f[7] + f[8] * f[8];
      const p = (x - f[0]) * f[3] + (y - f[1]) * f[4] + (z - f[2]) * f[5] + a * u + b * v;
      const q = (x - f[0]) * f[6] + (y - f[1]) * f[7] + (z - f[2]) * f[8] + b * u + c * v;
      if (element.dimension === 2) {
        u = clamp(p / a);
        continue;
      }
      u = (p * c - q * b) / (a * c - b * b);
      v = (q * a - p * b) / (a * c - b * b);
      if (u >= 0 && v >= 0 && u + v <= 1) continue;
      const onU = clamp(p / a);
      const onV = clamp(q / c);
      const t = clamp((p - q + c - b) / (a - 2 * b + c));
      const costU = onU * ((a * onU) / 2 - p);
      const costV = onV * ((c * onV) / 2 - q);
      const costT = t * ((a * t) / 2 - p) + (1 - t) * ((c * (1 - t)) / 2 - q + b * t);
      const least = Math.min(costU, costV, costT);
      u = least === costT ? t : least === costU ? onU : 0;
      v = least === costT ? 1 - t : least === costU ? 0 : onV;
    }
    const found = norm(x - f[0], y - f[1], z - f[2]);
    if (!(found < this.distance)) return;
    this.at.set(f);
    this.keep(e, u, v, found);
  }

  private tryRimEdge(x: number, y: number, z: number, edge: number): void {
    const f = this.trial;
    let t = 0.5;
    rimPoint(this.surface, edge, t, f);
    for (let i = 0; i <= REFINEMENTS; i++) {
      const along = (x - f[0]) * f[3] + (y - f[1]) * f[4] + (z - f[2]) * f[5];
      t = clamp(t + along / dot(f, 1, f, 1));
      rimPoint(this.surface, edge, t, f);
    }
    const found = norm(x - f[0], y - f[1], z - f[2]);
    if (!(found < this.distance)) return;
    for (let c = 0; c < 3; c++) this.at[c] = f[c];
    this.keep(edge, t, 0, found);
  }

  private keep(element: number, u: number, v: number, found: number): void {
    this.element = element;
    this.u = u;
    this.v = v;
    this.distance = found;
  }
}
