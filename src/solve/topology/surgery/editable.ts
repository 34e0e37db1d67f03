// A surface opened for surgery: a graph of corners whose curved elements are kept wherever no corner has moved.
// Vertices have the numbers of the old surface's nodes.

import type { Surface } from '../../../mesh/surface.js';
import { distance } from '../../../mesh/vector.js';

/** A seam's edges are split above the first multiple of their wanted length, and collapsed below the second. */
export const SPLIT_ABOVE = 1.5;
export const COLLAPSE_BELOW = 0.5;

export interface Editable {
  readonly points: number[];
  readonly onRim: boolean[];
  /** The vertices that are free to move, each with the wanted length of its edges. */
  readonly loose: Map<number, number>;
  /** Empty for a vertex that has been removed. */
  neighbours(vertex: number): number[];
  /** The two vertices beside one along a 3D contact line. */
  alongRim(vertex: number): number[];
  /** A corner of an element that held the node. */
  cornerNear(node: number): number;
  /** Halves an edge, and leaves the shape as it is. */
  bisect(a: number, b: number): void;
  /**
   * Removes the elements around the vertices, and closes the openings: two separate sheets are joined to each other, and
   * the sides of one sheet are capped, towards `centre`. Returns the seams' vertices, or null if they make no sense.
   */
  reconnect(cut: ReadonlySet<number>, centre: number[]): number[] | null;
  /** Removes the elements that lie among the vertices, and returns those on the edge of the opening. */
  open(sunk: ReadonlySet<number>): number[];
  /** Evens out the edges between loose vertices. Those on a crease of the solid stay, unless `creasesToo`. */
  tidy(creasesToo: boolean): void;
  /** Gives the contact line a vertex wherever it crosses a crease of the solid. */
  conform(): void;
  toSurface(): Surface;
}

/** The mean length of a vertex's edges. */
export function spacingAt(mesh: Editable, vertex: number): number {
  const { points } = mesh;
  const around = mesh.neighbours(vertex);
  return around.reduce((sum, other) => sum + distance(points, other, points, vertex), 0) / around.length;
}

export function place(points: number[], vertex: number, at: ArrayLike<number>): void {
  for (let c = 0; c < 3; c++) points[3 * vertex + c] = at[c];
}

/** The sum of points of one array, each with its weight. */
export function blend(points: ArrayLike<number>, nodes: readonly number[], weights: readonly number[]): number[] {
  const sum = [0, 0, 0];
  for (let i = 0; i < nodes.length; i++) for (let c = 0; c < 3; c++) sum[c] += weights[i] * points[3 * nodes[i] + c];
  return sum;
}

export function meanOf(points: ArrayLike<number>, nodes: readonly number[]): number[] {
  return blend(
    points,
    nodes,
    nodes.map(() => 1 / nodes.length),
  );
}

/** The vertices that connect to the seeds through those that `admits` accepts. */
export function flood(mesh: Editable, seeds: Iterable<number>, admits: (vertex: number) => boolean): Set<number> {
  const reached = new Set(seeds);
  for (const vertex of reached) {
    for (const other of mesh.neighbours(vertex)) if (!reached.has(other) && admits(other)) reached.add(other);
  }
  return reached;
}
