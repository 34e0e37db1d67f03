// Whether a surface's elements are still the right way out, and the mending of those that are not.

import { leastJacobian } from './normals.js';
import { withSurface } from './scope.js';
import type { Surface } from './surface.js';

/** A patch's least Jacobian, relative to its flat triangle's. */
const NEARLY_FOLDED = 0.3;

/** False where an element is folded or faces against its neighbours, and for NaN. */
export function isRightWayOut(surface: Surface): boolean {
  return leastJacobian(surface) > 0;
}

/** Whether there is a rim, and all of it lies in the plane z = 0. */
export function standsOnWall({ mesh: { rim }, points }: Surface): boolean {
  for (let i = 0; i < rim.length; i += 3) if (points[3 * rim[i] + 2] !== 0) return false;
  return rim.length > 0;
}

/** Whether any node off the rim is not above z = 0. */
export function dipsUnderWall(surface: Surface): boolean {
  return !(withSurface(surface, ({ kernels }) => kernels.lowestInland()) > 0);
}

/** Whether a surface is the right way out and, if it stands on the plane z = 0, above it. */
export function isSound(surface: Surface): boolean {
  return isRightWayOut(surface) && !(standsOnWall(surface) && dipsUnderWall(surface));
}

/** With the patches straightened that are about to fold. */
export function unfolded(surface: Surface): Surface {
  const { mesh, points } = surface;
  if (mesh.element.dimension === 2 || leastJacobian(surface) > NEARLY_FOLDED) return surface;
  return withSurface(surface, (memory) => ({
    mesh,
    points: memory.readReals(memory.kernels.unfold(memory.jacobians, NEARLY_FOLDED), points.length),
  }));
}
