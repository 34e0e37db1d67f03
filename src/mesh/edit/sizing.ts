// How long a surface's elements should be, and whether the present ones will do.

import type { Pointer } from '../../generated/geometry.js';
import { NONE } from '../kernel-memory.js';
import type { Scope } from '../scope.js';
import { withSurface } from '../scope.js';
import type { Surface } from '../surface.js';
import { tripleAt } from '../triple.js';

export interface Sizing {
  longest: number;
  /** The longest edge at a place on the contact line. */
  longestOnRim(x: number, y: number, z: number): number;
  /** The same anywhere, if it varies. */
  longestAt?(x: number, y: number, z: number): number;
  shortest: number;
  /** Radians through which the surface or the contact line may turn along one edge. */
  turn: number;
  /** How fast edges may grow with their distance from shorter ones, as a part of the usual. */
  growth?: number;
  /** Where the surface is narrower than this from line to line, elements may be long along it. */
  ribbon?: number;
  /** Whether the solid is more than the wall z = 0, so that a rim at that height need not stand on one. */
  shaped?: boolean;
  /** How deep in a shaped solid a new node may lie. */
  depth?: number;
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

/** What is asked of a mesh, node by node, as the kernels' `Wishes` have it. */
export interface Wishes {
  sizes: Float64Array;
  stretches?: Int32Array;
  faces?: Int32Array;
  /** Whether new nodes must lie above z = 0. */
  walled: boolean;
}

export function pushWishes(memory: Scope, { sizes, stretches, faces, walled }: Wishes): Pointer<'Wishes'> {
  const [ofStretches, ofFaces] = [stretches, faces].map((words) => (words ? memory.pushInts(words) : NONE));
  return memory.kernels.makeWishes(memory.pushReals(sizes), ofStretches, ofFaces, walled);
}

/** A weighted count of the elements that will not do. The wishes are fetched only if there is one, or `always`. */
export function findFaults(
  surface: Surface,
  sizing: Sizing,
  { faces, walled }: Omit<Wishes, 'sizes'>,
  always: boolean,
): { faults: number; wishes: Wishes } {
  const { points, mesh } = surface;
  const atRim = new Float64Array(mesh.rim.length / 3).map((_, edge) => {
    const at = 3 * mesh.rim[3 * edge];
    return sizing.longestOnRim(points[at], points[at + 1], points[at + 2]);
  });
  const { longestAt } = sizing;
  const inland = longestAt && Float64Array.from(mesh.onRim, (_, i) => longestAt(...tripleAt(points, i)));
  const ribbon = mesh.element.dimension === 3 && mesh.rim.length > 0 ? (sizing.ribbon ?? 0) : 0;
  return withSurface(surface, (memory) => {
    const { kernels } = memory;
    const sizes = memory.takeReals(mesh.nodeCount);
    const stretches = ribbon > 0 ? memory.takeInts(4 * mesh.nodeCount) : NONE;
    const laid = kernels.makeWishes(sizes, stretches, faces ? memory.pushInts(faces) : NONE, walled);
    kernels.findLongest(sizing.longest, memory.pushReals(atRim), laid);
    if (inland) {
      const own = memory.view(sizes, mesh.nodeCount);
      for (const [node, longest] of inland.entries()) own[node] = Math.min(own[node], longest);
    }
    const slender =
      kernels.findSizes(memory.normals, sizing.shortest, sizing.turn, ribbon, sizing.growth ?? 1, laid) > 0;
    const faults = kernels.sumFaults(laid, memory.jacobians);
    const count = always || faults > 0 ? mesh.nodeCount : 0;
    const fetched = {
      sizes: memory.readReals(sizes, count),
      stretches: slender ? memory.readInts(stretches, 4 * count) : undefined,
    };
    return { faults, wishes: { ...fetched, faces, walled } };
  });
}

/** What a folded element counts for, here and in the kernels: more than all other faults of a mesh together. */
export const FOLDED_FAULT = 1e9;
