// The shrinking function, which lets a wide extension draw on a thin layer of data.

/**
 * ψ(x) on [0, 1]: the inverse of s(y) = y + (1 − δ)(y/δ)ⁿ⁺¹, where δ is `ratio`, in (0, 1].
 * It rises from 0 to δ and equals x up to order n, so it leaves the matched derivatives alone.
 */
export function shrink(x: number, order: number, ratio: number): number {
  // s is convex and both bounds lie right of the root, so Newton's steps fall monotonically until rounding stops them.
  let y = Math.min(x, ratio);
  for (;;) {
    const power = (1 - ratio) * (y / ratio) ** order;
    const next = y - (y + (power * y) / ratio - x) / (1 + ((order + 1) * power) / ratio);
    if (!(next < y)) return y;
    y = next;
  }
}
