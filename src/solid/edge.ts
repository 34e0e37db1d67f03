// A stretch of curve along which two bare faces meet.

import { grown } from '../mesh/bounds-tree.js';
import { type Triple, tripleAt } from '../mesh/triple.js';
import { type Bounds, boundsOf, distance, dot, norm } from '../mesh/vector.js';
import { rootBetween } from '../numerics/root.js';
import type { BlockFace } from './block.js';
import type { Curve } from './shapes/shape.js';

/** No segment of a curve strays further from its chord than this share of it. */
const BULGE = 0.07;
/** Where a piece of curve is examined. Its middle is often a point of symmetry, where other things touch. */
export const OFF_MIDDLE = 0.4729;

/** The parameters at which a range crosses from one segment of its curve to the next, with its ends. */
export function knotsBetween(from: number, to: number): number[] {
  const knots = [from];
  for (let t = Math.floor(from + 1e-9) + 1; t < to - 1e-9; t++) knots.push(t);
  return [...knots, to];
}

export class Edge {
  readonly knots: readonly number[];
  readonly bounds: Bounds;
  /** Point and derivative at each knot. */
  private readonly stations: Float64Array;
  /** The point and the derivative that the last search found. */
  readonly found = new Float64Array(6);
  foundAt = 0;

  /** `left` and `right` are as seen from outside the solid. */
  constructor(
    readonly curve: Curve,
    readonly from: number,
    readonly to: number,
    readonly left: BlockFace,
    readonly right: BlockFace,
  ) {
    this.knots = knotsBetween(from, to);
    this.stations = new Float64Array(6 * this.knots.length);
    for (const [k, t] of this.knots.entries()) curve.at(t, this.stations.subarray(6 * k));
    const points = this.knots.flatMap((_, k) => tripleAt(this.stations, 2 * k));
    const chord = this.knots.reduce((most, _, k) => Math.max(most, distance(points, k, points, Math.max(0, k - 1))), 0);
    this.bounds = grown(boundsOf(points), curve.straight ? 0 : BULGE * chord);
  }

  /** Whether it is a whole loop, with no corner. */
  get closed(): boolean {
    return this.curve.closed && this.to - this.from > this.curve.segments - 1e-9;
  }

  pointAt(t: number): Triple {
    this.curve.at(t, this.found);
    return tripleAt(this.found);
  }

  /** Finds the nearest point, and returns the distance. */
  nearest(x: number, y: number, z: number): number {
    return this.curve.straight ? this.nearestOnLine(x, y, z) : this.nearestOnCurve(x, y, z);
  }

  private nearestOnLine(x: number, y: number, z: number): number {
    const { stations: s, found, from, to } = this;
    const along = ((x - s[0]) * s[3] + (y - s[1]) * s[4] + (z - s[2]) * s[5]) / dot(s, 1, s, 1);
    this.foundAt = Math.max(from, Math.min(to, from + along));
    this.curve.at(this.foundAt, found);
    return norm(found[0] - x, found[1] - y, found[2] - z);
  }

  private nearestOnCurve(x: number, y: number, z: number): number {
    const { stations: s, knots, found, curve } = this;
    const slopeOf = (p: Float64Array, i: number): number =>
      (p[i] - x) * p[i + 3] + (p[i + 1] - y) * p[i + 4] + (p[i + 2] - z) * p[i + 5];
    let best = 0;
    let least = Infinity;
    // By chords, since a long segment may pass nearer than any knot.
    for (let k = 0, i = 0; k + 1 < knots.length; k++, i += 6) {
      const ux = s[i + 6] - s[i];
      const uy = s[i + 7] - s[i + 1];
      const uz = s[i + 8] - s[i + 2];
      const along = ((x - s[i]) * ux + (y - s[i + 1]) * uy + (z - s[i + 2]) * uz) / (ux * ux + uy * uy + uz * uz);
      const t = Math.max(0, Math.min(1, along));
      const square = (s[i] + t * ux - x) ** 2 + (s[i + 1] + t * uy - y) ** 2 + (s[i + 2] + t * uz - z) ** 2;
      if (square >= least) continue;
      least = square;
      best = t < 0.5 ? k : k + 1;
    }
    const last = knots.length - 1;
    const forward = slopeOf(s, 6 * best) < 0;
    if (this.closed && best === (forward ? last : 0)) best = last - best;
    const k = forward ? best : best - 1;
    this.foundAt = knots[best];
    if (k >= 0 && k < last && slopeOf(s, 6 * k) * slopeOf(s, 6 * k + 6) < 0) {
      const slope = (t: number): number => {
        (curve.rough ?? curve).at(t, found);
        return slopeOf(found, 0);
      };
      this.foundAt = rootBetween(slope, knots[k], knots[k + 1], slopeOf(s, 6 * k), slopeOf(s, 6 * k + 6));
      if (curve.rough) {
        curve.at(this.foundAt, found);
        this.foundAt = Math.max(
          knots[k],
          Math.min(knots[k + 1], this.foundAt - slopeOf(found, 0) / dot(found, 1, found, 1)),
        );
      }
    }
    curve.at(this.foundAt, found);
    return norm(found[0] - x, found[1] - y, found[2] - z);
  }

  /** The parameters at which it passes through a plane, or ends within `slack` of it, near a point of that plane. */
  crossings(point: Triple, normal: Triple, reach: number, slack: number): number[] {
    const { stations: s, knots, found, curve } = this;
    const heightOf = (p: Float64Array, i: number): number =>
      (p[i] - point[0]) * normal[0] + (p[i + 1] - point[1]) * normal[1] + (p[i + 2] - point[2]) * normal[2];
    const slopeOf = (p: Float64Array, i: number): number =>
      p[i + 3] * normal[0] + p[i + 4] * normal[1] + p[i + 5] * normal[2];
    const along = (measure: typeof heightOf) => (t: number) => {
      curve.at(t, found);
      return measure(found, 0);
    };
    const roots: number[] = [];
    const bracket = (a: number, b: number, atA: number, atB: number): void => {
      if (atA * atB <= 0 && atA !== atB) roots.push(rootBetween(along(heightOf), a, b, atA, atB));
    };
    for (let k = 0, i = 0; k + 1 < knots.length; k++, i += 6) {
      if (distance(s, 2 * k, point, 0) > reach + 1.1 * distance(s, 2 * k, s, 2 * k + 2)) continue;
      const [a, b, atA, atB] = [knots[k], knots[k + 1], heightOf(s, i), heightOf(s, i + 6)];
      if (slopeOf(s, i) * slopeOf(s, i + 6) < 0) {
        const turn = rootBetween(along(slopeOf), a, b, slopeOf(s, i), slopeOf(s, i + 6));
        const atTurn = along(heightOf)(turn);
        bracket(a, turn, atA, atTurn);
        bracket(turn, b, atTurn, atB);
      } else bracket(a, b, atA, atB);
    }
    if (Math.abs(heightOf(s, 0)) <= slack) roots.push(this.from);
    if (Math.abs(heightOf(s, s.length - 6)) <= slack) roots.push(this.to);
    return roots;
  }
}
