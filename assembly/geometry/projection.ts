// The closest point of a surface, found by walking downhill from a nearby element.

import { local, Reals, Span } from './memory';
import { Patches } from './patches';
import { dot, Point, pointAt, squaredDistance } from './points';

/** Gauss–Newton steps on an element, after one on its flat form. Each gains a factor of distance × curvature. */
const MOST_REFINEMENTS = 3;
/** A step this short in (u, v) leaves an error of less than its square in the distance. */
const CONVERGED = 1e-5;
const INSIDE = 1e-9;

/** What the last search found: a frame, as in src/mesh/element.ts, and where it is. */
@unmanaged
export class Closest extends Point {
  ux: f64; uy: f64; uz: f64;
  vx: f64; vy: f64; vz: f64;
  nx: f64; ny: f64; nz: f64;
  u: f64;
  v: f64;
  squared: f64;
  element: i32;

  @inline
  get normal(): Point {
    return changetype<Point>(changetype<usize>(this) + offsetof<Closest>('nx'));
  }
}

export const closest = local<Closest>();

const FRAME = local<usize>(72);
const here = changetype<Point>(FRAME);
const byU = changetype<Point>(FRAME + 24);
const byV = changetype<Point>(FRAME + 48);
const zero = local<Point>();
/** Of the patch in hand: the coefficients of u, v, u², v² and uv. */
const terms = local<Reals>(120);
/** Elements that were tried, with the search that did, by their low bits. One that is forgotten is only tried again. */
const TRIED = 64;
const tried = local<Span<u64>>(8 * TRIED);
let search: u64 = 0;

@inline
function clamp(t: f64): f64 {
  return t > 0 ? (t < 1 ? t : 1) : 0;
}

@inline
function keepIfCloser(target: Point, e: i32, u: f64, v: f64): void {
  const squared = squaredDistance(here, target);
  if (!(squared < closest.squared)) return;
  memory.copy(changetype<usize>(closest), FRAME, 72);
  closest.normal.normalOf(zero, byU, byV);
  closest.element = e;
  closest.u = u;
  closest.v = v;
  closest.squared = squared;
}

function tryPanel(patches: Patches, target: Point, e: i32): void {
  const count = patches.order, nodes = patches.elements.from(count * e), at = patches.abscissae;
  const origin = pointAt(patches.points, nodes[0]);
  byV.set(0, 1, 0);
  for (let i = 0, u: f64 = 0.5; ; i++) {
    here.copy(origin);
    byU.copy(zero);
    for (let a = 1; a < count; a++) {
      let value: f64 = 1, slope: f64 = 0;
      for (let b = 0; b < count; b++) {
        if (b == a) continue;
        const scale = 1 / (at[a] - at[b]);
        slope = (slope * (u - at[b]) + value) * scale;
        value *= (u - at[b]) * scale;
      }
      const p = pointAt(patches.points, nodes[a]), x = p.x - origin.x, z = p.z - origin.z;
      here.set(here.x + value * x, here.y, here.z + value * z);
      byU.set(byU.x + slope * x, 0, byU.z + slope * z);
    }
    const next = clamp(u + ((target.x - here.x) * byU.x + (target.z - here.z) * byU.z) / dot(byU, byU));
    if (i > MOST_REFINEMENTS || next == u) return keepIfCloser(target, e, u, 0);
    u = next;
  }
}

@inline
function findFrame(origin: Point, u: f64, v: f64): void {
  for (let c = 0; c < 3; c++) {
    const t = terms.from(5 * c), alongU = t[0] + t[2] * u + t[4] * v, alongV = t[1] + t[3] * v;
    store<f64>(FRAME + 8 * c, load<f64>(changetype<usize>(origin) + 8 * c) + alongU * u + alongV * v);
    store<f64>(FRAME + 8 * c, alongU + t[2] * u, 24);
    store<f64>(FRAME + 8 * c, alongV + t[3] * v + t[4] * u, 48);
  }
}

function tryTriangle(patches: Patches, target: Point, e: i32, enough: f64): void {
  const nodes = patches.elements.from(6 * e), origin = pointAt(patches.points, nodes[0]);
  for (let c = 0; c < 3; c++) {
    const xyz = patches.points.from(c), p0 = xyz[3 * nodes[0]], t = terms.from(5 * c);
    const p1 = xyz[3 * nodes[1]] - p0, p2 = xyz[3 * nodes[2]] - p0;
    const p3 = xyz[3 * nodes[3]] - p0, p4 = xyz[3 * nodes[4]] - p0, p5 = xyz[3 * nodes[5]] - p0;
    t[0] = 4 * p3 - p1;
    t[1] = 4 * p5 - p2;
    t[2] = 2 * p1 - 4 * p3;
    t[3] = 2 * p2 - 4 * p5;
    t[4] = 4 * (p4 - p3 - p5);
    store<f64>(FRAME + 8 * c, p0);
    store<f64>(FRAME + 8 * c, p1, 24);
    store<f64>(FRAME + 8 * c, p2, 48);
  }
  let u: f64 = 0, v: f64 = 0;
  for (let i = 0; i <= MOST_REFINEMENTS; i++) {
    // Minimise ½(a·u² + 2b·uv + c·v²) − p·u − q·v over the reference element.
    const a = dot(byU, byU), b = dot(byU, byV), c = dot(byV, byV), scale = 1 / (a * c - b * b);
    const x = target.x - here.x, y = target.y - here.y, z = target.z - here.z, lastU = u, lastV = v;
    const p = a * u + b * v + x * byU.x + y * byU.y + z * byU.z, q = b * u + c * v + x * byV.x + y * byV.y + z * byV.z;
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
    findFrame(origin, u, v);
    if ((i > 0 && abs(u - lastU) + abs(v - lastV) < CONVERGED) || squaredDistance(here, target) < enough) break;
  }
  keepIfCloser(target, e, u, v);
}

function tryElement(patches: Patches, target: Point, e: i32, enough: f64): void {
  const stamp = (search << 32) | <u64>e;
  if (tried[e & (TRIED - 1)] == stamp) return;
  tried[e & (TRIED - 1)] = stamp;
  if (patches.isCurve) tryPanel(patches, target, e);
  else tryTriangle(patches, target, e, enough);
}

/** The place among its element's nodes of the corner that the closest point is at, or of its edge's middle; or −1. */
@inline
function boundaryPlace(patches: Patches): i32 {
  const noU = closest.u < INSIDE, noV = closest.v < INSIDE, noW = 1 - closest.u - closest.v < INSIDE;
  if (patches.isCurve) return noU ? 0 : noW ? patches.order - 1 : -1;
  if (noV) return noU ? 0 : noW ? 1 : 3;
  if (noW) return noU ? 2 : 4;
  return noU ? 5 : -1;
}

/** Stops at any point whose squared distance is below `enough`. Returns whether the walk has ended on the rim. */
export function project(patches: Patches, target: Point, start: i32, enough: f64 = 0): bool {
  search++;
  closest.copy(target);
  closest.squared = Infinity;
  closest.element = start;
  closest.u = closest.v = 0;
  tryElement(patches, target, start, enough);
  while (true) {
    const e = closest.element, place = boundaryPlace(patches);
    if (place < 0 || closest.squared < enough) return false;
    const node = patches.elements[patches.order * e + place];
    for (let slot = patches.firstSlot[node]; slot >= 0; slot = patches.nextSlot[slot]) {
      tryElement(patches, target, patches.elementOf(slot), enough);
    }
    if (closest.element == e) return patches.onRim[node] != 0;
  }
}
