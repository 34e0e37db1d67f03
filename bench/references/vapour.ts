// Exact fluxes ∫ −∂u/∂n dA of vapour from liquid at u = 1.

import { norm } from '../../src/mesh/vector.js';
import { eliminate } from '../../src/numerics/dense.js';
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

/**
 * Of unit spheres with these centres in one plane, by a direct sum: point sources on a smaller sphere in each, fitted so
 * that u = 1 at as many points of its surface. By symmetry, the upper halves suffice.
 */
export function sphereFluxes(centers: readonly (readonly [number, number])[], sources = 40): number[] {
  const spiral = Array.from({ length: sources }, (_, i) => {
    const [z, turn] = [(i + 0.5) / sources, i * Math.PI * (3 - Math.sqrt(5))];
    return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
  });
  const count = sources * centers.length;
  const placed = (radius: number): number[][] =>
    centers.flatMap(([x, y]) => spiral.map(([a, b, c]) => [x + radius * a, y + radius * b, radius * c]));
  const [inside, outside] = [placed(0.5), placed(1)];
  const matrix = new Float64Array(count * count);
  for (const [i, [x, y, z]] of outside.entries()) {
    for (const [j, [a, b, c]] of inside.entries())
      matrix[i * count + j] = 1 / norm(x - a, y - b, z - c) + 1 / norm(x - a, y - b, z + c);
  }
  const charges = new Float64Array(count).fill(1);
  eliminate(matrix, charges);
  return centers.map((_, k) => 8 * Math.PI * charges.subarray(k * sources, (k + 1) * sources).reduce((a, b) => a + b));
}
