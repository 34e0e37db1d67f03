// How long a surface's elements should be, and whether the present ones will do.

import { nodeNormals } from './normals.js';
import { resident } from './resident.js';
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

/** Leaves the surface in the kernels' hands, and returns the address of its wanted sizes. */
function findSizes(surface: Surface, sizing: Sizing): number {
  const { points, mesh } = surface;
  const longest = new Float64Array(mesh.nodeCount).fill(sizing.longest);
  for (let i = 0; i < mesh.rim.length; i += 3) {
    const node = mesh.rim[i];
    longest[node] = sizing.longestOnRim(points[3 * node], points[3 * node + 1], points[3 * node + 2]);
  }
  const normals = nodeNormals(surface);
  const memory = resident().load(surface);
  const sizes = memory.pushReals(longest);
  memory.kernels.findSizes(memory.pushReals(normals), sizes, sizing.shortest, sizing.turn);
  return sizes;
}

/** The wanted edge length at each corner node. */
export function wantedSizes(surface: Surface, sizing: Sizing): Float64Array {
  return resident().readReals(findSizes(surface, sizing), surface.mesh.nodeCount);
}

/** Whether edges have strayed far from their wanted sizes, or patches have lost their shape. */
export function needsRemesh(surface: Surface, sizing: Sizing): boolean {
  return resident().kernels.hasFaults(findSizes(surface, sizing)) !== 0;
}
