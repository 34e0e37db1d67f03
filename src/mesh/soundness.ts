// Whether a surface's elements are still the right way out, and the mending of those that are not.

import { nodeNormals } from './directions.js';
import { atNodes } from './element.js';
import { framesAt } from './frames.js';
import type { Surface } from './surface.js';
import { dot, triangleNormal } from './vector.js';

/** A patch's least Jacobian, relative to its flat triangle's. */
const NEARLY_FOLDED = 0.3;

const flat = new Float64Array(3);

/**
 * The least Jacobian at an element's nodes, relative to that of the flat element through its corners. Given
 * `normals`, it is also no more than 0 where the element faces against them.
 */
function leastJacobian(surface: Surface, e: number, normals?: Float64Array): number {
  const { element, elements } = surface.mesh;
  const { points } = surface;
  const { count, places, frames } = atNodes(element);
  const first = elements[e * count];
  const last = elements[e * count + count - 1];
  if (element.dimension === 3) triangleNormal(points, first, elements[6 * e + 1], elements[6 * e + 2], flat);
  else flat.set([points[3 * first + 2] - points[3 * last + 2], 0, points[3 * last] - points[3 * first]]);
  framesAt(surface, e, places, frames);
  let least = Infinity;
  for (let a = 0; a < count; a++) {
    const normal = 4 * a + 3;
    if (normals && !(dot(frames, normal, normals, elements[e * count + a]) > 0)) return 0;
    least = Math.min(least, dot(frames, normal, flat, 0));
  }
  return least / dot(flat, 0, flat, 0);
}

/** False where an element is folded, faces against its neighbours, or dips under the wall; and for NaN. */
export function isSound(surface: Surface): boolean {
  const normals = nodeNormals(surface);
  const { elementCount, nodeCount, onRim, rim } = surface.mesh;
  for (let e = 0; e < elementCount; e++) if (!(leastJacobian(surface, e, normals) > 0)) return false;
  for (let i = 0; rim.length > 0 && i < nodeCount; i++) if (!onRim[i] && !(surface.points[3 * i + 2] > 0)) return false;
  return true;
}

/** At a crease, a middle node can end so far off its chord that the patch folds. Pulls such nodes back. */
export function unfolded({ mesh, points: old }: Surface): Surface {
  const points = old.slice();
  const surface = { mesh, points };
  const { elements } = mesh;
  for (let round = 0, folded = mesh.element.dimension === 3; folded && round < 6; round++) {
    folded = false;
    for (let e = 0; e < mesh.elementCount; e++) {
      if (leastJacobian(surface, e) > NEARLY_FOLDED) continue;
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
