// Arithmetic on (x, y, z) triples that live in flat arrays.

import { Reals } from './memory';

@unmanaged
export class Point {
  x: f64;
  y: f64;
  z: f64;

  @inline
  set(x: f64, y: f64, z: f64): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  @inline
  copy(from: Point): void {
    this.set(from.x, from.y, from.z);
  }

  /** Becomes the point at the fraction `t` of the way from a to b. */
  @inline
  mix(a: Point, b: Point, t: f64): void {
    this.set(a.x + t * (b.x - a.x), a.y + t * (b.y - a.y), a.z + t * (b.z - a.z));
  }

  @inline
  addScaled(scale: f64, other: Point): void {
    this.set(this.x + scale * other.x, this.y + scale * other.y, this.z + scale * other.z);
  }

  /** A zero vector stays zero. */
  @inline
  normalise(): void {
    const length = sqrt(dot(this, this));
    const scale = length > 0 ? 1 / length : 1;
    this.set(this.x * scale, this.y * scale, this.z * scale);
  }

  /** Becomes (b − a) × (c − a). */
  @inline
  normalOf(a: Point, b: Point, c: Point): void {
    const ux = b.x - a.x, uy = b.y - a.y, uz = b.z - a.z;
    const vx = c.x - a.x, vy = c.y - a.y, vz = c.z - a.z;
    this.set(uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
  }
}

@inline
export function pointAt(points: Reals, i: i32): Point {
  return changetype<Point>(points.entry(3 * i, 24));
}

@inline
export function dot(a: Point, b: Point): f64 {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

@inline
export function squaredDistance(a: Point, b: Point): f64 {
  const x = a.x - b.x, y = a.y - b.y, z = a.z - b.z;
  return x * x + y * y + z * z;
}

@inline
export function distance(a: Point, b: Point): f64 {
  return sqrt(squaredDistance(a, b));
}

// `min` and `max` order NaNs and signed zeros, which takes a dozen instructions.
// A comparison would be a branch, and is as often wrong as right; these are one instruction each.
@inline export function lesser(a: f64, b: f64): f64 { return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0); }
@inline export function greater(a: f64, b: f64): f64 { return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0); }

@inline
export function twiceArea(a: Point, b: Point, c: Point): f64 {
  const ux = b.x - a.x, uy = b.y - a.y, uz = b.z - a.z, vx = c.x - a.x, vy = c.y - a.y, vz = c.z - a.z;
  const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
  return sqrt(x * x + y * y + z * z);
}

@inline
export function longestSquared(a: Point, b: Point, c: Point): f64 {
  return greater(greater(squaredDistance(a, b), squaredDistance(b, c)), squaredDistance(c, a));
}
