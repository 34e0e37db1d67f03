// Arithmetic on (x, y, z) triples that live in flat arrays.

import { boxAround } from '../numerics/bounds.js';

/** Math.hypot guards against overflow, and is several times slower for it. */
export function norm(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

/** Distance between point `i` of `a` and point `j` of `b`. */
export function distance(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): number {
  return norm(a[3 * i] - b[3 * j], a[3 * i + 1] - b[3 * j + 1], a[3 * i + 2] - b[3 * j + 2]);
}

export function dot(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): number {
  return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
}

export function normalise(vectors: Float64Array): void {
  for (let c = 0; c < vectors.length; c += 3) {
    const scale = 1 / (norm(vectors[c], vectors[c + 1], vectors[c + 2]) || 1);
    vectors[c] *= scale;
    vectors[c + 1] *= scale;
    vectors[c + 2] *= scale;
  }
}

/** Writes (b − a) × (c − a) for three points of one array, and returns its length. */
export function triangleNormal(p: ArrayLike<number>, a: number, b: number, c: number, out: Float64Array): number {
  const ux = p[3 * b] - p[3 * a];
  const uy = p[3 * b + 1] - p[3 * a + 1];
  const uz = p[3 * b + 2] - p[3 * a + 2];
  const vx = p[3 * c] - p[3 * a];
  const vy = p[3 * c + 1] - p[3 * a + 1];
  const vz = p[3 * c + 2] - p[3 * a + 2];
  out[0] = uy * vz - uz * vy;
  out[1] = uz * vx - ux * vz;
  out[2] = ux * vy - uy * vx;
  return norm(out[0], out[1], out[2]);
}

export interface Bounds {
  low: number[];
  high: number[];
}

export function boundsOf(points: ArrayLike<number>): Bounds {
  const { low, high } = boxAround(points instanceof Float64Array ? points : new Float64Array(points));
  return { low, high };
}

export function enclose(all: readonly Bounds[]): Bounds {
  return boundsOf(all.flatMap(({ low, high }) => [...low, ...high]));
}

export function boundsWithin(a: Bounds, b: Bounds, gap: number): boolean {
  for (let c = 0; c < 3; c++) if (a.low[c] > b.high[c] + gap || b.low[c] > a.high[c] + gap) return false;
  return true;
}

export function longestSide({ low, high }: Bounds): number {
  return Math.max(high[0] - low[0], high[1] - low[1], high[2] - low[2]);
}
