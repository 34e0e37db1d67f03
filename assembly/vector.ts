// Arithmetic on 128-bit vectors of reals.

import { real } from './real';

export const VECTOR: usize = 16;

@inline
export function lanes(): i32 {
  return 16 / <i32>sizeof<real>();
}

@inline
export function add(a: v128, b: v128): v128 {
  return v128.add<real>(a, b);
}

@inline
export function sub(a: v128, b: v128): v128 {
  return v128.sub<real>(a, b);
}

@inline
export function mul(a: v128, b: v128): v128 {
  return v128.mul<real>(a, b);
}

/** a·b + c, rounded twice, so that every machine gives the same bits. */
@inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return v128.add<real>(v128.mul<real>(a, b), c);
}

@inline
export function splat(value: f64): v128 {
  return v128.splat<real>(<real>value);
}

@inline
export function sumLanes(a: v128): real {
  if (sizeof<real>() == 8) return <real>(f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1));
  const pairs = f32x4.add(a, f32x4.shuffle(a, a, 2, 3, 2, 3));
  return <real>(f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1));
}
