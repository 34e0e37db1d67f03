// Tells an unstable march from a solution that truly grows. Forward Euler fails by a sawtooth: each change of the
// density undoes the one before and is larger.

import { largestMagnitude } from '../../numerics/dense.js';

/** Steps in a row. Rounding noise and sudden data reverse a change once or twice, not so many times. */
const PATIENCE = 6;
/** Sums over the nodes and modes of a density beyond this could overflow. */
const LARGEST_DENSITY = 1e150;

export class DivergenceWatch {
  /** The last step before the sawtooth began to grow. */
  lastGoodStep = 0;
  private step = -1;
  private density?: Float64Array;
  private change?: Float64Array;

  /** Takes each density in turn, and says whether a growing sawtooth has swamped it. */
  diverged(density: Float64Array): boolean {
    const { density: before, change: earlier } = this;
    const change = density.map((value, i) => value - (before?.[i] ?? value));
    [this.density, this.change] = [density, change];
    this.step++;
    const size = largestMagnitude(density);
    if (!(size < LARGEST_DENSITY)) return true;
    const reversal = earlier?.reduce((sum, value, i) => sum + value * (value + change[i]), 0) ?? 0;
    if (reversal >= 0) this.lastGoodStep = this.step;
    return this.step - this.lastGoodStep >= PATIENCE && largestMagnitude(change) > size;
  }
}
