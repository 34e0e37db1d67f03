// Products with a sparse matrix of dense blocks, and the inverses of blocks.

import { add, all, mul, sub } from './lanes';
import { Block, Row, rowAt } from './records';

function addProduct(output: usize, height: i32, block: Block): void {
  const stride = <usize>height << 2, first = <usize>block.input, end = first + (<usize>block.columns << 2);
  let at: usize = 0;
  for (; at + 64 <= stride; at += 64) {
    const to = output + at;
    let a = v128.load(to), b = v128.load(to, 16), c = v128.load(to, 32), d = v128.load(to, 48);
    for (let from = first, entry = block.matrix + at; from < end; from += 4, entry += stride) {
      const factor = v128.load32_splat(from);
      a = add(a, mul(factor, v128.load(entry)));
      b = add(b, mul(factor, v128.load(entry, 16)));
      c = add(c, mul(factor, v128.load(entry, 32)));
      d = add(d, mul(factor, v128.load(entry, 48)));
    }
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
  for (; at < stride; at += 16) {
    let a = v128.load(output + at);
    for (let from = first, entry = block.matrix + at; from < end; from += 4, entry += stride) {
      a = add(a, mul(v128.load32_splat(from), v128.load(entry)));
    }
    v128.store(output + at, a);
  }
}

/** A task takes `each` of the `count` rows. */
export function multiplyBlocks(task: i32, _thread: i32, each: i32, count: i32, rows: usize): void {
  for (let i = task * each; i < min(count, (task + 1) * each); i++) {
    const row = rowAt(rows, i);
    for (let k = 0; k < row.height; k += 4) v128.store(row.output + 4 * k, all(0));
    for (let at = row.first; at < row.end; at += offsetof<Block>()) {
      addProduct(row.output, row.height, changetype<Block>(at));
    }
  }
}

@inline
function firstOf(row: Row): Block {
  return changetype<Block>(row.first);
}

/** The first block of a row of `inverses` becomes the inverse of that of `rows`: Gauss and Jordan, without pivoting. */
export function invertBlocks(task: i32, _thread: i32, rows: usize, inverses: usize): void {
  const row = rowAt(rows, task), count = <usize>firstOf(row).columns, stride = <usize>row.height << 2;
  const matrix = <usize>firstOf(rowAt(inverses, task)).matrix, end = matrix + count * stride;
  memory.copy(matrix, firstOf(row).matrix, count * stride);
  for (let k: usize = 0; k < count; k++) {
    const pivots = matrix + k * stride, scale = <f32>1 / load<f32>(pivots + 4 * k);
    for (let column = matrix; column < end; column += stride) {
      if (column == pivots) continue;
      const factor = load<f32>(column + 4 * k) * scale, factors = all(factor);
      for (let at: usize = 0; at < stride; at += 16) {
        v128.store(column + at, sub(v128.load(column + at), mul(factors, v128.load(pivots + at))));
      }
      store<f32>(column + 4 * k, factor);
    }
    for (let at = pivots; at < pivots + stride; at += 16) v128.store(at, mul(v128.load(at), all(-scale)));
    store<f32>(pivots + 4 * k, scale);
  }
}
