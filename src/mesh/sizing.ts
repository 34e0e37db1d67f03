// How long a surface's elements should be, and whether the present ones will do.

import { NONE, type Reals } from './kernel-memory.js';
import type { Scope } from './scope.js';
import type { Surface } from './surface.js';

export interface Sizing {
  longest: number;
  /** The longest edge at a place on the contact line. */
  longestOnRim(x: number, y: number, z: number): number;
  shortest: number;
  /** Radians through which the surface or the contact line may turn along one edge. */
  turn: number;
}

/** Calls `visit` with the start, middle and end of each element's edges. A panel is one edge. */
export function overEdges({ mesh }: Surface, visit: (a: number, middle: number, b: number) => void): void {
  const { elements, element } = mesh;
  const count = element.nodeCount;
  for (let e = 0; e < elements.length; e += count) {
    if (element.dimension === 2) {
      visit(elements[e], elements[e + (count >> 1)], elements[e + count - 1]);
      continue;
    }
    for (let i = 0; i < 3; i++) {
      const middle = elements[e + 3 + i];
      const a = elements[e + i];
      const b = elements[e + ((i + 1) % 3)];
      if (a < b || mesh.onRim[middle]) visit(a, middle, b);
    }
  }
}

/** The wanted edge length at each corner node of the surface in hand. `fixed` flags the rim's nodes that cannot be removed. */
export function laySizes(memory: Scope, { points, mesh }: Surface, sizing: Sizing, fixed?: Uint8Array): Reals {
  const atRim = new Float64Array(mesh.rim.length / 3).map((_, edge) => {
    const at = 3 * mesh.rim[3 * edge];
    return sizing.longestOnRim(points[at], points[at + 1], points[at + 2]);
  });
  const { kernels } = memory;
  const sizes = memory.takeReals(mesh.nodeCount);
  kernels.findLongest(sizing.longest, memory.pushReals(atRim), fixed ? memory.pushBytes(fixed) : NONE, sizes);
  kernels.findSizes(memory.normals, sizes, sizing.shortest, sizing.turn);
  return sizes;
}

/** What a folded element counts for, here and in the kernels: more than all other faults of a mesh together. */
export const FOLDED_FAULT = 1e9;
