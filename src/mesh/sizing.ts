// How long a surface's elements should be, and whether the present ones will do.

import { elementJacobians, nodeNormals } from './normals.js';
import { resident } from './resident.js';
import type { Surface } from './surface.js';
import { distance } from './vector.js';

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

/** A contact loop needs this many edges to be round. */
const FEWEST_LOOP_EDGES = 6;
/** An edge that cannot be collapsed has at least this part of its wanted size, for the others shrink to match it. */
const SHORTEST_FIXED = 0.7;

function longestEdges({ points, mesh }: Surface, sizing: Sizing, fixed?: Uint8Array): Float64Array {
  const { rim, loopStarts } = mesh;
  const longest = new Float64Array(mesh.nodeCount).fill(sizing.longest);
  for (let i = 0; i < rim.length; i += 3) {
    const node = rim[i];
    longest[node] = sizing.longestOnRim(points[3 * node], points[3 * node + 1], points[3 * node + 2]);
  }
  for (let loop = 1; mesh.element.dimension === 3 && loop < loopStarts.length; loop++) {
    const first = 3 * loopStarts[loop - 1];
    const end = 3 * loopStarts[loop];
    let perimeter = 0;
    for (let i = first; i < end; i += 3) {
      const length = distance(points, rim[i], points, rim[i + 2]);
      perimeter += length;
      if (!fixed?.[rim[i]] || !fixed[rim[i + 2]]) continue;
      for (const node of [rim[i], rim[i + 2]]) longest[node] = Math.min(longest[node], length / SHORTEST_FIXED);
    }
    for (let i = first; i < end; i += 3) longest[rim[i]] = Math.min(longest[rim[i]], perimeter / FEWEST_LOOP_EDGES);
  }
  return longest;
}

/** The wanted edge length at each corner node. `fixed` flags the rim's nodes that cannot be removed. */
export function wantedSizes(surface: Surface, sizing: Sizing, fixed?: Uint8Array): Float64Array {
  const longest = longestEdges(surface, sizing, fixed);
  const normals = nodeNormals(surface);
  const memory = resident().load(surface);
  const sizes = memory.pushReals(longest);
  memory.kernels.findSizes(memory.pushReals(normals), sizes, sizing.shortest, sizing.turn);
  return memory.readReals(sizes, longest.length);
}

/** What a folded element counts for, here and in the kernels: more than all other faults of a mesh together. */
export const FOLDED_FAULT = 1e9;

/** A weighted count of the elements that are out of size, thin, distorted or folded, or `walled` and under z = 0. */
export function faultsOf(surface: Surface, sizes: Float64Array, walled: boolean): number {
  const jacobians = elementJacobians(surface);
  const memory = resident().load(surface);
  return memory.kernels.sumFaults(memory.pushReals(sizes), memory.pushReals(jacobians), walled);
}

/** The most that the offsets, along their directions, would shear or stretch the half of an edge. */
export function steepestStrain(surface: Surface, directions: Float64Array, offsets: Float64Array): number {
  const memory = resident().load(surface);
  return memory.kernels.steepestStrain(memory.pushReals(directions), memory.pushReals(offsets));
}
