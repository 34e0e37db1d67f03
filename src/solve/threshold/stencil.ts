// Samples along a target line, the polynomial through them, and its roots.

export class Stencil {
  /** Chebyshev points on [−1, 1], ascending. The count is odd, so the node itself is one of them. */
  readonly at: Float64Array;
  /** Row k holds the weights of the samples in the coefficient of tᵏ. */
  private readonly inverse: Float64Array;

  constructor(readonly count: number) {
    this.at = new Float64Array(count).map((_, i) => Math.sin((Math.PI * (2 * i + 1 - count)) / (2 * count - 2)));
    this.inverse = new Float64Array(count * count);
    for (const [i, own] of this.at.entries()) {
      let basis = [1];
      for (const other of this.at) {
        if (other === own) continue;
        const lower = basis;
        basis = [...lower, 0].map((value, k) => ((lower[k - 1] ?? 0) - other * value) / (own - other));
      }
      for (const [k, value] of basis.entries()) this.inverse[k * count + i] = value;
    }
  }

  /** Turns the samples of one line, from `first` on, into the coefficients of its polynomial. */
  fit(samples: Float64Array, first: number, coefficients: Float64Array): void {
    const { count, inverse } = this;
    for (let k = 0; k < count; k++) {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += inverse[k * count + i] * samples[first + i];
      coefficients[first + k] = sum;
    }
  }

  value(coefficients: Float64Array, first: number, t: number): number {
    let value = 0;
    for (let k = first + this.count - 1; k >= first; k--) value = value * t + coefficients[k];
    return value;
  }

  /** The first crossing of `level` on the way out from the node, or exactly ±1 where the line has none. */
  root(samples: Float64Array, coefficients: Float64Array, first: number, level: number): number {
    const { count, at } = this;
    let i = count >> 1;
    const way = samples[first + i] > level ? 1 : -1;
    while (way * (samples[first + i + way] - level) > 0) {
      i += way;
      if (i === 0 || i === count - 1) return way;
    }
    const low = Math.min(at[i], at[i + way]);
    const high = Math.max(at[i], at[i + way]);
    const share = (samples[first + i] - level) / (samples[first + i] - samples[first + i + way]) || 0;
    let t = at[i] + share * (at[i + way] - at[i]);
    for (let iteration = 0; iteration < 6; iteration++) {
      let value = 0;
      let slope = 0;
      for (let k = first + count - 1; k >= first; k--) {
        slope = slope * t + value;
        value = value * t + coefficients[k];
      }
      const step = (level - value) / slope;
      if (!(t + step >= low && t + step <= high)) break;
      t += step;
      if (Math.abs(step) < 1e-6) break;
    }
    return t;
  }
}

export interface LineShape {
  stencil: Stencil;
  /** Half the line's length, in units of σ. */
  reach: number;
}

const FIVE = new Stencil(5);
export const SHORT_LINE: LineShape = { stencil: FIVE, reach: 0.7 };
export const LONG_LINE: LineShape = { stencil: new Stencil(13), reach: 2.5 };
/** Shorter lines would differ by little more than rounding. */
const SHORTEST_REACH = 0.25;

/**
 * The line for a step after one that moved `stride` σ. The field is smooth at scale σ, so five samples usually do.
 * Their error in speed is 0.3% at the short line's full reach, and falls as its fourth power.
 */
export function lineFor(stride: number): LineShape {
  if (stride > 0.75 * SHORT_LINE.reach) return LONG_LINE;
  return { stencil: FIVE, reach: Math.max(SHORTEST_REACH, Math.min(SHORT_LINE.reach, 1.7 * stride)) };
}
