// Area + weight − pressure·volume to second order in the nodes' offsets, ready to be factored.

import { type Desk, type Resident, resident } from '../mesh/resident.js';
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
  const memory = resident().loadMesh(mesh);
  const block = memory.kernels.findFronts();
  return memory.readInts(block, memory.int(block, 0));
}

/** Enough for some hundreds of small drops that step in turn. */
const KEPT_BYTES = 2 ** 25;

const orderings = new Recent(KEPT_BYTES, findOrdering, (ordering) => ordering.byteLength);

/**
 * Of the surface in hand: the address of the gradients of the energy, the volume and the moments, and then the values of
 * all but the first. Without `matrices` it costs a third.
 */
export function assemble({ nodeCount }: Mesh, directions: number, load: Load, matrices = 0): number {
  const { pressure, potential, moments, origin, unit } = load;
  const memory = resident();
  const { alongX, alongZ, originX } = potential;
  const record = memory.pushReals([pressure, alongX, alongZ, originX, origin[0], origin[1], origin[2] ?? 0, unit]);
  const terms = memory.pushReals(moments.flatMap(([x, y, xy, squares, z = 0]) => [x, y, xy, squares, z]));
  const out = memory.kernels.reserve(8 * (moments.length + 2) * (nodeCount + 1));
  memory.kernels.assemble(directions, record, terms, moments.length, matrices, out);
  return out;
}

/** Its arrays are addresses, which the desk keeps. So must it keep the directions. */
export class QuadraticEnergy {
  readonly gradient: number;
  /** The gradients in turn of the volume and the moments, which are integrals over columns that stand on z = 0. */
  readonly constraints: number;
  readonly values: number[];
  /** The Hessian and the mass of each element. More may be added before they are first factored. */
  readonly matrices: number;
  private hasRoom = false;

  constructor(
    private readonly desk: Desk,
    directions: number,
    load: Load,
  ) {
    const { mesh } = desk.surface;
    const { element, elementCount, nodeCount } = mesh;
    const memory = desk.open();
    const count = load.moments.length + 1;
    this.matrices = memory.kernels.reserve(8 * (elementCount + 1) * element.nodeCount * (element.nodeCount + 1));
    this.gradient = desk.keep(assemble(mesh, directions, load, this.matrices));
    this.constraints = this.gradient + 8 * nodeCount;
    this.values = Array.from({ length: count }, (_, i) => memory.real(this.constraints, count * nodeCount + i));
  }

  /** The kernels, with room in hand for the factors of Hessian + damping·mass + diagonal. */
  forFactoring(): Resident {
    const { desk } = this;
    if (!this.hasRoom) {
      const ordering = orderings.get(desk.surface.mesh);
      const memory = desk.open();
      memory.kernels.useFronts(memory.pushInts(ordering));
      memory.kernels.reserveFactors(this.matrices);
      desk.keep(0);
      this.hasRoom = true;
    }
    return desk.open();
  }
}
