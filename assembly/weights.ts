// Finds the cells and window weights of a chunk of points. Along an axis the weights fill whole pairs of vectors,
// whose spare lanes are zero.

import { real } from './real';
import { add, mul, splat, sub, sumLanes, VECTOR } from './vector';

export const CHUNK: usize = 32;
/** Bytes of one axis's weights: 16 of f64. */
export const AXIS: usize = 128;
export const RECORD: usize = 3 * AXIS;
export const PAIR: usize = 2 * VECTOR;
export const POINT: usize = 24;
export const OUTSIDE: usize = <usize>-1;
/** Adding this leaves a whole number in the low bits of an f64. */
const TWO_TO_52: f64 = 4503599627370496;

/** Each point's weights along the three axes, and the byte offset of its window's first cell. */
export const weights = memory.data(<i32>(CHUNK * RECORD), 16);
export const corners = memory.data(<i32>CHUNK * 4, 16);
/** Distance of each cell of the window from its centre, in half-widths, for a point with no fraction. */
const distances = memory.data(<i32>AXIS, 16);

/** Cells of the window along the first two axes, and along the third. */
export let width: usize = 0;
export let depth: usize = 0;
/** Bytes of a row and of a layer of the grid. */
export let row: usize = 0;
export let layer: usize = 0;
let coefficients: usize = 0;
let degree: usize = 0;
let scale: f64 = 0;
let originX: f64 = 0, originY: f64 = 0, originZ: f64 = 0;
let limitX: f64 = 0, limitY: f64 = 0, limitZ: f64 = 0;

export function setGrid(dimension: i32, nx: usize, ny: usize, cells: usize, polynomial: usize, terms: usize): void {
  width = cells;
  depth = dimension == 3 ? cells : 1;
  row = nx * sizeof<real>();
  layer = ny * row;
  coefficients = polynomial;
  degree = terms;
  for (let i: usize = 0; i < 16; i++) {
    store<real>(distances + i * sizeof<real>(), <real>((2.0 * <f64>i + 2.0 - <f64>cells) / <f64>cells));
  }
}

export function setFrame(factor: f64, x: f64, y: f64, z: f64, nx: f64, ny: f64, nz: f64): void {
  scale = factor;
  originX = x;
  originY = y;
  originZ = z;
  limitX = nx;
  limitY = ny;
  limitZ = nz;
}

/** Fills `corners`, and leaves each point's three fractions, in half-widths, at the head of its weights. */
function locate(points: usize, count: usize): void {
  const second: usize = depth > 1 ? 8 : 16;
  const origin = f64x2(originX, originY), limit = f64x2(limitX, limitY), bytes = f64x2(<f64>sizeof<real>(), <f64>row);
  const factor = f64x2.splat(scale), perCell = f64x2.splat(2.0 / <f64>width);
  const bottom = originZ, top = limitZ, factorZ = depth > 1 ? scale : 0, layerBytes = <f64>layer;
  for (let p: usize = 0; p < count; p++, points += POINT) {
    const xy = f64x2.mul(f64x2.sub(v128.load64_lane(points + second, v128.load64_zero(points), 1), origin), factor);
    const z = (load<f64>(points, 16) - bottom) * factorZ;
    const ij = f64x2.floor(xy), k = floor(z);
    const within = v128.and(f64x2.ge(xy, f64x2.splat(0)), f64x2.lt(xy, limit));
    const inside = i64x2.bitmask(within) == 3 && z >= 0 && z < top;
    const offsets = f64x2.mul(ij, bytes);
    const offset = f64x2.extract_lane(offsets, 0) + f64x2.extract_lane(offsets, 1) + k * layerBytes;
    store<usize>(corners + 4 * p, inside ? <usize>reinterpret<u64>(offset + TWO_TO_52) : OUTSIDE);
    v128.store(weights + p * RECORD, narrow(f64x2.mul(f64x2.sub(xy, ij), perCell)));
    v128.store(weights + p * RECORD, narrow(f64x2.mul(f64x2.splat(z - k), perCell)), VECTOR);
  }
}

@inline
function narrow(pair: v128): v128 {
  return sizeof<real>() == 8 ? pair : f32x4.demote_f64x2_zero(pair);
}

/** The window's argument s. */
@inline
function parabola(distance: v128, shift: v128, one: v128): v128 {
  const d = sub(distance, shift);
  return v128.pmax<real>(splat(0), sub(one, mul(d, d)));
}

/** Six independent chains of Horner's rule keep the multipliers busy. */
export function weigh(points: usize, count: usize): void {
  locate(points, count);
  const bytes = width * sizeof<real>();
  const first = coefficients, last = first + (degree - 1) * sizeof<real>();
  const flat = depth == 1;
  const one = splat(1);
  for (let record = weights; record < weights + count * RECORD; record += RECORD) {
    // The first pair goes last, since it overwrites the fractions.
    for (let v = (bytes - 1) & ~(PAIR - 1); <isize>v >= 0; v -= PAIR) {
      const low = v128.load(distances + v), high = v128.load(distances + v, VECTOR);
      const x = v128.load_splat<real>(record), y = v128.load_splat<real>(record, sizeof<real>());
      const z = v128.load_splat<real>(record, VECTOR);
      const s0 = parabola(low, x, one), s1 = parabola(high, x, one);
      const s2 = parabola(low, y, one), s3 = parabola(high, y, one);
      const s4 = parabola(low, z, one), s5 = parabola(high, z, one);
      const top = v128.load_splat<real>(last);
      let w0 = mul(top, s0), w1 = mul(top, s1), w2 = mul(top, s2);
      let w3 = mul(top, s3), w4 = mul(top, s4), w5 = mul(top, s5);
      let term = last;
      do {
        term -= sizeof<real>();
        const c = v128.load_splat<real>(term);
        w0 = mul(add(w0, c), s0);
        w1 = mul(add(w1, c), s1);
        w2 = mul(add(w2, c), s2);
        w3 = mul(add(w3, c), s3);
        w4 = mul(add(w4, c), s4);
        w5 = mul(add(w5, c), s5);
      } while (term > first);
      v128.store(record + v, w0);
      v128.store(record + v, w1, VECTOR);
      v128.store(record + v, w2, AXIS);
      v128.store(record + v, w3, AXIS + VECTOR);
      v128.store(record + v, w4, 2 * AXIS);
      v128.store(record + v, w5, 2 * AXIS + VECTOR);
    }
    if (flat) store<real>(record, 1, 2 * AXIS);
  }
}

/** Scales each point's weights along z, so that those of its whole window add up to 1. */
export function normalise(count: usize): void {
  const bytes = width * sizeof<real>();
  const flat = depth == 1;
  for (let record = weights; record < weights + count * RECORD; record += RECORD) {
    let x = sumPair(record), y = sumPair(record + AXIS), z = sumPair(record + 2 * AXIS);
    for (let at = record + PAIR; at < record + bytes; at += PAIR) {
      x = add(x, sumPair(at));
      y = add(y, sumPair(at + AXIS));
      z = add(z, sumPair(at + 2 * AXIS));
    }
    const factor = v128.splat<real>(1 / (sumLanes(x) * sumLanes(y) * (flat ? 1 : sumLanes(z))));
    let at = record;
    do {
      v128.store(at, mul(factor, v128.load(at, 2 * AXIS)), 2 * AXIS);
      v128.store(at, mul(factor, v128.load(at, 2 * AXIS + VECTOR)), 2 * AXIS + VECTOR);
      at += PAIR;
    } while (at < record + bytes);
  }
}

@inline
function sumPair(at: usize): v128 {
  return add(v128.load(at), v128.load(at, VECTOR));
}
