// Whether a surface's elements are still the right way out, and the mending of those that are not.

import { atNodes } from './element.js';
import { framesAt } from './frames.js';
import { leastJacobian } from './normals.js';
import type { Surface } from './surface.js';
import { dot, triangleNormal } from './vector.js';

/** A patch's least Jacobian, relative to its flat triangle's. */
const NEARLY_FOLDED = 0.3;

const flat = new Float64Array(3);

function patchJacobian(surface: Surface, e: number): number {
  const { element, elements } = surface.mesh;
  const { count, places, frames } = atNodes(element);
  triangleNormal(surface.points, elements[6 * e], elements[6 * e + 1], elements[6 * e + 2], flat);
  framesAt(surface, e, places, frames);
  let least = Infinity;
  for (let a = 0; a < count; a++) least = Math.min(least, dot(frames, 4 * a + 3, flat, 0));
  return least / dot(flat, 0, flat, 0);
}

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
export function dipsUnderWall({ mesh: { onRim, nodeCount }, points }: Surface): boolean {
  for (let i = 0; i < nodeCount; i++) if (!(points[3 * i + 2] > 0) && !onRim[i]) return true;
  return false;
}

/** Whether a surface is the right way out and, if it stands on the plane z = 0, above it. */
export function isSound(surface: Surface): boolean {
  return isRightWayOut(surface) && !(standsOnWall(surface) && dipsUnderWall(surface));
}

/** At a crease, a middle node can end so far off its chord that the patch folds. Pulls such nodes back. */
export function unfolded(old: Surface): Surface {
  if (leastJacobian(old) > NEARLY_FOLDED) return old;
  const { mesh } = old;
  const points = old.points.slice();
  const surface = { mesh, points };
  const { elements } = mesh;
  for (let round = 0, folded = mesh.element.dimension === 3; folded && round < 6; round++) {
    folded = false;
    for (let e = 0; e < mesh.elementCount; e++) {
      if (patchJacobian(surface, e) > NEARLY_FOLDED) continue;
      folded = true;
      for (let i = 0; i < 3; i++) {
        const [a, b, middle] = [elements[6 * e + i], elements[6 * e + ((i + 1) % 3)], elements[6 * e + 3 + i]];
        for (let c = 0; c < 3; c++) {
          points[3 * middle + c] = (2 * points[3 * middle + c] + points[3 * a + c] + points[3 * b + c]) / 4;
        }
      }
    }
  }
  return surface;
}
