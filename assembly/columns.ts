// Sums up the columns of a grid: `ColumnSum` in src/compute/program.ts.

import { real } from './real';
import { add, mul, sub, VECTOR } from './vector';

/**
 * A task takes `each` columns, layer by layer, so that memory is read in order. The lowest layer holds the totals, and
 * changes last.
 */
export function sumColumns(
  task: usize, _thread: usize, each: usize, grid: usize, columns: usize, base: usize, height: i32,
): void {
  const layer = columns * sizeof<real>();
  const first = grid + task * each * sizeof<real>(), end = min(first + each * sizeof<real>(), grid + layer);
  for (let k = height - 2; k >= 0; k--) {
    for (let at = first + layer * k; at < end + layer * k; at += VECTOR) {
      v128.store(at, add(v128.load(at), v128.load(at + layer)));
    }
  }
  for (let k = height - 1; k >= 0; k--) {
    if (load<real>(base + k * sizeof<real>()) == 0) continue;
    const share = v128.load_splat<real>(base + k * sizeof<real>());
    for (let total = first, at = first + layer * k; total < end; total += VECTOR, at += VECTOR) {
      v128.store(at, sub(v128.load(at), mul(share, v128.load(total))));
    }
  }
}
