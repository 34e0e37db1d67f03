// What the heat solver asks of a bounded domain with a smooth boundary.

import { InputError } from '../../errors.js';
import type { Foot, Vector } from '../extension/extend.js';
import type { BoundaryNodes } from './nodes.js';

/** Points are (x, y, z) in both dimensions. In 2D, z is 0. */
export interface Domain {
  dimension: 2 | 3;
  /** Corners of the bounding box. */
  lower: Vector;
  upper: Vector;
  /** Radius of a ball that can roll along the whole boundary, inside and outside. */
  reach: number;
  /** Every inward normal stays inside for this long. */
  depth: number;
  /** The outward normals do not cross within this distance. */
  clearance: number;
  project(x: number, y: number, z: number): Foot;
  /** Quadrature nodes no further apart than `spacing`. */
  nodes(spacing: number): BoundaryNodes;
}

/** Thousands of roundings, and still far too little to change a result. */
const INSET = 1e-12;

/** How far below the boundary data is sampled, so that rounding cannot carry a point outside. */
export function inset({ lower, upper }: Domain): number {
  return INSET * Math.max(...lower.map(Math.abs), ...upper.map(Math.abs));
}

/** The point at `depth` below a foot. */
export function below({ point, normal }: Pick<Foot, 'point' | 'normal'>, depth: number): Vector {
  return [point[0] - depth * normal[0], point[1] - depth * normal[1], point[2] - depth * normal[2]];
}

/** Sides of the bounding box: two or three. */
export function sides({ dimension, lower, upper }: Domain): number[] {
  return upper.slice(0, dimension).map((value, axis) => value - lower[axis]);
}

/** A point as users write it. */
export function pointText(point: ArrayLike<number>, dimension: number): string {
  return `(${Array.from({ length: dimension }, (_, axis) => Number(point[axis].toPrecision(6))).join(', ')})`;
}

/** Of the longest side: a point on the unit circle, rounded to four decimals, still counts as on it. */
const PROBE_SLACK = 4e-5;

/** Throws an InputError unless the point lies inside the domain or on its boundary. */
export function footOfProbe(domain: Domain, point: readonly number[]): Foot {
  const { dimension } = domain;
  if (point.length !== dimension || !point.every(Number.isFinite)) {
    throw new InputError(`a point in this domain needs ${dimension} coordinates, not [${point.join(', ')}]`);
  }
  const foot = domain.project(point[0], point[1], point[2] ?? 0);
  if (foot.distance <= PROBE_SLACK * Math.max(...sides(domain))) return foot;
  throw new InputError(
    `${pointText(point, dimension)} lies outside the domain, by ${Number(foot.distance.toPrecision(3))}`,
  );
}
