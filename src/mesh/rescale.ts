// Small corrections of a surface's volume.

import { volumeOf } from './integrals.js';
import { partsOf } from './parts.js';
import type { Surface } from './surface.js';

/** Scales each part's heights about its lowest point. That is exact in one go, and leaves the contact line alone. */
export function withVolume(surface: Surface, volume: number, present = volumeOf(surface)): Surface {
  const scale = volume / present;
  const points = surface.points.slice();
  for (const { nodes } of partsOf(surface.mesh)) {
    let base = Infinity;
    for (let i = 0; i < nodes.length; i++) base = Math.min(base, points[3 * nodes[i] + 2]);
    for (let i = 0; i < nodes.length; i++) points[3 * nodes[i] + 2] = base + scale * (points[3 * nodes[i] + 2] - base);
  }
  return { mesh: surface.mesh, points };
}
