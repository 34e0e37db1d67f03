// Normals at the nodes, and the directions along which nodes move (the wetting paper's Algorithm 3).

import { atNodes } from './element.js';
import { integralsOf } from './integrals.js';
import { partsOf, split } from './parts.js';
import { FRAME, frame, type Surface } from './surface.js';
import { norm, normalise } from './vector.js';

const here = new Float64Array(FRAME.length);

/** The mean of the elements' unit normals at each node. */
export function nodeNormals(surface: Surface): Float64Array {
  const { element, elements, elementCount, nodeCount } = surface.mesh;
  const { shapes, count } = atNodes(element);
  const normals = new Float64Array(3 * nodeCount);
  for (let e = 0; e < elementCount; e++) {
    for (let a = 0; a < count; a++) {
      frame(surface, e, shapes, 3 * count * a, here);
      const scale = 1 / (norm(here[9], here[10], here[11]) || 1);
      const node = 3 * elements[e * count + a];
      for (let c = 0; c < 3; c++) normals[node + c] += scale * here[FRAME.normal + c];
    }
  }
  normalise(normals);
  return normals;
}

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
 * with its z component scaled by z/L. L balances the two components over the drop, so that the whole mesh follows
 * its contact line at any angle; `blendHeight` caps it. The field is smooth, which keeps sliding a neutral motion.
 */
export function directionsOf(surface: Surface, normals: Float64Array, blendHeight = Infinity): Float64Array {
  const { points, mesh } = surface;
  const directions = rimNormals(surface);
  const pieces = split(surface);
  for (const [p, { nodes }] of partsOf(mesh).entries()) {
    const grounded = pieces[p].mesh.rim.length > 0;
    const height = grounded ? Math.min(blendHeight, balancedHeight(pieces[p])) : 0;
    for (const node of nodes) {
      if (mesh.onWall[node]) continue;
      const c = 3 * node;
      directions[c] = normals[c];
      directions[c + 1] = normals[c + 1];
      directions[c + 2] = normals[c + 2] * (grounded ? Math.tanh(Math.abs(points[c + 2]) / height) : 1);
    }
  }
  normalise(directions);
  return directions;
}

function balancedHeight(surface: Surface): number {
  const { heightMoment, steepArea } = integralsOf(surface);
  return Math.abs(heightMoment / steepArea);
}
