// Gauss–Legendre quadrature.

export interface Rule {
  nodes: Float64Array;
  weights: Float64Array;
}

const rules = new Map<number, Rule>();

/** The n-point rule on [0, 1], nodes ascending. Shared between callers: do not write to it. */
export function gaussLegendre(n: number): Rule {
  const known = rules.get(n);
  if (known) return known;
  const rule = { nodes: new Float64Array(n), weights: new Float64Array(n) };
  for (let i = 0; i < n; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      let value = 1;
      let previous = 0;
      for (let k = 1; k <= n; k++) [value, previous] = [((2 * k - 1) * x * value - (k - 1) * previous) / k, value];
      slope = (n * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    rule.nodes[i] = (x + 1) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  rules.set(n, rule);
  return rule;
}
