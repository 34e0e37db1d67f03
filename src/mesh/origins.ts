// Where the nodes of a new mesh lie on the old one, so that data on nodes survives a remeshing.

import type { Mesh, Surface } from './surface.js';

/** A surface made from an older one in a single round of edits. */
export interface Edited {
  surface: Surface;
  /** The old node that each node is, bit for bit; or −1. */
  sources: Int32Array;
  /** The old element that holds each node, and for those without a source its (u, v) there. */
  holders: Int32Array;
  places: Float64Array;
  /** The old rim edge on which each node of the rim lies; −1 for the others. */
  rimEdges: Int32Array;
}

/** Interpolates values at the old mesh's nodes, of `width` components each. */
export function interpolate(
  old: Mesh,
  { sources, holders, places }: Edited,
  values: Float64Array,
  width: number,
): Float64Array {
  const { element, elements } = old;
  const out = new Float64Array(width * sources.length);
  const shapes = new Float64Array(3 * element.nodeCount);
  for (let i = 0; i < sources.length; i++) {
    if (sources[i] >= 0) {
      for (let c = 0; c < width; c++) out[width * i + c] = values[width * sources[i] + c];
      continue;
    }
    element.shape(places[2 * i], places[2 * i + 1], shapes, 0);
    for (let a = 0; a < element.nodeCount; a++) {
      // Nodes off an edge have no say on it, so values that only the rim has may be NaN elsewhere.
      if (Math.abs(shapes[3 * a]) < 1e-12) continue;
      const node = elements[holders[i] * element.nodeCount + a];
      for (let c = 0; c < width; c++) out[width * i + c] += shapes[3 * a] * values[width * node + c];
    }
  }
  return out;
}
