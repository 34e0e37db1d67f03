// Places at which to examine something over a box.

import type { Bounds } from './vector.js';

/** Multiples of these spread evenly over a square, and fall in step with no period. */
const TURNS = [0.7548776662466927, 0.5698402909980532];

/** Over its extent along x and y. */
export function spreadOver({ low, high }: Bounds, count: number): [x: number, y: number][] {
  const at = (k: number, c: number): number => low[c] + ((0.5 + k * TURNS[c]) % 1) * (high[c] - low[c]);
  return Array.from({ length: count }, (_, k) => [at(k, 0), at(k, 1)]);
}
