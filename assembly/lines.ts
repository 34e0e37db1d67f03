// `LinePass` in src/compute/program.ts. A bundle of lines is gathered, transformed, multiplied and transformed back
// while it is in the first-level cache.

import { ELEMENT, fft } from './fft';
import { real } from './real';
import { add, lanes, mul, VECTOR } from './vector';

/** Elements side by side in a bundle, and their bytes. */
const BUNDLE = 4;
const RUN: usize = <usize>BUNDLE * ELEMENT;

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
}

/** Holds the address of each line in the bundle. */
let starts: usize = 0;
const STARTS_BYTES: usize = BUNDLE * 4 * 4;

/** Spare lanes past the last line repeat it, and so compute and store the same values. */
function findStarts(lines: Lines, line: i32, inner: i32, total: i32): void {
  let o = line / inner;
  let i = line - o * inner;
  for (let lane = 0; lane < BUNDLE * lanes(); lane++) {
    store<usize>(starts + 4 * lane, lines.address + i * lines.innerStride + o * lines.outerStride);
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

/** Adds the lines to the bundle, or overwrites them with it. `swap` is VECTOR to exchange real and imaginary parts. */
@inline
function move(gathering: bool, lines: Lines, bundle: usize, n: i32, swap: usize): void {
  const step = lines.step;
  const imaginary = lines.imaginary;
  const end = <usize>lines.count * step;
  for (let e = 0; e < BUNDLE; e++, bundle += ELEMENT) {
    const lane = starts + 4 * e * lanes();
    const a = load<usize>(lane), b = load<usize>(lane, 4), c = load<usize>(lane, 8), d = load<usize>(lane, 12);
    const adjacent = b == a + sizeof<real>() && (sizeof<real>() == 8 || (c == a + 8 && d == a + 12));
    const wrap = bundle + n * RUN;
    for (let offset: usize = 0, at = bundle + lines.first * RUN; offset < end; offset += step) {
      if (gathering) {
        const re = adjacent ? v128.load(a + offset) : loadLanes(a, b, c, d, offset);
        const im = adjacent ? v128.load(a + offset + imaginary) : loadLanes(a, b, c, d, offset + imaginary);
        v128.store(at, add(re, v128.load(at)));
        v128.store(at, add(im, v128.load(at, VECTOR)), VECTOR);
      } else if (adjacent) {
        v128.store(a + offset, v128.load(at + swap));
        v128.store(a + offset + imaginary, v128.load(at + VECTOR - swap));
      } else {
        storeLanes(a, b, c, d, offset, v128.load(at + swap));
        storeLanes(a, b, c, d, offset + imaginary, v128.load(at + VECTOR - swap));
      }
      at += RUN;
      if (at == wrap) at = bundle;
    }
  }
}

function gather(lines: Lines, bundle: usize, n: i32): void {
  memory.fill(bundle, 0, n * RUN);
  move(true, lines, bundle, n, 0);
}

function scatter(lines: Lines, bundle: usize, n: i32, swap: usize): void {
  move(false, lines, bundle, n, swap);
}

function multiply(bundle: usize, factors: usize, n: i32, swap: usize): void {
  for (const end = bundle + n * RUN; bundle < end; factors += sizeof<real>()) {
    const factor = v128.load_splat<real>(factors);
    for (let e = 0; e < BUNDLE; e++, bundle += ELEMENT) {
      const re = v128.load(bundle), im = v128.load(bundle, VECTOR);
      v128.store(bundle + swap, mul(re, factor));
      v128.store(bundle + VECTOR - swap, mul(im, factor));
    }
  }
}

export function scratchBytes(n: i32): usize {
  return STARTS_BYTES + 2 * n * RUN;
}

/** A task takes `each` lines, which are whole bundles. `views` holds two `Lines`: from and to. */
export function transformLines(
  task: i32, thread: usize, each: i32, views: usize, inner: i32, outer: i32, n: i32, forward: bool, backward: bool,
  factors: usize, twiddles: usize, scratch: usize,
): void {
  const from = changetype<Lines>(views);
  const to = changetype<Lines>(views + offsetof<Lines>());
  starts = scratch + thread * scratchBytes(n);
  scratch = starts + STARTS_BYTES;
  const both = 2 * scratch + n * RUN;
  // Exchanging real and imaginary parts before and after a DFT reverses the sign of its exponent.
  const swap = backward ? VECTOR : 0;
  for (let line = task * each; line < min((task + 1) * each, inner * outer); line += BUNDLE * lanes()) {
    let bundle = scratch;
    findStarts(from, line, inner, inner * outer);
    gather(from, bundle, n);
    if (forward) bundle = fft(bundle, both - bundle, n, RUN, twiddles);
    multiply(bundle, factors, n, swap);
    if (backward) bundle = fft(bundle, both - bundle, n, RUN, twiddles);
    findStarts(to, line, inner, inner * outer);
    scatter(to, bundle, n, swap);
  }
}
