// Cⁿ extension of a function beyond an interval, or along the normals of a curve or surface. Always in f64.

import { InputError } from '../../errors.js';
import { type ExtensionOptions, extensionStencil } from './stencil.js';

/** The share of its width past which the window leaves nothing of an extension. */
const NEAR_END = 0.999;
const ROUNDING = 1e-12;

export type Vector = readonly [x: number, y: number, z: number];

/** The boundary point nearest to some point. In 2D, z is 0 throughout. */
export interface Foot {
  point: Vector;
  /** Outward, of unit length. */
  normal: Vector;
  /** Positive outside the domain, negative inside. */
  distance: number;
}

export type SpatialFunction = (x: number, y: number, z: number) => number;

/** `f` inside the boundary and its extension outside. The normals must not cross within `width` outside. */
export function extendAlongNormals(
  f: SpatialFunction,
  boundary: { project(x: number, y: number, z: number): Foot },
  options: ExtensionOptions,
): SpatialFunction {
  const stencilAt = extensionStencil(options);
  return (x, y, z) => {
    const { point, normal, distance } = boundary.project(x, y, z);
    if (distance < 0) return f(x, y, z);
    const { depths, weights } = stencilAt(distance);
    return depths.reduce(
      (sum, depth, j) =>
        sum + weights[j] * f(point[0] - depth * normal[0], point[1] - depth * normal[1], point[2] - depth * normal[2]),
      0,
    );
  };
}

/** `f` on [start, end] and its extension beyond both ends. Too short an interval gets a shrinking function. */
export function extendInterval(
  f: (x: number) => number,
  [start, end]: readonly [start: number, end: number],
  options: ExtensionOptions,
): (x: number) => number {
  if (!(start < end)) throw new InputError(`interval: expected start < end, got ${start} and ${end}`);
  const project = (x: number): Foot =>
    x - start < end - x
      ? { point: [start, 0, 0], normal: [-1, 0, 0], distance: start - x }
      : { point: [end, 0, 0], normal: [1, 0, 0], distance: x - end };
  const { width, span = 2 } = options;
  const shrinking = options.shrinking ?? { from: width, to: Math.min(width, (end - start) / span) };
  const deepest = Math.max(...extensionStencil({ ...options, shrinking })(NEAR_END * width).depths);
  if (deepest > (end - start) * (1 + ROUNDING)) {
    throw new InputError(`shrinking: the extension would sample ${deepest} deep, beyond the interval's other end`);
  }
  // The clamp takes up rounding at the two ends.
  const clamped = (x: number): number => f(Math.min(Math.max(x, start), end));
  const extended = extendAlongNormals(clamped, { project }, { ...options, shrinking });
  return (x) => extended(x, 0, 0);
}
