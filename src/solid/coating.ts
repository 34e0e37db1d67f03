// The chemistry of a solid's face, painted as seen from above.

import type { PaintedPattern } from './pattern/painted.js';

/** Three patterns over the same outlines. Where there is no hysteresis they are one object. */
export interface Coating {
  /** The cosine at which a line advances, which is never above that at which it recedes. */
  readonly advancing: PaintedPattern;
  readonly receding: PaintedPattern;
  /** The mean of the two cosines, which the energy and the pictures use. */
  readonly mean: PaintedPattern;
}
