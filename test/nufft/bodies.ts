// Bodies with surface quadratures, and the heat step's defining sum as their oracle.

import type { Diffusion } from '../../src/nufft/diffuser.js';
import { gaussLegendre } from '../../src/numerics/gauss.js';
import { normalDensity, normalDistribution } from '../../src/numerics/normal.js';

export type Surface = Pick<Diffusion, 'dimension' | 'sources' | 'weights' | 'floor'>;

/** The part of a ball about the origin within `opening` of its pole. Less than the whole ball stands on a floor. */
export function cap(radius: number, rings: number, opening = Math.PI): Surface {
  const rule = gaussLegendre(rings);
  const sources: number[] = [];
  const weights: number[] = [];
  const around = Math.round((rings * 2 * Math.PI) / Math.max(opening, Math.PI / 2) / 1.5);
  rule.nodes.forEach((node, i) => {
    const [sin, cos] = [Math.sin(node * opening), Math.cos(node * opening)];
    for (let j = 0; j < around; j++) {
      const azimuth = (2 * Math.PI * j) / around;
      sources.push(radius * sin * Math.cos(azimuth), radius * sin * Math.sin(azimuth), radius * cos);
      weights.push((rule.weights[i] * opening * 2 * Math.PI * radius ** 2 * sin * cos) / around);
    }
  });
  const floor = opening < Math.PI ? radius * Math.cos(opening) : null;
  return { dimension: 3, sources: Float64Array.from(sources), weights: Float64Array.from(weights), floor };
}

/** The lid of the box [0, a] × [0, b] × [0, c], in panels of about unit size. */
export function lid(dimension: 2 | 3, [a, b, c]: readonly number[], order: number): Surface {
  const rule = gaussLegendre(order);
  const along = (side: number) => {
    const panels = Math.ceil(side);
    return Array.from({ length: panels * order }, (_, i) => ({
      at: ((Math.floor(i / order) + rule.nodes[i % order]) * side) / panels,
      weight: (rule.weights[i % order] * side) / panels,
    }));
  };
  const across = dimension === 3 ? along(b) : [{ at: 0, weight: 1 }];
  const nodes = along(a).flatMap((x) => across.map((y) => ({ at: [x.at, y.at, c], weight: x.weight * y.weight })));
  return {
    dimension,
    sources: Float64Array.from(nodes.flatMap(({ at }) => at)),
    weights: Float64Array.from(nodes, ({ weight }) => weight),
    floor: 0,
  };
}

export function directField({ dimension, sigma, sources, weights, floor, targets }: Diffusion): Float64Array {
  return Float64Array.from({ length: targets.length / 3 }, (_, i) => {
    const [x, y, z] = targets.subarray(3 * i, 3 * i + 3);
    const below = floor === null ? 0 : normalDistribution((floor - z) / sigma);
    let sum = 0;
    weights.forEach((weight, j) => {
      const across = dimension === 3 ? normalDensity((sources[3 * j + 1] - y) / sigma) / sigma : 1;
      const share = (across * normalDensity((sources[3 * j] - x) / sigma)) / sigma;
      if (share > 0) sum += weight * share * (normalDistribution((sources[3 * j + 2] - z) / sigma) - below);
    });
    return sum;
  });
}

/** The field of a ball at a positive distance from its centre, both in σ. */
export function ballField(radius: number, distance: number): number {
  const [near, far] = [radius - distance, radius + distance];
  return normalDistribution(near) - normalDistribution(-far) - (normalDensity(near) - normalDensity(far)) / distance;
}
