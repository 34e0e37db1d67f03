// Discs, ellipses, balls and ellipsoids with axes along the coordinates.

import { InputError } from '../../errors.js';
import type { Foot, Vector } from '../extension/extend.js';
import type { Domain } from './domain.js';
import { type Chart, curveNodes, surfaceNodes } from './nodes.js';

/** A point on the plane across the shortest axis may have two feet. Lifting it by this share of the axis picks one. */
const LIFT = 1e-30;
/** Newton's steps end here. Above it each moves u by several roundings, and below it they could crawl for ever. */
const LEVEL_ROUNDING = 8 * Number.EPSILON;

function vector(values: readonly number[]): Vector {
  return [values[0], values[1], values[2] ?? 0];
}

/** Length of the shortest normal chord of an ellipse. In a flat one it lies near a tip, not on the minor axis. */
function shortestChord(long: number, short: number): number {
  if (long <= Math.SQRT2 * short) return 2 * short;
  return (3 * Math.sqrt(3) * (long * short) ** 2) / Math.hypot(long, short) ** 3;
}

/**
 * The foot of p is aₖ²pₖ/(u + aₖ² − c²), with c the shortest semi-axis and u > 0 such that it lies on the boundary.
 * The equation for u is convex and falling, so Newton's steps from below rise to the root.
 */
function project(center: readonly number[], axes: readonly number[], short: number, at: Vector): Foot {
  const p = axes.map((a, k) => (Math.abs(at[k] - center[k]) > LIFT * a ? at[k] - center[k] : LIFT * a));
  const shifts = axes.map((a) => (a - short) * (a + short));
  let u = 0;
  for (let k = 0; k < axes.length; k++) u = Math.max(u, axes[k] * Math.abs(p[k]) - shifts[k]);
  for (;;) {
    let level = -1;
    let slope = 0;
    for (let k = 0; k < axes.length; k++) {
      const term = ((axes[k] * p[k]) / (u + shifts[k])) ** 2;
      level += term;
      slope += (2 * term) / (u + shifts[k]);
    }
    if (!(level > LEVEL_ROUNDING)) break;
    u += level / slope;
  }
  const gradient = vector(p.map((value, k) => value / (u + shifts[k])));
  const length = Math.hypot(...gradient);
  return {
    point: vector(axes.map((a, k) => center[k] + a * a * gradient[k])),
    normal: [gradient[0] / length, gradient[1] / length, gradient[2] / length],
    distance: (u - short * short) * length,
  };
}

/** An ellipse, given two semi-axes, or an ellipsoid, given three. */
export function ellipsoid(center: readonly number[], semiAxes: readonly number[]): Domain {
  const dimension = semiAxes.length;
  if ((dimension !== 2 && dimension !== 3) || !semiAxes.every((a) => a > 0 && Number.isFinite(a))) {
    throw new InputError(`domain: expected two or three positive semi-axes, got [${semiAxes.join(', ')}]`);
  }
  if (center.length !== dimension || !center.every(Number.isFinite)) {
    throw new InputError(`domain.center: expected ${dimension} numbers, got [${center.join(', ')}]`);
  }
  // The poles lie on the longest axis, which keeps the rings short.
  const [shortest, second, pole] = semiAxes.map((_, k) => k).sort((i, j) => semiAxes[i] - semiAxes[j]);
  const [short, long] = [semiAxes[shortest], Math.max(...semiAxes)];
  const product = semiAxes.reduce((a, b) => a * b);
  const chart: Chart = (polar, azimuth) => {
    const unit = [0, 0, 0];
    unit[second] = Math.sin(polar) * Math.cos(azimuth);
    unit[shortest] = Math.sin(polar) * Math.sin(azimuth);
    if (dimension === 3) unit[pole] = Math.cos(polar);
    const [x, y, z] = vector(semiAxes.map((a, k) => unit[k] / a));
    const length = Math.sqrt(x * x + y * y + z * z);
    return {
      point: vector(semiAxes.map((a, k) => center[k] + a * unit[k])),
      normal: [x / length, y / length, z / length],
      stretch: product * length,
    };
  };
  return {
    dimension,
    lower: vector(semiAxes.map((a, k) => center[k] - a)),
    upper: vector(semiAxes.map((a, k) => center[k] + a)),
    reach: (short * short) / long,
    depth: shortestChord(long, short),
    clearance: Number.POSITIVE_INFINITY,
    project: (x, y, z) => project(center, semiAxes, short, [x, y, z]),
    nodes: (spacing) =>
      dimension === 2
        ? curveNodes(chart, spacing / long)
        : surfaceNodes(chart, spacing / long, spacing / semiAxes[second]),
  };
}

/** A disc or a ball, by the length of `center`. */
export function ball(center: readonly number[], radius: number): Domain {
  return ellipsoid(
    center,
    center.map(() => radius),
  );
}
