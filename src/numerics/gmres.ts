// Saad and Schultz's GMRES, preconditioned on the right and restarted.

import { addScaled, inner } from './dense.js';

/** The vectors that are kept at once. */
const RESTART = 60;

export interface LinearSystem {
  apply(vector: Float64Array): Promise<Float64Array>;
  precondition(residual: Float64Array): Float64Array;
  right: Float64Array;
}

/** One cycle. Returns the correction for a residual, and the norm of what is left of it. */
async function cycle(system: LinearSystem, residual: Float64Array, goal: number): Promise<[Float64Array, number]> {
  const rotated = [Math.sqrt(inner(residual, residual))];
  const basis: Float64Array[] = [residual.map((part) => part / rotated[0])];
  const columns: number[][] = [];
  const rotations: [cosine: number, sine: number][] = [];
  for (let k = 0; k < RESTART && Math.abs(rotated[k]) > goal; k++) {
    const next = await system.apply(system.precondition(basis[k]));
    const column = basis.map((earlier) => {
      const along = inner(next, earlier);
      addScaled(next, -along, earlier);
      return along;
    });
    const across = Math.sqrt(inner(next, next));
    for (let i = 0; i < next.length; i++) next[i] /= across;
    basis.push(next);
    for (const [i, [cosine, sine]] of rotations.entries())
      [column[i], column[i + 1]] = [
        cosine * column[i] + sine * column[i + 1],
        cosine * column[i + 1] - sine * column[i],
      ];
    const length = Math.hypot(column[k], across);
    rotations.push([column[k] / length, across / length]);
    rotated.push((-across / length) * rotated[k]);
    rotated[k] *= column[k] / length;
    column[k] = length;
    columns.push(column);
  }
  const sum = new Float64Array(residual.length);
  for (let k = columns.length - 1; k >= 0; k--) {
    const weight = rotated[k] / columns[k][k];
    for (let i = 0; i < k; i++) rotated[i] -= weight * columns[k][i];
    addScaled(sum, weight, basis[k]);
  }
  return [system.precondition(sum), Math.abs(rotated[columns.length])];
}

/** Ends where the residual's norm is within `goal`. Null if that takes more than `cycles`. */
export async function gmres(system: LinearSystem, goal: number, cycles: number): Promise<Float64Array | null> {
  const solution = new Float64Array(system.right.length);
  for (let done = 0; done < cycles; done++) {
    const residual = system.right.slice();
    if (done > 0) addScaled(residual, -1, await system.apply(solution));
    const [correction, left] = await cycle(system, residual, goal);
    addScaled(solution, 1, correction);
    if (left <= goal) return solution;
  }
  return null;
}
