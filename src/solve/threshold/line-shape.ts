// How long target lines are, and how often the field is sampled along them.

import { Chebyshev } from '../../numerics/chebyshev.js';

export interface LineShape {
  /** The count is odd, so the node itself is one of the samples. */
  stencil: Chebyshev;
  /** Half the line's length, in units of σ. */
  reach: number;
}

const SHORT_LINE: LineShape = { stencil: new Chebyshev(5), reach: 0.7 };
export const LONG_LINE: LineShape = { stencil: new Chebyshev(13), reach: 2.5 };
/** Shorter lines would differ by little more than rounding. */
const SHORTEST_REACH = 0.25;

/**
 * The line for a step after one whose longest move was `lastMove` σ. The field is smooth at scale σ, so five samples
 * usually do. Their error in speed is 0.3% at the short line's full reach, and falls as its fourth power.
 */
export function lineFor(lastMove: number): LineShape {
  if (lastMove > 0.75 * SHORT_LINE.reach) return LONG_LINE;
  return { ...SHORT_LINE, reach: Math.max(SHORTEST_REACH, Math.min(SHORT_LINE.reach, 1.7 * lastMove)) };
}
