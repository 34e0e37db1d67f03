// Functions of four f32 at once.

@inline
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

@inline
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

@inline
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

@inline
export function all(value: f32): v128 {
  return f32x4.splat(value);
}

@inline
export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return add(add(mul(ax, bx), mul(ay, by)), mul(az, bz));
}

/** s·(1 + q/3 + q²/5 + q³/7): atanh s where q = s², and atan s where q = −s². */
@inline
function oddSeries(s: v128, q: v128): v128 {
  return mul(s, add(all(1), mul(q, add(all(<f32>1 / 3), mul(q, add(all(0.2), mul(q, all(<f32>1 / 7))))))));
}

/** ln(a/b) of positive numbers. The difference of their bits gives the power of two that brings them closest. */
@inline
export function logRatio(a: v128, b: v128): v128 {
  const power = i32x4.shr_s(i32x4.add(i32x4.sub(a, b), i32x4.splat(1 << 22)), 23);
  const scaled = i32x4.add(b, i32x4.shl(power, 23));
  const s = f32x4.div(sub(a, scaled), add(a, scaled));
  const half = oddSeries(s, mul(s, s));
  return add(mul(f32x4.convert_i32x4_s(power), all(Mathf.LN2)), add(half, half));
}

/** To 1e-5 of its value. */
@inline
export function atan2(y: v128, x: v128): v128 {
  const up = f32x4.abs(y), along = f32x4.abs(x);
  const small = f32x4.pmin(up, along), large = f32x4.pmax(f32x4.pmax(up, along), all(1e-35));
  // Past tan(π/8), the angle is taken from the diagonal.
  const turned = f32x4.gt(small, mul(large, all(0.41421356)));
  const s = f32x4.div(sub(small, v128.and(large, turned)), add(large, v128.and(small, turned)));
  const q = f32x4.neg(mul(s, s)), q2 = mul(q, q);
  const tail = mul(mul(s, mul(q2, q2)), add(all(<f32>1 / 9), mul(q, all(<f32>1 / 11))));
  let angle = add(add(oddSeries(s, q), tail), v128.and(all(Mathf.PI / 4), turned));
  angle = v128.bitselect(sub(all(Mathf.PI / 2), angle), angle, f32x4.gt(up, along));
  angle = v128.bitselect(sub(all(Mathf.PI), angle), angle, f32x4.lt(x, all(0)));
  return v128.or(angle, v128.and(y, i32x4.splat(1 << 31)));
}
