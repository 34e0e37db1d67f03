// A first guess of the contact line once the pattern's edges have been sharpened.

import { rimNormals } from '../../mesh/directions.js';
import { displaced, type Surface } from '../../mesh/surface.js';
import { distance } from '../../mesh/vector.js';
import type { SmoothedPattern } from '../../solid/pattern/smoothed.js';

/** A smoothed edge reaches about this many of its widths to either side. */
const EDGE_REACH = 3;
/** A line is pinned to an edge where their normals' cosine is above this; elsewhere it crosses it. */
const PARALLEL = 0.9;
/** A node moves by at most this part of its edge's length, since its neighbours may not move at all. */
const MOST_OF_EDGE = 0.06;

/**
 * Moves each pinned node to where the narrow edge has the angle that the wide one had. Left in place, it would lie
 * beside the narrow edge, where Newton's method feels nothing that holds it.
 */
export function ontoSharperEdges(surface: Surface, wide: SmoothedPattern, narrow: SmoothedPattern): Surface {
  const { points, mesh } = surface;
  const outward = rimNormals(surface);
  const offsets = new Float64Array(mesh.nodeCount);
  for (let i = 0; i < offsets.length; i++) {
    if (!mesh.onRim[i]) continue;
    const [x, y, dx, dy] = [points[3 * i], points[3 * i + 1], outward[3 * i], outward[3 * i + 1]];
    const cosine = wide.at(x, y);
    if (!(-(wide.slopeX * dx + wide.slopeY * dy) > PARALLEL * Math.hypot(wide.slopeX, wide.slopeY))) continue;
    const excess = (offset: number): number => narrow.at(x + offset * dx, y + offset * dy) - cosine;
    let [inner, outer] = [-EDGE_REACH * wide.width, EDGE_REACH * wide.width];
    if (!(excess(inner) > 0 && excess(outer) < 0)) continue;
    for (let halving = 0; halving < 9; halving++) {
      offsets[i] = (inner + outer) / 2;
      if (excess(offsets[i]) > 0) inner = offsets[i];
      else outer = offsets[i];
    }
  }
  for (let i = 0; mesh.element.dimension === 3 && i < mesh.rim.length; i += 3) {
    const most = MOST_OF_EDGE * distance(points, mesh.rim[i], points, mesh.rim[i + 2]);
    for (const node of mesh.rim.subarray(i, i + 3)) offsets[node] = Math.max(-most, Math.min(most, offsets[node]));
  }
  return displaced(surface, outward, offsets);
}
