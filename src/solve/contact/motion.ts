// Moving a surface that stands on a solid: directions that carry the mesh along with its contact line, and its volume.

import { type Content, contentOf } from '../../energy/liquid.js';
import { directionsOf, layDirections, nodeNormals } from '../../mesh/directions.js';
import { integralsOf } from '../../mesh/integrals.js';
import { nearestOf, smoothInland } from '../../mesh/links.js';
import { withVolume } from '../../mesh/rescale.js';
import { resident } from '../../mesh/resident.js';
import { dipsUnderWall, isRightWayOut } from '../../mesh/soundness.js';
import { displaced, type Surface } from '../../mesh/surface.js';
import { inner, plus, times, tripleAt } from '../../mesh/triple.js';
import { dot, normalise } from '../../mesh/vector.js';
import { PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { TOUCHING, type Track, travel } from '../../solid/tracks.js';

/** In units of the drop's size: how far from the line its influence on the mesh reaches. */
const INFLUENCE = 0.5;
/** The mesh slips along the surface as for a line at no less than about 17°. */
const LEAST_SINE = 0.3;
/** As a part of its depth: how far above the solid a node that sank is put. */
const SURFACING = 0.1;
const VOLUME_TOLERANCE = 1e-12;

export function isPlain(surface: Surface, solid: Solid | null): boolean {
  return !solid || solid.flatWall !== null || surface.mesh.rim.length === 0;
}

/** Unit vectors: the tracks' on the line, and turning from those to the normal over `influence`. */
export function directionsOn(
  surface: Surface,
  solid: Solid | null,
  tracks: readonly Track[],
  influence: number,
): Float64Array {
  const directions = isPlain(surface, solid) ? directionsOf(surface) : slipping(surface, tracks, influence);
  for (let i = 0; i < tracks.length; i++) {
    const { node, direction } = tracks[i];
    for (let c = 0; c < 3; c++) directions[3 * node + c] = direction[c];
  }
  return directions;
}

/** The same off the line, at the address returned in the kernels' scratch. */
export function layDirectionsOn(
  surface: Surface,
  solid: Solid | null,
  tracks: readonly Track[],
  influence: number,
): number {
  if (isPlain(surface, solid)) return layDirections(surface);
  const directions = slipping(surface, tracks, influence);
  return resident().clear().pushReals(directions);
}

export function influenceOf(size: number): number {
  return INFLUENCE * size;
}

/** A track that is not normal to the surface moves its node along the surface too, and those inland follow. */
function slipping(surface: Surface, tracks: readonly Track[], influence: number): Float64Array {
  const normals = nodeNormals(surface);
  const slips = new Float64Array(normals.length);
  for (const { node, direction, faces, onEdge } of tracks) {
    if (onEdge && faces.length === 1) continue;
    const normal = tripleAt(normals, node);
    const sine = inner(direction, normal);
    slips.set(times(plus(direction, normal, -sine), 1 / Math.max(LEAST_SINE, sine)), 3 * node);
  }
  const { distances, sources } = nearestOf(surface, (node) => surface.mesh.onRim[node] === 1);
  for (const [node, source] of sources.entries()) {
    if (source >= 0)
      slips.set(times(tripleAt(slips, source), 1 / (1 + (2 * distances[node]) / influence) ** 2), 3 * node);
  }
  smoothInland(surface, slips, 3);
  const directions = normals.map((value, c) => {
    const node = Math.floor(c / 3);
    return value * (1 - dot(slips, node, normals, node)) + slips[c];
  });
  normalise(directions);
  return directions;
}

/** Nodes of the line go along their tracks, over the solid, and all others along their directions. */
export function movedOn(
  surface: Surface,
  solid: Solid | null,
  tracks: readonly Track[],
  directions: Float64Array,
  offsets: Float64Array,
): Surface {
  const moved = displaced(surface, directions, offsets);
  if (!solid || solid.flatWall) return moved;
  for (const track of tracks) moved.points.set(travel(surface, solid, track, offsets[track.node])[1], 3 * track.node);
  return moved;
}

/** The surface, swollen or shrunk to a volume about its contact line. `base` is that line's share of the content. */
export function inflated(surface: Surface, solid: Solid | null, base: Content, volume: number, size: number): Surface {
  let present = contentOf(surface, base)[0];
  if (Math.abs(present - volume) <= VOLUME_TOLERANCE * volume) return surface;
  // A drop with no line has a base too, where a solid lies within it.
  if (isPlain(surface, solid)) return withVolume(surface, volume - base[0], present - base[0]);
  const { distances } = nearestOf(surface, (node) => surface.mesh.onRim[node] === 1);
  const swell = distances.map((distance) => 1 - 1 / (1 + distance / influenceOf(size)));
  smoothInland(surface, swell, 1);
  const normals = nodeNormals(surface);
  let [amount, rate, swollen] = [0, integralsOf(surface).area / 2, surface];
  for (let i = 0; i < 12 && Math.abs(present - volume) > VOLUME_TOLERANCE * volume; i++) {
    const more = (volume - present) / rate;
    amount += more;
    swollen = displaced(surface, normals, swell, amount);
    const next = contentOf(swollen, base)[0];
    if ((next - present) / more > 0) rate = (next - present) / more;
    present = next;
  }
  return swollen;
}

const probe = new Float64Array(PROBE_LENGTH);

/** Inner nodes that have sunk into a shaped solid are put just above it. The same surface, if there is none. */
export function surfaced(surface: Surface, solid: Solid | null): Surface {
  if (!solid || isPlain(surface, solid)) return surface;
  const { mesh, points: old } = surface;
  let points = old;
  for (let node = 0; node < mesh.nodeCount; node++) {
    if (mesh.onRim[node] || !solid.contains(old[3 * node], old[3 * node + 1], old[3 * node + 2])) continue;
    const height = solid.nearest(...tripleAt(old, node), probe);
    if (points === old) points = old.slice();
    points.set(plus(probe, tripleAt(probe, 1), -SURFACING * height), 3 * node);
  }
  return points === old ? surface : { mesh, points };
}

/** Whether no element is folded, and no node has entered the solid. */
export function isSoundOn(surface: Surface, solid: Solid | null, size: number): boolean {
  if (!isRightWayOut(surface)) return false;
  const { points, mesh } = surface;
  if (!solid || mesh.rim.length === 0) return true;
  if (solid.flatWall) return !dipsUnderWall(surface);
  for (let node = 0; node < mesh.nodeCount; node++) {
    if (mesh.onRim[node]) continue;
    const x = points[3 * node];
    const y = points[3 * node + 1];
    const z = points[3 * node + 2];
    if (solid.contains(x, y, z) && solid.nearest(x, y, z, probe) < -TOUCHING * size) return false;
  }
  return true;
}
