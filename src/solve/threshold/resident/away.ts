// A surface whose points are still on the device. It has its mesh and its extent, and becomes whole in place.

import { noteExtent } from '../../../mesh/extent.js';
import type { Mesh, Surface } from '../../../mesh/mesh.js';
import type { Bounds } from '../../../mesh/vector.js';

const away = new WeakSet<Surface>();

export const isAway = (surface: Surface): boolean => away.has(surface);

export function awaySurface(mesh: Mesh, extent: Bounds): Surface {
  const surface = {
    mesh,
    get points(): Float64Array {
      throw new Error('the points of this surface have not been read back from the device');
    },
  };
  away.add(surface);
  noteExtent(surface, extent);
  return surface;
}

export function arrive(surface: Surface, points: Float64Array): void {
  Object.defineProperty(surface, 'points', { value: points });
  away.delete(surface);
}
