// `LinePass` in src/compute/program.ts. A bundle of lines is gathered, whole cache lines at a time, into strands of one
// vector's width. Each strand is transformed, multiplied and transformed back while it is in the first-level cache.

import { ELEMENT, fft, stageCount } from './fft';
import { real } from './real';
import { add, lanes, mul, VECTOR } from './vector';

/** Strands in a bundle. */
const BUNDLE = 4;

/** `Lines`, with addresses and strides in bytes. */
@unmanaged
class Lines {
  address: usize;
  imaginary: usize;
  step: usize;
  innerStride: usize;
  outerStride: usize;
  count: i32;
  first: i32;
  /** The address of a list, in reals, that takes the place of o·outerStride; or 0. */
  offsets: usize;
}

/** Holds the address of each line in the bundle. */
let starts: usize = 0;
const STARTS_BYTES: usize = BUNDLE * 4 * 4;

/** Spare lanes past the last line repeat it, and so compute and store the same values. */
function findStarts(lines: Lines, line: i32, inner: i32, total: i32): void {
  let o = line / inner;
  let i = line - o * inner;
  for (let lane = 0; lane < BUNDLE * lanes(); lane++) {
    const outer = lines.offsets ? load<usize>(lines.offsets + 4 * o) * sizeof<real>() : o * lines.outerStride;
    store<usize>(starts + 4 * lane, lines.address + i * lines.innerStride + outer);
    if (++line < total && ++i == inner) {
      i = 0;
      o++;
    }
  }
}

@inline
function loadLanes(a: usize, b: usize, c: usize, d: usize, offset: usize): v128 {
  if (sizeof<real>() == 8) return v128.load64_lane(b + offset, v128.load64_zero(a + offset), 1);
  const low = v128.load32_lane(b + offset, v128.load32_zero(a + offset), 1);
  return v128.load32_lane(d + offset, v128.load32_lane(c + offset, low, 2), 3);
}

@inline
function storeLanes(a: usize, b: usize, c: usize, d: usize, offset: usize, value: v128): void {
  if (sizeof<real>() == 8) {
    v128.store64_lane(a + offset, value, 0);
    v128.store64_lane(b + offset, value, 1);
  } else {
    v128.store32_lane(a + offset, value, 0);
    v128.store32_lane(b + offset, value, 1);
    v128.store32_lane(c + offset, value, 2);
    v128.store32_lane(d + offset, value, 3);
  }
}

/** Bytes from one strand to the next. The extra cache line keeps them in different sets of the cache. */
@inline
function strandBytes(n: i32): usize {
  return ((<usize>n * ELEMENT + 63) & ~63) + 64;
}

@inline
function isAdjacent(first: usize, count: i32): bool {
  for (let lane = 1; lane < count; lane++) {
    if (load<usize>(first + 4 * lane) != load<usize>(first) + lane * sizeof<real>()) return false;
  }
  return true;
}

/** Between one vector of a line and one of a strand. */
@inline
function transfer(gathering: bool, memory: usize, strand: usize): void {
  if (gathering) v128.store(strand, add(v128.load(memory), v128.load(strand)));
  else v128.store(memory, v128.load(strand));
}

/** Four entries of each of four lines of f32, transposed. */
@inline
function transferSquare(gathering: bool, a: usize, b: usize, c: usize, d: usize, offset: usize, strand: usize): void {
  const p = v128.load(gathering ? a + offset : strand), q = v128.load(gathering ? b + offset : strand + ELEMENT);
  const r = v128.load(gathering ? c + offset : strand + 2 * ELEMENT);
  const s = v128.load(gathering ? d + offset : strand + 3 * ELEMENT);
  const lowPq = f32x4.shuffle(p, q, 0, 4, 1, 5), highPq = f32x4.shuffle(p, q, 2, 6, 3, 7);
  const lowRs = f32x4.shuffle(r, s, 0, 4, 1, 5), highRs = f32x4.shuffle(r, s, 2, 6, 3, 7);
  const w = f64x2.shuffle(lowPq, lowRs, 0, 2), x = f64x2.shuffle(lowPq, lowRs, 1, 3);
  const y = f64x2.shuffle(highPq, highRs, 0, 2), z = f64x2.shuffle(highPq, highRs, 1, 3);
  if (gathering) {
    v128.store(strand, add(w, v128.load(strand)));
    v128.store(strand + ELEMENT, add(x, v128.load(strand + ELEMENT)));
    v128.store(strand + 2 * ELEMENT, add(y, v128.load(strand + 2 * ELEMENT)));
    v128.store(strand + 3 * ELEMENT, add(z, v128.load(strand + 3 * ELEMENT)));
  } else {
    v128.store(a + offset, w);
    v128.store(b + offset, x);
    v128.store(c + offset, y);
    v128.store(d + offset, z);
  }
}

/** One part, real or imaginary, of the entries from `offset` to `end`, which follow one another in the bundle from `at`. */
@inline
function moveRun(gathering: bool, offset: usize, end: usize, step: usize, at: usize, strand: usize): void {
  if (isAdjacent(starts, BUNDLE * lanes())) {
    for (const first = load<usize>(starts); offset < end; offset += step, at += ELEMENT) {
      transfer(gathering, first + offset, at);
      transfer(gathering, first + offset + VECTOR, at + strand);
      transfer(gathering, first + offset + 2 * VECTOR, at + 2 * strand);
      transfer(gathering, first + offset + 3 * VECTOR, at + 3 * strand);
    }
    return;
  }
  for (let e = 0; e < BUNDLE; e++) {
    const lane = starts + 4 * e * lanes();
    const a = load<usize>(lane), b = load<usize>(lane, 4), c = load<usize>(lane, 8), d = load<usize>(lane, 12);
    let from = offset, to = at + e * strand;
    if (isAdjacent(lane, lanes())) {
      for (; from < end; from += step, to += ELEMENT) transfer(gathering, a + from, to);
    } else if (sizeof<real>() == 4 && step == 4) {
      for (; from + VECTOR <= end; from += VECTOR, to += 4 * ELEMENT) transferSquare(gathering, a, b, c, d, from, to);
    }
    for (; from < end; from += step, to += ELEMENT) {
      if (gathering) v128.store(to, add(loadLanes(a, b, c, d, from), v128.load(to)));
      else storeLanes(a, b, c, d, from, v128.load(to));
    }
  }
}

/** Adds the lines to the bundle, or overwrites them with it. `swap` is VECTOR to exchange real and imaginary parts. */
@inline
function move(gathering: bool, lines: Lines, bundle: usize, n: i32, swap: usize): void {
  const step = lines.step;
  for (let entry = 0, index = lines.first; entry < lines.count; index = 0) {
    const count = min(n - index, lines.count - entry);
    for (let part: usize = 0; part < 2; part++) {
      const offset = entry * step + part * lines.imaginary, at = bundle + index * ELEMENT + ((part * VECTOR) ^ swap);
      moveRun(gathering, offset, offset + count * step, step, at, strandBytes(n));
    }
    entry += count;
  }
}

function gather(lines: Lines, bundle: usize, n: i32): void {
  memory.fill(bundle, 0, BUNDLE * strandBytes(n));
  move(true, lines, bundle, n, 0);
}

function scatter(lines: Lines, bundle: usize, n: i32, swap: usize): void {
  move(false, lines, bundle, n, swap);
}

function multiply(from: usize, to: usize, factors: usize, n: i32, swap: usize): void {
  for (const end = from + n * ELEMENT; from < end; from += ELEMENT, to += ELEMENT, factors += sizeof<real>()) {
    const factor = v128.load_splat<real>(factors), re = v128.load(from), im = v128.load(from, VECTOR);
    v128.store(to + swap, mul(re, factor));
    v128.store(to + VECTOR - swap, mul(im, factor));
  }
}

export function scratchBytes(n: i32): usize {
  return STARTS_BYTES + (BUNDLE + 1) * strandBytes(n);
}

/** A task takes `each` lines, which are whole bundles. `views` holds two `Lines`: from and to. */
export function transformLines(
  task: i32, thread: usize, each: i32, views: usize, inner: i32, outer: i32, n: i32, forward: bool, backward: bool,
  factors: usize, twiddles: usize, scratch: usize,
): void {
  const from = changetype<Lines>(views);
  const to = changetype<Lines>(views + offsetof<Lines>());
  starts = scratch + thread * scratchBytes(n);
  const bundle = starts + STARTS_BYTES, spare = bundle + BUNDLE * strandBytes(n);
  // Exchanging real and imaginary parts before and after a DFT reverses the sign of its exponent.
  const swap = backward ? VECTOR : 0;
  // Each stage moves the entries to the other place, and they must end in their strand.
  const endsAcross = backward && stageCount(n) % 2 == 1;
  for (let line = task * each; line < min((task + 1) * each, inner * outer); line += BUNDLE * lanes()) {
    findStarts(from, line, inner, inner * outer);
    gather(from, bundle, n);
    for (let strand = bundle; strand < spare; strand += strandBytes(n)) {
      const spectrum = forward ? fft(strand, spare, n, twiddles) : strand, product = endsAcross ? spare : strand;
      multiply(spectrum, product, factors, n, swap);
      if (backward) fft(product, strand + spare - product, n, twiddles);
    }
    findStarts(to, line, inner, inner * outer);
    scatter(to, bundle, n, swap);
  }
}
