// Small corrections of a surface's volume.

import { floorOf, volumeOf } from './integrals.js';
import { partsOf } from './parts.js';
import { resident } from './resident.js';
import type { Mesh, Surface } from './surface.js';

/** Of points in the kernels' scratch. The mesh's parts must be known already. */
function scaled(mesh: Mesh, points: number, scale: number): Surface {
  const memory = resident();
  for (const { nodes } of partsOf(mesh))
    memory.kernels.scaleHeights(points, memory.pushInts(nodes), nodes.length, scale);
  return { mesh, points: memory.readReals(points, 3 * mesh.nodeCount) };
}

/** Scales each part's heights about its lowest point. That is exact in one go, and leaves the contact line alone. */
export function withVolume(surface: Surface, volume: number, present = volumeOf(surface)): Surface {
  partsOf(surface.mesh);
  return scaled(surface.mesh, resident().clear().pushReals(surface.points), volume / present);
}

/** Likewise, after each node has moved by a part of its offset along its direction. Both are addresses that stay. */
export function movedWithVolume(
  surface: Surface,
  directions: number,
  offsets: number,
  part: number,
  volume: number,
): Surface {
  const { mesh, points } = surface;
  partsOf(mesh);
  const { kernels } = resident().load(surface);
  const moved = kernels.reserve(points.byteLength);
  kernels.displace(directions, offsets, part, moved);
  return scaled(mesh, moved, volume / kernels.volumeAt(moved, floorOf(surface)));
}
