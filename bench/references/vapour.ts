// Exact fluxes ∫ −∂u/∂n dA of vapour from liquid at u = 1.

import { gaussLegendre } from '../../src/numerics/gauss.js';

/** A cap of unit base radius on a wall, by Popov (2005). The angle is in degrees. */
export function capFlux(angle: number): number {
  const theta = (angle * Math.PI) / 180;
  const { nodes, weights } = gaussLegendre(200);
  const reach = 12 / (Math.PI - theta);
  const integral = nodes.reduce((sum, node, q) => {
    const t = reach * node;
    const ratio = (1 + Math.cosh(2 * theta * t)) / Math.sinh(2 * Math.PI * t);
    return sum + reach * weights[q] * ratio * Math.tanh((Math.PI - theta) * t);
  }, 0);
  return Math.PI * (Math.sin(theta) / (1 + Math.cos(theta)) + 4 * integral);
}

/** Each of two unit spheres whose centres are `distance` apart, from the series of their images. */
export function pairFlux(distance: number): number {
  const beta = Math.acosh(distance / 2);
  let sum = 0;
  for (let n = 1; n * beta < 30; n++) sum += (n % 2 ? 1 : -1) / Math.sinh(n * beta);
  return 4 * Math.PI * Math.sinh(beta) * sum;
}
