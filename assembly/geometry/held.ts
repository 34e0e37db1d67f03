// Solves with the factors in hand under a few linear constraints, and tells from the pivots whether that is a minimum.

import { inverses } from './factor';
import { rankCount } from './fronts';
import { Reals, record, take } from './memory';
import { add, both, mul, total } from './pairs';
import { solveDown, solveUp } from './solve';

@unmanaged
export class Held {
  count: i32;
  free: i32;
  /** The gradients in turn, and the change that each constraint asks for. */
  gradients: Reals;
  wanted: Reals;
  /** Results. `stable` is 1 if the matrix is positive under the first `free` constraints alone. */
  multipliers: Reals;
  stable: i32;
  /** Unless it is 0, it gets the offsets that a unit of the first multiplier causes. */
  response: Reals;
}

export function makeHeld(count: i32, free: i32, gradients: Reals, wanted: Reals, response: Reals): Held {
  const held = record<Held>();
  held.count = count;
  held.free = free;
  held.gradients = gradients;
  held.wanted = wanted;
  held.multipliers = take<f64>(count);
  held.response = response;
  return held;
}

function inner(a: Reals, b: Reals): f64 {
  let sums = both(0);
  for (let i = 0; i + 1 < rankCount; i += 2) sums = add(sums, mul(v128.load(a.from(i).address), v128.load(b.from(i).address)));
  return total(sums) + (rankCount & 1 ? a[rankCount - 1] * b[rankCount - 1] : 0);
}

/** Without pivoting, on rows that end in their right-hand sides. The pivots stay on the diagonal. */
function eliminate(rows: Reals, count: i32): void {
  for (let k = 0; k < count; k++) {
    const pivotRow = rows.from(k * (count + 1));
    for (let i = 0, row = rows; i < count; i++, row = row.from(count + 1)) {
      const share = row[k] / pivotRow[k];
      for (let j = k; j <= count && i != k; j++) row[j] -= share * pivotRow[j];
    }
  }
}

/**
 * `negatives` counts the factors' pivots that are not positive. Returns false where the matrix is not positive on the
 * motions that the constraints allow. Their Schur complement needs only the way down, so all share one way up.
 */
export function solveHeld(held: Held, negatives: i32, force: Reals, offsets: Reals): bool {
  const count = held.count;
  if (negatives > count) return false;
  const x = solveDown(force), responses = take<Reals>(count), scaled = take<f64>(rankCount), rows = take<f64>(count * (count + 1));
  for (let i = 0; i < count; i++) {
    const response = responses[i] = solveDown(held.gradients.from(i * rankCount));
    for (let rank = 0; rank < rankCount; rank++) scaled[rank] = response[rank] / inverses[rank];
    for (let j = 0; j <= i; j++) rows[j * (count + 1) + i] = rows[i * (count + 1) + j] = inner(scaled, responses[j]);
    rows[i * (count + 1) + count] = held.wanted[i] - inner(scaled, x);
  }
  eliminate(rows, count);
  // Each negative direction of the matrix that the constraints rule out shows as a pivot of their Schur complement.
  let absorbed = 0, finite = true;
  held.stable = negatives == 0 ? 1 : 0;
  for (let i = 0; i < count; i++) {
    const row = rows.from(i * (count + 1)), multiplier = row[count] / row[i], response = responses[i];
    if (row[i] < 0) absorbed++;
    if (i + 1 == held.free) held.stable = absorbed == negatives ? 1 : 0;
    held.multipliers[i] = multiplier;
    finite = finite && isFinite(multiplier);
    for (let rank = 0; rank < rankCount; rank++) x[rank] += multiplier * response[rank];
  }
  if (absorbed != negatives || !finite) return false;
  solveUp(x, offsets);
  return true;
}
