// The oracle: layer potentials as direct sums of the free-space heat kernel over all nodes and all earlier steps.

import type { Backend } from '../../../src/compute/backend.js';
import type { BoundaryNodes } from '../../../src/heat/domain/nodes.js';
import type { HeatProblem } from '../../../src/heat/index.js';
import { KERNEL_REACH } from '../../../src/heat/marching/ages.js';
import { type Discretisation, discretise } from '../../../src/heat/marching/discretisation.js';
import { March } from '../../../src/heat/marching/march.js';
import { chooseResolution } from '../../../src/heat/resolution.js';
import { gaussLegendre } from '../../../src/numerics/gauss.js';

/** With the periodic images so far off that no heat arrives from them: the kernel is then that of free space. */
export function discretiseFreely(problem: HeatProblem, spacing: number, backend: Backend): Promise<Discretisation> {
  const resolution = chooseResolution(problem, { spacing });
  const gap = Math.max(resolution.gap, KERNEL_REACH * Math.sqrt(problem.endTime));
  return discretise(problem, { ...resolution, gap }, backend);
}

/** The densities at steps 0 to `steps`. */
export async function densitiesOf(space: Discretisation, endTime: number, steps: number): Promise<Float64Array[]> {
  const march = new March(space, endTime, steps);
  const densities: Float64Array[] = [];
  while (march.step < steps) densities.push(await march.advance());
  return densities;
}

/** r², and r along the source's normal and the target's, for r = target − source. */
function separation({ points, normals }: BoundaryNodes, target: number, source: number): number[] {
  const r = [0, 1, 2].map((axis) => points[3 * target + axis] - points[3 * source + axis]);
  const along = (node: number): number => r.reduce((sum, value, axis) => sum + value * normals[3 * node + axis], 0);
  return [r[0] ** 2 + r[1] ** 2 + r[2] ** 2, along(source), along(target)];
}

/** The boundary condition's left side at one node, from the part of the densities (newest first) older than `age`. */
export function directHistory(
  { domain, boundary, timeStep }: HeatProblem,
  nodes: BoundaryNodes,
  densities: readonly Float64Array[],
  age: number,
  target: number,
): number {
  const rule = gaussLegendre(12);
  const kappa = boundary.kind === 'robin' ? boundary.kappa : 0;
  let sum = 0;
  for (let source = 0; source < nodes.count; source++) {
    const [square, alongSource, alongTarget] = separation(nodes, target, source);
    for (const [lag, density] of densities.entries()) {
      const [from, to] = [Math.max(age, lag * timeStep), (lag + 1) * timeStep];
      for (let q = 0; from < to && q < rule.nodes.length; q++) {
        const t = from + (to - from) * rule.nodes[q];
        const kernel = Math.exp(-square / (4 * t)) / (4 * Math.PI * t) ** (domain.dimension / 2);
        const factor = boundary.kind === 'dirichlet' ? alongSource / (2 * t) : kappa - alongTarget / (2 * t);
        sum += (to - from) * rule.weights[q] * factor * kernel * nodes.weights[source] * density[source];
      }
    }
  }
  return sum;
}

/**
 * The paper's scheme (13) and its Neumann twin on a curve, with no initial data. Over all ages up to t the kernel
 * integrates to ±(r·n)/(2πr²) · exp(−r²/4t), which is smooth: at r = 0 it is −curvature/4π.
 */
export function directMarch(
  kind: 'dirichlet' | 'neumann',
  nodes: BoundaryNodes,
  curvature: (node: number) => number,
  data: readonly Float64Array[],
  timeStep: number,
): Float64Array[] {
  const densities = data.map((values) => values.slice());
  for (const [n, density] of densities.entries()) {
    for (let i = 0; i < nodes.count; i++) {
      for (let j = 0; j < nodes.count; j++) {
        const [square, alongSource, alongTarget] = separation(nodes, i, j);
        const bend = i === j ? -curvature(i) / 2 : (kind === 'dirichlet' ? alongSource : -alongTarget) / square;
        for (let lag = 1, before = 0; lag <= n; lag++) {
          const upTo = Math.exp(-square / (4 * lag * timeStep));
          density[i] -= (bend / (2 * Math.PI)) * (upTo - before) * nodes.weights[j] * densities[n - lag][j];
          before = upTo;
        }
      }
      density[i] *= kind === 'dirichlet' ? -2 : 2;
    }
  }
  return densities;
}
