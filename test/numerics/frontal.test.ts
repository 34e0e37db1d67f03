import { expect, test } from 'vitest';
import { FrontalSolver } from '../../src/numerics/frontal.js';

/** A ring of n unit springs, less `shift` times the identity. Its eigenvalues are 2 − 2 cos(2πk/n) − shift. */
function ring(n, shift) {
  const elements = Int32Array.from({ length: 2 * n }, (_, i) => ((i + 1) >> 1) % n);
  const matrices = Float64Array.from({ length: 4 * n }, (_, i) => (i % 4 === 0 || i % 4 === 3 ? 1 - shift / 2 : -1));
  const solver = new FrontalSolver(elements, 2, n);
  return { solver, negatives: solver.factor(matrices) };
}

test.each([-0.5, 0.013, 1.234, 4.5])(
  'with a shift of %f, pivots count the negative eigenvalues and modes solve exactly',
  (shift) => {
    const n = 101;
    const eigenvalue = (k) => 2 - 2 * Math.cos((2 * Math.PI * k) / n) - shift;
    const { solver, negatives } = ring(n, shift);
    expect(negatives).toBe(Array.from({ length: n }, (_, k) => eigenvalue(k)).filter((value) => value < 0).length);
    const mode = Float64Array.from({ length: n }, (_, i) => Math.cos((2 * Math.PI * 7 * i) / n));
    for (const [i, value] of solver.solve(mode).entries()) expect(value).toBeCloseTo(mode[i] / eigenvalue(7), 8);
  },
);
