// DXF's splines: by control points and knots, or by the points that they pass through.

import type { Point } from '../../../solid/pattern/outline/affine.js';
import { Path } from '../../../solid/pattern/outline/path.js';

/** AutoCAD's own limit. */
const MOST_DEGREE = 25;
/** Each sweep at least halves the error of the tangents. */
const SWEEPS = 50;

/** Undefined where the counts do not fit each other. Coordinates are (x, y) pairs, and `weights` may be empty. */
export function nurbs(degree: number, knots: number[], controls: number[], weights: number[]): Path | undefined {
  const count = controls.length / 2;
  if (!(Number.isInteger(degree) && degree >= 1 && degree <= MOST_DEGREE) || knots.length !== count + degree + 1)
    return;
  if (knots.some((knot, k) => knot < knots[k - 1]) || weights.some((weight) => weight <= 0)) return;
  if (weights.length !== 0 && weights.length !== count) return;
  const path = new Path();
  for (let span = degree; span < count; span++) {
    if (knots[span] === knots[span + 1]) continue;
    // De Boor's algorithm, in homogeneous coordinates.
    const curve = (t: number): Point => {
      const u = knots[span] + t * (knots[span + 1] - knots[span]);
      const p: number[] = [];
      for (let k = span - degree; k <= span; k++) {
        const w = weights[k] ?? 1;
        p.push(w * controls[2 * k], w * controls[2 * k + 1], w);
      }
      for (let level = 1; level <= degree; level++) {
        for (let j = degree; j >= level; j--) {
          const low = knots[span - degree + j];
          const share = (u - low) / (knots[span + 1 + j - level] - low);
          for (let at = 3 * j; at < 3 * j + 3; at++) p[at] = p[at - 3] + share * (p[at] - p[at - 3]);
        }
      }
      return [p[3 * degree] / p[3 * degree + 2], p[3 * degree + 1] / p[3 * degree + 2]];
    };
    if (path.contours.length === 0) path.moveTo(...curve(0));
    path.curveTo(curve);
  }
  return path.contours.length > 0 ? path : undefined;
}

/** The cubic spline in chord length, as CAD programs fit it. An end without a direction has no curvature. */
export function splineThrough(given: Point[], closed: boolean, ends: (Point | undefined)[]): Path | undefined {
  const gap = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);
  const points = [...given, ...(closed ? [given[0]] : [])].filter((p, k, all) => k === 0 || gap(all[k - 1], p) > 0);
  const spans = points.length - 1;
  if (spans < 1) return undefined;
  const lengths = points.slice(1).map((point, k) => gap(points[k], point));
  const tangents = [0, 1].map((axis) => {
    const slopes = new Float64Array(spans + 1);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let k = 0; k <= spans; k++) {
        const end = closed ? undefined : k === 0 ? ends[0] : k === spans ? ends[1] : undefined;
        let [sum, weight] = [0, 0];
        for (const side of [-1, 0]) {
          const span = closed ? (k + side + spans) % spans : k + side;
          if (span < 0 || span >= spans) continue;
          const chord = (points[span + 1][axis] - points[span][axis]) / lengths[span];
          sum += (3 * chord - slopes[span + 1 + side]) / lengths[span];
          weight += 2 / lengths[span];
        }
        slopes[k] = end && Math.hypot(...end) > 0 ? end[axis] / Math.hypot(...end) : sum / weight;
      }
    }
    return slopes;
  });
  const handle = (k: number, reach: number): Point => [
    points[k][0] + reach * tangents[0][k],
    points[k][1] + reach * tangents[1][k],
  ];
  const path = new Path().moveTo(...points[0]);
  for (const [k, length] of lengths.entries())
    path.bezierTo(handle(k, length / 3), handle(k + 1, -length / 3), points[k + 1]);
  return path;
}
