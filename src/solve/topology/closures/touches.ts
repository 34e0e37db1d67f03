// Places where a surface comes near a solid, away from its contact line: liquid about to land, or a film about to tear.

import { distanceToBounds } from '../../../mesh/bounds-tree.js';
import { extentOf } from '../../../mesh/extent.js';
import { dipsOf, localMinima } from '../../../mesh/links.js';
import { normalAt } from '../../../mesh/normals.js';
import { Projector } from '../../../mesh/projector.js';
import type { Surface } from '../../../mesh/surface.js';
import { tripleAt } from '../../../mesh/triple.js';
import { distance, dot, longestSide } from '../../../mesh/vector.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../../solid/solid.js';
import { facesNear, facesUnder, normalOf, TOUCHING } from '../../../solid/tracks.js';
import { contactNodesOf } from '../../../solid/virtual.js';
import { byWidth, type Closure, pointAt } from './closure.js';

/** The nearest place may lie between the nodes, as over a post's corner. This many projections to and fro find it. */
const ALTERNATIONS = 3;

/** In lengths of a line's edge. */
const BESIDE = 3;

/** Whether a point of a shaped solid lies just ahead of a 3D line on its own face. That line then runs on to it. */
function isBesideLine(
  { points, mesh: { rim, element } }: Surface,
  solid: Solid,
  line: Uint8Array,
  point: number[],
): boolean {
  for (let i = 0; !solid.flatWall && element.dimension === 3 && i < rim.length; i += 3) {
    if (!line[rim[i + 1]]) continue;
    const length = distance(points, rim[i], points, rim[i + 2]);
    const away = distance(points, rim[i + 1], point, 0);
    if (away > BESIDE * length || away > solid.grainIn({ low: point, high: point })) continue;
    const faces = facesNear(solid, ...tripleAt(point), length);
    if (facesNear(solid, ...tripleAt(points, rim[i + 1]), length).some((face) => faces.includes(face))) return true;
  }
  return false;
}

/** The nodes off the `line` that are nearer to the solid than their neighbours, and within a distance of it. */
function nearestNodes(surface: Surface, solid: Solid, line: Uint8Array, within: number): number[] {
  const { points, mesh } = surface;
  if (solid.flatWall && line === mesh.onRim) return dipsOf(surface, within);
  const probe = new Float64Array(PROBE_LENGTH);
  const heights = new Float64Array(mesh.nodeCount);
  for (let i = 0; i < heights.length; i++) {
    if (!line[i]) heights[i] = solid.nearest(points[3 * i], points[3 * i + 1], points[3 * i + 2], probe);
  }
  return localMinima(mesh, heights).filter((node) => !line[node] && heights[node] <= within);
}

/** Narrowest first. In a cell the surface goes on through the mirrors, so it may touch a real solid with its rim. */
export function touchClosures(surface: Surface, solid: Solid | null, reach: number): Closure[] {
  if (!solid) return [];
  const { cell, real } = solid;
  const all = touchesOf(surface, solid, surface.mesh.onRim, reach);
  if (!cell || !real) return all;
  const size = longestSide(extentOf(surface));
  const onMirrors = all.filter(({ ends }) =>
    facesNear(solid, ...tripleAt(ends[1]), size).every(({ virtual }) => virtual),
  );
  const onSolids = touchesOf(surface, real, contactNodesOf(surface, solid, size), reach).filter(
    ({ ends, width }) => distanceToBounds(cell, ...tripleAt(ends[1])) <= Math.abs(width) + TOUCHING * size,
  );
  return [...onMirrors, ...onSolids].sort(byWidth);
}

/** Lone nodes of a 3D rim that press on a mirror. The rim has met its image there, and only whole edges pass on to a face. */
export function rimTouches(surface: Surface, solid: Solid | null): Closure[] {
  const { points, mesh } = surface;
  if (!solid?.cell || mesh.element.dimension === 2) return [];
  const size = longestSide(extentOf(surface));
  const under = facesUnder(surface, solid, size);
  const own = new Map<number, Face[]>();
  for (const [i, node] of mesh.rim.entries()) own.set(node, [...(own.get(node) ?? []), ...under[Math.floor(i / 3)]]);
  return [...own].flatMap(([node, faces]): Closure[] => {
    const at = tripleAt(points, node);
    const mirror = solid
      .facesAt(...at, TOUCHING * size)
      .find((face) => face.virtual === 'mirror' && !faces.includes(face));
    if (!mirror) return [];
    const liquid = dot(normalAt(surface, node), 0, normalOf(mirror, at), 0) > 0;
    return [{ kind: 'touch', liquid, width: 0, ends: [at, at], nodes: [node], mirror }];
  });
}

function touchesOf(surface: Surface, solid: Solid, line: Uint8Array, reach: number): Closure[] {
  const { points } = surface;
  const probe = new Float64Array(PROBE_LENGTH);
  const closures: Closure[] = [];
  let projector: Projector | undefined;
  for (const node of nearestNodes(surface, solid, line, 2 * reach)) {
    let from = pointAt(points, node);
    let width = solid.nearest(from[0], from[1], from[2], probe);
    let to = pointAt(probe, 0);
    const liquid = dot(normalAt(surface, node), 0, probe, 1) > 0;
    projector ??= new Projector(surface);
    for (let i = 0; i < ALTERNATIONS && width > 0; i++) {
      projector.onto(to[0], to[1], to[2], projector.elementAt(node));
      const { at } = projector;
      const next = solid.nearest(at[0], at[1], at[2], probe);
      // A walk that ends where the surface no longer faces the solid has slid to the contact line.
      if (!(next < width) || dot(at, 3, probe, 1) ** 2 < 0.9 * dot(at, 3, at, 3)) break;
      [from, to, width] = [pointAt(at, 0), pointAt(probe, 0), next];
    }
    if (width >= reach) continue;
    const lasting = !liquid && isBesideLine(surface, solid, line, to);
    closures.push({ kind: 'touch', liquid, width, ends: [from, to], nodes: [node], lasting });
  }
  return closures.sort(byWidth);
}
