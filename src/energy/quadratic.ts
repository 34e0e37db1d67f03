// Area + weight − pressure·volume to second order in the nodes' offsets, ready to be factored and solved.

import { type Resident, resident } from '../mesh/resident.js';
import type { Mesh, Surface } from '../mesh/surface.js';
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
  /** 3D: a 3 × 3 matrix for each edge of the rim, whose symmetric part is added to the Hessian. */
  alongRim?: Float64Array;
}

/** An integral over the columns between the surface and z = 0, and its derivative by each node's offset. */
export interface Constraint {
  value: number;
  gradient: Float64Array;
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

/** For each edge of the rim: its patch, its side of that patch, and its matrix. */
function sideRecords({ rim, elements, onRim, nodeCount }: Mesh, matrices: Float64Array): Float64Array {
  const slots = new Int32Array(nodeCount);
  for (let i = 0; i < elements.length; i++) if (onRim[elements[i]]) slots[elements[i]] = i;
  const records = new Float64Array((11 * rim.length) / 3);
  for (let edge = 0; 3 * edge < rim.length; edge++) {
    const slot = slots[rim[3 * edge + 1]];
    records[11 * edge] = Math.floor(slot / 6);
    records[11 * edge + 1] = (slot % 6) - 3;
    for (let k = 0; k < 9; k++) records[11 * edge + 2 + k] = matrices[9 * edge + k];
  }
  return records;
}

/** Returns the address of the gradients and the constraints' values. `matrices` may be 0. */
function assemble(surface: Surface, directions: Float64Array, load: Load, matrices: number): number {
  const { pressure, potential, moments, origin, unit } = load;
  const memory = resident().load(surface);
  const { alongX, alongZ, originX } = potential;
  const record = memory.pushReals([pressure, alongX, alongZ, originX, origin[0], origin[1], origin[2] ?? 0, unit]);
  const terms = memory.pushReals(moments.flatMap(([x, y, xy, squares, z = 0]) => [x, y, xy, squares, z]));
  const out = memory.kernels.reserve(8 * (moments.length + 2) * (surface.mesh.nodeCount + 1));
  memory.kernels.assemble(memory.pushReals(directions), record, terms, moments.length, matrices, out);
  return out;
}

/** The gradients of area + weight and of the volume, for a third of the cost of a `QuadraticEnergy`. */
export function firstVariations(surface: Surface, directions: Float64Array, potential: Potential): Float64Array[] {
  const { nodeCount } = surface.mesh;
  const out = assemble(surface, directions, { pressure: 0, potential, moments: [], origin: [0, 0, 0], unit: 1 }, 0);
  return [0, 1].map((i) => resident().readReals(out + 8 * i * nodeCount, nodeCount));
}

/** The newest one has its matrices in the kernels' memory. An older one makes them again when it is next used. */
export class QuadraticEnergy {
  readonly gradient: Float64Array;
  /** The volume, then the moments. */
  readonly constraints: readonly Constraint[];
  private matrices = 0;
  private hasRoom = false;
  private viscosity: Float64Array | null = null;
  private factored: { damping: number; diagonal: Float64Array } | null = null;

  constructor(
    private readonly surface: Surface,
    private readonly directions: Float64Array,
    private readonly load: Load,
  ) {
    const nodes = surface.mesh.nodeCount;
    const count = load.moments.length + 1;
    const all = resident().readReals(this.assemble(), (count + 1) * nodes + count);
    this.gradient = all.subarray(0, nodes);
    this.constraints = Array.from({ length: count }, (_, i) => ({
      value: all[(count + 1) * nodes + i],
      gradient: all.subarray((i + 1) * nodes, (i + 2) * nodes),
    }));
  }

  /** Adds ∫ |∇δ|² over each patch, for the displacement δ, times one amount to the Hessian and another to the mass. */
  resistStrain(amounts: Float64Array): void {
    this.viscosity = amounts;
    if (resident().owner === this) this.addViscosity(amounts);
  }

  /**
   * Factors Hessian + damping·mass + diagonal, which has an entry for each node. Returns the negative pivots' count.
   * With the damping of the last call, it costs only as much as the changed entries of the diagonal reach.
   */
  factor(damping: number, diagonal: Float64Array): number {
    const memory = this.roomForFactors();
    this.factored = { damping, diagonal };
    return memory.kernels.factor(damping, memory.pushReals(diagonal));
  }

  solve(right: Float64Array): Float64Array {
    if (!this.factored) throw new Error('the energy must be factored before it is solved with');
    const memory = resident();
    if (memory.owner !== this) this.factor(this.factored.damping, this.factored.diagonal);
    const vector = memory.clear().pushReals(right);
    memory.kernels.solve(vector);
    return memory.readReals(vector, right.length);
  }

  private addViscosity(amounts: Float64Array): void {
    const memory = resident().load(this.surface);
    memory.kernels.addViscosity(memory.pushReals(this.directions), memory.pushReals(amounts), this.matrices);
  }

  private assemble(): number {
    const { element, elementCount } = this.surface.mesh;
    const memory = resident().evict().load(this.surface);
    const { kernels } = memory;
    this.matrices = kernels.reserve(8 * (elementCount + 1) * element.nodeCount * (element.nodeCount + 1));
    this.hasRoom = false;
    memory.keepFor(this);
    const out = assemble(this.surface, this.directions, this.load, this.matrices);
    if (this.load.alongRim) {
      const records = sideRecords(this.surface.mesh, this.load.alongRim);
      kernels.addSideMatrices(memory.pushReals(records), records.length / 11, this.matrices);
    }
    if (this.viscosity) this.addViscosity(this.viscosity);
    return out;
  }

  private roomForFactors(): Resident {
    const memory = resident();
    if (memory.owner !== this) this.assemble();
    if (!this.hasRoom) {
      const ordering = orderings.get(this.surface.mesh);
      memory.kernels.useFronts(memory.clear().pushInts(ordering));
      memory.kernels.reserveFactors(this.matrices);
      memory.keepFor(this);
      this.hasRoom = true;
    }
    return memory.clear();
  }
}
