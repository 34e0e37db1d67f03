// Stockham's FFT with radices 4, 2, 3 and 5, on many lines at once: each lane of a vector is another line.
// An element is a vector of real parts followed by a vector of imaginary parts.
//
// In a stage of radix r, butterfly p < m reads runs p + m·k of x and writes runs r·p + k of y, turned by the
// twiddle k·p·turn. A run is the `run` bytes of the finished sub-transforms that share that twiddle.

import { real } from './real';
import { add, mul, mulAdd, splat, sub, VECTOR } from './vector';

export const ELEMENT: usize = 2 * VECTOR;

const SIN_60 = 0.8660254037844386;
const COS_72 = 0.30901699437494745;
const SIN_72 = 0.9510565162951535;
const COS_144 = -0.8090169943749475;
const SIN_144 = 0.5877852522924731;

@inline
function put(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, VECTOR);
}

/** The first butterfly's twiddles are all 1, and the last stage has no other. */
@inline
function putTurned(at: usize, re: v128, im: v128, twiddles: usize, angle: usize): void {
  if (angle == 0) {
    put(at, re, im);
  } else {
    const c = v128.load_splat<real>(twiddles + angle);
    const s = v128.load_splat<real>(twiddles + angle, sizeof<real>());
    put(at, sub(mul(re, c), mul(im, s)), mulAdd(re, s, mul(im, c)));
  }
}

function radix2(x: usize, y: usize, m: usize, run: usize, twiddles: usize, turn: usize): void {
  const gap = m * run;
  for (let angle: usize = 0; angle < m * turn; angle += turn, y += run) {
    for (const end = x + run; x < end; x += ELEMENT, y += ELEMENT) {
      const ar = v128.load(x), ai = v128.load(x, VECTOR);
      const br = v128.load(x + gap), bi = v128.load(x + gap, VECTOR);
      put(y, add(ar, br), add(ai, bi));
      putTurned(y + run, sub(ar, br), sub(ai, bi), twiddles, angle);
    }
  }
}

function radix3(x: usize, y: usize, m: usize, run: usize, twiddles: usize, turn: usize): void {
  const gap = m * run;
  const half = splat(-0.5), sine = splat(SIN_60);
  for (let angle: usize = 0; angle < m * turn; angle += turn, y += 2 * run) {
    for (const end = x + run; x < end; x += ELEMENT, y += ELEMENT) {
      const ar = v128.load(x), ai = v128.load(x, VECTOR);
      const br = v128.load(x + gap), bi = v128.load(x + gap, VECTOR);
      const cr = v128.load(x + 2 * gap), ci = v128.load(x + 2 * gap, VECTOR);
      const sumR = add(br, cr), sumI = add(bi, ci);
      const oddR = mul(sine, sub(bi, ci)), oddI = mul(sine, sub(cr, br));
      const evenR = mulAdd(half, sumR, ar), evenI = mulAdd(half, sumI, ai);
      put(y, add(ar, sumR), add(ai, sumI));
      putTurned(y + run, add(evenR, oddR), add(evenI, oddI), twiddles, angle);
      putTurned(y + 2 * run, sub(evenR, oddR), sub(evenI, oddI), twiddles, 2 * angle);
    }
  }
}

function radix4(x: usize, y: usize, m: usize, run: usize, twiddles: usize, turn: usize): void {
  const gap = m * run;
  for (let angle: usize = 0; angle < m * turn; angle += turn, y += 3 * run) {
    for (const end = x + run; x < end; x += ELEMENT, y += ELEMENT) {
      const ar = v128.load(x), ai = v128.load(x, VECTOR);
      const cr = v128.load(x + 2 * gap), ci = v128.load(x + 2 * gap, VECTOR);
      const sumR = add(ar, cr), sumI = add(ai, ci);
      const evenR = sub(ar, cr), evenI = sub(ai, ci);
      const br = v128.load(x + gap), bi = v128.load(x + gap, VECTOR);
      const dr = v128.load(x + 3 * gap), di = v128.load(x + 3 * gap, VECTOR);
      const restR = add(br, dr), restI = add(bi, di);
      const oddR = sub(bi, di), oddI = sub(dr, br);
      put(y, add(sumR, restR), add(sumI, restI));
      putTurned(y + run, add(evenR, oddR), add(evenI, oddI), twiddles, angle);
      putTurned(y + 2 * run, sub(sumR, restR), sub(sumI, restI), twiddles, 2 * angle);
      putTurned(y + 3 * run, sub(evenR, oddR), sub(evenI, oddI), twiddles, 3 * angle);
    }
  }
}

function radix5(x: usize, y: usize, m: usize, run: usize, twiddles: usize, turn: usize): void {
  const gap = m * run;
  const c1 = splat(COS_72), s1 = splat(SIN_72), c2 = splat(COS_144), s2 = splat(SIN_144);
  for (let angle: usize = 0; angle < m * turn; angle += turn, y += 4 * run) {
    for (const end = x + run; x < end; x += ELEMENT, y += ELEMENT) {
      const br = v128.load(x + gap), bi = v128.load(x + gap, VECTOR);
      const er = v128.load(x + 4 * gap), ei = v128.load(x + 4 * gap, VECTOR);
      const sum1R = add(br, er), sum1I = add(bi, ei), turn1R = sub(bi, ei), turn1I = sub(er, br);
      const cr = v128.load(x + 2 * gap), ci = v128.load(x + 2 * gap, VECTOR);
      const dr = v128.load(x + 3 * gap), di = v128.load(x + 3 * gap, VECTOR);
      const sum2R = add(cr, dr), sum2I = add(ci, di), turn2R = sub(ci, di), turn2I = sub(dr, cr);
      const ar = v128.load(x), ai = v128.load(x, VECTOR);
      put(y, add(ar, add(sum1R, sum2R)), add(ai, add(sum1I, sum2I)));
      let evenR = mulAdd(c1, sum1R, mulAdd(c2, sum2R, ar));
      let evenI = mulAdd(c1, sum1I, mulAdd(c2, sum2I, ai));
      let oddR = mulAdd(s1, turn1R, mul(s2, turn2R));
      let oddI = mulAdd(s1, turn1I, mul(s2, turn2I));
      putTurned(y + run, add(evenR, oddR), add(evenI, oddI), twiddles, angle);
      putTurned(y + 4 * run, sub(evenR, oddR), sub(evenI, oddI), twiddles, 4 * angle);
      evenR = mulAdd(c2, sum1R, mulAdd(c1, sum2R, ar));
      evenI = mulAdd(c2, sum1I, mulAdd(c1, sum2I, ai));
      oddR = sub(mul(s2, turn1R), mul(s1, turn2R));
      oddI = sub(mul(s2, turn1I), mul(s1, turn2I));
      putTurned(y + 2 * run, add(evenR, oddR), add(evenI, oddI), twiddles, 2 * angle);
      putTurned(y + 3 * run, sub(evenR, oddR), sub(evenI, oddI), twiddles, 3 * angle);
    }
  }
}

@inline
function radixOf(n: usize): usize {
  return n % 4 == 0 ? 4 : n % 2 == 0 ? 2 : n % 3 == 0 ? 3 : 5;
}

export function stageCount(n: usize): i32 {
  return n > 1 ? 1 + stageCount(n / radixOf(n)) : 0;
}

/** Transforms n elements at x, with y as scratch of the same size. Returns whichever of the two holds the result. */
export function fft(x: usize, y: usize, n: usize, twiddles: usize): usize {
  for (let run = ELEMENT, turn: usize = 2 * sizeof<real>(); n > 1; ) {
    const radix = radixOf(n);
    n /= radix;
    if (radix == 4) radix4(x, y, n, run, twiddles, turn);
    else if (radix == 2) radix2(x, y, n, run, twiddles, turn);
    else if (radix == 3) radix3(x, y, n, run, twiddles, turn);
    else radix5(x, y, n, run, twiddles, turn);
    run *= radix;
    turn *= radix;
    const done = y;
    y = x;
    x = done;
  }
  return x;
}
