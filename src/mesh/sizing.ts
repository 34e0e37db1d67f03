// How long a surface's elements should be, and whether the present ones will do.

import { nodeNormals } from './directions.js';
import type { Surface } from './surface.js';
import { distance, triangleNormal } from './vector.js';

export interface Sizing {
  longest: number;
  /** The longest edge at a place on the contact line. */
  longestOnRim(x: number, y: number): number;
  shortest: number;
  /** Radians through which the surface or the contact line may turn along one edge. */
  turn: number;
}

/** Edges may grow by this fraction of their distance from shorter ones. */
const GRADING = 0.55;
/** The remesher leaves edges between about 0.6 and 1.4 of their size. These wider bounds call it again. */
const TOO_LONG = 1.75;
const TOO_SHORT = 0.3;
/** A middle node this far along its chord from the centre, as a fraction of the chord, distorts its patch. */
const OFF_CENTRE = 0.1;
/** Twice the area over the longest edge squared: 0.87 for an equilateral triangle. */
const THIN = 0.28;

const flat = new Float64Array(3);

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

/** The wanted edge length at each corner node. */
export function wantedSizes(surface: Surface, sizing: Sizing): Float64Array {
  const normals = nodeNormals(surface);
  const { points, mesh } = surface;
  const sizes = new Float64Array(mesh.nodeCount);
  for (let i = 0; i < sizes.length; i++)
    sizes[i] = mesh.onRim[i] ? sizing.longestOnRim(points[3 * i], points[3 * i + 1]) : sizing.longest;
  const edges: number[] = [];
  const lengths: number[] = [];
  overEdges(surface, (a, middle, b) => {
    const length = distance(points, a, points, b);
    edges.push(a, b);
    lengths.push(length);
    let turn = distance(normals, a, normals, b);
    if (mesh.onRim[middle]) {
      turn = Math.max(turn, (8 * triangleNormal(points, a, middle, b, flat)) / (length * length));
    }
    const size = Math.max(sizing.shortest, (sizing.turn * length) / turn);
    if (size < sizes[a]) sizes[a] = size;
    if (size < sizes[b]) sizes[b] = size;
  });
  for (let changed = true; changed; ) {
    changed = false;
    for (let i = 0; i < lengths.length; i++) {
      const a = edges[2 * i];
      const b = edges[2 * i + 1];
      const limit = Math.min(sizes[a], sizes[b]) + GRADING * lengths[i];
      if (!(Math.max(sizes[a], sizes[b]) > limit * 1.02)) continue;
      sizes[sizes[a] > sizes[b] ? a : b] = limit;
      changed = true;
    }
  }
  return sizes;
}

/** Whether edges have strayed far from their wanted sizes, or patches have lost their shape. */
export function needsRemesh(surface: Surface, sizing: Sizing): boolean {
  const sizes = wantedSizes(surface, sizing);
  const { points, mesh } = surface;
  let strayed = false;
  overEdges(surface, (a, middle, b) => {
    const length = distance(points, a, points, b);
    const ratio = (2 * length) / (sizes[a] + sizes[b]);
    const skew = (distance(points, a, points, middle) ** 2 - distance(points, b, points, middle) ** 2) / 2;
    if (ratio > TOO_LONG || ratio < TOO_SHORT || Math.abs(skew) > OFF_CENTRE * length * length) strayed = true;
  });
  if (strayed || mesh.element.dimension === 2) return strayed;
  const { elements } = mesh;
  for (let e = 0; e < elements.length; e += 6) {
    const a = elements[e];
    const b = elements[e + 1];
    const c = elements[e + 2];
    const longest = Math.max(
      distance(points, a, points, b),
      distance(points, b, points, c),
      distance(points, c, points, a),
    );
    if (triangleNormal(points, a, b, c, flat) < THIN * longest * longest) return true;
  }
  return false;
}
