// The pressure that best balances a surface on any solid.

import { realsFrom } from '../mesh/kernel-memory.js';
import { withSurface } from '../mesh/scope.js';
import type { Surface } from '../mesh/surface.js';
import type { Potential } from './gravity.js';
import { assemble } from './quadratic.js';

/** The mean of curvature plus gravity's potential, leaving out the marked nodes. */
export function meanPressure(surface: Surface, potential: Potential, leftOut: Uint8Array = surface.mesh.onRim): number {
  const { mesh } = surface;
  return withSurface(surface, (memory) => {
    const forces = assemble(memory, mesh, memory.normals, {
      pressure: 0,
      potential,
      moments: [],
      origin: [0, 0, 0],
      unit: 1,
    });
    const [marked, { sumUnmarked }] = [memory.pushBytes(leftOut), memory.kernels];
    return sumUnmarked(forces, marked) / sumUnmarked(realsFrom(forces, mesh.nodeCount), marked);
  });
}
