// Moving a surface that stands on a solid: directions that carry the mesh along with its contact line, and its volume.

import { type Content, contentOf, contentOn } from '../../energy/liquid.js';
import type { Pointer } from '../../generated/geometry.js';
import { layDirections } from '../../mesh/directions.js';
import { integralsOf } from '../../mesh/integrals.js';
import { type Reals, realsFrom } from '../../mesh/kernel-memory.js';
import { partsOf, split } from '../../mesh/parts.js';
import { withVolume } from '../../mesh/rescale.js';
import { type Scope, withSurface } from '../../mesh/scope.js';
import { dipsUnderWall, isRightWayOut } from '../../mesh/soundness.js';
import { displaced, type Surface } from '../../mesh/surface.js';
import { plus, tripleAt } from '../../mesh/triple.js';
import { unlessOpen } from '../../solid/base/ground.js';
import { PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { TOUCHING, type Track, travel } from '../../solid/tracks.js';

/** In units of the drop's size: how far from the line a swelling is held back by it. */
const INFLUENCE = 0.5;
/** As a part of its depth: how far above the solid a node that sank is put. */
const SURFACING = 0.1;
const VOLUME_TOLERANCE = 1e-12;
/** A part of the volume, far more than the error of a step or a new mesh. */
const TANGLED = 0.1;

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
  const directions = withSurface(surface, (memory) =>
    memory.readReals(layDirectionsOn(memory, surface, solid, tracks, influence), surface.points.length),
  );
  for (let i = 0; i < tracks.length; i++) {
    const { node, direction } = tracks[i];
    for (let c = 0; c < 3; c++) directions[3 * node + c] = direction[c];
  }
  return directions;
}

/** The same off the line, for the surface in hand. A line that the kernels have laid stands for its tracks. */
export function layDirectionsOn(
  memory: Scope,
  surface: Surface,
  solid: Solid | null,
  tracks: readonly Track[] | Pointer<'Line'>,
  influence: number,
): Reals {
  if (isPlain(surface, solid)) return layDirections(memory, surface);
  const directions = memory.pushZeros(surface.points.length);
  if (typeof tracks === 'number') memory.kernels.directAlongTracks(tracks, directions);
  else {
    for (const { node, direction, faces, onEdge } of tracks)
      if (!onEdge || faces.length > 1) memory.write(realsFrom(directions, 3 * node), direction);
  }
  for (const { nodes } of partsOf(surface.mesh))
    memory.kernels.slipAlong(directions, memory.normals, memory.pushInts(nodes), nodes.length, influence);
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
  let [amount, rate] = [0, integralsOf(surface).area / 2];
  return withSurface(surface, (memory) => {
    const { kernels, normals } = memory;
    const [swell, swollen] = [kernels.findSwell(INFLUENCE * size), memory.takeReals(surface.points.length)];
    for (let i = 0; i < 12 && !(Math.abs(present - volume) <= VOLUME_TOLERANCE * volume); i++) {
      const more = (volume - present) / rate;
      amount += more;
      kernels.displace(normals, swell, amount, swollen);
      const next = kernels.volumeAt(swollen, 0) + base[0];
      if ((next - present) / more > 0) rate = (next - present) / more;
      present = next;
    }
    return { mesh: surface.mesh, points: memory.readReals(swollen, surface.points.length) };
  });
}

const probe = new Float64Array(PROBE_LENGTH);

/** A point that has sunk into the solid by more than `depth` is put just above it. */
export function lift(point: Float64Array, solid: Solid, depth = 0): void {
  if (!solid.contains(point[0], point[1], point[2])) return;
  const height = solid.nearest(point[0], point[1], point[2], probe);
  if (height < -depth) point.set(plus(probe, tripleAt(probe, 1), -SURFACING * height));
}

/** The inner node that lies deepest in a shaped solid, and how deep. Both are 0 where none does. */
export function deepestIn({ points, mesh }: Surface, solid: Solid): [depth: number, node: number] {
  let deepest: [number, number] = [0, 0];
  for (let node = 0; node < mesh.nodeCount; node++) {
    const x = points[3 * node];
    const y = points[3 * node + 1];
    const z = points[3 * node + 2];
    if (mesh.onRim[node] || !solid.contains(x, y, z)) continue;
    const depth = -solid.nearest(x, y, z, probe);
    if (depth > deepest[0]) deepest = [depth, node];
  }
  return deepest;
}

/** Whether no element is folded, and no node has entered the solid, or a shaped one by more than `depth`. */
export function isSoundOn(surface: Surface, solid: Solid | null, size: number, depth = 0): boolean {
  if (!isRightWayOut(surface)) return false;
  if (!solid || surface.mesh.rim.length === 0) return true;
  if (solid.flatWall) return !dipsUnderWall(surface);
  return depth === Infinity || deepestIn(surface, solid)[0] <= depth + TOUCHING * size;
}

/** A line that has tangled on a shaped solid encloses nothing, or the wrong part of it. */
export function holdsItsVolume(surface: Surface, volume: number, solid: Solid | null): boolean {
  // There every line encloses something, and a drop that has dwindled away turns over.
  if (solid?.onlyWall && split(surface).some((part) => !(integralsOf(part).volume > 0))) return false;
  return (
    isPlain(surface, solid) || Math.abs((unlessOpen(() => contentOn(surface, solid))?.[0] ?? 0) / volume - 1) < TANGLED
  );
}
