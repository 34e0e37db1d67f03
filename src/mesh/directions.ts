// Normals at the nodes, and the directions along which nodes move (the wetting paper's Algorithm 3).

import { integralsOf } from './integrals.js';
import type { Reals } from './kernel-memory.js';
import { nodeNormals } from './normals.js';
import { partsOf, split } from './parts.js';
import { type Scope, withSurface } from './scope.js';
import type { Surface } from './surface.js';

export { nodeNormals };

/** The contact line's outward unit normal within the wall, at its nodes; zero at all others. */
export function rimNormals(surface: Surface): Float64Array {
  return withSurface(surface, (memory) => {
    const normals = memory.pushZeros(surface.points.length);
    memory.kernels.findRimNormals(normals);
    return memory.readReals(normals, surface.points.length);
  });
}

/**
 * Unit directions that turn from the wall's plane at the contact line to the surface normal above it: the normal
 * with its z component scaled by z/L. L balances the two components over the drop, so that the whole mesh follows its
 * contact line at any angle. The field is smooth, which keeps sliding a neutral motion.
 */
export function directionsOf(surface: Surface): Float64Array {
  return withSurface(surface, (memory) => memory.readReals(layDirections(memory, surface), surface.points.length));
}

/** The same of the surface in hand, perhaps with L given. */
export function layDirections(memory: Scope, surface: Surface, blendHeight?: number): Reals {
  const heights = split(surface).map((part) => (part.mesh.rim.length > 0 ? (blendHeight ?? balancedHeight(part)) : 0));
  const directions = memory.pushCopy(memory.normals, surface.points.length);
  memory.kernels.findRimNormals(directions);
  for (const [p, { nodes }] of partsOf(surface.mesh).entries()) {
    if (heights[p] > 0) memory.kernels.turnToWall(directions, memory.pushInts(nodes), nodes.length, heights[p]);
  }
  return directions;
}

function balancedHeight(surface: Surface): number {
  const { heightMoment, steepArea } = integralsOf(surface);
  return Math.abs(heightMoment / steepArea);
}

/** The furthest that the offsets move the surface along its normal, or the contact line along the wall. */
export function largestMove(surface: Surface, directions: Float64Array, offsets: Float64Array): number {
  return withSurface(surface, (memory) => {
    return memory.kernels.largestMove(memory.addressOf(directions), memory.addressOf(offsets), memory.normals);
  });
}
