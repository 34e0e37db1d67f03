// Triangles that close a drop along the wall.

import { createRequire } from 'node:module';
import Delaunator from 'delaunator';
import type { DropMesh } from '../../solve/outcome.js';

// The package's types are its sources, which do not compile under our settings, so it is required and typed here.
function constrain(mesh: Delaunator<number[]>, edges: number[][]): void {
  new (createRequire(import.meta.url)('@kninnug/constrainautor'))(mesh, edges);
}

const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/**
 * The region inside the contact loops, holes left out, as triples of the mesh's point indices that face down. A
 * constrained Delaunay triangulation keeps every point of a straight pinned edge, where ear clipping would leave gaps.
 * Throws where contact lines cross.
 */
export function wettedBase({ points, contactLoops }: DropMesh): number[] {
  const rim = contactLoops.flat();
  if (rim.length < 3) return [];
  const following: number[] = [];
  for (const loop of contactLoops) {
    const first = following.length;
    for (let i = 1; i <= loop.length; i++) following.push(first + (i % loop.length));
  }
  const mesh = new Delaunator(planeCoordinates(points, rim));
  const { triangles, halfedges } = mesh;

  // The triangles run clockwise from above, so those on the wet side meet the rim against its direction.
  const meetsRim = (edge: number): boolean => following[triangles[nextEdge(edge)]] === triangles[edge];
  // Most lines are all edges of the Delaunay triangulation already.
  if (triangles.filter((_, edge) => meetsRim(edge)).length < rim.length) {
    constrain(
      mesh,
      following.map((to, from) => [from, to]),
    );
  }
  const wet = new Set<number>();
  for (let edge = 0; edge < triangles.length; edge++) if (meetsRim(edge)) wet.add(Math.floor(edge / 3));
  const base: number[] = [];
  for (const triangle of wet) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      base.push(rim[triangles[edge]]);
      if (!meetsRim(edge) && halfedges[edge] >= 0) wet.add(Math.floor(halfedges[edge] / 3));
    }
  }
  return base;
}

/** The rim at unit size, since Delaunator has an absolute tolerance, then a frame that keeps the rim off the hull. */
function planeCoordinates(points: Float64Array, rim: number[]): number[] {
  const offsets = rim.flatMap((point) => [0, 1].map((axis) => points[3 * point + axis] - points[3 * rim[0] + axis]));
  const size = offsets.reduce((largest, offset) => Math.max(largest, Math.abs(offset)), 0);
  return [...offsets.map((offset) => offset / size), -3, -3, 3, -3, 3, 3, -3, 3];
}
