// The pressure that best balances a surface on any solid.

import { nodeNormals } from '../mesh/directions.js';
import type { Surface } from '../mesh/surface.js';
import type { Potential } from './gravity.js';
import { firstVariations } from './quadratic.js';

/** The mean of curvature plus gravity's potential, leaving out the marked nodes. */
export function meanPressure(surface: Surface, potential: Potential, leftOut: Uint8Array = surface.mesh.onRim): number {
  const [gradient, areas] = firstVariations(surface, nodeNormals(surface), potential);
  let [force, area] = [0, 0];
  for (let node = 0; node < gradient.length; node++) {
    if (leftOut[node]) continue;
    force += gradient[node];
    area += areas[node];
  }
  return force / area;
}
