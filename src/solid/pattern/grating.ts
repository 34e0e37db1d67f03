// Parallel stripes that run at a slant to the axes.

import { meanClamped } from '../../numerics/clamped.js';
import { type Box, type Figure, type Segment, type TracedRegion, tracedFigure, WHOLE_WALL } from './region.js';

/** With more stripes than this across a box, their duty cycle is within a thousandth of the exact coverage. */
const MOST_STRIPES = 256;

/** The points whose coordinate along `normal` is within [low, high] + k·pitch, for k from `first` to `last`. */
export class Grating implements TracedRegion {
  readonly bounds = WHOLE_WALL;

  /** The stripes must not overlap. */
  constructor(
    private readonly normal: readonly [number, number],
    private readonly low: number,
    private readonly high: number,
    private readonly pitch: number,
    private readonly first: number,
    private readonly last: number,
  ) {}

  contains(x: number, y: number): boolean {
    const s = this.normal[0] * x + this.normal[1] * y;
    const k = Math.min(this.last, Math.floor((s - this.low) / this.pitch));
    return k >= this.first && s <= this.high + k * this.pitch;
  }

  crossings({ x, y, dx, dy }: Segment, found: number[]): void {
    const { normal, low, high, pitch } = this;
    const from = normal[0] * x + normal[1] * y;
    const run = normal[0] * dx + normal[1] * dy;
    const last = Math.min(this.last, Math.floor((from + Math.max(run, 0) - low) / pitch));
    for (let k = Math.max(this.first, Math.ceil((from + Math.min(run, 0) - high) / pitch)); k <= last; k++) {
      const enter = (low + k * pitch - from) / run;
      const leave = (high + k * pitch - from) / run;
      if (enter > 0 && enter < 1) found.push(enter);
      if (leave > 0 && leave < 1) found.push(leave);
    }
  }

  featureIn(box: Box): number {
    const width = this.high - this.low;
    const covered = this.coverage(box);
    if (!(covered > 0 && covered < 1 - 1e-12)) return Infinity;
    return this.first < this.last ? Math.min(width, this.pitch - width) : width;
  }

  figure(): Figure {
    return tracedFigure(this);
  }

  coverage(box: Box): number {
    const { normal, low, high, pitch } = this;
    const middle = (normal[0] * (box[0] + box[2]) + normal[1] * (box[1] + box[3])) / 2;
    const alongX = Math.abs(normal[0]) * (box[2] - box[0]);
    const alongY = Math.abs(normal[1]) * (box[3] - box[1]);
    const long = Math.max(alongX, alongY);
    const short = Math.min(alongX, alongY);
    const start = middle - (long + short) / 2;
    const below = (s: number): number => meanClamped((s - start - short) / long, (s - start) / long);
    const first = Math.max(this.first, Math.ceil((start - high) / pitch));
    const last = Math.min(this.last, Math.floor((start + long + short - low) / pitch));
    if (last - first > MOST_STRIPES) {
      return ((high - low) / pitch) * (below(high + last * pitch) - below(low + first * pitch));
    }
    let sum = 0;
    for (let k = first; k <= last; k++) sum += below(high + k * pitch) - below(low + k * pitch);
    return sum;
  }
}
