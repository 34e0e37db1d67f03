// ∫ cos θ over the base of the surface in hand, as a fan of rays from one point to the contact line. Each ray is exact,
// and their sum varies continuously along the line, also where that lies on an edge.

import { Reals } from '../memory';
import { onLine, rimPoint, tangent } from '../rim';
import { dimension, inHand, points } from '../surface';
import { Painting } from './painting';
import { startRays, startTransects, transect } from './transect';
import { narrow, narrowestIn, View } from './views';

const MOST_HALVINGS = 7;

let view = changetype<View>(0);
let originX: f64 = 0;
let originY: f64 = 0;
/** The error that an edge may have. */
let allowed: f64 = 0;

function along(edge: i32, t: f64): f64 {
  rimPoint(points, edge, t);
  const dx = (onLine.x - originX) / 2, dy = (onLine.y - originY) / 2;
  startRays(Infinity, Infinity);
  const ray = transect(view, originX + dx, originY + dy, dx, dy, 1);
  let sum = ray.first;
  for (let i = 0; i < ray.count; i += 3) {
    const out = (ray.changes[i] + 1) / 2;
    sum += ray.changes[i + 2] * (1 - (dimension == 3 ? out * out : out));
  }
  return (2 * (dx * tangent.y - dy * tangent.x) * sum) / <f64>(dimension - 1);
}

/** Simpson's rule, halved until it no longer changes. */
function over(edge: i32, from: f64, to: f64, a: f64, m: f64, b: f64, depth: i32): f64 {
  const middle = (from + to) / 2, left = along(edge, (from + middle) / 2), right = along(edge, (middle + to) / 2);
  const fine = ((to - from) * (a + 4 * left + 2 * m + 4 * right + b)) / 12;
  if (depth == MOST_HALVINGS || abs(fine - ((to - from) * (a + 4 * m + b)) / 6) < allowed) return fine;
  return over(edge, from, middle, a, left, m, depth + 1) + over(edge, middle, to, m, right, b, depth + 1);
}

/**
 * `box` holds the base, and (x, y) should lie off the pattern's edges. `error` is wanted of the whole. NaN unless all
 * paint in the box is uniform, and all outlines are wider than `narrowest`.
 */
export function fanIntegral(painting: Painting, box: Reals, narrowest: f64, x: f64, y: f64, error: f64): f64 {
  view = painting.probed;
  view.x0 = box[0]; view.y0 = box[1]; view.x1 = box[2]; view.y1 = box[3];
  narrow(view, painting.whole, false);
  if (view.sampled || !(narrowestIn(view) > narrowest)) return NaN;
  startTransects();
  originX = x;
  originY = y;
  allowed = error / <f64>inHand.rimEdges;
  let total: f64 = 0;
  for (let edge = 0; edge < inHand.rimEdges; edge++) {
    total += dimension == 2 ? along(edge, 0) : over(edge, 0, 1, along(edge, 0), along(edge, 0.5), along(edge, 1), 0);
  }
  return total;
}
