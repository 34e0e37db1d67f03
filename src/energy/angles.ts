// The contact angle through the liquid, read from the surface.

import { nodeNormals, rimNormals } from '../mesh/directions.js';
import { Projector } from '../mesh/projector.js';
import type { Surface } from '../mesh/surface.js';
import { boundsOf, norm } from '../mesh/vector.js';

/** The fit uses the surface at these multiples of the layer's thickness above the wall. */
const HEIGHTS = [1, 1.5, 2, 2.5, 3];
/** It stays within this part of the drop's height. */
const MOST_OF_HEIGHT = 0.7;

/**
 * Degrees at each contact node, NaN elsewhere. Threshold dynamics bends the surface within σ of the wall; given that
 * `layer`, the angle is that of a circle fitted above it. On a circle, n_z is linear in z.
 */
export function contactAngles(surface: Surface, layer: number): Float64Array {
  const normals = nodeNormals(surface);
  const { points, mesh } = surface;
  const angles = new Float64Array(mesh.nodeCount).fill(Number.NaN);
  const outward = rimNormals(surface);
  const projector = layer > 0 ? new Projector(surface) : null;
  const thickness = Math.min(layer, (MOST_OF_HEIGHT * boundsOf(points).high[2]) / HEIGHTS[HEIGHTS.length - 1]);
  for (let node = 0; node < mesh.nodeCount; node++) {
    if (!mesh.onRim[node]) continue;
    const cosine = projector ? fittedCosine(projector, node, normals, outward, thickness) : normals[3 * node + 2];
    angles[node] = (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
  }
  return angles;
}

function fittedCosine(
  projector: Projector,
  node: number,
  normals: Float64Array,
  outward: Float64Array,
  thickness: number,
): number {
  const [outX, outY] = [outward[3 * node], outward[3 * node + 1]];
  let [x, y, z] = projector.surface.points.subarray(3 * node, 3 * node + 3);
  let cosine = normals[3 * node + 2];
  let element = projector.elementAt(node);
  let [sumZ, sumC, sumZZ, sumZC] = [0, 0, 0, 0];
  for (const height of HEIGHTS) {
    // Walk uphill in the vertical plane across the contact line.
    const sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
    const length = Math.max((height * thickness - z) / Math.max(sine, 0.3), 0.25 * thickness);
    projector.onto(x - length * cosine * outX, y - length * cosine * outY, z + length * sine, element);
    const { at } = projector;
    [x, y, z, element] = [at[0], at[1], at[2], projector.element];
    cosine = at[11] / norm(at[9] * outX + at[10] * outY, 0, at[11]);
    sumZ += z;
    sumC += cosine;
    sumZZ += z * z;
    sumZC += z * cosine;
  }
  const fitted = (sumC * sumZZ - sumZ * sumZC) / (HEIGHTS.length * sumZZ - sumZ * sumZ);
  return Number.isFinite(fitted) ? fitted : normals[3 * node + 2];
}
