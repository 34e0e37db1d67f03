// The window weights of a chunk of points. Along an axis they fill whole pairs of vectors, whose spare lanes are zero.

import { AXIS, depth, distances, grid, PAIR, PLACE, weights, width } from './grid';
import { real } from './real';
import { add, mul, splat, sub, sumLanes, VECTOR } from './vector';

export const RECORD: usize = 3 * AXIS;

/** The window's argument s. */
@inline
function parabola(distance: v128, shift: v128, one: v128): v128 {
  const d = sub(distance, shift);
  return v128.pmax<real>(splat(0), sub(one, mul(d, d)));
}

/** Six independent chains of Horner's rule keep the multipliers busy. */
export function weigh(places: usize, count: usize): void {
  const bytes = width * sizeof<real>();
  const first = <usize>grid.coefficients, last = first + (<usize>grid.degree - 1) * sizeof<real>();
  const flat = depth == 1;
  const one = splat(1);
  for (let record = weights; record < weights + count * RECORD; record += RECORD, places += PLACE) {
    for (let v: usize = 0; v < bytes; v += PAIR) {
      const low = v128.load(distances + v), high = v128.load(distances + v, VECTOR);
      const x = v128.load_splat<real>(places), y = v128.load_splat<real>(places, sizeof<real>());
      const z = v128.load_splat<real>(places, 2 * sizeof<real>());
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
