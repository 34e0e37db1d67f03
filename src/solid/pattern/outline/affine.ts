// Affine maps of the plane.

import { type Box, direction } from '../region.js';

/** (x, y) ↦ (a·x + c·y + e, b·x + d·y + f), in the order of SVG's `matrix`. */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];
export type Point = readonly [x: number, y: number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

export function translation(x: number, y: number): Affine {
  return [1, 0, 0, 1, x, y];
}

export function scaling(x: number, y = x): Affine {
  return [x, 0, 0, y, 0, 0];
}

export function rotation(degrees: number): Affine {
  const [c, s] = direction(degrees);
  return [c, s, -s, c, 0, 0];
}

/** The last map acts first. */
export function compose(...maps: Affine[]): Affine {
  return maps.reduce((m, n) => {
    if (n === IDENTITY) return m;
    return [
      m[0] * n[0] + m[2] * n[1],
      m[1] * n[0] + m[3] * n[1],
      m[0] * n[2] + m[2] * n[3],
      m[1] * n[2] + m[3] * n[3],
      m[0] * n[4] + m[2] * n[5] + m[4],
      m[1] * n[4] + m[3] * n[5] + m[5],
    ];
  });
}

export function mapPoint(m: Affine, [x, y]: Point): Point {
  return [m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]];
}

export function mapVector(m: Affine, [x, y]: Point): Point {
  return [m[0] * x + m[2] * y, m[1] * x + m[3] * y];
}

/** Of (x, y) pairs. */
export function mapPoints(m: Affine, points: ArrayLike<number>): Float64Array {
  const mapped = new Float64Array(points.length);
  for (let i = 0; i < points.length; i += 2) {
    mapped[i] = m[0] * points[i] + m[2] * points[i + 1] + m[4];
    mapped[i + 1] = m[1] * points[i] + m[3] * points[i + 1] + m[5];
  }
  return mapped;
}

/** The bounds of a box's image. */
export function mapBox(m: Affine, box: Box): Box {
  const [a0, a1, b0, b1] = [m[0] * box[0], m[0] * box[2], m[1] * box[0], m[1] * box[2]];
  const [c0, c1, d0, d1] = [m[2] * box[1], m[2] * box[3], m[3] * box[1], m[3] * box[3]];
  return [
    Math.min(a0, a1) + Math.min(c0, c1) + m[4],
    Math.min(b0, b1) + Math.min(d0, d1) + m[5],
    Math.max(a0, a1) + Math.max(c0, c1) + m[4],
    Math.max(b0, b1) + Math.max(d0, d1) + m[5],
  ];
}

/** The most by which it lengthens anything: its larger singular value. */
export function stretchOf([a, b, c, d]: Affine): number {
  return (Math.sqrt((a + d) ** 2 + (b - c) ** 2) + Math.sqrt((a - d) ** 2 + (b + c) ** 2)) / 2;
}
