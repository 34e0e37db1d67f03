// Normals at the nodes, and how far the elements are from folding, which the same pass over them finds.

import { Recent } from '../numerics/recent.js';
import { realsFrom } from './kernel-memory.js';
import { withSurface } from './scope.js';
import type { Surface } from './surface.js';
import { type Triple, tripleAt } from './triple.js';

function copyNormals(surface: Surface): Float64Array {
  return withSurface(surface, (memory) => {
    return memory.readReals(memory.normals, surface.points.length);
  });
}

const KEPT_BYTES = 2 ** 22;

const copies = new Recent(KEPT_BYTES, copyNormals, (normals) => normals.byteLength);

/** The mean of the elements' unit normals at each node. Shared between callers: do not write to it. */
export function nodeNormals(surface: Surface): Float64Array {
  return copies.get(surface);
}

/**
 * The least of the elements' Jacobians at their nodes, each relative to that of the flat element through its corners.
 * It is negative where an element is folded or faces against its neighbours, and for NaN.
 */
export function leastJacobian(surface: Surface): number {
  return withSurface(surface, (memory) => memory.leastJacobian);
}

/** One of `nodeNormals`. */
export function normalAt(surface: Surface, node: number): Triple {
  return withSurface(surface, (memory) => {
    return tripleAt(memory.view(realsFrom(memory.normals, 3 * node), 3));
  });
}
