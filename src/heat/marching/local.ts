// The recent past of a layer potential at the boundary's own nodes: one sparse matrix for each sampled age.

import { type BoundaryNodes, Interpolation } from '../domain/nodes.js';
import { type Age, KERNEL_REACH, weightUpTo } from './ages.js';
import type { Layer } from './layer.js';

interface SparseRow {
  columns: Int32Array;
  entries: Float64Array;
}

/** Row i takes a density to √τ times the boundary condition's left side at node i, for the kernel of that age. */
function assemble(nodes: BoundaryNodes, layer: Layer, { time, height, nodes: fine, tree }: Age): SparseRow[] {
  const interpolation = new Interpolation(nodes, fine);
  const sums = new Float64Array(nodes.count);
  const lastRow = new Int32Array(nodes.count).fill(-1);
  const touched = new Int32Array(nodes.count);
  return Array.from({ length: nodes.count }, (_, row) => {
    const [x, y, z] = nodes.points.subarray(3 * row, 3 * row + 3);
    const found = tree.within(x, y, z, KERNEL_REACH ** 2 * time);
    let length = 0;
    for (let i = 0; i < found; i++) {
      const source = tree.found[i];
      const dx = x - fine.points[3 * source];
      const dy = y - fine.points[3 * source + 1];
      const dz = z - fine.points[3 * source + 2];
      // The double layer differentiates along the source's normal, the single layer's trace along the target's.
      const normals = layer.double ? fine.normals : nodes.normals;
      const k = 3 * (layer.double ? source : row);
      const along = (dx * normals[k] + dy * normals[k + 1] + dz * normals[k + 2]) / (2 * time);
      const factor = layer.double ? layer.value * along : layer.value - layer.slope * along;
      const kernel = factor * height * fine.weights[source] * Math.exp(-(dx * dx + dy * dy + dz * dz) / (4 * time));
      const stencil = interpolation.locate(source);
      for (let j = 0; j < stencil; j++) {
        const column = interpolation.indices[j];
        if (lastRow[column] !== row) {
          lastRow[column] = row;
          sums[column] = 0;
          touched[length++] = column;
        }
        sums[column] += kernel * interpolation.weights[j];
      }
    }
    const columns = touched.slice(0, length);
    const entries = new Float64Array(length);
    for (let j = 0; j < length; j++) entries[j] = sums[columns[j]];
    return { columns, entries };
  });
}

/** The same matrices serve every time step. */
export class LocalPart {
  private readonly matrices: SparseRow[][];

  constructor(
    nodes: BoundaryNodes,
    layer: Layer,
    private readonly ages: readonly Age[],
    private readonly localTime: number,
  ) {
    this.matrices = ages.map((age) => assemble(nodes, layer, age));
  }

  /** For each age, the weights of the last `count` densities, newest first, each held constant over its step. */
  lagWeights(timeStep: number, count: number): Float64Array[] {
    const share = (lag: number): number => Math.min(1, (lag * timeStep) / this.localTime);
    return this.ages.map((age) =>
      new Float64Array(count).map(
        (_, lag) => Math.sqrt(this.localTime) * (weightUpTo(age, share(lag + 1)) - weightUpTo(age, share(lag))),
      ),
    );
  }

  /** Adds the share of the recent densities, newest first, to `trace`. */
  addTo(trace: Float64Array, recent: readonly Float64Array[], lagWeights: readonly Float64Array[]): void {
    const blend = new Float64Array(trace.length);
    for (const [q, rows] of this.matrices.entries()) {
      blend.fill(0);
      for (let lag = 0; lag < recent.length; lag++) {
        const density = recent[lag];
        const weight = lagWeights[q][lag];
        for (let i = 0; i < blend.length; i++) blend[i] += weight * density[i];
      }
      for (let row = 0; row < rows.length; row++) {
        const { columns, entries } = rows[row];
        let sum = 0;
        for (let j = 0; j < columns.length; j++) sum += entries[j] * blend[columns[j]];
        trace[row] += sum;
      }
    }
  }
}
