// A surface as sources for the heat step: quadrature points, weighted by the z component of the normal.

import { FRAME_LENGTH, quadrature } from '../../mesh/element.js';
import { framesAt } from '../../mesh/frames.js';
import type { Surface } from '../../mesh/surface.js';
import { distance } from '../../mesh/vector.js';
import type { Diffusion } from '../../nufft/diffuser.js';

/** The longest piece of an element, in units of σ, over which its rule integrates the kernel to about 1e-5. */
const LONGEST_PIECE = 2.2;

export function diffusionOf(surface: Surface, sigma: number, targets: Float64Array): Diffusion {
  const { points, mesh } = surface;
  const { element, elements, elementCount } = mesh;
  const count = element.nodeCount;
  // A panel of higher order has a rule to match.
  const reach = LONGEST_PIECE * sigma * (element.dimension === 2 ? Math.max(1, (count / 7) ** 2) : 1);
  const pieces = new Uint16Array(elementCount);
  let total = 0;
  for (let e = 0; e < elementCount; e++) {
    const a = elements[e * count];
    const b = elements[e * count + (element.dimension === 2 ? count - 1 : 1)];
    const c = element.dimension === 2 ? a : elements[e * count + 2];
    const longest = Math.max(
      distance(points, a, points, b),
      distance(points, b, points, c),
      distance(points, c, points, a),
    );
    pieces[e] = Math.ceil(longest / reach) || 1;
    total += count * pieces[e] ** (element.dimension - 1);
  }
  const sources = new Float64Array(3 * total);
  const weights = new Float64Array(total);
  const whole = quadrature(element);
  for (let e = 0, j = 0; e < elementCount; e++) {
    const table = pieces[e] === 1 ? whole : quadrature(element, pieces[e]);
    const { frames } = table;
    framesAt(surface, e, table.places, frames);
    for (let q = 0, f = 0; q < table.count; q++, j++, f += FRAME_LENGTH) {
      sources[3 * j] = frames[f];
      sources[3 * j + 1] = frames[f + 1];
      sources[3 * j + 2] = frames[f + 2];
      weights[j] = table.weights[q] * frames[f + 11];
    }
  }
  return { dimension: element.dimension, sigma, sources, weights, floor: mesh.rim.length > 0 ? 0 : null, targets };
}
