// Quadrature in time for the recent past of a layer potential.
//
// Let a target lie at distance d from the boundary. Integrated over the boundary, the heat kernel of age τ is
// exp(−d²/4τ)/√τ times a smooth function of τ, and the double layer adds such a term with a further factor d/τ.
// So a few ages give the smooth function as a polynomial, and the singular factor is integrated exactly.

import { gaussLegendre } from '../../numerics/gauss.js';
import { normalDistribution } from '../../numerics/normal.js';
import type { Domain } from '../domain/domain.js';
import type { BoundaryNodes } from '../domain/nodes.js';
import { PointTree } from './point-tree.js';

export const AGE_COUNT = 5;
/** The kernel of age τ counts out to this many √τ, where it has fallen to 1e-5. */
export const KERNEL_REACH = 6.8;
/** Nodes this many √τ apart integrate the kernel of age τ with an error of exp(−(2π/1.6)²) = 2e-7. */
const KERNEL_SPACING = 1.6;

/** The ages, as shares of the local time δ: Gauss's nodes for the weight 1/√τ. */
const AGES = gaussLegendre(2 * AGE_COUNT)
  .nodes.slice(AGE_COUNT)
  .map((node) => (2 * node - 1) ** 2);

/** The coefficients of 1, x, x², … in each Lagrange polynomial of the nodes. */
export function lagrangeCoefficients(nodes: Float64Array): number[][] {
  return Array.from(nodes, (node, j) =>
    nodes.reduce(
      (product: number[], other, m) =>
        m === j ? product : product.concat(0).map((c, i) => ((product[i - 1] ?? 0) - other * c) / (node - other)),
      [1],
    ),
  );
}

/** The kernel at one age, with nodes fine enough to integrate it. */
export interface Age {
  time: number;
  /** Its Lagrange polynomial, in powers of τ/δ. */
  polynomial: number[];
  /** √τ times the kernel's height. */
  height: number;
  nodes: BoundaryNodes;
  tree: PointTree;
}

export function sampleAges(domain: Domain, localTime: number): Age[] {
  return lagrangeCoefficients(AGES).map((polynomial, q) => {
    const time = AGES[q] * localTime;
    const nodes = domain.nodes(KERNEL_SPACING * Math.sqrt(time));
    const height = Math.sqrt(time) / (4 * Math.PI * time) ** (domain.dimension / 2);
    return { time, polynomial, height, nodes, tree: new PointTree(nodes.points) };
  });
}

/** The weight of an age in the integral from τ = 0 to `share` · δ, for a target on the boundary, over √δ. */
export function weightUpTo({ polynomial }: Age, share: number): number {
  return polynomial.reduce((sum, c, i) => sum + (c * share ** (i + 0.5)) / (i + 0.5), 0);
}

/**
 * Fills `moments[i]` with ∫₀¹ x^(i − 3/2) · exp(−b²/x) dx for i ≥ 1. For i = 0 it is b times that, which stays finite
 * as b → 0 and is the double layer's jump.
 */
export function fillMoments(b: number, moments: Float64Array): void {
  const edge = Math.exp(-b * b);
  moments[0] = 2 * Math.sqrt(Math.PI) * normalDistribution(-Math.SQRT2 * b);
  moments[1] = 2 * (edge - b * moments[0]);
  for (let i = 2; i < moments.length; i++) moments[i] = (edge - b * b * moments[i - 1]) / (i - 0.5);
}
