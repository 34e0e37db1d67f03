// Chebyshev series on [−1, 1], from samples at the Chebyshev–Lobatto points.

export class Chebyshev {
  /** The points, ascending. With an odd count, 0 is one of them. */
  readonly at: Float64Array;
  /** Row k holds the weights of the samples in the coefficient of Tₖ. */
  readonly fit: Float64Array;

  constructor(readonly count: number) {
    const last = count - 1;
    const halved = (i: number): number => (i === 0 || i === last ? 0.5 : 1);
    this.at = new Float64Array(count).map((_, i) => Math.sin((Math.PI * (2 * i - last)) / (2 * last)));
    this.fit = new Float64Array(count * count).map((_, entry) => {
      const [k, i] = [Math.floor(entry / count), entry % count];
      return (2 / last) * halved(k) * halved(i) * Math.cos((Math.PI * k * (last - i)) / last);
    });
  }

  /** Adds the series through `samples` to the one that starts at `first`. */
  add(samples: Float64Array, series: Float64Array, first: number): void {
    const { count, fit } = this;
    for (let k = 0; k < count; k++) {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += fit[k * count + i] * samples[i];
      series[first + k] += sum;
    }
  }

  /** By Clenshaw's recurrence. */
  value(series: Float64Array, first: number, t: number): number {
    let next = 0;
    let later = 0;
    for (let k = first + this.count - 1; k > first; k--) {
      const term = series[k] + 2 * t * next - later;
      later = next;
      next = term;
    }
    return series[first] + t * next - later;
  }
}
