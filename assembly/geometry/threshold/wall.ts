// The wall's part of the thresholded field, F = u(x, z) + β·u(x, −z) + W(z/σ). docs/model.md derives both models.
// The classic one has the solid as a third phase, diffused like the other two. For the wedge, a straight wedge at Young's
// angle is an exact fixed point.

import { permanent, Reals } from '../memory';
import { add, both, first, mul, second } from '../pairs';
import { greater, lesser } from '../points';

/** As in src/solve/threshold/wall-term.ts. */
export const WALL_REACH = 4.8;
/** Tables of (value, slope) run from a little under the wall, where the ends of target lines may dip, to its reach. */
const LOWEST: f64 = -3;
const STEPS_PER_SIGMA: f64 = 32;
const ENTRIES = 252;
/** The wedge's tables are made for whole degrees, and degenerate at 0° and 180°. The classic wall's stands for 0°. */
const FLATTEST: f64 = 1;
const CLASSIC = 0;
/** Φ is its power series below this, and 0 or 1 to eleven digits beyond. */
const SERIES_LIMIT: f64 = 6.8;

/** Each is made on first use, by thread 0. */
const tables = permanent<f64>(2 * ENTRIES * 180);
const made = permanent<bool>(180);

/** `Math.exp` would bring a table of 2 kB into every page. */
@inline
function density(s: f64): f64 {
  return 1 / ((1 + Math.expm1(0.5 * s * s)) * sqrt(2 * Math.PI));
}

/** To an absolute error of 1e-11. */
export function distribution(s: f64): f64 {
  if (abs(s) > SERIES_LIMIT) return s > 0 ? 1 : 0;
  const scale = density(s);
  let sum = s * scale;
  for (let term = sum, k: f64 = 3; abs(term) > 1e-13 || k < s * s; k += 2) {
    term *= (s * s) / k;
    sum += term;
  }
  return 0.5 + sum;
}

function mirrorWeight(degrees: f64): f64 {
  const gap = Math.PI - (degrees * Math.PI) / 90;
  return abs(gap) < 1e-8 ? 1 : Math.sin(gap) / gap;
}

function slopeAt(s: f64, beta: f64, cosine: f64, sine: f64): f64 {
  if (sine == 0) return -density(s);
  const doubled = 2 * cosine * cosine - 1;
  return (beta - 1) * density(s) * distribution((s * cosine) / sine) - 2 * beta * cosine * density(2 * s * cosine) * distribution((s * doubled) / sine);
}

export function tableFor(degrees: i32): Reals {
  const table = tables.from(2 * ENTRIES * degrees);
  if (made[degrees]) return table;
  const angle = (<f64>degrees * Math.PI) / 180, beta = mirrorWeight(degrees), cosine = Math.cos(angle), sine = Math.sin(angle);
  const h = 1 / STEPS_PER_SIGMA;
  for (let i = 0; i < ENTRIES; i++) {
    const s = LOWEST + <f64>i * h;
    table[2 * i + 1] = h * slopeAt(s, beta, cosine, sine);
    table[2 * i] = i == 0 ? 0 : table[2 * i - 2] + (table[2 * i - 1] + 4 * h * slopeAt(s - h / 2, beta, cosine, sine) + table[2 * i + 1]) / 6;
  }
  const offset = 0.5 - ((1 + beta) * angle) / (2 * Math.PI) - table[<i32>(-2 * LOWEST * STEPS_PER_SIGMA)];
  for (let i = 0; i < ENTRIES; i++) table[2 * i] += offset;
  made[degrees] = true;
  return table;
}

function degreesOf(cosine: f64): f64 {
  return greater(FLATTEST, lesser(180 - FLATTEST, (Math.acos(greater(-1, lesser(1, cosine))) * 180) / Math.PI));
}

/** Makes the wedge's tables for any mean of two cosines, with one to spare at each end for its rounding. */
export function prepareWedges(least: f64, most: f64): void {
  for (let degrees = max(1, <i32>degreesOf(most) - 1), last = min(179, <i32>degreesOf(least) + 2); degrees <= last; degrees++) tableFor(degrees);
}

/** The wall that is selected: a mixture of two tables. */
let beta: f64 = 0;
let below = tables;
let above = tables;
let belowShare: f64 = 0;
let aboveShare: f64 = 0;
let selectedCosine: f64 = NaN;
let selectedClassic = false;

/** Chooses Young's angle. Returns β. */
export function selectWall(classic: bool, cosine: f64): f64 {
  if (cosine == selectedCosine && classic == selectedClassic) return beta;
  selectedCosine = cosine;
  selectedClassic = classic;
  if (classic) {
    below = above = tableFor(CLASSIC);
    belowShare = (1 + cosine) / 2;
    return aboveShare = beta = 0;
  }
  const degrees = degreesOf(cosine), whole = lesser(floor(degrees), 179 - FLATTEST);
  below = tableFor(<i32>whole);
  above = tableFor(<i32>whole + 1);
  aboveShare = degrees - whole;
  belowShare = 1 - aboveShare;
  return beta = mirrorWeight(degrees);
}

@inline
function entryAt(i: i32): v128 {
  return add(mul(both(belowShare), v128.load(below.from(i).address)), mul(both(aboveShare), v128.load(above.from(i).address)));
}

/** W at a height of s·σ, by cubic Hermite interpolation. */
export function wallTerm(s: f64): f64 {
  if (!(s < WALL_REACH)) return 0;
  const place = (greater(LOWEST, s) - LOWEST) * STEPS_PER_SIGMA, whole = floor(place), t = place - whole;
  const start = entryAt(2 * <i32>whole), end = entryAt(2 * <i32>whole + 2), rise = first(end) - first(start);
  return first(start) + t * (rise + (1 - t) * ((1 - t) * (second(start) - rise) - t * (second(end) - rise)));
}
