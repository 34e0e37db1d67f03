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

/** The solutions of matrix·v = value·masses·v, for positive masses on a diagonal. Each has v·masses·v = 1. */
export function modesOf(matrix: Matrix, masses: readonly number[]): Mode[] {
  const vectors = masses.map((mass, i) => masses.map((_, c) => (c === i ? 1 / Math.sqrt(mass) : 0)));
  const rows = matrix.map((row, i) => row.map((value, j) => value * vectors[i][i] * vectors[j][j]));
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
