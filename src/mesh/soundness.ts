// Whether a surface's elements are still the right way out, and the mending of those that are not.

import { elementJacobians, leastJacobian } from './normals.js';
import { resident } from './resident.js';
import type { Surface } from './surface.js';

/** A patch's least Jacobian, relative to its flat triangle's. */
const NEARLY_FOLDED = 0.3;
/** Each halves the bulge of a patch's edges. */
const MOST_UNFOLDINGS = 6;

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
  return !(resident().load(surface).kernels.lowestInland() > 0);
}

/** Whether a surface is the right way out and, if it stands on the plane z = 0, above it. */
export function isSound(surface: Surface): boolean {
  return isRightWayOut(surface) && !(standsOnWall(surface) && dipsUnderWall(surface));
}

/** At a crease, a middle node can end so far off its chord that the patch folds. Pulls such nodes back. */
export function unfolded(surface: Surface): Surface {
  const { mesh } = surface;
  const { elements } = mesh;
  for (let round = 0; mesh.element.dimension === 3 && round < MOST_UNFOLDINGS; round++) {
    if (leastJacobian(surface) > NEARLY_FOLDED) break;
    const jacobians = elementJacobians(surface);
    const points = surface.points.slice();
    for (let e = 0; e < mesh.elementCount; e++) {
      for (let i = 0; i < 3 && jacobians[e] <= NEARLY_FOLDED; i++) {
        const [a, b, middle] = [elements[6 * e + i], elements[6 * e + ((i + 1) % 3)], elements[6 * e + 3 + i]];
        for (let c = 0; c < 3; c++) {
          points[3 * middle + c] = (2 * points[3 * middle + c] + points[3 * a + c] + points[3 * b + c]) / 4;
        }
      }
    }
    surface = { mesh, points };
  }
  return surface;
}
