// Beside a solid's edges, small parts of a surface are far from rest while the whole drop hardly moves, as a foot is
// that shrinks. So each patch resists its own strain, by as much as the forces on it are unbalanced. All such parts then
// move at the pace that their patches allow, within one long step of the whole drop. No resting place moves.

import { elementJacobians } from '../../mesh/normals.js';
import type { Surface } from '../../mesh/surface.js';
import { distance } from '../../mesh/vector.js';

/** Per unit of the unbalanced force over the patch's shortest edge. */
const PER_IMBALANCE = 2;
/** Of a patch at the line, over the time step. A line at 180° moves within its own surface, and has no other mass. */
const AT_THE_LINE = 0.02;
/** Less is not worth adding. */
const LEAST = 0.01;

/** For each patch, what `QuadraticEnergy.resistStrain` takes. `unbalanced` is the force on each node. */
export function viscosityOf(surface: Surface, unbalanced: Float64Array, timeScale: number): Float64Array {
  const { points, mesh } = surface;
  const { elements, elementCount, onRim } = mesh;
  const jacobians = elementJacobians(surface);
  const amounts = new Float64Array(2 * elementCount);
  for (let e = 0; e < elementCount; e++) {
    let force = 0;
    let length = Infinity;
    for (let i = 0; i < 3; i++) {
      const corner = elements[6 * e + i];
      force = Math.max(force, Math.abs(unbalanced[corner]), Math.abs(unbalanced[elements[6 * e + 3 + i]]));
      length = Math.min(length, distance(points, corner, points, elements[6 * e + ((i + 1) % 3)]));
      if (onRim[corner]) amounts[2 * e + 1] = AT_THE_LINE * timeScale;
    }
    const viscosity = (PER_IMBALANCE * force) / (length * jacobians[e]);
    if (viscosity > LEAST) amounts[2 * e] = viscosity;
  }
  return amounts;
}
