// The liquid's pull on each node of its contact line: minus the gradient of area + weight − pressure·volume.

import type { Reals } from '../mesh/kernel-memory.js';
import type { Scope } from '../mesh/scope.js';
import type { Potential } from './gravity.js';

/** (x, y, z) at the marked nodes of the surface in hand, and zero at all others. */
export function layPulls(
  memory: Scope,
  marked: Uint8Array,
  pressure: number,
  { alongX, alongZ, originX }: Potential,
): Reals {
  const pulls = memory.pushZeros(3 * marked.length);
  memory.kernels.addPulls(memory.pushBytes(marked), pressure, alongX, alongZ, originX, pulls);
  return pulls;
}
