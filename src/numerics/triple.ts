// Arithmetic on single vectors, for code that is not hot.

export type Vector = [x: number, y: number, z: number];

export function inner3(a: Readonly<Vector>, b: Readonly<Vector>): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Readonly<Vector>, b: Readonly<Vector>): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function lengthOf(a: Readonly<Vector>): number {
  return Math.sqrt(inner3(a, a));
}

export function scaled(a: Readonly<Vector>, factor: number): Vector {
  return [factor * a[0], factor * a[1], factor * a[2]];
}

export function plus(a: Readonly<Vector>, factor: number, b: Readonly<Vector>): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function vectorAt(values: ArrayLike<number>, i: number): Vector {
  return [values[3 * i], values[3 * i + 1], values[3 * i + 2]];
}
