// Cutting triangles out of a mesh, and the seams that this lays bare.

import type { Triangulation } from '../../../mesh/triangulation.js';
import { DisjointSets } from '../../../numerics/disjoint-sets.js';

/** A run of vertices with the kept surface on its left. One that is not closed runs from contact line to contact line. */
export interface Seam {
  vertices: number[];
  closed: boolean;
}

/** Whether removal has pinched the surface at a vertex, or left it a lone triangle that sticks out. */
function isRagged(mesh: Triangulation, vertex: number): boolean {
  const star = mesh.starOf(vertex);
  const fans = star.filter((t) => mesh.leftOf(mesh.after(t, vertex, 1), vertex) < 0).length;
  return fans > 1 || star.length === 1;
}

/** Follows directed edges into as few seams as they make. */
function seamsOf(onward: Map<number, number>): Seam[] {
  const reached = new Set(onward.values());
  const seams: Seam[] = [];
  for (const start of [...[...onward.keys()].filter((vertex) => !reached.has(vertex)), ...onward.keys()]) {
    const vertices = [start];
    for (let next = onward.get(start); next !== undefined; next = onward.get(next)) {
      onward.delete(vertices[vertices.length - 1]);
      if (next !== start) vertices.push(next);
    }
    if (vertices.length > 1) seams.push({ vertices, closed: reached.has(start) });
  }
  return seams;
}

/** Removes the triangles, and as many more as leave a clean edge. Returns the seams around each connected opening. */
export function cutOut(mesh: Triangulation, triangles: Iterable<number>): Seam[][] {
  const removed: number[][] = [];
  for (let batch = new Set(triangles); batch.size > 0; ) {
    const bared = new Set<number>();
    for (const t of batch) {
      const corners = mesh.corners.slice(3 * t, 3 * t + 3);
      removed.push(corners);
      mesh.remove(t);
      for (const corner of corners) bared.add(corner);
    }
    batch = new Set([...bared].flatMap((vertex) => (isRagged(mesh, vertex) ? mesh.starOf(vertex) : [])));
  }
  const numbers = new Map([...new Set(removed.flat())].map((vertex, i) => [vertex, i]));
  const numberOf = (vertex: number): number => numbers.get(vertex) ?? 0;
  const openings = new DisjointSets(numbers.size);
  const onward = new Map<number, number>();
  for (const corners of removed) {
    for (const [i, b] of corners.entries()) {
      const a = corners[(i + 1) % 3];
      openings.unite(numberOf(a), numberOf(b));
      if (mesh.leftOf(a, b) >= 0) onward.set(a, b);
    }
  }
  const seams = seamsOf(onward);
  return openings
    .groups()
    .map(([first]) => seams.filter(({ vertices }) => openings.find(numberOf(vertices[0])) === openings.find(first)));
}
