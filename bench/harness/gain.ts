// The integral of a run's `volumeRate`, by the trapezoidal rule over the instants that its progress shows.

import type { Progress } from '../../src/node.js';

export class Gain {
  integral = 0;
  instants = 0;
  private last = { elapsed: 0, volumeRate: Number.NaN };

  note({ elapsed = 0, volumeRate = 0 }: Progress): void {
    const { last } = this;
    if (elapsed > last.elapsed) {
      this.integral += ((volumeRate + last.volumeRate) * (elapsed - last.elapsed)) / 2;
      this.instants++;
    }
    this.last = { elapsed, volumeRate };
  }
}
