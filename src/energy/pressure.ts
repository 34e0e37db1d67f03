// The pressure that best balances a surface on any solid.

import { resident } from '../mesh/resident.js';
import type { Surface } from '../mesh/surface.js';
import type { Potential } from './gravity.js';
import { assemble } from './quadratic.js';

/** The mean of curvature plus gravity's potential, leaving out the marked nodes. */
export function meanPressure(surface: Surface, potential: Potential, leftOut: Uint8Array = surface.mesh.onRim): number {
  const { mesh } = surface;
  const memory = resident().load(surface);
  const forces = assemble(mesh, memory.normals, { pressure: 0, potential, moments: [], origin: [0, 0, 0], unit: 1 });
  const [marked, { sumUnmarked }] = [memory.pushBytes(leftOut), memory.kernels];
  return sumUnmarked(forces, marked) / sumUnmarked(forces + 8 * mesh.nodeCount, marked);
}
