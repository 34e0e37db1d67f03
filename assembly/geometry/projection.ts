// The closest point of the patches in hand, found by walking downhill from a nearby one.

import { take, unset, zeros } from './memory';
import { dot, Point, pointAt, squaredDistance } from './points';
import { linkSides, turnOf } from './sides';
import { elementCount, elements, nodeCount, onRim, points } from './surface';

/** Gauss–Newton steps on a patch, after one on its flat triangle. Each gains a factor of distance × curvature. */
const REFINEMENTS = 2;
const INSIDE = 1e-9;

export let twins = unset<i32>();
export let sideOf = unset<i32>();
let visited = unset<i32>();
let search = 0;

/** What the last search found. */
export const closest = changetype<Point>(memory.data(24, 8));
export const closestNormal = changetype<Point>(memory.data(24, 8));
export let closestElement = 0;
export let closestU: f64 = 0;
export let closestV: f64 = 0;
export let closestSquared: f64 = 0;

const byU = changetype<Point>(memory.data(24, 8));
const byV = changetype<Point>(memory.data(24, 8));
const here = changetype<Point>(memory.data(24, 8));
const zero = changetype<Point>(memory.data(24, 8));

export function prepareProjection(): void {
  twins = take<i32>(4 * elementCount);
  sideOf = take<i32>(nodeCount);
  visited = zeros<i32>(elementCount);
  search = 0;
  linkSides(elements, elementCount, nodeCount, twins, sideOf);
}

@inline
function clamp(t: f64): f64 {
  return t > 0 ? (t < 1 ? t : 1) : 0;
}

/** Sets `here`, `byU` and `byV`. */
function findFrame(e: i32, u: f64, v: f64): void {
  const nodes = elements.from(6 * e);
  for (let c = 0; c < 3; c++) {
    const xyz = points.from(c), origin = xyz[3 * nodes[0]];
    const p1 = xyz[3 * nodes[1]] - origin, p2 = xyz[3 * nodes[2]] - origin;
    const p3 = xyz[3 * nodes[3]] - origin, p4 = xyz[3 * nodes[4]] - origin, p5 = xyz[3 * nodes[5]] - origin;
    const slopeU = 4 * p3 - p1, slopeV = 4 * p5 - p2, uu = p1 - slopeU, vv = p2 - slopeV, uv = 4 * (p4 - p3 - p5);
    const alongU = slopeU + uu * u + uv * v, alongV = slopeV + vv * v;
    store<f64>(changetype<usize>(here) + 8 * c, origin + alongU * u + alongV * v);
    store<f64>(changetype<usize>(byU) + 8 * c, alongU + uu * u);
    store<f64>(changetype<usize>(byV) + 8 * c, alongV + vv * v + uv * u);
  }
}

function tryElement(target: Point, e: i32): void {
  if (visited[e] == search) return;
  visited[e] = search;
  let u: f64 = 0, v: f64 = 0;
  here.copy(pointAt(points, elements[6 * e]));
  byU.copy(pointAt(points, elements[6 * e + 1]));
  byV.copy(pointAt(points, elements[6 * e + 2]));
  byU.addScaled(-1, here);
  byV.addScaled(-1, here);
  for (let i = 0; i <= REFINEMENTS; i++) {
    // Minimise ½(a·u² + 2b·uv + c·v²) − p·u − q·v over the reference element.
    const a = dot(byU, byU), b = dot(byU, byV), c = dot(byV, byV);
    here.addScaled(-1, target);
    const p = a * u + b * v - dot(here, byU), q = b * u + c * v - dot(here, byV), scale = 1 / (a * c - b * b);
    u = (p * c - q * b) * scale;
    v = (q * a - p * b) * scale;
    if (!(u >= 0 && v >= 0 && u + v <= 1)) {
      const onU = clamp(p / a), onV = clamp(q / c), t = clamp((p - q + c - b) / (a - 2 * b + c));
      const costU = onU * ((a * onU) / 2 - p), costV = onV * ((c * onV) / 2 - q);
      const costT = t * ((a * t) / 2 - p) + (1 - t) * ((c * (1 - t)) / 2 - q + b * t);
      const across = costT <= costU && costT <= costV;
      u = across ? t : costU <= costV ? onU : 0;
      v = across ? 1 - t : costU <= costV ? 0 : onV;
    }
    findFrame(e, u, v);
  }
  const squared = squaredDistance(here, target);
  if (!(squared < closestSquared)) return;
  closest.copy(here);
  closestNormal.normalOf(zero, byU, byV);
  closestElement = e;
  closestU = u;
  closestV = v;
  closestSquared = squared;
}

/** Returns whether the closest point is on the rim. */
export function project(target: Point, start: i32): bool {
  search++;
  closest.copy(target);
  closestSquared = Infinity;
  closestElement = start;
  closestU = closestV = 0;
  tryElement(target, start);
  while (true) {
    const e = closestElement, onU = closestV < INSIDE, onV = closestU < INSIDE, onW = 1 - closestU - closestV < INSIDE;
    if (!onU && !onV && !onW) return false;
    const side = 4 * e + (onU && !(onW && !onV) ? 0 : onW && !onV ? 1 : 2);
    const atCorner = <i32>onU + <i32>onV + <i32>onW > 1, corner = elements[6 * e + (side & 3)];
    if (atCorner) {
      for (let from = sideOf[corner], s = from; s >= 0; s = turnOf(twins, s, from)) tryElement(target, s >> 2);
    } else if (twins[side] >= 0) tryElement(target, twins[side] >> 2);
    if (closestElement == e) return atCorner ? onRim[corner] != 0 : twins[side] < 0;
  }
}
