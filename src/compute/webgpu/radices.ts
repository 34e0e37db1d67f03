// Splits an FFT's length into the stages of butterfly.wgsl, and makes the roots of unity for each.

const MAX_RADIX = 10;

export interface Stage {
  radix: number;
  roots: Float64Array;
}

const STAGES: Stage[] = Array.from({ length: MAX_RADIX + 1 }, (_, radix) => ({
  radix,
  roots: Float64Array.from({ length: 8 * (radix >> 1) }, (_, i) => {
    const [j, k] = [1 + (i >> 3), 1 + (i % 4)];
    return (i & 4 ? Math.sin : Math.cos)((2 * Math.PI * j * k) / radix);
  }),
}));

const known = new Map<number, Stage[]>();

/**
 * The fewest stages, and of those the least arithmetic. Odd radices go first: the first stage writes with its radix as
 * the stride, and an even one would put neighbouring threads on one bank of workgroup memory.
 */
export function stagesOf(length: number): Stage[] {
  if (length <= MAX_RADIX) return [STAGES[length]];
  const cost = (stages: Stage[]) => stages.reduce((sum, { radix }) => sum + MAX_RADIX ** 2 + radix, 0);
  const best =
    known.get(length) ??
    STAGES.filter(({ radix }) => radix > 1 && length % radix === 0)
      .map((stage) => [stage, ...stagesOf(length / stage.radix)])
      .reduce((a, b) => (cost(b) < cost(a) ? b : a))
      .sort((a, b) => (b.radix % 2) - (a.radix % 2));
  known.set(length, best);
  return best;
}
