// Arithmetic on pairs of doubles. Nothing is fused, so every machine gives the same bits.

import { Reals } from './memory';

@inline export function add(a: v128, b: v128): v128 { return f64x2.add(a, b); }
@inline export function sub(a: v128, b: v128): v128 { return f64x2.sub(a, b); }
@inline export function mul(a: v128, b: v128): v128 { return f64x2.mul(a, b); }
@inline export function div(a: v128, b: v128): v128 { return f64x2.div(a, b); }
@inline export function both(value: f64): v128 { return f64x2.splat(value); }
@inline export function first(a: v128): f64 { return f64x2.extract_lane(a, 0); }
@inline export function second(a: v128): f64 { return f64x2.extract_lane(a, 1); }
@inline export function total(a: v128): f64 { return first(a) + second(a); }

@inline
export function bothAt(values: Reals, i: i32): v128 {
  return v128.load64_splat(values.entry(i, 8));
}

@inline
export function gather(values: Reals, i: i32, j: i32): v128 {
  return f64x2.replace_lane(bothAt(values, i), 1, values[j]);
}

/** a·b + c·d */
@inline
export function dot2(a: v128, b: v128, c: v128, d: v128): v128 {
  return add(mul(a, b), mul(c, d));
}

/** a·b − c·d */
@inline
export function cross2(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}

@inline
export function dot3(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return add(dot2(ax, bx, ay, by), mul(az, bz));
}

@inline
export function norm3(x: v128, y: v128, z: v128): v128 {
  return f64x2.sqrt(dot3(x, y, z, x, y, z));
}
