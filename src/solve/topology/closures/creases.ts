// Where a mesh is nearest to folding, or is caught on a corner of the solid.

import { nodeNormals } from '../../../mesh/directions.js';
import { atNodes, FRAME_LENGTH } from '../../../mesh/element.js';
import { framesAt } from '../../../mesh/frames.js';
import { localMinima } from '../../../mesh/links.js';
import type { Surface } from '../../../mesh/surface.js';
import { distance, dot, norm } from '../../../mesh/vector.js';
import { PROBE_LENGTH, type Solid } from '../../../solid/solid.js';
import { type Closure, pointAt } from './closure.js';

/** A node this part of its element's length above a solid is as good as one on a flat, even element. */
const CLEAR = 0.02;
/** Nodes within this much of the worst one's health are mended with it. */
const ALMOST_AS_BAD = 0.15;
/** Above this health only the very worst is. */
const HEALTHY = 0.5;
/** As a part of the reach: how near a vertex is to the faces of its crease. */
const ON_CREASE = 1e-4;

/** At each node, 1 where its elements are flat, even and clear of the solid, and 0 where one folds or enters it. */
function healthOf(surface: Surface, solid: Solid | null): Float64Array {
  const { element, elements, elementCount, nodeCount, onRim } = surface.mesh;
  const { points } = surface;
  const { count, places, frames } = atNodes(element);
  const normals = nodeNormals(surface);
  const health = new Float64Array(nodeCount).fill(1);
  const probe = new Float64Array(PROBE_LENGTH);
  for (let e = 0; e < elementCount; e++) {
    framesAt(surface, e, places, frames);
    const mean = [0, 0, 0];
    for (let a = 0; a < count; a++) for (let c = 0; c < 3; c++) mean[c] += frames[FRAME_LENGTH * a + 9 + c] / count;
    const area = norm(mean[0], mean[1], mean[2]);
    const length = area ** (1 / (element.dimension - 1));
    for (let a = 0; a < count; a++) {
      const node = elements[e * count + a];
      const upright = Math.min(dot(frames, 4 * a + 3, normals, node), dot(frames, 4 * a + 3, mean, 0) / area) / area;
      const height = onRim[node]
        ? Infinity
        : solid?.nearest(points[3 * node], points[3 * node + 1], points[3 * node + 2], probe);
      health[node] = Math.min(health[node], upright || 0, (height ?? Infinity) / (CLEAR * length));
    }
  }
  return health;
}

/** The worst places, worst first. */
export function creasesOf(surface: Surface, solid: Solid | null): Closure[] {
  const health = healthOf(surface, solid);
  const worst = health.reduce((least, value) => Math.min(least, value));
  return localMinima(surface.mesh, health)
    .filter((node) => health[node] <= Math.max(worst, Math.min(worst + ALMOST_AS_BAD, HEALTHY)))
    .sort((a, b) => health[a] - health[b])
    .map((node) => {
      const at = pointAt(surface.points, node);
      return { kind: 'crease', liquid: false, width: 0, ends: [at, at], nodes: [node] };
    });
}

/**
 * Edges of a 3D contact line, shorter than `reach`, that cut across a corner of the solid. Their ends slide along two
 * creases, so the line cannot pass the corner until they are made one.
 */
export function cornerCuts({ mesh, points }: Surface, solid: Solid | null, reach: number): Closure[] {
  const { rim, element } = mesh;
  const cuts: Closure[] = [];
  for (let i = 0; solid && !solid.flatWall && element.dimension === 3 && i < rim.length; i += 3) {
    const width = distance(points, rim[i], points, rim[i + 2]);
    if (width >= reach) continue;
    const ends: Closure['ends'] = [pointAt(points, rim[i]), pointAt(points, rim[i + 2])];
    const [first, second] = ends.map(([x, y, z]) => solid.facesAt(x, y, z, ON_CREASE * reach));
    if (first.length > 1 && second.length > 1 && new Set([...first, ...second]).size > 2) {
      cuts.push({ kind: 'crease', liquid: false, width, ends, nodes: [rim[i]] });
    }
  }
  return cuts;
}
