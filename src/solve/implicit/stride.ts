// How much of an implicit step may be taken.

import { overEdges } from '../../mesh/sizing.js';
import type { Surface } from '../../mesh/surface.js';
import { distance, norm } from '../../mesh/vector.js';
import type { SmoothedPattern } from '../../solid/pattern/smoothed.js';
import type { ImplicitStep } from './implicit.js';
import type { Wetting } from './wetting.js';

/** The most that a step may shear or stretch an edge. Within it, area and volume are close to quadratic. */
const MOST_STRAIN = 0.3;
/** A node keeps at least this part of its height. */
const LEAST_HEIGHT = 0.4;
/** The least depth of a barrier, in cos θ. */
const BARRIER = 0.05;

/** The part of the offsets that keeps the mesh in shape and above the wall, and moves it no further than allowed. */
export function safePart(surface: Surface, directions: Float64Array, offsets: Float64Array, furthest: number): number {
  const { points, mesh } = surface;
  let part = 1;
  const strain = (a: number, b: number): void => {
    const apart = norm(
      offsets[a] * directions[3 * a] - offsets[b] * directions[3 * b],
      offsets[a] * directions[3 * a + 1] - offsets[b] * directions[3 * b + 1],
      offsets[a] * directions[3 * a + 2] - offsets[b] * directions[3 * b + 2],
    );
    part = Math.min(part, (MOST_STRAIN * distance(points, a, points, b)) / apart);
  };
  overEdges(surface, (a, middle, b) => {
    strain(a, middle);
    strain(middle, b);
  });
  for (let i = 0; i < offsets.length; i++) {
    part = Math.min(part, furthest / Math.abs(offsets[i]));
    const fall = -offsets[i] * directions[3 * i + 2];
    if (fall > 0 && mesh.rim.length > 0) part = Math.min(part, ((1 - LEAST_HEIGHT) * points[3 * i + 2]) / fall);
  }
  return part;
}

/**
 * The part of the offsets, up to `most`, that takes no contact node across a barrier and out on its far side, where
 * no step would ever have felt it. A barrier is less wettable ground for an advancing node, and more for a receding one.
 */
export function partBeforeBarrier(
  { mesh, points }: Surface,
  directions: Float64Array,
  offsets: Float64Array,
  pattern: SmoothedPattern | null,
  spacing: number,
  most: number,
): number {
  let part = most;
  for (let i = 0; pattern && i < offsets.length; i++) {
    if (!mesh.onRim[i]) continue;
    const way = Math.sign(offsets[i]);
    const [dx, dy] = [offsets[i] * directions[3 * i], offsets[i] * directions[3 * i + 1]];
    const step = Math.max(pattern.cell, spacing) / Math.abs(offsets[i]);
    if (step >= part) continue;
    const start = way * pattern.at(points[3 * i], points[3 * i + 1]);
    for (let t = step, hardest = start, at = 0; t < part; t += step) {
      const ease = way * pattern.at(points[3 * i] + t * dx, points[3 * i + 1] + t * dy);
      if (ease < hardest - 1e-9) [hardest, at] = [ease, t];
      if (Math.min(start, ease) > hardest + BARRIER) part = at;
    }
  }
  return part;
}

/** The part of the step, up to `most`, at which the energy stops falling. Pattern edges are what the Hessian misses. */
export function downhillPart(wetting: Wetting, { offsets, descent, convex }: ImplicitStep, most: number): number {
  if (!(descent > 0)) return most;
  const slope = (part: number): number => part - 1 + wetting.surprise(offsets, part, convex) / descent;
  let [low, lowSlope, high, highSlope] = [0, -1, most, slope(most)];
  if (highSlope < 0.3) return most;
  for (let i = 0; i < 8; i++) {
    const secant = lowSlope / (lowSlope - highSlope);
    const part = low + (high - low) * Math.max(0.25, Math.min(0.75, secant));
    const value = slope(part);
    if (value > -0.1 && value < 0.4) return part;
    if (value < 0) [low, lowSlope] = [part, value];
    else [high, highSlope] = [part, value];
  }
  return (low + high) / 2;
}
