/** The mean of a quantity that runs linearly from a to b, once it is clamped to [0, 1]. */
export function meanClamped(a: number, b: number): number {
  const low = Math.min(a, b);
  const high = Math.max(a, b);
  if (high <= 0) return 0;
  if (low >= 1) return 1;
  if (low >= 0 && high <= 1) return (a + b) / 2;
  const from = Math.max(low, 0);
  const to = Math.min(high, 1);
  return (((to - from) * (to + from)) / 2 + (high - to)) / (high - low);
}
