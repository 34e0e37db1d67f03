// The inner loops of spreading and interpolation, between a grid and the `values` of a chunk that has been weighed.
//
// The window is covered by slabs, each a pair of vectors wide and up to six rows deep. A slab's rows are written out
// and their weights stay in registers. At the usual tolerances, one slab is the whole window.

import { AXIS, depth, OUTSIDE, PAIR, PLACE, Place, values, weights, width } from './grid';
import { real } from './real';
import { mul, mulAdd, splat, sumLanes, VECTOR } from './vector';
import { RECORD } from './weights';

const SLAB_ROWS: usize = 6;

@inline
function weightY(at: usize, j: usize): v128 {
  return v128.load_splat<real>(at + j * sizeof<real>(), AXIS);
}

@inline
function addToRow(at: usize, low: v128, high: v128, weight: v128): void {
  v128.store(at, mulAdd(low, weight, v128.load(at)));
  v128.store(at, mulAdd(high, weight, v128.load(at, VECTOR)), VECTOR);
}

/** `x` and `y` are the slab's place in the weights, in bytes, and `grid` is the address of its first cell. */
function spreadSlab(
  places: usize, count: usize, grid: usize, step: usize, rise: usize, x: usize, y: usize, rows: usize,
): void {
  const depthBytes = depth * sizeof<real>();
  for (let p: usize = 0, value = values; p < count; p++, places += PLACE, value += sizeof<real>()) {
    const corner = changetype<Place>(places).corner;
    if (corner == OUTSIDE) continue;
    const record = weights + p * RECORD;
    const strength = v128.load_splat<real>(value);
    const low = mul(strength, v128.load(record + x)), high = mul(strength, v128.load(record + x, VECTOR));
    const y0 = weightY(record + y, 0), y1 = weightY(record + y, 1), y2 = weightY(record + y, 2);
    const y3 = weightY(record + y, 3), y4 = weightY(record + y, 4), y5 = weightY(record + y, 5);
    let at = grid + corner, k = record;
    do {
      const wz = v128.load_splat<real>(k, 2 * AXIS);
      const a = mul(low, wz), b = mul(high, wz);
      addToRow(at, a, b, y0);
      if (rows > 1) addToRow(at + step, a, b, y1);
      if (rows > 2) addToRow(at + 2 * step, a, b, y2);
      if (rows > 3) addToRow(at + 3 * step, a, b, y3);
      if (rows > 4) addToRow(at + 4 * step, a, b, y4);
      if (rows > 5) addToRow(at + 5 * step, a, b, y5);
      at += rise;
      k += sizeof<real>();
    } while (k < record + depthBytes);
  }
}

@inline
function sumRows(
  at: usize, step: usize, rows: usize, y0: v128, y1: v128, y2: v128, y3: v128, y4: v128, y5: v128,
): v128 {
  let sum = mul(v128.load(at), y0);
  if (rows > 1) sum = mulAdd(v128.load(at + step), y1, sum);
  if (rows > 2) sum = mulAdd(v128.load(at + 2 * step), y2, sum);
  if (rows > 3) sum = mulAdd(v128.load(at + 3 * step), y3, sum);
  if (rows > 4) sum = mulAdd(v128.load(at + 4 * step), y4, sum);
  if (rows > 5) sum = mulAdd(v128.load(at + 5 * step), y5, sum);
  return sum;
}

/** Adds to the values. */
function interpolateSlab(
  places: usize, count: usize, grid: usize, step: usize, rise: usize, x: usize, y: usize, rows: usize,
): void {
  const depthBytes = depth * sizeof<real>();
  for (let p: usize = 0, value = values; p < count; p++, places += PLACE, value += sizeof<real>()) {
    const corner = changetype<Place>(places).corner;
    if (corner == OUTSIDE) continue;
    const record = weights + p * RECORD;
    const y0 = weightY(record + y, 0), y1 = weightY(record + y, 1), y2 = weightY(record + y, 2);
    const y3 = weightY(record + y, 3), y4 = weightY(record + y, 4), y5 = weightY(record + y, 5);
    let low = splat(0), high = low;
    let at = grid + corner, k = record;
    do {
      const wz = v128.load_splat<real>(k, 2 * AXIS);
      low = mulAdd(sumRows(at, step, rows, y0, y1, y2, y3, y4, y5), wz, low);
      high = mulAdd(sumRows(at + VECTOR, step, rows, y0, y1, y2, y3, y4, y5), wz, high);
      at += rise;
      k += sizeof<real>();
    } while (k < record + depthBytes);
    const sum = mulAdd(low, v128.load(record + x), mul(high, v128.load(record + x, VECTOR)));
    store<real>(value, load<real>(value) + sumLanes(sum));
  }
}

@inline
function gridSlab(
  spreading: bool, places: usize, count: usize, grid: usize, step: usize, rise: usize, x: usize, y: usize, rows: usize,
): void {
  if (spreading) inline.always(spreadSlab(places, count, grid, step, rise, x, y, rows));
  else inline.always(interpolateSlab(places, count, grid, step, rise, x, y, rows));
}

/** `step` and `rise` are the bytes of a row and of a layer. */
export function gridChunk(spreading: bool, places: usize, count: usize, grid: usize, step: usize, rise: usize): void {
  for (let j: usize = 0; j < width; j += SLAB_ROWS) {
    const rows = min(SLAB_ROWS, width - j), y = j * sizeof<real>();
    for (let x: usize = 0; x < width * sizeof<real>(); x += PAIR) {
      const first = grid + j * step + x;
      // A constant number of rows compiles to a copy without tests.
      if (rows == 6) gridSlab(spreading, places, count, first, step, rise, x, y, 6);
      else if (rows == 5) gridSlab(spreading, places, count, first, step, rise, x, y, 5);
      else gridSlab(spreading, places, count, first, step, rise, x, y, rows);
    }
  }
}
