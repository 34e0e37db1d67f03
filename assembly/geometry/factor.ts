// Hessian + damping·mass + diagonal, factored as LDLᵀ by the multifrontal method. There is no pivoting, so the signs of
// the pivots count the matrix's negative eigenvalues.
//
// A front's lower triangle is stored in strips of four rows, column by column. Its pivots' columns become L, and the
// rest its Schur complement. That is kept, so a change of the diagonal refactors only the fronts above the change.

import {
  branchAt, branchCount, elementOrder, elementPlaces, Front, frontAt, frontCount, frontsInHand, nextElement, nodeOfRank,
  passedPlaces, rankCount, useFronts,
} from './fronts';
import { forEach } from './loops';
import { Ints, local, ownPart, Pairs, Reals, reserve, Span, take, takeForEach, unset, zeros } from './memory';
import { both, mul, sub } from './pairs';

/** The bytes from one column of a strip to the next. */
export const COLUMN: usize = 32;

export let storage = unset<usize>();
/** 1/D, by rank. */
export let inverses = unset<f64>();
/** Room for one strip of L·D, or for one front's part of a vector. */
export let work = unset<f64>();

let matrices = unset<f64>();

@unmanaged
export class Factors {
  fronts: Ints;
  matrices: Reals;
  storage: Span<usize>;
  inverses: Reals;
  work: Reals;
  workCount: i32;
  /** What they were made with; the diagonal by rank. */
  damping: f64;
  diagonal: Reals;
  /** Of each front: its pivots that are not positive, whether it is out of date, and its children still to come. */
  negatives: Ints;
  stale: Span<bool>;
  awaited: Ints;
  /** What is being solved for, by rank. */
  unknowns: Reals;
}

export const factors = local<Factors>();

/** Sets this thread's globals. */
export function useFactors(made: Factors): void {
  useFronts(made.fronts);
  matrices = made.matrices;
  storage = made.storage;
  inverses = made.inverses;
  work = ownPart<f64>(made.work, made.workCount);
}

/** The offset of the strip that starts at a row. */
@inline
export function stripAt(row: i32): usize {
  return 4 * <usize>row * <usize>(row + 4);
}

@inline
export function rowAt(row: i32): usize {
  return stripAt(row & ~3) + 8 * <usize>(row & 3);
}

@inline
function paddedSize(front: Front): i32 {
  return (front.pivots + front.passed + 3) & ~3;
}

/** Makes room for the factors of the fronts in hand. `elementMatrices` is laid out as `assemble` writes it. */
export function reserveFactors(elementMatrices: Pairs): void {
  factors.fronts = frontsInHand;
  factors.matrices = changetype<Reals>(elementMatrices);
  factors.storage = take<usize>(frontCount);
  let widest = 0;
  for (let f = 0; f < frontCount; f++) {
    const size = paddedSize(frontAt(f));
    widest = max(widest, size);
    factors.storage[f] = reserve(4 * <f64>size * <f64>(size + 4));
  }
  factors.workCount = 4 * widest + 4;
  factors.work = takeForEach<f64>(factors.workCount);
  factors.inverses = take<f64>(rankCount);
  factors.damping = NaN;
  factors.diagonal = take<f64>(rankCount);
  factors.negatives = take<i32>(frontCount);
  factors.stale = zeros<bool>(frontCount);
  factors.awaited = zeros<i32>(frontCount);
}

@inline
function addAt(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

function addElement(e: i32, values: usize, damping: f64): void {
  const count = elementOrder, places = elementPlaces.from(e * count);
  let entry = matrices.from((e & ~1) * count * (count + 1) + (e & 1));
  for (let a = 0; a < count; a++) {
    const i = places[a];
    for (let b = 0; b <= a; b++, entry = entry.from(4)) {
      const j = places[b];
      addAt(values + rowAt(max(i, j)) + COLUMN * <usize>min(i, j), entry[0] + damping * entry[2]);
    }
  }
}

function addChild(c: i32, values: usize): void {
  const child = frontAt(c), pivots = child.pivots, count = child.passed;
  const places = passedPlaces.from(child.firstPassed), source = storage[c] + COLUMN * <usize>pivots;
  for (let a = 0; a < count; ) {
    const row = values + rowAt(places[a]);
    let from = source + rowAt(pivots + a);
    // Two rows of one strip share their columns' places.
    if (a + 1 < count && ((pivots + a) & 3) != 3) {
      const below = values + rowAt(places[a + 1]);
      for (let b = 0; b <= a; b++, from += COLUMN) {
        const column = COLUMN * <usize>places[b];
        addAt(row + column, load<f64>(from));
        addAt(below + column, load<f64>(from, 8));
      }
      addAt(below + COLUMN * <usize>places[a + 1], load<f64>(from, 8));
      a += 2;
    } else {
      for (let b = 0; b <= a; b++, from += COLUMN) addAt(row + COLUMN * <usize>places[b], load<f64>(from));
      a++;
    }
  }
}

/** Takes from a 4 × 4 block the product of the strip in `work` and another of L, over `count` columns. */
@inline
function updateBlock(block: usize, other: usize, count: i32): void {
  let a0 = v128.load(block), a1 = v128.load(block, 16), b0 = v128.load(block, 32), b1 = v128.load(block, 48);
  let c0 = v128.load(block, 64), c1 = v128.load(block, 80), d0 = v128.load(block, 96), d1 = v128.load(block, 112);
  for (let at = work.address, end = at + COLUMN * <usize>count; at < end; at += COLUMN, other += COLUMN) {
    const upper = v128.load(at), lower = v128.load(at, 16);
    let l = v128.load64_splat(other);
    a0 = sub(a0, mul(upper, l)); a1 = sub(a1, mul(lower, l));
    l = v128.load64_splat(other, 8);
    b0 = sub(b0, mul(upper, l)); b1 = sub(b1, mul(lower, l));
    l = v128.load64_splat(other, 16);
    c0 = sub(c0, mul(upper, l)); c1 = sub(c1, mul(lower, l));
    l = v128.load64_splat(other, 24);
    d0 = sub(d0, mul(upper, l)); d1 = sub(d1, mul(lower, l));
  }
  v128.store(block, a0); v128.store(block, a1, 16); v128.store(block, b0, 32); v128.store(block, b1, 48);
  v128.store(block, c0, 64); v128.store(block, c1, 80); v128.store(block, d0, 96); v128.store(block, d1, 112);
}

function eliminateStrip(values: usize, row: i32, pivots: i32, inverse: Reals): void {
  const strip = values + stripAt(row);
  for (let column = 0; column <= row; column += 4) {
    const other = values + stripAt(column), end = strip + COLUMN * <usize>(column + 4);
    if (column > 0) updateBlock(strip + COLUMN * <usize>column, other, min(column, pivots));
    for (let p = column, last = min(column + 4, pivots); p < last; p++) {
      const offset = COLUMN * <usize>p, at = strip + offset, lane = <usize>(8 * (p - column));
      if (column == row) inverse[p] = 1 / load<f64>(at + lane);
      const upper = v128.load(at), lower = v128.load(at, 16), scale = both(inverse[p]);
      v128.store(work.address + offset, upper);
      v128.store(work.address + offset, lower, 16);
      v128.store(at, mul(upper, scale));
      v128.store(at, mul(lower, scale), 16);
      for (let to = at + COLUMN, from = other + offset + lane + 8; to < end; to += COLUMN, from += 8) {
        const l = v128.load64_splat(from);
        v128.store(to, sub(v128.load(to), mul(upper, l)));
        v128.store(to, sub(v128.load(to, 16), mul(lower, l)), 16);
      }
    }
  }
}

function factorFront(f: i32, made: Factors): void {
  if (!made.stale[f]) return;
  made.stale[f] = false;
  const front = frontAt(f), values = storage[f], size = paddedSize(front), pivots = front.pivots;
  memory.fill(values, 0, stripAt(size));
  for (let e = front.firstElement; e >= 0; e = nextElement[e]) addElement(e, values, made.damping);
  for (let c = front.firstChild; c >= 0; c = frontAt(c).nextSibling) addChild(c, values);
  for (let p = 0; p < pivots; p++) addAt(values + rowAt(p) + COLUMN * <usize>p, made.diagonal[front.firstRank + p]);
  const inverse = inverses.from(front.firstRank);
  for (let row = 0; row < size; row += 4) eliminateStrip(values, row, pivots, inverse);
  let count = 0;
  for (let p = 0; p < pivots; p++) if (!(inverse[p] > 0 && inverse[p] < Infinity)) count++;
  made.negatives[f] = count;
}

/** Whichever thread finishes the last child of a front in the trunk goes on with it, so that none waits. */
function factorBranch(b: i32, _next: i32, made: Factors): f64 {
  useFactors(made);
  const top = branchAt(b).top;
  for (let f = branchAt(b).first; f <= top; f++) factorFront(f, made);
  for (let f = frontAt(top).parent; f >= 0 && atomic.sub<i32>(made.awaited.from(f).address, 1) == 1; f = frontAt(f).parent) {
    factorFront(f, made);
  }
  return 0;
}

/** Returns the number of pivots that are not positive. */
export function factor(damping: f64, diagonal: Reals): i32 {
  const stale = factors.stale, last = factors.diagonal;
  let nanoseconds: f64 = 0, count = 0;
  for (let f = 0; f < frontCount; f++) {
    const front = frontAt(f), parent = front.parent;
    let changed = stale[f] || damping != factors.damping;
    for (let rank = front.firstRank, end = rank + front.pivots; rank < end; rank++) {
      const entry = diagonal[nodeOfRank[rank]];
      if (entry != last[rank]) changed = true;
      last[rank] = entry;
    }
    if (parent >= 0 && frontAt(parent).inTrunk) factors.awaited[parent] += 1;
    if (!changed) continue;
    stale[f] = true;
    if (parent >= 0) stale[parent] = true;
    nanoseconds += <f64>paddedSize(front) * <f64>paddedSize(front) * (1 + <f64>front.pivots / 16);
  }
  factors.damping = damping;
  forEach(branchCount, nanoseconds / <f64>branchCount, factors, factorBranch);
  for (let f = 0; f < frontCount; f++) count += factors.negatives[f];
  return count;
}
