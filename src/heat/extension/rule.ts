// The nodes and weights of least 1-norm that continue a function across a boundary with n derivatives.

import { InputError } from '../../errors.js';

/** f(−x) ≈ Σ weightsⱼ · f(nodesⱼ · x), exactly for polynomials up to the rule's order. */
export interface ExtensionRule {
  nodes: Float64Array;
  weights: Float64Array;
  /** Σ |weightsⱼ| = Tₙ(1 + 2/a): the factor by which rounding errors in the data grow. */
  norm: number;
}

/** Past this norm, f64 data leave the extension fewer than four digits. */
const LARGEST_NORM = 1e-4 / Number.EPSILON;
/** No span keeps a higher order useful, and the weights cost the square of it. */
const HIGHEST_ORDER = 64;

/** The rule of order n on [0, a], where a is `span`: Chebyshev extreme points, and their Lagrange basis at −1. */
export function extensionRule(order: number, span = 2): ExtensionRule {
  if (!Number.isInteger(order) || order < 0 || order > HIGHEST_ORDER) {
    throw new InputError(`order: expected a whole number from 0 to ${HIGHEST_ORDER}, got ${order}`);
  }
  if (!(span > 0 && Number.isFinite(span))) throw new InputError(`span: expected a positive number, got ${span}`);
  const nodes = Float64Array.from({ length: order + 1 }, (_, j) =>
    j === 0 ? 0 : span * Math.sin((j * Math.PI) / (2 * order)) ** 2,
  );
  const weights = nodes.map((node, j) =>
    nodes.reduce((product, other, m) => (m === j ? product : (product * (1 + other)) / (other - node)), 1),
  );
  const norm = weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  if (!(norm <= LARGEST_NORM)) {
    throw new InputError(
      `order: ${order} with span ${span} multiplies rounding errors by ${norm.toExponential(1)}, ` +
        'too much even for f64. Lower the order or raise the span.',
    );
  }
  return { nodes, weights, norm };
}
