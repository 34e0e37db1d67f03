// ∫ cos θ over a drop's base on outlines, as a fan of rays from one point to the contact line. Each ray is exact, and
// their sum varies continuously along the line, also where that lies on an edge.

import { rimPoint } from '../mesh/rim.js';
import type { Surface } from '../mesh/surface.js';
import { transect, type View } from '../solid/pattern/transect.js';

const MOST_HALVINGS = 7;
const UNSAMPLED = { spacing: Infinity, precision: Infinity };

/** The view's paints must be uniform. `origin` should lie off its edges. `error` is wanted of the whole. */
export function fanIntegral(surface: Surface, view: View, [x0, y0]: readonly number[], error: number): number {
  const { rim, element } = surface.mesh;
  const power = element.dimension - 1;
  const point = new Float64Array(6);
  const along = (edge: number, t: number): number => {
    rimPoint(surface, edge, t, point);
    const dx = (point[0] - x0) / 2;
    const dy = (point[1] - y0) / 2;
    const { first, changes } = transect(view, { x: x0 + dx, y: y0 + dy, dx, dy }, 1, UNSAMPLED);
    let sum = first;
    for (let i = 0; i < changes.length; i += 3) sum += changes[i + 2] * (1 - ((changes[i] + 1) / 2) ** power);
    return (2 * (dx * point[4] - dy * point[3]) * sum) / power;
  };
  const allowed = (3 * error) / rim.length;
  /** Simpson's rule, halved until it no longer changes. */
  const over = (edge: number, from: number, to: number, a: number, m: number, b: number, depth: number): number => {
    const middle = (from + to) / 2;
    const left = along(edge, (from + middle) / 2);
    const right = along(edge, (middle + to) / 2);
    const fine = ((to - from) * (a + 4 * left + 2 * m + 4 * right + b)) / 12;
    if (depth === MOST_HALVINGS || Math.abs(fine - ((to - from) * (a + 4 * m + b)) / 6) < allowed) return fine;
    return over(edge, from, middle, a, left, m, depth + 1) + over(edge, middle, to, m, right, b, depth + 1);
  };
  let total = 0;
  for (let edge = 0; 3 * edge < rim.length; edge++) {
    total += power === 1 ? along(edge, 0) : over(edge, 0, 1, along(edge, 0), along(edge, 0.5), along(edge, 1), 0);
  }
  return total;
}
