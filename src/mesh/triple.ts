// Vectors as values, for code that is not hot.

import { norm } from './vector.js';

export type Triple = [x: number, y: number, z: number];
type Vector = ArrayLike<number>;

export function tripleAt(values: Vector, index = 0): Triple {
  return [values[3 * index], values[3 * index + 1], values[3 * index + 2]];
}

/** a + scale·b. */
export function plus(a: Vector, b: Vector, scale = 1): Triple {
  return [a[0] + scale * b[0], a[1] + scale * b[1], a[2] + scale * b[2]];
}

export function minus(a: Vector, b: Vector): Triple {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function times(a: Vector, scale: number): Triple {
  return [scale * a[0], scale * a[1], scale * a[2]];
}

export function between(a: Vector, b: Vector, share = 0.5): Triple {
  return plus(a, minus(b, a), share);
}

export function inner(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Triple {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function lengthOf(a: Vector): number {
  return norm(a[0], a[1], a[2]);
}

export function apart(a: Vector, b: Vector): number {
  return norm(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** Zero stays zero. */
export function unit(a: Vector): Triple {
  return times(a, 1 / (lengthOf(a) || 1));
}

/** Two unit vectors whose cross product is this unit normal. */
export function tangentsOf(normal: Vector): [Triple, Triple] {
  const first = unit(cross(Math.abs(normal[1]) < 0.9 ? [0, 1, 0] : [0, 0, 1], normal));
  return [first, cross(normal, first)];
}

/** The shortest vector whose products with the unit vectors m and n are a and b. */
export function meeting(m: Vector, a: number, n: Vector, b: number): Triple {
  const cosine = inner(m, n);
  const sine2 = 1 - cosine * cosine;
  return plus(times(m, (a - cosine * b) / sine2), n, (b - cosine * a) / sine2);
}
