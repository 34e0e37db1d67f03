// Distances between surfaces, and between the parts of one surface that are about to touch.

import { nodeNormals, rimNormals } from './directions.js';
import { split } from './parts.js';
import { PointGrid } from './point-grid.js';
import { Projector } from './projector.js';
import { overEdges } from './sizing.js';
import type { Surface } from './surface.js';
import { distance, dot, norm } from './vector.js';

/** Two sheets, or two stretches of contact line, face each other when their normals' cosine is below this. */
const FACING = -0.6;
/** Points of a convex loop are at most π/2 times as far apart along it as across; a neck exceeds this. */
const DETOUR = 3;

/** The corner nodes of a surface in a grid that finds every point of the surface within `reach`. */
function cornerGrid(surface: Surface, reach: number): { grid: PointGrid; corners: Set<number> } {
  const corners = new Set<number>();
  let longest = 0;
  overEdges(surface, (a, _, b) => {
    corners.add(a).add(b);
    longest = Math.max(longest, distance(surface.points, a, surface.points, b));
  });
  return { grid: new PointGrid(surface.points, [...corners], reach + 0.7 * longest), corners };
}

/** The signed distance of each of `from`'s nodes to `to`, negative inside; Infinity for some beyond `reach`. */
function nodeDistances(from: Surface, to: Surface, reach: number): Float64Array {
  const { grid } = cornerGrid(to, reach);
  const projector = new Projector(to);
  const { points } = from;
  return new Float64Array(from.mesh.nodeCount).map((_, i) => {
    const [x, y, z] = [points[3 * i], points[3 * i + 1], points[3 * i + 2]];
    const near = grid.nearest(x, y, z);
    if (near < 0) return Infinity;
    projector.onto(x, y, z, projector.elementAt(near));
    return projector.signedDistance(x, y, z);
  });
}

/** The gap between two surfaces, negative where they overlap. Gaps beyond `reach` may read as Infinity. */
export function gapBetween(a: Surface, b: Surface, reach: number): number {
  let least = Infinity;
  for (const distances of [nodeDistances(a, b, reach), nodeDistances(b, a, reach)]) {
    for (const gap of distances) least = Math.min(least, gap);
  }
  return least;
}

/** The Hausdorff distance between two surfaces, at their nodes, up to `reach`. */
export function separation(a: Surface, b: Surface, reach: number): number {
  let most = 0;
  for (const distances of [nodeDistances(a, b, reach), nodeDistances(b, a, reach)]) {
    for (const gap of distances) most = Math.max(most, Math.abs(gap));
  }
  return Math.min(most, reach);
}

/** The narrowest neck or slit between facing sheets of a surface. */
function sheetClearance(surface: Surface, reach: number): number {
  const normals = nodeNormals(surface);
  const { grid, corners } = cornerGrid(surface, reach);
  const { points } = surface;
  let projector: Projector | undefined;
  let least = reach;
  let node = 0;
  const faces = (other: number): boolean => dot(normals, node, normals, other) < FACING;
  for (node of corners) {
    const [x, y, z] = [points[3 * node], points[3 * node + 1], points[3 * node + 2]];
    const other = grid.nearest(x, y, z, faces);
    if (other < 0) continue;
    least = Math.min(least, distance(points, node, points, other));
    projector ??= new Projector(surface);
    projector.onto(x, y, z, projector.elementAt(other));
    const { at } = projector;
    // On a thin tube the walk comes round to the node itself, which faces the same way.
    if (dot(at, 3, normals, node) < FACING * norm(at[9], at[10], at[11])) least = Math.min(least, projector.distance);
  }
  return least;
}

/** The perimeter of the smallest contact loop; in 2D, that of a disc as wide as the narrowest base. */
export function smallestFoot(surface: Surface): number {
  const { points, mesh } = surface;
  const { rim, loopStarts } = mesh;
  if (mesh.element.dimension === 2) {
    const widths = split(surface).map((part) => (part.mesh.rim.length > 0 ? baseWidth(part) : Infinity));
    return Math.PI * Math.min(...widths);
  }
  let least = Infinity;
  for (const [loop, end] of loopStarts.slice(1).entries()) {
    let length = 0;
    for (let i = loopStarts[loop]; i < end; i++) length += distance(points, rim[3 * i], points, rim[3 * i + 2]);
    least = Math.min(least, length);
  }
  return least;
}

/** Of a connected curve. Negative once its ends have crossed. */
function baseWidth({ points, mesh: { rim } }: Surface): number {
  return rim[2] * points[3 * rim[0]] + rim[5] * points[3 * rim[3]];
}

/** The narrowest neck or slit of a 3D drop's wetted region. */
function rimClearance(surface: Surface, reach: number): number {
  const { points, mesh } = surface;
  const { rim, loopStarts } = mesh;
  const outward = rimNormals(surface);
  const edges = rim.length / 3;
  let least = reach;
  const along = new Float64Array(edges + 1);
  for (let i = 0; i < edges; i++) along[i + 1] = along[i] + distance(points, rim[3 * i], points, rim[3 * i + 2]);
  const projector = new Projector(surface);
  for (let loop = 1; loop < loopStarts.length; loop++) {
    const [first, end] = [loopStarts[loop - 1], loopStarts[loop]];
    const perimeter = along[end] - along[first];
    for (let i = first; i < end; i++) {
      const node = rim[3 * i + 1];
      for (let j = 0; j < edges; j++) {
        const other = rim[3 * j + 1];
        if (dot(outward, node, outward, other) > FACING) continue;
        const across = distance(points, node, points, other);
        if (across > least + along[j + 1] - along[j]) continue;
        const apart = Math.abs(along[i] - along[j]);
        if (j >= first && j < end && Math.min(apart, perimeter - apart) < DETOUR * across) continue;
        projector.ontoRim(points[3 * node], points[3 * node + 1], points[3 * node + 2], j);
        const stillFacing = dot(outward, node, outward, rim[3 * projector.element + 1]) < FACING;
        least = Math.min(least, stillFacing ? projector.distance : across);
      }
    }
  }
  return least;
}

/** The height of the lowest point that hangs over the wall, or dips towards it, away from the contact line. */
function dipHeight(surface: Surface): number {
  const { points, mesh } = surface;
  const heights = new Float64Array(mesh.nodeCount).fill(Infinity);
  const higher = new Uint8Array(mesh.onRim);
  overEdges(surface, (a, middle, b) => {
    heights[a] = Math.min(heights[a], points[3 * a + 2], points[3 * middle + 2]);
    heights[b] = Math.min(heights[b], points[3 * b + 2], points[3 * middle + 2]);
    higher[points[3 * a + 2] > points[3 * b + 2] ? a : b] = 1;
  });
  let least = Infinity;
  for (let i = 0; i < heights.length; i++) if (!higher[i]) least = Math.min(least, heights[i]);
  return least;
}

/** How close the parts of a surface are, each on its own, to a change of topology: a length, up to `reach`. */
export function clearanceOf(surface: Surface, reach: number): number {
  return Math.min(...split(surface).map((part) => partClearance(part, reach)));
}

function partClearance(surface: Surface, reach: number): number {
  const sheets = sheetClearance(surface, reach);
  if (surface.mesh.rim.length === 0) return sheets;
  const necks = surface.mesh.element.dimension === 3 ? rimClearance(surface, reach) : reach;
  // A dip faces its mirror image, twice its height away. A foot counts by its perimeter, since a steep drop has a small one.
  return Math.min(sheets, necks, smallestFoot(surface), 2 * dipHeight(surface));
}
