// The liquid's pull on each node of its contact line: minus the gradient of area + weight − pressure·volume.

import { resident } from '../mesh/resident.js';
import type { Surface } from '../mesh/surface.js';
import type { Potential } from './gravity.js';

/** The address in the kernels' scratch of (x, y, z) at the marked nodes, and zero at all others. */
export function layPulls(
  surface: Surface,
  pressure: number,
  { alongX, alongZ, originX }: Potential,
  marked = surface.mesh.onRim,
): number {
  const memory = resident().load(surface);
  const pulls = memory.pushZeros(surface.points.length);
  memory.kernels.addPulls(memory.pushBytes(marked), pressure, alongX, alongZ, originX, pulls);
  return pulls;
}
