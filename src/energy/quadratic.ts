// Area + weight − pressure·volume to second order in the nodes' offsets, ready to be factored and solved.

import { starsOf } from '../mesh/projector.js';
import type { Mesh, Surface } from '../mesh/surface.js';
import { addScaled } from '../numerics/dense.js';
import { FrontalSolver } from '../numerics/frontal.js';
import { type Constraint, type Load, Variations } from './variations.js';

const solvers = new WeakMap<Mesh, FrontalSolver>();

/** Only the newest one may be factored and solved with: they share their memory. */
export class QuadraticEnergy {
  readonly gradient: Float64Array;
  /** The volume, then the moments. */
  readonly constraints: readonly Constraint[];
  private readonly variations: Variations;
  private readonly solver: FrontalSolver;

  constructor(
    private readonly surface: Surface,
    directions: Float64Array,
    load: Load,
  ) {
    const { mesh } = surface;
    this.variations = new Variations(surface, directions, load);
    this.gradient = this.variations.gradient;
    this.constraints = this.variations.constraints;
    this.solver = solvers.get(mesh) ?? new FrontalSolver(mesh.elements, mesh.element.nodeCount, mesh.nodeCount);
    solvers.set(mesh, this.solver);
  }

  /** Factors Hessian + damping·mass + diagonal, which has an entry for each node. Returns the negative pivots' count. */
  factor(damping: number, diagonal: Float64Array): number {
    const { mesh } = this.surface;
    const k = mesh.element.nodeCount;
    const matrices = this.variations.hessian.slice();
    addScaled(matrices, damping, this.variations.mass);
    const stars = starsOf(mesh);
    for (let node = 0; node < diagonal.length; node++) {
      if (diagonal[node] === 0) continue;
      const row = mesh.elements.indexOf(node, stars[node][0] * k);
      matrices[row * k + (row % k)] += diagonal[node];
    }
    return this.solver.factor(matrices);
  }

  solve(right: Float64Array): Float64Array {
    return this.solver.solve(right);
  }
}
