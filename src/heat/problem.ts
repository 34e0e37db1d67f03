// A heat problem in a bounded domain: ∂u/∂t = Δu + source.

import type { Domain } from './domain/domain.js';
import type { SpatialFunction } from './extension/extend.js';

export type SourceFunction = (x: number, y: number, z: number, t: number) => number;
/** (nx, ny, nz) is the outward normal. */
export type BoundaryFunction = (
  x: number,
  y: number,
  z: number,
  t: number,
  nx: number,
  ny: number,
  nz: number,
) => number;

/** u = value, ∂u/∂n = value, or ∂u/∂n + kappa · u = value. */
export type BoundaryCondition =
  | { kind: 'dirichlet' | 'neumann'; value: BoundaryFunction }
  | { kind: 'robin'; kappa: number; value: BoundaryFunction };

/** The functions are called inside the domain only, and at times from 0 to `endTime`. In 2D, z is 0. */
export interface HeatProblem {
  domain: Domain;
  initial: SpatialFunction;
  source?: SourceFunction;
  /** Says that the source does not depend on time, which saves sampling it at every step. */
  steadySource?: boolean;
  boundary: BoundaryCondition;
  /** Shortened, where need be, so that a whole number of steps reaches `endTime`. */
  timeStep: number;
  endTime: number;
}
