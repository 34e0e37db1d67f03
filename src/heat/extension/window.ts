// The window that rolls an extension off to zero.

import { normalDistribution } from '../../numerics/normal.js';

/** The ends of the window then lie at erfc(±6)/2, which is 1 and 0 to rounding. */
const STEEPNESS = 12 / Math.PI;

/** 1 up to `start`, 0 from `end` on, and smooth between. */
export function rollOff(x: number, start: number, end: number): number {
  if (x <= start) return 1;
  if (x >= end) return 0;
  return normalDistribution(-Math.SQRT2 * STEEPNESS * Math.asin((2 * x - start - end) / (end - start)));
}
