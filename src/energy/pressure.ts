// The pressure that best balances a surface on any solid.

import { nodeNormals } from '../mesh/directions.js';
import type { Surface } from '../mesh/surface.js';
import type { Potential } from './gravity.js';
import { QuadraticEnergy } from './quadratic.js';

/** The mean of curvature plus gravity's potential, leaving out the marked nodes. */
export function meanPressure(surface: Surface, potential: Potential, leftOut: Uint8Array = surface.mesh.onRim): number {
  const load = { pressure: 0, potential, moments: [], origin: [0, 0, 0], unit: 1 };
  const { gradient, constraints } = new QuadraticEnergy(surface, nodeNormals(surface), load);
  let [force, area] = [0, 0];
  for (let node = 0; node < gradient.length; node++) {
    if (leftOut[node]) continue;
    force += gradient[node];
    area += constraints[0].gradient[node];
  }
  return force / area;
}
