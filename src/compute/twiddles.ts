// Roots of unity for the FFTs, made on the host in f64: `sin` in WGSL may be good to four digits only.

/** Lengths are 2-3-5-smooth, and those are too sparse for this to grow large. */
const tables = new Map<number, Float64Array>();

/** exp(−2πik/n) for k < n, as (real, imaginary) pairs. Shared between callers: do not write to it. */
export function twiddles(n: number): Float64Array {
  const known = tables.get(n);
  if (known) return known;
  const table = new Float64Array(2 * n);
  for (let k = 0; k < n; k++) {
    const angle = (-2 * Math.PI * (2 * k > n ? k - n : k)) / n;
    table[2 * k] = Math.cos(angle);
    table[2 * k + 1] = Math.sin(angle);
  }
  tables.set(n, table);
  return table;
}
