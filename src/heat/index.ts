// The entry `sessile/heat`: heat problems in bounded domains.

export type { Backend } from '../compute/backend.js';
export { openBackend } from '../compute/open.js';
export { BackendError, InputError } from '../errors.js';
export { closedCurve } from './domain/curve.js';
export type { Domain } from './domain/domain.js';
export { ball, ellipsoid } from './domain/ellipsoid.js';
export type { BoundaryCondition, HeatProblem } from './problem.js';
export { type HeatOptions, type HeatSolution, solveHeat } from './solve.js';
export { marchHalfSpace, robinStepBound } from './stability.js';
