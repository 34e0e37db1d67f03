// Normals at the nodes, and the directions along which nodes move (the wetting paper's Algorithm 3).

import { integralsOf } from './integrals.js';
import { nodeNormals } from './normals.js';
import { partsOf, split } from './parts.js';
import type { Surface } from './surface.js';
import { dot, norm, normalise } from './vector.js';

export { nodeNormals };

/** The contact line's outward unit normal within the wall, at its nodes; zero at all others. */
export function rimNormals({ mesh, points }: Surface): Float64Array {
  const { rim } = mesh;
  const normals = new Float64Array(points.length);
  const add = (node: number, i: number, a: number, m: number, b: number): void => {
    const [p, q, r] = [3 * rim[i], 3 * rim[i + 1], 3 * rim[i + 2]];
    const tx = a * points[p] + m * points[q] + b * points[r];
    const ty = a * points[p + 1] + m * points[q + 1] + b * points[r + 1];
    const length = norm(tx, ty, 0) || 1;
    normals[3 * node] += ty / length;
    normals[3 * node + 1] -= tx / length;
  };
  for (let i = 0; i < rim.length; i += 3) {
    if (mesh.element.dimension === 2) {
      normals[3 * rim[i]] = rim[i + 2];
      continue;
    }
    add(rim[i], i, -3, 4, -1);
    add(rim[i + 1], i, -1, 0, 1);
    add(rim[i + 2], i, 1, -4, 3);
  }
  normalise(normals);
  return normals;
}

/**
 * Unit directions that turn from the wall's plane at the contact line to the surface normal above it: the normal
 * with its z component scaled by z/L. Unless given, L balances the two components over the drop, so that the whole mesh follows
 * its contact line at any angle. The field is smooth, which keeps sliding a neutral motion.
 */
export function directionsOf(surface: Surface, blendHeight?: number): Float64Array {
  const { points, mesh } = surface;
  const normals = nodeNormals(surface);
  const directions = rimNormals(surface);
  const pieces = split(surface);
  for (const [p, { nodes }] of partsOf(mesh).entries()) {
    const grounded = pieces[p].mesh.rim.length > 0;
    const height = grounded ? (blendHeight ?? balancedHeight(pieces[p])) : 0;
    for (let i = 0; i < nodes.length; i++) {
      if (mesh.onRim[nodes[i]]) continue;
      const c = 3 * nodes[i];
      const rise = points[c + 2] / height;
      directions[c] = normals[c];
      directions[c + 1] = normals[c + 1];
      directions[c + 2] = normals[c + 2] * (grounded ? Math.abs(rise) / Math.sqrt(1 + rise * rise) : 1);
    }
  }
  normalise(directions);
  return directions;
}

function balancedHeight(surface: Surface): number {
  const { heightMoment, steepArea } = integralsOf(surface);
  return Math.abs(heightMoment / steepArea);
}

/** The furthest that the offsets move the surface along its normal, or the contact line along the wall. */
export function largestMove(surface: Surface, directions: Float64Array, offsets: Float64Array): number {
  const { mesh } = surface;
  const normals = nodeNormals(surface);
  let most = 0;
  for (let i = 0; i < offsets.length; i++) {
    most = Math.max(
      most,
      Math.abs(
        offsets[i] * (mesh.onRim[i] ? Math.sqrt(dot(directions, i, directions, i)) : dot(directions, i, normals, i)),
      ),
    );
  }
  return most;
}
