// Small corrections of a surface's volume.

import { volumeOf } from './integrals.js';
import { partsOf } from './parts.js';
import { resident } from './resident.js';
import type { Surface } from './surface.js';

/** Scales each part's heights about its lowest point. That is exact in one go, and leaves the contact line alone. */
export function withVolume(surface: Surface, volume: number, present = volumeOf(surface)): Surface {
  const parts = partsOf(surface.mesh);
  const memory = resident().clear();
  const points = memory.pushReals(surface.points);
  for (const { nodes } of parts)
    memory.kernels.scaleHeights(points, memory.pushInts(nodes), nodes.length, volume / present);
  return { mesh: surface.mesh, points: memory.readReals(points, surface.points.length) };
}
