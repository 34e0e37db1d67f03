// Vectors, and symmetric systems of a few unknowns.

export function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target += scale · source */
export function addScaled(target: Float64Array, scale: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += scale * source[i];
}

export function largestMagnitude(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

/** Elimination without pivoting. Also returns the number of negative eigenvalues. */
export function solveSymmetric(
  matrix: readonly number[][],
  right: readonly number[],
): { x: number[]; negatives: number } {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  const n = rows.length;
  let negatives = 0;
  for (let k = 0; k < n; k++) {
    if (rows[k][k] < 0) negatives++;
    for (let i = 0; i < n; i++) {
      if (i === k) continue;
      const factor = rows[i][k] / rows[k][k];
      for (let j = k; j <= n; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return { x: rows.map((row, i) => row[n] / row[i]), negatives };
}
