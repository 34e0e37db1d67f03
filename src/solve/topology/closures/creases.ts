// Where a mesh is nearest to folding, or is caught on a corner of the solid.

import { nodeNormals } from '../../../mesh/directions.js';
import { atNodes, FRAME_LENGTH } from '../../../mesh/element.js';
import { framesAt } from '../../../mesh/frames.js';
import { localMinima } from '../../../mesh/links.js';
import type { Surface } from '../../../mesh/surface.js';
import { distance, dot, norm } from '../../../mesh/vector.js';
import type { Solid } from '../../../solid/solid.js';
import { type Closure, pointAt } from './closure.js';

/** Nodes within this much of the worst one's health are mended with it. */
const ALMOST_AS_BAD = 0.15;
/** Above this health only the very worst is. */
const HEALTHY = 0.5;
/** As a part of the reach: how near a vertex is to the faces of its crease. */
const ON_CREASE = 1e-4;

/** At each node, 1 where its elements are flat and even, and 0 where one folds. */
function healthOf(surface: Surface): Float64Array {
  const { element, elements, elementCount, nodeCount } = surface.mesh;
  const { count, places, frames } = atNodes(element);
  const normals = nodeNormals(surface);
  const health = new Float64Array(nodeCount).fill(1);

  for (let e = 0; e < elementCount; e++) {
    framesAt(surface, e, places, frames);
    const mean = [0, 0, 0];
    for (let a = 0; a < count; a++) for (let c = 0; c < 3; c++) mean[c] += frames[FRAME_LENGTH * a + 9 + c] / count;
    const area = norm(mean[0], mean[1], mean[2]);

    for (let a = 0; a < count; a++) {
      const node = elements[e * count + a];
      const upright = Math.min(dot(frames, 4 * a + 3, normals, node), dot(frames, 4 * a + 3, mean, 0) / area) / area;
      health[node] = Math.min(health[node], upright || 0);
    }
  }
  return health;
}

export function nodeNearest({ points, mesh }: Surface, place: ArrayLike<number>): number {
  let nearest = 0;
  for (let node = 1; node < mesh.nodeCount; node++) {
    if (distance(points, node, place, 0) < distance(points, nearest, place, 0)) nearest = node;
  }
  return nearest;
}

export function creaseAt({ points }: Surface, node: number): Closure {
  const at = pointAt(points, node);
  return { kind: 'crease', liquid: false, width: 0, ends: [at, at], nodes: [node] };
}

/** The worst places, worst first. */
export function creasesOf(surface: Surface): Closure[] {
  const health = healthOf(surface);
  const worst = health.reduce((least, value) => Math.min(least, value));
  return localMinima(surface.mesh, health)
    .filter((node) => health[node] <= Math.max(worst, Math.min(worst + ALMOST_AS_BAD, HEALTHY)))
    .sort((a, b) => health[a] - health[b])
    .map((node) => creaseAt(surface, node));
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

export function foldOf(surface: Surface): number[] {
  return creasesOf(surface)[0]?.ends[0] ?? pointAt(surface.points, 0);
}
