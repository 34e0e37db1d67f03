// Solves with the factors in hand.

import { COLUMN, Factors, factors, inverses, storage, stripAt, useFactors, work } from './factor';
import { branchAt, branchCount, copiedRanks, copyCount, frontAt, frontCount, nodeOfRank, passedRanks, rankCount } from './fronts';
import { forEach } from './loops';
import { Reals, take } from './memory';
import { dot2, mul, sub, total } from './pairs';

/** With a front's part of L and of D. */
function sweepDown(f: i32, x: Reals): void {
  const front = frontAt(f), pivots = front.pivots, size = pivots + front.passed, y = work;
  const own = x.from(front.firstRank), ranks = passedRanks.from(front.firstPassed);
  for (let p = 0; p < pivots; p++) y[p] = own[p];
  for (let i = pivots; i < size; i++) y[i] = x[ranks[i - pivots]];
  for (let row = 0; row < size; row += 4) {
    const here = y.from(row).address;
    let at = storage[f] + stripAt(row), upper = v128.load(here), lower = v128.load(here, 16);
    for (let from = y.address, end = y.from(min(row, pivots)).address; from < end; from += 8, at += COLUMN) {
      const known = v128.load64_splat(from);
      upper = sub(upper, mul(v128.load(at), known));
      lower = sub(lower, mul(v128.load(at, 16), known));
    }
    v128.store(here, upper);
    v128.store(here, lower, 16);
    if (row >= pivots) continue;
    const l = changetype<Reals>(at), r = y.from(row);
    r[1] -= l[1] * r[0];
    r[2] -= l[2] * r[0];
    r[3] -= l[3] * r[0];
    if (row + 1 >= pivots) continue;
    r[2] -= l[6] * r[1];
    r[3] -= l[7] * r[1];
    if (row + 2 < pivots) r[3] -= l[11] * r[2];
  }
  for (let p = 0; p < pivots; p++) own[p] = y[p] * inverses[front.firstRank + p];
  for (let i = pivots; i < size; i++) x[ranks[i - pivots]] = y[i];
}

/** With a front's part of Lᵀ. */
function sweepUp(f: i32, x: Reals): void {
  const front = frontAt(f), pivots = front.pivots, size = pivots + front.passed, y = work;
  const own = x.from(front.firstRank), ranks = passedRanks.from(front.firstPassed);
  for (let p = 0; p < pivots; p++) y[p] = own[p];
  for (let i = pivots; i < size; i++) y[i] = x[ranks[i - pivots]];
  y[size] = y[size + 1] = y[size + 2] = 0;
  for (let row = (size - 1) & ~3; row >= 0; row -= 4) {
    let at = storage[f] + stripAt(row);
    const l = changetype<Reals>(at + COLUMN * <usize>row), r = y.from(row);
    if (row + 2 < pivots) r[2] -= l[11] * r[3];
    if (row + 1 < pivots) r[1] -= l[6] * r[2] + l[7] * r[3];
    if (row < pivots) r[0] -= l[1] * r[1] + l[2] * r[2] + l[3] * r[3];
    const upper = f64x2(r[0], r[1]), lower = f64x2(r[2], r[3]);
    for (let p = 0, end = min(row, pivots); p < end; p++, at += COLUMN) {
      y[p] -= total(dot2(v128.load(at), upper, v128.load(at, 16), lower));
    }
  }
  for (let p = 0; p < pivots; p++) own[p] = y[p];
}

function sweepBranchDown(b: i32, _next: i32, made: Factors): f64 {
  useFactors(made);
  for (let f = branchAt(b).first; f <= branchAt(b).top; f++) sweepDown(f, made.unknowns);
  return 0;
}

function sweepBranchUp(b: i32, _next: i32, made: Factors): f64 {
  useFactors(made);
  for (let f = branchAt(b).top; f >= branchAt(b).first; f--) sweepUp(f, made.unknowns);
  return 0;
}

@inline
function overBranches(x: Reals, sweep: (b: i32, next: i32, made: Factors) => f64): void {
  factors.unknowns = x;
  forEach(branchCount, (15 * <f64>rankCount) / <f64>branchCount, factors, sweep);
  useFactors(factors);
}

/** D⁻¹·L⁻¹ times a right-hand side, by rank. */
export function solveDown(vector: Reals): Reals {
  const x = take<f64>(rankCount + copyCount), copies = x.from(rankCount);
  for (let rank = 0; rank < rankCount; rank++) x[rank] = vector[nodeOfRank[rank]];
  for (let i = 0; i < copyCount; i++) copies[i] = 0;
  overBranches(x, sweepBranchDown);
  for (let i = 0; i < copyCount; i++) x[copiedRanks[i]] += copies[i];
  for (let f = 0; f < frontCount; f++) if (frontAt(f).inTrunk) sweepDown(f, x);
  return x;
}

/** Writes the solution, from what `solveDown` gave, which it uses up. */
export function solveUp(x: Reals, solution: Reals): void {
  for (let f = frontCount - 1; f >= 0; f--) if (frontAt(f).inTrunk) sweepUp(f, x);
  for (let i = 0; i < copyCount; i++) x[rankCount + i] = x[copiedRanks[i]];
  overBranches(x, sweepBranchUp);
  for (let rank = 0; rank < rankCount; rank++) solution[nodeOfRank[rank]] = x[rank];
}
