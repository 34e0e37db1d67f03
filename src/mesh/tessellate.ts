// Flat facets for a curved surface, with node values carried over to their points.

import { overEdges } from './edit/sizing.js';
import { type Element, TRIANGLE } from './element.js';
import type { Surface } from './surface.js';
import { distance, triangleNormal } from './vector.js';

export interface Tessellation {
  /** Triangles, or in 2D pairs. */
  cells: Uint32Array;
  /** The points along each contact loop. */
  loops: number[][];
  /** Interpolates node values of `width` components each. */
  carry(values: Float64Array, width: number): Float64Array;
}

/** The number of pieces that brings an edge's chords within `sag` of it. */
export function piecesFor(points: Float64Array, a: number, middle: number, b: number, sag: number): number {
  const bulge = triangleNormal(points, a, middle, b, new Float64Array(3)) / distance(points, a, points, b);
  return Math.max(1, Math.ceil(Math.sqrt(bulge / sag)));
}

/** An element's edges, as its nodes at the start, in the middle and at the end of each. */
const TRIANGLE_EDGES = [
  [0, 3, 1],
  [1, 4, 2],
  [0, 5, 2],
];

/** Cuts every edge into the same number of pieces: enough for `sag`, but at least two and at most `mostPieces`. */
export function tessellate(surface: Surface, sag: number, mostPieces: number): Tessellation {
  const { element, elements, rim, loopStarts, elementCount, nodeCount } = surface.mesh;
  let pieces = element.dimension === 2 ? 4 : 2;
  if (mostPieces > pieces) {
    overEdges(surface, (a, middle, b) => {
      if (pieces < mostPieces)
        pieces = Math.max(pieces, Math.min(mostPieces, piecesFor(surface.points, a, middle, b, sag)));
    });
  }
  const count = element.nodeCount;
  const local = localGrid(element, pieces);
  const perElement = local.points.length;
  // For each local point: the nodes of its edge and its step along that, or −1 inside.
  const onEdges = Int32Array.from(
    local.points.flatMap(([i, j]) => {
      if (element.dimension === 2) return [0, 1, count - 1, i];
      if (j === 0) return [...TRIANGLE_EDGES[0], i];
      if (i + j === pieces) return [...TRIANGLE_EDGES[1], j];
      return i === 0 ? [...TRIANGLE_EDGES[2], j] : [0, 0, 0, -1];
    }),
  );
  /** Corners are keyed by their node, and other points of an edge by its middle node and their place along it. */
  const key = (a: number, middle: number, b: number, step: number): number => {
    if (step === 0 || step === pieces) return (step === 0 ? a : b) * pieces;
    return middle * pieces + (a < b ? step : pieces - step);
  };
  const shared = new Int32Array(nodeCount * pieces).fill(-1);
  const origins = new Int32Array(elementCount * perElement);
  const cells = new Uint32Array(elementCount * local.cells.length);
  const indices = new Int32Array(perElement);
  let pointCount = 0;
  const cut = (e: number): void => {
    const first = e * count;
    for (let p = 0, q = 0; p < perElement; p++, q += 4) {
      const step = onEdges[q + 3];
      const id =
        step < 0
          ? -1
          : key(elements[first + onEdges[q]], elements[first + onEdges[q + 1]], elements[first + onEdges[q + 2]], step);
      if (id >= 0 && shared[id] >= 0) {
        indices[p] = shared[id];
        continue;
      }
      if (id >= 0) shared[id] = pointCount;
      indices[p] = pointCount;
      origins[pointCount++] = e * perElement + p;
    }
    for (let k = 0; k < local.cells.length; k++) cells[e * local.cells.length + k] = indices[local.cells[k]];
  };
  for (let e = 0; e < elementCount; e++) cut(e);
  const loops = loopStarts.slice(1).map((end, loop) => {
    const points: number[] = [];
    for (let i = 3 * loopStarts[loop]; i < 3 * end; i += 3) {
      for (let step = 0; step < (element.dimension === 2 ? 1 : pieces); step++) {
        points.push(shared[key(rim[i], rim[i + 1], rim[i + 2], step)]);
      }
    }
    return points;
  });
  const stencils = stencilsOf(local.shapes, count);
  const placed = origins.subarray(0, pointCount);
  return { cells, loops, carry: (values, width) => interpolate(values, width, elements, count, placed, stencils) };
}

/** For each local point, the nodes that have a say on it, from `starts[p]` to `starts[p + 1]`. */
interface Stencils {
  starts: Int32Array;
  nodes: Int32Array;
  weights: Float64Array;
}

/** Nodes off an edge have no say on it. Leaving them out keeps z = 0 exact, and their NaNs out. */
function stencilsOf(shapes: Float64Array, count: number): Stencils {
  const [starts, nodes, weights]: number[][] = [[0], [], []];
  for (let k = 0; 3 * k < shapes.length; k++) {
    if (Math.abs(shapes[3 * k]) >= 1e-12) {
      nodes.push(k % count);
      weights.push(shapes[3 * k]);
    }
    if (k % count === count - 1) starts.push(nodes.length);
  }
  return { starts: Int32Array.from(starts), nodes: Int32Array.from(nodes), weights: Float64Array.from(weights) };
}

function interpolate(
  values: Float64Array,
  width: number,
  elements: ArrayLike<number>,
  count: number,
  origins: Int32Array,
  { starts, nodes, weights }: Stencils,
): Float64Array {
  const perElement = starts.length - 1;
  const out = new Float64Array(width * origins.length);
  for (let i = 0; i < origins.length; i++) {
    const p = origins[i] % perElement;
    const first = ((origins[i] - p) / perElement) * count;
    for (let k = starts[p]; k < starts[p + 1]; k++) {
      const from = width * elements[first + nodes[k]];
      for (let c = 0; c < width; c++) out[width * i + c] += weights[k] * values[from + c];
    }
  }
  return out;
}

function localGrid(element: Element, pieces: number): { points: number[][]; cells: number[]; shapes: Float64Array } {
  const points: number[][] = [];
  const cells: number[] = [];
  for (let j = 0; j <= (element === TRIANGLE ? pieces : 0); j++) {
    for (let i = 0; i + j <= pieces; i++) {
      const p = points.push([i, j]) - 1;
      const above = p + pieces + 1 - j;
      if (i + j === pieces) continue;
      if (element !== TRIANGLE) cells.push(p, p + 1);
      else cells.push(p, p + 1, above, ...(i + j < pieces - 1 ? [p + 1, above + 1, above] : []));
    }
  }
  const shapes = new Float64Array(3 * element.nodeCount * points.length);
  for (const [p, [i, j]] of points.entries()) element.shape(i / pieces, j / pieces, shapes, 3 * element.nodeCount * p);
  return { points, cells, shapes };
}
