// The modes of a small symmetric matrix, by Jacobi's rotations.

export type Matrix = readonly (readonly number[])[];

export interface Mode {
  value: number;
  vector: number[];
}

const MOST_SWEEPS = 50;

export function dotOf(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, i) => sum + value * b[i], 0);
}

export function applied(matrix: Matrix, vector: readonly number[]): number[] {
  return matrix.map((row) => dotOf(row, vector));
}

/** The solutions of matrix·v = value·metric·v, each of length 1 in the metric, which must be positive. */
export function modesOf(matrix: Matrix, metric: Matrix): Mode[] {
  const vectors: number[][] = [];
  const images: number[][] = [];
  for (let i = 0; i < matrix.length; i++) {
    let next = matrix.map((_, c): number => (c === i ? 1 : 0));
    for (const [k, other] of vectors.entries()) {
      const along = dotOf(images[k], next);
      next = next.map((value, c) => value - along * other[c]);
    }
    const length = Math.sqrt(dotOf(next, applied(metric, next)));
    vectors.push(next.map((value) => value / length));
    images.push(applied(metric, vectors[i]));
  }
  const rows = vectors.map((vector) => applied(vectors, applied(matrix, vector)));
  const scale = Math.hypot(...rows.map((row) => Math.hypot(...row)));
  for (let sweep = 0, turned = true; turned && sweep < MOST_SWEEPS; sweep++) {
    turned = false;
    for (let p = 0; p < rows.length; p++) {
      for (let q = 0; q < p; q++) {
        if (!(Math.abs(rows[p][q]) > 1e-14 * scale)) continue;
        const angle = Math.atan((2 * rows[p][q]) / (rows[p][p] - rows[q][q])) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        for (const row of rows) [row[p], row[q]] = [cos * row[p] + sin * row[q], cos * row[q] - sin * row[p]];
        for (const all of [rows, vectors]) {
          const [a, b] = [all[p], all[q]];
          all[p] = a.map((value, c) => cos * value + sin * b[c]);
          all[q] = b.map((value, c) => cos * value - sin * a[c]);
        }
        turned = true;
      }
    }
  }
  return vectors.map((vector, i) => ({ value: rows[i][i], vector }));
}
