// Heat problems made from known solutions, and the error of a computed one.

import { below } from '../../../src/heat/domain/domain.js';
import type { BoundaryCondition, Domain, HeatProblem, HeatSolution } from '../../../src/heat/index.js';

type Field = (x: number, y: number, z: number, t: number) => number;
export type Kind = BoundaryCondition['kind'];
export const KINDS: Kind[] = ['dirichlet', 'neumann', 'robin'];

export interface Exact {
  u: Field;
  gradient(x: number, y: number, z: number, t: number): number[];
  source?: Field;
}

/** exp(−rate·t) · cos(k·x + 0.3). By default the rate is k², and there is no source. */
export function wave(k: readonly number[], rate?: number): Exact {
  const [a, b, c = 0] = k;
  const square = a * a + b * b + c * c;
  const size = (t: number): number => Math.exp(-(rate ?? square) * t);
  const u: Field = (x, y, z, t) => size(t) * Math.cos(a * x + b * y + c * z + 0.3);
  return {
    u,
    gradient: (x, y, z, t) => [a, b, c].map((one) => -one * size(t) * Math.sin(a * x + b * y + c * z + 0.3)),
    source: rate === undefined ? undefined : (x, y, z, t) => (square - rate) * u(x, y, z, t),
  };
}

export function problemFor(
  exact: Exact,
  domain: Domain,
  kind: Kind,
  timeStep: number,
  endTime: number,
  kappa = 2,
): HeatProblem {
  const value: BoundaryCondition['value'] = (x, y, z, t, nx, ny, nz) => {
    const [dx, dy, dz] = exact.gradient(x, y, z, t);
    const [u, flux] = [exact.u(x, y, z, t), nx * dx + ny * dy + nz * dz];
    return { dirichlet: u, neumann: flux, robin: flux + kappa * u }[kind];
  };
  const boundary = kind === 'robin' ? { kind, kappa, value } : { kind, value };
  return { domain, initial: (x, y, z) => exact.u(x, y, z, 0), source: exact.source, boundary, timeStep, endTime };
}

/** The largest error, on the boundary and from a hair's breadth below it to the middle, over the largest value. */
export async function errorOf(solution: HeatSolution, exact: Exact, domain: Domain): Promise<number> {
  const { count, points } = domain.nodes(domain.depth / 2);
  const probes = Array.from({ length: count }, (_, i) =>
    domain.project(points[3 * i], points[3 * i + 1], points[3 * i + 2]),
  ).flatMap((foot) => [0, 1e-6, 0.01, 0.04, 0.15, 0.5].map((share) => below(foot, share * domain.depth)));
  const found = await solution.at(probes.map((probe) => probe.slice(0, domain.dimension)));
  const expected = probes.map((probe) => exact.u(...probe, solution.time));
  return Math.max(...expected.map((u, i) => Math.abs(u - found[i]))) / Math.max(...expected.map(Math.abs));
}
