// Meshes as the views draw them, in cells of the grid: made, joined and mirrored.

import type { DropMesh, VertexBuffers } from 'sessile';
import type { Images } from '../../../src/io/picture/images.js';
import { vertexBuffers } from '../../../src/simulation/vertex-buffer.js';
import type { Grid } from './plate.js';

/** Floats to a vertex: its position, then its normal. */
export const STRIDE = 6;

export type Facets = Pick<DropMesh, 'points' | 'normals' | 'cells'>;

export function inGrid(meshes: readonly Facets[], grid: Grid): VertexBuffers {
  const buffers = vertexBuffers(meshes, grid.origin);
  for (let i = 0; i < buffers.vertices.length; i++) if (i % STRIDE < 3) buffers.vertices[i] /= grid.cell;
  return buffers;
}

/** 2D: segments with their ends joined wherever they coincide, so that outlines close. */
export function welded(ends: readonly number[], grid: Grid): VertexBuffers {
  const indices = new Map<string, number>();
  const points: number[] = [];
  const cells = Uint32Array.from({ length: ends.length / 3 }, (_, i) => {
    const point = ends.slice(3 * i, 3 * i + 3);
    const index = indices.get(`${point}`) ?? points.push(...point) / 3 - 1;
    indices.set(`${point}`, index);
    return index;
  });
  return inGrid([{ points: Float64Array.from(points), normals: new Float64Array(points.length), cells }], grid);
}

export const endsOf = ({ points, cells }: Pick<DropMesh, 'points' | 'cells'>): number[] =>
  [...cells].flatMap((i) => [...points.subarray(3 * i, 3 * i + 3)]);

export function joined(parts: readonly VertexBuffers[]): VertexBuffers {
  if (parts.length === 1) return parts[0];
  const total = (key: keyof VertexBuffers): number => parts.reduce((sum, part) => sum + part[key].length, 0);
  const whole = { vertices: new Float32Array(total('vertices')), indices: new Uint32Array(total('indices')) };
  let [float, index] = [0, 0];
  for (const { vertices, indices } of parts) {
    whole.vertices.set(vertices, float);
    for (const vertex of indices) whole.indices[index++] = vertex + float / STRIDE;
    float += vertices.length;
  }
  return whole;
}

/** With its images in a cell's mirrors. An odd number of reflections turns a facet over. */
export function mirrored(own: VertexBuffers, [alongX, alongY]: Images): VertexBuffers {
  if (alongX.length * alongY.length === 1) return own;
  const imageAt = (pair: Images[0]): VertexBuffers => ({
    vertices: own.vertices.map((value, i) =>
      i % 3 === 2 ? value : pair[i % 3].way * value + (i % STRIDE < 3 ? pair[i % 3].shift : 0),
    ),
    indices: pair[0].way === pair[1].way ? own.indices : own.indices.toReversed(),
  });
  return joined(alongX.flatMap((x) => alongY.map((y) => imageAt([x, y]))));
}
