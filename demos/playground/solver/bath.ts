// A bath as a block of liquid: its surface, cut by the plate's box, and sides that show on which side the liquid lies.

import type { DropMesh, VertexBuffers } from 'sessile';
import { sections } from '../view/slices.js';
import { joined, STRIDE } from './buffers.js';
import type { Box } from './plate.js';

/** Its level is in cells of the grid, as is all here. */
export type Bath = Pick<NonNullable<DropMesh['bath']>, 'level' | 'above'>;

/** Position, then normal. */
type Vertex = number[];

/** Of the box's width. The sides stand back by this much, so that the solids' sections lie in front. */
const INSET = 2e-3;

function fans(polygons: readonly Vertex[][]): VertexBuffers {
  const indices: number[] = [];
  let first = 0;
  for (const { length } of polygons) {
    for (let k = 2; k < length; k++) indices.push(first, first + k - 1, first + k);
    first += length;
  }
  return { vertices: Float32Array.from(polygons.flat(2)), indices: Uint32Array.from(indices) };
}

/** The part where way·(coordinate − at) ≤ 0. */
function cut(polygon: Vertex[], axis: number, way: number, at: number): Vertex[] {
  if (polygon.every((vertex) => way * (vertex[axis] - at) <= 0)) return polygon;
  return polygon.flatMap((from, i) => {
    const to = polygon[(i + 1) % polygon.length];
    const share = (at - from[axis]) / (to[axis] - from[axis]);
    const crossing = share > 0 && share < 1 ? [from.map((value, c) => value + share * (to[c] - value))] : [];
    return way * (from[axis] - at) <= 0 ? [from, ...crossing] : crossing;
  });
}

export function clipped({ vertices, indices }: VertexBuffers, { low, high }: Box): VertexBuffers {
  const polygons: Vertex[][] = [];
  for (let t = 0; t < indices.length; t += 3) {
    let polygon = Array.from(indices.subarray(t, t + 3), (i) => [...vertices.subarray(STRIDE * i, STRIDE * (i + 1))]);
    for (const axis of [0, 1, 2]) polygon = cut(cut(polygon, axis, -1, low[axis]), axis, 1, high[axis]);
    if (polygon.length > 2) polygons.push(polygon);
  }
  return fans(polygons);
}

/** Between its sheets a side runs straight, within the solid that parts them. */
function sideOf({ vertices }: VertexBuffers, box: Box, bath: Bath, axis: number, way: number): Vertex[][] {
  const { low, high } = box;
  const inset = INSET * (high[axis] - low[axis]);
  const [at, along] = [way > 0 ? high[axis] : low[axis], 1 - axis];
  const edge: [place: number, z: number][] = [];
  for (let i = 0; i < vertices.length; i += STRIDE)
    if (Math.abs(vertices[i + axis] - at) < inset / 100) edge.push([vertices[i + along], vertices[i + 2]]);
  edge.sort((a, b) => a[0] - b[0]);
  const profile = [[low[along], edge[0]?.[1] ?? bath.level], ...edge, [high[along], edge.at(-1)?.[1] ?? bath.level]];
  const vertex = (place: number, z: number): Vertex =>
    axis === 0 ? [at - way * inset, place, z, way, 0, 0] : [place, at - way * inset, z, 0, way, 0];
  const end = bath.above ? high[2] : low[2];
  return profile.slice(1).flatMap(([to, z], i) => {
    const [from, before] = profile[i];
    const quad = [vertex(from, end), vertex(to, end), vertex(to, z), vertex(from, before)];
    return to === from ? [] : [(way > 0 === (axis === 0)) === bath.above ? quad.reverse() : quad];
  });
}

/** 3D. The surface, which must lie within the box, is seen from both sides. */
export function bathBlock(surface: VertexBuffers, box: Box, bath: Bath): VertexBuffers {
  const back = {
    vertices: surface.vertices.map((value, i) => (i % STRIDE < 3 ? value : -value)),
    indices: surface.indices.toReversed(),
  };
  const sides = [0, 1].flatMap((axis) => [-1, 1].flatMap((way) => sideOf(surface, box, bath, axis, way)));
  return joined([surface, back, fans(sides)]);
}

/** 2D: one outline, which runs straight through the solids. They are drawn over it. */
export function bathOutline(surface: VertexBuffers, { low, high }: Box, { level, above }: Bath): VertexBuffers {
  const sheets = sections(surface).map((sheet) => (above ? sheet.reverse() : sheet));
  const profile = sheets.sort((a, b) => a[0][0] - b[0][0]).flat();
  const end = above ? high[2] : low[2];
  const extended = [
    [Math.min(low[0], profile[0]?.[0] ?? Infinity), 0, profile[0]?.[2] ?? level],
    ...profile,
    [Math.max(high[0], profile.at(-1)?.[0] ?? -Infinity), 0, profile.at(-1)?.[2] ?? level],
  ];
  const whole = [extended[0].with(2, end), ...extended, extended[extended.length - 1].with(2, end)];
  const ring = cut(cut(whole, 0, -1, low[0]), 0, 1, high[0]);
  return {
    vertices: Float32Array.from(ring.flatMap((point) => [...point, 0, 0, 0])),
    indices: Uint32Array.from(ring.flatMap((_, i) => [i, (i + 1) % ring.length])),
  };
}
