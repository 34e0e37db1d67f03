// The closest point of a surface, found by walking downhill from a nearby element.

import { Ints, local, Reals, Span } from './memory';
import { add, both, dot3, first, mul, second, sub, total } from './pairs';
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

const here = local<Point>();
const byU = local<Point>();
const byV = local<Point>();
const zero = local<Point>();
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
  closest.copy(here);
  closest.ux = byU.x; closest.uy = byU.y; closest.uz = byU.z;
  closest.vx = byV.x; closest.vy = byV.y; closest.vz = byV.z;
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

/** One coordinate of two nodes of a triangle, less that of its first corner. */
@inline
function pairOf(xyz: Reals, nodes: Ints, i: i32, j: i32): v128 {
  return sub(f64x2(xyz[3 * nodes[i]], xyz[3 * nodes[j]]), both(xyz[3 * nodes[0]]));
}

/** The coefficient of uv in one coordinate, given its pair of middle nodes beside the first corner. */
@inline
function twistOf(xyz: Reals, nodes: Ints, middles: v128): v128 {
  return both(4 * (xyz[3 * nodes[4]] - xyz[3 * nodes[0]] - total(middles)));
}

@inline
function swapped(pair: v128): v128 {
  return f64x2.shuffle(pair, pair, 1, 0);
}

/** Pairs hold what goes with u, and what goes with v. */
function tryTriangle(patches: Patches, target: Point, e: i32, enough: f64): void {
  const nodes = patches.elements.from(6 * e), xs = patches.points, ys = xs.from(1), zs = xs.from(2), origin = pointAt(xs, nodes[0]);
  const middlesX = pairOf(xs, nodes, 3, 5), middlesY = pairOf(ys, nodes, 3, 5), middlesZ = pairOf(zs, nodes, 3, 5);
  // The tangents, at first those of the flat triangle.
  let tx = pairOf(xs, nodes, 1, 2), ty = pairOf(ys, nodes, 1, 2), tz = pairOf(zs, nodes, 1, 2);
  const four = both(4), two = both(2);
  const slopeX = sub(mul(four, middlesX), tx), slopeY = sub(mul(four, middlesY), ty), slopeZ = sub(mul(four, middlesZ), tz);
  const bendX = mul(two, sub(tx, slopeX)), bendY = mul(two, sub(ty, slopeY)), bendZ = mul(two, sub(tz, slopeZ));
  const twistX = twistOf(xs, nodes, middlesX), twistY = twistOf(ys, nodes, middlesY), twistZ = twistOf(zs, nodes, middlesZ);
  const toX = target.x - origin.x, toY = target.y - origin.y, toZ = target.z - origin.z;
  let u: f64 = 0, v: f64 = 0, x: f64 = 0, y: f64 = 0, z: f64 = 0;
  for (let i = 0; i <= MOST_REFINEMENTS; i++) {
    // Minimise ½(a·u² + 2b·uv + c·v²) − p·u − q·v over the reference element.
    const squares = dot3(tx, ty, tz, tx, ty, tz), pulls = dot3(tx, ty, tz, both(toX - x), both(toY - y), both(toZ - z));
    const a = first(squares), b = first(dot3(tx, ty, tz, swapped(tx), swapped(ty), swapped(tz))), c = second(squares);
    const p = a * u + b * v + first(pulls), q = b * u + c * v + second(pulls), scale = 1 / (a * c - b * b), lastU = u, lastV = v;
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
    const uv = f64x2(u, v), vu = f64x2(v, u);
    tx = add(slopeX, add(mul(bendX, uv), mul(twistX, vu)));
    ty = add(slopeY, add(mul(bendY, uv), mul(twistY, vu)));
    tz = add(slopeZ, add(mul(bendZ, uv), mul(twistZ, vu)));
    x = total(mul(add(slopeX, tx), uv)) / 2;
    y = total(mul(add(slopeY, ty), uv)) / 2;
    z = total(mul(add(slopeZ, tz), uv)) / 2;
    if (i > 0 && abs(u - lastU) + abs(v - lastV) < CONVERGED) break;
    if (enough > 0 && (toX - x) * (toX - x) + (toY - y) * (toY - y) + (toZ - z) * (toZ - z) < enough) break;
  }
  here.set(origin.x + x, origin.y + y, origin.z + z);
  byU.set(first(tx), first(ty), first(tz));
  byV.set(second(tx), second(ty), second(tz));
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
