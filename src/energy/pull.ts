// The liquid's pull on each node of its contact line: minus the gradient of area + weight − pressure·volume.

import { FRAME_LENGTH, quadrature } from '../mesh/element.js';
import { framesAt } from '../mesh/frames.js';
import type { Surface } from '../mesh/surface.js';
import { norm } from '../mesh/vector.js';
import type { Potential } from './gravity.js';

/** (x, y, z) at the marked nodes, and zero at all others. */
export function linePulls(
  surface: Surface,
  pressure: number,
  { alongX, alongZ, originX }: Potential,
  marked = surface.mesh.onRim,
): Float64Array {
  const { element, elements, elementCount } = surface.mesh;
  const { count, places, weights, shapes, frames } = quadrature(element);
  const k = element.nodeCount;
  const pulls = new Float64Array(surface.points.length);
  for (let e = 0; e < elementCount; e++) {
    let touches = 0;
    for (let a = 0; a < k; a++) touches |= marked[elements[e * k + a]];
    if (!touches) continue;
    framesAt(surface, e, places, frames);
    for (let q = 0, f = 0; q < count; q++, f += FRAME_LENGTH) {
      const jacobian = norm(frames[f + 9], frames[f + 10], frames[f + 11]);
      const push = alongX * (frames[f] - originX) + alongZ * frames[f + 2] - pressure;
      for (let a = 0, s = 3 * k * q; a < k; a++, s += 3) {
        const node = elements[e * k + a];
        if (!marked[node]) continue;
        // The area's gradient is (φ_u·t_v − φ_v·t_u) × n.
        const x = (shapes[s + 1] * frames[f + 6] - shapes[s + 2] * frames[f + 3]) / jacobian;
        const y = (shapes[s + 1] * frames[f + 7] - shapes[s + 2] * frames[f + 4]) / jacobian;
        const z = (shapes[s + 1] * frames[f + 8] - shapes[s + 2] * frames[f + 5]) / jacobian;
        const pushed = push * shapes[s];
        pulls[3 * node] -= weights[q] * (y * frames[f + 11] - z * frames[f + 10] + pushed * frames[f + 9]);
        pulls[3 * node + 1] -= weights[q] * (z * frames[f + 9] - x * frames[f + 11] + pushed * frames[f + 10]);
        pulls[3 * node + 2] -= weights[q] * (x * frames[f + 10] - y * frames[f + 9] + pushed * frames[f + 11]);
      }
    }
  }
  return pulls;
}
