// What a picture shows: the liquid and a piece of the wall, centred and scaled to about unit size.

import { type Bounds, boundsOf, enclose, longestSide } from '../../mesh/vector.js';
import type { Pattern } from '../../solid/pattern/pattern.js';
import type { DropMesh } from '../../solve/outcome.js';
import { samplePattern, type WallMap } from './wall-map.js';

export type Box = Bounds;

export interface Liquid {
  points: Float32Array;
  normals: Float32Array;
  /** Triangles; in 2D, pairs. */
  cells: Uint32Array;
  /** Segments of the contact lines in 3D, as pairs. */
  contact: Uint32Array;
}

export interface Model {
  dimension: 2 | 3;
  liquid: Liquid;
  /** Centred on the origin. Null in free space. */
  wall: WallMap | null;
  /** Half the extent along x and y. */
  half: [x: number, y: number];
  /** The extent of the largest drop. */
  dropSize: number;
  /** The scene's length that is 1 here. */
  size: number;
  /** The scene's unit of length, or empty. */
  unit: string;
}

export interface Subject {
  dimension: 2 | 3;
  meshes: readonly DropMesh[];
  pattern: Pattern | null;
  unit: string;
  /** To be shown besides the liquid. */
  include?: Box;
}

/** Wall shown around the liquid, relative to the size of the largest drop. */
const MARGIN = 0.2;
/** Least margin, relative to the whole. */
const LEAST_MARGIN = 0.025;

/** Of (x, y, z) triples. */
export function boxAround(parts: readonly ArrayLike<number>[]): Box {
  const boxes = parts.filter((points) => points.length > 0).map(boundsOf);
  return boxes.length > 0 ? enclose(boxes) : { low: [-1, -1, 0], high: [1, 1, 0] };
}

function gather(meshes: readonly DropMesh[], centre: number[], size: number): Liquid {
  const points = new Float32Array(meshes.reduce((sum, mesh) => sum + mesh.points.length, 0));
  const normals = new Float32Array(points.length);
  const cells = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.cells.length, 0));
  const contact: number[] = [];
  let [first, cell] = [0, 0];
  for (const mesh of meshes) {
    for (let i = 0; i < mesh.points.length; i++) points[3 * first + i] = (mesh.points[i] - centre[i % 3]) / size;
    normals.set(mesh.normals, 3 * first);
    for (let i = 0; i < mesh.cells.length; i++) cells[cell++] = first + mesh.cells[i];
    for (const loop of mesh.contactLoops) {
      for (let i = 0; i < loop.length; i++) contact.push(first + loop[i], first + loop[(i + 1) % loop.length]);
    }
    first += mesh.points.length / 3;
  }
  return { points, normals, cells, contact: Uint32Array.from(contact) };
}

/** The model, and the point of the scene that is its origin. */
export function buildModel({ dimension, meshes, pattern, unit, include }: Subject): { model: Model; centre: number[] } {
  const boxes = meshes.map((mesh) => boxAround([mesh.points]));
  const box = boxAround([...boxes, ...(include ? [include] : [])].flatMap(({ low, high }) => [low, high]));
  const size = longestSide(box);
  const dropSize = boxes.reduce((most, drop) => Math.max(most, longestSide(drop) / size), 0);
  const margin = size * Math.max(MARGIN * dropSize, LEAST_MARGIN);
  const centre = box.low.map((low, axis) => (axis === 2 && pattern ? 0 : (low + box.high[axis]) / 2));
  const [halfX, halfY] = [0, 1].map((axis) => box.high[axis] - centre[axis] + margin);
  const wall = pattern && samplePattern(pattern, centre, halfX, dimension === 3 ? halfY : 0);
  // The map has whole square cells, which fixes its depth.
  const half: Model['half'] = [halfX / size, (wall ? (halfX * wall.ny) / wall.nx : halfY) / size];
  return { model: { dimension, liquid: gather(meshes, centre, size), wall, half, dropSize, size, unit }, centre };
}
