// Flat facets for a curved surface, with node values carried over to their points.

import { type Element, TRIANGLE } from './element.js';
import { overEdges } from './sizing.js';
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

/** Cuts every edge into the same number of pieces: enough for `sag`, but at least two and at most `mostPieces`. */
export function tessellate(surface: Surface, sag: number, mostPieces: number): Tessellation {
  const { element, elements, rim, loopStarts, elementCount } = surface.mesh;
  let pieces = element.dimension === 2 ? 4 : 2;
  overEdges(surface, (a, middle, b) => {
    pieces = Math.max(pieces, Math.min(mostPieces, piecesFor(surface.points, a, middle, b, sag)));
  });
  const count = element.nodeCount;
  const local = localGrid(element, pieces);
  const origins: number[] = [];
  const shared = new Map<number, number>();
  const cells: number[] = [];
  /** Corners are keyed by their node, and other points of an edge by its middle node and their place along it. */
  const key = (a: number, middle: number, b: number, step: number): number => {
    if (step === 0 || step === pieces) return (step === 0 ? a : b) * pieces;
    return middle * pieces + (a < b ? step : pieces - step);
  };
  for (let e = 0; e < elementCount; e++) {
    const node = (a: number): number => elements[e * count + a];
    const indices = local.points.map(([i, j], p) => {
      let id = -1;
      if (element.dimension === 2) id = key(node(0), node(1), node(count - 1), i);
      else if (j === 0) id = key(node(0), node(3), node(1), i);
      else if (i + j === pieces) id = key(node(1), node(4), node(2), j);
      else if (i === 0) id = key(node(0), node(5), node(2), j);
      const index = shared.get(id) ?? origins.push(e * local.points.length + p) - 1;
      if (id >= 0) shared.set(id, index);
      return index;
    });
    for (const p of local.cells) cells.push(indices[p]);
  }
  const loops = loopStarts.slice(1).map((end, loop) => {
    const points: number[] = [];
    for (let i = 3 * loopStarts[loop]; i < 3 * end; i += 3) {
      for (let step = 0; step < (element.dimension === 2 ? 1 : pieces); step++) {
        points.push(shared.get(key(rim[i], rim[i + 1], rim[i + 2], step)) ?? 0);
      }
    }
    return points;
  });
  const carry = (values: Float64Array, width: number): Float64Array => {
    const out = new Float64Array(width * origins.length);
    for (let i = 0; i < origins.length; i++) {
      const p = origins[i] % local.points.length;
      const first = ((origins[i] - p) / local.points.length) * count;
      for (let a = 0; a < count; a++) {
        const weight = local.shapes[3 * (p * count + a)];
        // Nodes off an edge have no say on it. Skipping them keeps z = 0 exact, and their NaNs out.
        if (Math.abs(weight) < 1e-12) continue;
        for (let c = 0; c < width; c++) out[width * i + c] += weight * values[width * elements[first + a] + c];
      }
    }
    return out;
  };
  return { cells: Uint32Array.from(cells), loops, carry };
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
