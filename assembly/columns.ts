// Sums up the columns of a grid: `ColumnSum` in src/compute/program.ts.

import { real } from './real';
import { add, mul, sub, VECTOR } from './vector';

/** Works layer by layer, so that memory is read in order. The lowest layer holds the totals, and changes last. */
export function sumColumns(grid: usize, columns: i32, base: usize, height: i32): void {
  const layer = <usize>columns * sizeof<real>();
  for (let at = grid + layer * (height - 1); at > grid; ) {
    at -= VECTOR;
    v128.store(at, add(v128.load(at), v128.load(at + layer)));
  }
  for (let k = height - 1; k >= 0; k--) {
    if (load<real>(base + k * sizeof<real>()) == 0) continue;
    const share = v128.load_splat<real>(base + k * sizeof<real>());
    for (let total = grid, at = grid + layer * k; total < grid + layer; total += VECTOR, at += VECTOR) {
      v128.store(at, sub(v128.load(at), mul(share, v128.load(total))));
    }
  }
}
