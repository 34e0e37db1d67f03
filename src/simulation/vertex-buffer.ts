// Drops' surfaces in the form that a GPU draws.

import type { DropMesh } from '../solve/outcome.js';

export interface VertexBuffers {
  /** Position and normal of each vertex: six floats, 24 bytes. */
  vertices: Float32Array<ArrayBuffer>;
  /** A triangle list, counter-clockwise from outside. In 2D, a line list. */
  indices: Uint32Array<ArrayBuffer>;
}

const FLOATS_PER_VERTEX = 6;

/** `origin` is subtracted before positions are rounded to single precision. */
export function vertexBuffers(
  meshes: readonly Pick<DropMesh, 'points' | 'normals' | 'cells'>[],
  origin: readonly number[],
): VertexBuffers {
  const count = meshes.reduce((sum, { points }) => sum + points.length / 3, 0);
  const vertices = new Float32Array(FLOATS_PER_VERTEX * count);
  const indices = new Uint32Array(meshes.reduce((sum, { cells }) => sum + cells.length, 0));
  let vertex = 0;
  let index = 0;
  for (const { points, normals, cells } of meshes) {
    for (let k = 0; k < cells.length; k++) indices[index++] = vertex + cells[k];
    for (let i = 0; i < points.length; i += 3, vertex++) {
      for (let axis = 0; axis < 3; axis++) {
        vertices[FLOATS_PER_VERTEX * vertex + axis] = points[i + axis] - origin[axis];
        vertices[FLOATS_PER_VERTEX * vertex + 3 + axis] = normals[i + axis];
      }
    }
  }
  return { vertices, indices };
}
