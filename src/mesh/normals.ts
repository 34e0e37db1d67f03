// Normals at the nodes, and how far the elements are from folding, which the same pass over them finds.

import { Recent } from '../numerics/recent.js';
import { resident } from './resident.js';
import type { Surface } from './surface.js';

interface Orientation {
  normals: Float64Array;
  jacobians: Float64Array;
  leastJacobian: number;
}

function findOrientation(surface: Surface): Orientation {
  const { nodeCount, elementCount } = surface.mesh;
  const memory = resident().load(surface);
  const count = 3 * nodeCount + elementCount;
  const address = memory.kernels.reserve(8 * count);
  const leastJacobian = memory.kernels.findNormals(address, address + 24 * nodeCount);
  const both = memory.readReals(address, count);
  return { normals: both.subarray(0, 3 * nodeCount), jacobians: both.subarray(3 * nodeCount), leastJacobian };
}

/** Enough for one step of a few hundred small drops. */
const KEPT_BYTES = 2 ** 24;

const orientations = new Recent(KEPT_BYTES, findOrientation, ({ normals }) => normals.byteLength);

/** The mean of the elements' unit normals at each node. Shared between callers: do not write to it. */
export function nodeNormals(surface: Surface): Float64Array {
  return orientations.get(surface).normals;
}

/**
 * Each element's least Jacobian at its nodes, relative to that of the flat element through its corners. It is negative
 * where the element is folded or faces against its neighbours, and for NaN.
 */
export function elementJacobians(surface: Surface): Float64Array {
  return orientations.get(surface).jacobians;
}

/** The least of `elementJacobians`. */
export function leastJacobian(surface: Surface): number {
  return orientations.get(surface).leastJacobian;
}
