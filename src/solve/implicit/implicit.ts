// One linearly implicit step of volume-preserving mean curvature flow: (H + M/τ)·δ = −gradient, under constraints.
// Short steps follow the flow; long ones are Newton's method, and their pivots tell a minimum from a saddle.

import type { Variations } from '../../energy/variations.js';
import type { Mesh } from '../../mesh/surface.js';
import { addScaled, inner, solveSymmetric } from '../../numerics/dense.js';
import { FrontalSolver } from '../../numerics/frontal.js';
import type { Wetting } from './wetting.js';

export interface ImplicitStep {
  offsets: Float64Array;
  pressureChange: number;
  /** Whether H + M/τ is positive on all motions that keep the volume and are not neutral, the forbidden ones included. */
  stable: boolean;
  /** δ·(H + M/τ)·δ */
  descent: number;
  convex: boolean;
}

/** What the constraints should come to: the volume, then `neutral` dipoles, then moments that symmetry forbids. */
export interface Goal {
  values: readonly number[];
  neutral: number;
}

/** Factors are large, so only those of the drops in hand are kept. */
const KEPT_SOLVERS = 40;
const KEPT_NODES = 100_000;
const solvers = new Map<Mesh, FrontalSolver>();

function solverFor(mesh: Mesh): FrontalSolver {
  const solver = solvers.get(mesh) ?? new FrontalSolver(mesh.elements, mesh.element.nodeCount, mesh.nodeCount);
  solvers.delete(mesh);
  let nodes = mesh.nodeCount;
  for (const kept of solvers.keys()) nodes += kept.nodeCount;
  for (const oldest of solvers.keys()) {
    if (solvers.size < KEPT_SOLVERS && nodes < KEPT_NODES) break;
    nodes -= oldest.nodeCount;
    solvers.delete(oldest);
  }
  solvers.set(mesh, solver);
  return solver;
}

export function forgetSolver(mesh: Mesh): void {
  solvers.delete(mesh);
}

/**
 * `gradient` includes the wetting's. `convex` leaves out the pattern edges that repel the contact line. Returns null
 * where the matrix is not positive under the constraints, for then the step might climb.
 */
export function implicitStep(
  mesh: Mesh,
  { gradient, hessian, mass, constraints }: Variations,
  wetting: Wetting,
  { values, neutral }: Goal,
  tau: number,
  convex: boolean,
): ImplicitStep | null {
  const matrices = hessian.slice();
  addScaled(matrices, 1 / tau, mass);
  wetting.addHessian(matrices, convex);
  const solver = solverFor(mesh);
  const negatives = solver.factor(matrices);
  if (negatives > constraints.length) return null;

  const force = gradient.map((value) => -value);
  const offsets = solver.solve(force);
  const responses = constraints.map((constraint) => solver.solve(constraint.gradient));
  const schur = constraints.map((constraint) => responses.map((response) => inner(constraint.gradient, response)));
  const defects = constraints.map(({ value, gradient }, i) => values[i] - value - inner(gradient, offsets));
  const { x: multipliers, negatives: absorbed } = solveSymmetric(schur, defects);
  // Each negative direction of the matrix that the constraints rule out shows as one of their Schur complement.
  if (absorbed !== negatives || !multipliers.every(Number.isFinite)) return null;
  for (const [i, multiplier] of multipliers.entries()) {
    addScaled(offsets, multiplier, responses[i]);
    addScaled(force, multiplier, constraints[i].gradient);
  }
  const physical = schur.slice(0, neutral + 1).map((row) => row.slice(0, neutral + 1));
  const stable = negatives === solveSymmetric(physical, physical[0]).negatives;
  return { offsets, pressureChange: multipliers[0], stable, descent: inner(offsets, force), convex };
}
