// Area + weight − pressure·volume to second order in the nodes' offsets, ready to be factored.

import type { Pointer } from '../generated/geometry.js';
import { NONE, type Reals, realsFrom } from '../mesh/kernel-memory.js';
import { type Scope, withMesh } from '../mesh/scope.js';
import type { Mesh } from '../mesh/surface.js';
import { Recent } from '../numerics/recent.js';
import type { Potential } from './gravity.js';

/** The coefficients of x, y, xy, x² − y² and z. */
export type Moment = readonly [number, number, number, number, number?];

export interface Load {
  pressure: number;
  potential: Potential;
  /** Moments of the liquid to constrain, about `origin`, in lengths of `unit`. */
  moments: readonly Moment[];
  origin: readonly number[];
  unit: number;
}

/** A mesh's order of elimination, as the kernels lay it out. */
function findOrdering(mesh: Mesh): Int32Array {
  return withMesh(mesh, (memory) => {
    const block = memory.kernels.findFronts();
    return memory.readInts(block, memory.int(block, 0));
  });
}

/** Enough for some hundreds of small drops that step in turn. */
const KEPT_BYTES = 2 ** 25;

const orderings = new Recent(KEPT_BYTES, findOrdering, (ordering) => ordering.byteLength);

/**
 * Of the surface in hand: the gradients of the energy, the volume and the moments, and then the values of all but the
 * first. Without `matrices` it costs a third.
 */
export function assemble(
  memory: Scope,
  { nodeCount }: Mesh,
  directions: Reals,
  load: Load,
  matrices: Pointer<'v128'> = NONE,
): Reals {
  const { pressure, potential, moments, origin, unit } = load;
  const { alongX, alongZ, originX } = potential;
  const record = memory.kernels.makeLoad(pressure, alongX, alongZ, originX, origin[0], origin[1], origin[2] ?? 0, unit);
  const terms = memory.pushReals(moments.flatMap(([x, y, xy, squares, z = 0]) => [x, y, xy, squares, z]));
  const out = memory.takeReals((moments.length + 2) * (nodeCount + 1));
  memory.kernels.assemble(directions, record, terms, moments.length, matrices, out);
  return out;
}

/** Of the surface in hand. It lives in the scope that made it, where the kernels then have room for its factors. */
export class QuadraticEnergy {
  readonly gradient: Reals;
  /** The gradients in turn of the volume and the moments, which are integrals over columns that stand on z = 0. */
  readonly constraints: Reals;
  readonly values: number[];
  /** The Hessian and the mass of each element. More may be added before they are first factored. */
  readonly matrices: Pointer<'v128'>;

  constructor(memory: Scope, mesh: Mesh, directions: Reals, load: Load) {
    const { element, elementCount, nodeCount } = mesh;
    const count = load.moments.length + 1;
    this.matrices = memory.takePairs(((elementCount + 1) * element.nodeCount * (element.nodeCount + 1)) / 2);
    this.gradient = assemble(memory, mesh, directions, load, this.matrices);
    this.constraints = realsFrom(this.gradient, nodeCount);
    this.values = Array.from({ length: count }, (_, i) => memory.real(this.constraints, count * nodeCount + i));
    memory.kernels.useFronts(memory.pushInts(orderings.get(mesh)));
    memory.kernels.reserveFactors(this.matrices);
  }
}
