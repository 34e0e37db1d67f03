// Small corrections of a surface's volume.

import { floorOf, volumeOf } from './integrals.js';
import type { Reals } from './kernel-memory.js';
import { partsOf } from './parts.js';
import { type Scope, withScratch, withSurface } from './scope.js';
import type { Mesh, Surface } from './surface.js';

function scaled(memory: Scope, mesh: Mesh, points: Reals, scale: number): Surface {
  for (const { nodes } of partsOf(mesh))
    memory.kernels.scaleHeights(points, memory.pushInts(nodes), nodes.length, scale);
  return { mesh, points: memory.readReals(points, 3 * mesh.nodeCount) };
}

/** Scales each part's heights about its lowest point. That is exact in one go, and leaves the contact line alone. */
export function withVolume(surface: Surface, volume: number, present = volumeOf(surface)): Surface {
  return withScratch((memory) => scaled(memory, surface.mesh, memory.pushReals(surface.points), volume / present));
}

/** Likewise, after each node has moved by a part of its offset along its direction. */
export function movedWithVolume(
  surface: Surface,
  directions: Reals,
  offsets: Reals,
  part: number,
  volume: number,
): Surface {
  return withSurface(surface, (memory) => {
    const moved = memory.takeReals(surface.points.length);
    memory.kernels.displace(directions, offsets, part, moved);
    return scaled(memory, surface.mesh, moved, volume / memory.kernels.volumeAt(moved, floorOf(surface)));
  });
}
