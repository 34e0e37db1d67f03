// A closed mesh as quadratic patches with interpolated normals.

import { BoundsTree } from '../../mesh/bounds-tree.js';
import { FRAME_LENGTH, quadrature, TRIANGLE } from '../../mesh/element.js';
import { between, cross, inner, lengthOf, minus, plus, type Triple, times, tripleAt, unit } from '../../mesh/triple.js';
import { type Bounds, boundsOf, distance, longestSide, norm } from '../../mesh/vector.js';
import { cubics } from './curves.js';
import { type Facets, nextSide } from './facets.js';
import type { Curve } from './shape.js';
import { type Smoothing, smoothingOf } from './smoothing.js';

const MOST_STEPS = 6;
const MOST_HOPS = 12;
/** Along a patch's side, for quadrature. Long facets are thin and many, so that more would add little. */
const MOST_PIECES = 6;

/** The nearest point of the patches. `side` is the one that it lies on, or −1. */
export class Foot {
  readonly frame = new Float64Array(FRAME_LENGTH);
  triangle = 0;
  u = 0;
  v = 0;
  side = -1;
  distance = Infinity;

  copy(other: Foot): void {
    for (let c = 0; c < FRAME_LENGTH; c++) this.frame[c] = other.frame[c];
    this.triangle = other.triangle;
    this.u = other.u;
    this.v = other.v;
    this.side = other.side;
    this.distance = other.distance;
  }
}

/** Moves a foot to the place in its triangle that is nearest to a point, by a step of Newton's method. */
function stepWithin(foot: Foot, m: Float64Array, x: number, y: number, z: number): number {
  const { frame: f, u: u0, v: v0 } = foot;
  const i = 18 * foot.triangle;
  const dx = f[0] - x;
  const dy = f[1] - y;
  const dz = f[2] - z;
  let uu = f[3] * f[3] + f[4] * f[4] + f[5] * f[5];
  let uv = f[3] * f[6] + f[4] * f[7] + f[5] * f[8];
  let vv = f[6] * f[6] + f[7] * f[7] + f[8] * f[8];
  const bentUu = uu + 2 * (dx * m[i + 3] + dy * m[i + 9] + dz * m[i + 15]);
  const bentVv = vv + 2 * (dx * m[i + 4] + dy * m[i + 10] + dz * m[i + 16]);
  const bentUv = uv + (dx * m[i + 5] + dy * m[i + 11] + dz * m[i + 17]);
  // Beyond a centre of curvature the patch is taken as flat.
  if (bentUu > 0 && bentUu * bentVv > bentUv * bentUv) {
    uu = bentUu;
    uv = bentUv;
    vv = bentVv;
  }
  const pu = (x - f[0]) * f[3] + (y - f[1]) * f[4] + (z - f[2]) * f[5] + uu * u0 + uv * v0;
  const pv = (x - f[0]) * f[6] + (y - f[1]) * f[7] + (z - f[2]) * f[8] + uv * u0 + vv * v0;
  foot.u = (vv * pu - uv * pv) / (uu * vv - uv * uv);
  foot.v = (uu * pv - uv * pu) / (uu * vv - uv * uv);
  foot.side = -1;
  if (!(foot.u >= 0 && foot.v >= 0 && foot.u + foot.v <= 1)) {
    for (let side = 0, least = Infinity; side < 3; side++) {
      const free = side === 0 ? pu / uu : side === 2 ? pv / vv : (pv - pu + uu - uv) / (uu - 2 * uv + vv);
      const t = Math.max(0, Math.min(1, free));
      const u = side === 0 ? t : side === 1 ? 1 - t : 0;
      const v = side === 0 ? 0 : t;
      const cost = u * (uu * u + 2 * uv * v - 2 * pu) + v * (vv * v - 2 * pv);
      if (!(cost < least)) continue;
      least = cost;
      foot.u = u;
      foot.v = v;
      foot.side = 3 * foot.triangle + side;
    }
  }
  return Math.abs(foot.u - u0) + Math.abs(foot.v - v0);
}

export class PatchMesh {
  readonly points: Float64Array;
  readonly triangles: Uint32Array;
  readonly twins: Int32Array;
  readonly areas: Float64Array;
  readonly smoothing: Smoothing;
  readonly partOf: Int32Array;
  readonly bounds: Bounds[];
  /** For each patch and coordinate: the factors of 1, u, v, u², v² and uv. */
  private readonly monomials: Float64Array;
  /** For each patch, the planes of a prism that holds it: below, above and its three sides. Each is a normal and an offset. */
  private readonly prisms: Float64Array;
  /** The sides that start at each vertex. */
  private readonly stars: number[][];
  private readonly trees = new Map<number, BoundsTree>();
  private readonly paths = new Map<string, number[]>();
  private readonly best = new Foot();
  private readonly trial = new Foot();

  constructor(facets: Facets) {
    const { points, triangles } = facets;
    const smoothing = smoothingOf(facets);
    const count = triangles.length / 3;
    this.smoothing = smoothing;
    this.points = points;
    this.triangles = triangles;
    this.twins = facets.twins;
    this.areas = smoothing.areas;
    this.partOf = new Int32Array(count);
    for (const [part, members] of smoothing.parts.entries()) for (const t of members) this.partOf[t] = part;
    this.stars = Array.from({ length: points.length / 3 }, (): number[] => []);
    for (const [side, vertex] of triangles.entries()) this.stars[vertex].push(side);
    this.monomials = new Float64Array(18 * count);
    this.prisms = new Float64Array(20 * count);
    this.bounds = Array.from({ length: count }, (_, t) => {
      const corners = [0, 1, 2].map((k) => tripleAt(points, triangles[3 * t + k]));
      const lifts = corners.map((corner, k) =>
        minus(smoothing.middles[3 * t + k], between(corner, corners[(k + 1) % 3])),
      );
      for (let c = 0; c < 3; c++) {
        const [[origin, first, second], [a, b, d]] = [corners.map((p) => p[c]), lifts.map((lift) => 4 * lift[c])];
        this.monomials.set([origin, first - origin + a, second - origin + d, -a, -d, b - a - d], 18 * t + 6 * c);
      }
      // A patch lies within the hull of its control points.
      const controls = lifts.map((lift, k) => plus(smoothing.middles[3 * t + k], lift));
      const axis = smoothing.facetNormals[t];
      const sides = corners.map((corner, k) => unit(cross(minus(corners[(k + 1) % 3], corner), axis)));
      for (const [k, normal] of [times(axis, -1), axis, ...sides].entries()) {
        const offset = Math.max(...[...corners, ...controls].map((point) => inner(point, normal)));
        this.prisms.set([...normal, offset], 20 * t + 4 * k);
      }
      return boundsOf([...corners, ...controls].flat());
    });
  }

  /** The nearest point of one smooth part, or with −1 of any. It lasts until the next search. */
  locate(x: number, y: number, z: number, part: number): Foot {
    const { best, twins, partOf } = this;
    const members = this.smoothing.parts[part];
    let tree = this.trees.get(part);
    if (!tree) {
      tree = new BoundsTree(members ? members.map((t) => this.bounds[t]) : this.bounds);
      this.trees.set(part, tree);
    }
    best.distance = Infinity;
    tree.near(x, y, z, Infinity, (i) => {
      const triangle = members ? members[i] : i;
      if (!this.isFurther(triangle, x, y, z, best.distance)) this.attempt(triangle, x, y, z, 2);
      return best.distance;
    });
    best.distance = Infinity;
    this.attempt(best.triangle, x, y, z, MOST_STEPS);
    for (let hops = 0, from = -1; hops < MOST_HOPS && best.side >= 0; hops++) {
      const next = Math.floor(twins[best.side] / 3);
      if (next === from || (members && partOf[next] !== part)) break;
      from = best.triangle;
      if (!this.attempt(next, x, y, z, MOST_STEPS)) break;
    }
    return best;
  }

  /** Whether a point is the one that the last search found, on that part. */
  hasJustFound(x: number, y: number, z: number, part: number): boolean {
    const { frame, triangle, distance } = this.best;
    return distance < Infinity && frame[0] === x && frame[1] === y && frame[2] === z && this.partOf[triangle] === part;
  }

  /** Whether a patch has a point as near as the best, which then becomes the best. */
  private attempt(triangle: number, x: number, y: number, z: number, steps: number): boolean {
    const { best, trial } = this;
    trial.triangle = triangle;
    trial.u = trial.v = 1 / 3;
    this.evaluate(trial);
    for (let step = 0, moved = 1; step < steps && moved > 1e-12; step++) {
      moved = stepWithin(trial, this.monomials, x, y, z);
      this.evaluate(trial);
    }
    trial.distance = norm(x - trial.frame[0], y - trial.frame[1], z - trial.frame[2]);
    if (!(trial.distance <= best.distance)) return false;
    best.copy(trial);
    return true;
  }

  private isFurther(triangle: number, x: number, y: number, z: number, reach: number): boolean {
    const { prisms } = this;
    let above = 0;
    let aside = 0;
    for (let k = 0, i = 20 * triangle; k < 5; k++, i += 4) {
      const beyond = x * prisms[i] + y * prisms[i + 1] + z * prisms[i + 2] - prisms[i + 3];
      if (k < 2) above = Math.max(above, beyond);
      else aside = Math.max(aside, beyond);
    }
    return aside * aside + above * above > reach * reach;
  }

  /** Writes the point, its derivatives and their cross product. */
  private evaluate({ triangle, u, v, frame: f }: Pick<Foot, 'triangle' | 'u' | 'v' | 'frame'>): void {
    const m = this.monomials;
    for (let c = 0, i = 18 * triangle; c < 3; c++, i += 6) {
      f[c] = m[i] + u * (m[i + 1] + u * m[i + 3] + v * m[i + 5]) + v * (m[i + 2] + v * m[i + 4]);
      f[3 + c] = m[i + 1] + 2 * u * m[i + 3] + v * m[i + 5];
      f[6 + c] = m[i + 2] + 2 * v * m[i + 4] + u * m[i + 5];
    }
    f[9] = f[4] * f[8] - f[5] * f[7];
    f[10] = f[5] * f[6] - f[3] * f[8];
    f[11] = f[3] * f[7] - f[4] * f[6];
  }

  /** Writes a probe's normal and its gradient. */
  shade({ triangle, u, v, frame }: Foot, probe: Float64Array): void {
    const { normals } = this.smoothing;
    const first = normals[3 * triangle];
    const byU = minus(normals[3 * triangle + 1], first);
    const byV = minus(normals[3 * triangle + 2], first);
    const mixed = plus(plus(first, byU, u), byV, v);
    const normal = unit(mixed);
    const scale = 1 / (lengthOf(mixed) * inner(tripleAt(frame, 3), normal) || Infinity);
    const gradU = cross(tripleAt(frame, 2), normal);
    const gradV = cross(normal, tripleAt(frame, 1));
    const a = times(plus(byU, normal, -inner(byU, normal)), scale / 2);
    const b = times(plus(byV, normal, -inner(byV, normal)), scale / 2);
    for (let k = 0; k < 6; k++) {
      const i = k < 3 ? k : k < 5 ? 0 : 1;
      const j = k < 3 ? k : k < 4 ? 1 : 2;
      probe[6 + k] = a[i] * gradU[j] + a[j] * gradU[i] + b[i] * gradV[j] + b[j] * gradV[i];
    }
    for (let c = 0; c < 3; c++) probe[3 + c] = normal[c];
  }

  /** Whether a foot lies on a side or a vertex that its smooth part shares with another. */
  isOnBorder(foot: Foot): boolean {
    const part = this.partOf[foot.triangle];
    return foot.side >= 0 && this.sidesAt(foot).some((side) => this.partOf[Math.floor(side / 3)] !== part);
  }

  /** One side of each triangle that meets at a foot which lies on a side. At a vertex, they start there. */
  private sidesAt({ side, triangle, u, v }: Foot): readonly number[] {
    const corner = [1 - u - v, u, v].findIndex((share) => share > 1 - 1e-9);
    return corner < 0 ? [side, this.twins[side]] : this.stars[this.triangles[3 * triangle + corner]];
  }

  contains(x: number, y: number, z: number): boolean {
    const foot = this.locate(x, y, z, -1);
    const { side, frame } = foot;
    const { facetNormals } = this.smoothing;
    const away = minus([x, y, z], frame);
    if (side < 0) return inner(away, tripleAt(frame, 3)) < 0;
    // On a side or at a vertex, the mean of the normals around it, weighed by angle, tells the two sides apart.
    const around = this.sidesAt(foot);
    const lean = around.map((own) => {
      const [out, back] = [nextSide(own), nextSide(nextSide(own))].map((to) =>
        unit(minus(this.startOf(to), this.startOf(own))),
      );
      const angle = around.length === 2 ? 1 : Math.acos(Math.max(-1, Math.min(1, inner(out, back))));
      return angle * inner(away, facetNormals[Math.floor(own / 3)]);
    });
    return lean.reduce((sum, value) => sum + value) < 0;
  }

  pointAt(triangle: number, u: number, v: number): Triple {
    const { frame } = this.trial;
    this.evaluate({ triangle, u, v, frame });
    return tripleAt(frame);
  }

  startOf(side: number): Triple {
    return tripleAt(this.points, this.triangles[side]);
  }

  /** Along sides that follow one another. */
  curveAlong(sides: readonly number[], closed: boolean): Curve {
    const pieces = sides.map((side) => {
      const [start, end] = [this.startOf(side), this.startOf(nextSide(side))];
      const lift = minus(this.smoothing.middles[side], between(start, end));
      return [start, plus(minus(end, start), lift, 4), end, plus(minus(end, start), lift, -4)];
    });
    return cubics(pieces, closed);
  }

  vertexNear(point: Triple, part: number): number {
    const { triangle } = this.locate(...point, part);
    const corners = Array.from(this.triangles.subarray(3 * triangle, 3 * triangle + 3));
    return corners.reduce((a, b) => (distance(this.points, b, point, 0) < distance(this.points, a, point, 0) ? b : a));
  }

  /** Sides of a part, or of its border, that lead from one vertex to another by a near way. */
  pathBetween(from: number, to: number, part: number): number[] {
    if (from === to) return [];
    const key = `${from} ${to} ${part}`;
    const known = this.paths.get(key);
    if (known) return known;
    const { points, triangles, twins, partOf } = this;
    const arrivals = new Map([[from, -1]]);
    const frontier = [from];
    while (!arrivals.has(to) && frontier.length > 0) {
      frontier.sort((a, b) => distance(points, b, points, to) - distance(points, a, points, to));
      for (const side of this.stars[frontier.pop() ?? from]) {
        const next = triangles[nextSide(side)];
        if (arrivals.has(next) || [side, twins[side]].every((own) => partOf[Math.floor(own / 3)] !== part)) continue;
        arrivals.set(next, side);
        frontier.push(next);
      }
    }
    const path: number[] = [];
    for (let side = arrivals.get(to) ?? -1; side >= 0; side = arrivals.get(triangles[side]) ?? -1) path.push(side);
    this.paths.set(key, path);
    return path;
  }

  /** How often closed paths go round each triangle of a part, given how often they pass along each side. */
  timesEnclosed(part: number, passes: ReadonlyMap<number, number>): Map<number, number> {
    const { twins, partOf } = this;
    const counts = new Map([[this.smoothing.parts[part][0], 0]]);
    let outside = 0;
    for (const [triangle, count] of counts) {
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const [next, beyond] = [Math.floor(twins[side] / 3), count - (passes.get(side) ?? 0)];
        if (partOf[next] !== part) outside = beyond;
        else if (!counts.has(next)) counts.set(next, beyond);
      }
    }
    if (outside !== 0) for (const [triangle, count] of counts) counts.set(triangle, count - outside);
    return counts;
  }

  /** Visits the frames at a patch's quadrature points. */
  overPatch(triangle: number, spacing: number, visit: (frame: Float64Array, weight: number) => void): void {
    const pieces = Math.ceil(longestSide(this.bounds[triangle]) / (3 * spacing)) || 1;
    const { count, places, weights } = quadrature(TRIANGLE, Math.min(pieces, MOST_PIECES));
    const { frame } = this.trial;
    for (let q = 0; q < count; q++) {
      this.evaluate({ triangle, u: places[2 * q], v: places[2 * q + 1], frame });
      visit(frame, weights[q]);
    }
  }
}
