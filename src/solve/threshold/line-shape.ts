// How long target lines are, and how often the field is sampled along them.

import { Chebyshev } from '../../numerics/chebyshev.js';

export interface LineShape {
  /** The count is odd, so the node itself is one of the samples. */
  stencil: Chebyshev;
  /** Half the line's length, in units of σ. */
  reach: number;
}

/** The field is smooth at scale σ, so few samples do. At its full reach each of these errs by 0.3% in speed. */
const SHORT_LINES: LineShape[] = [
  { stencil: new Chebyshev(5), reach: 0.7 },
  { stencil: new Chebyshev(7), reach: 1.3 },
  { stencil: new Chebyshev(9), reach: 1.9 },
];
export const LONG_LINE: LineShape = { stencil: new Chebyshev(13), reach: 2.5 };
/** Shorter lines would differ by little more than rounding. */
const SHORTEST_REACH = 0.25;

/** The line for a step after one whose longest move was `lastMove` σ. */
export function lineFor(lastMove: number): LineShape {
  const line = SHORT_LINES.find(({ reach }) => lastMove <= 0.75 * reach);
  return line ? { ...line, reach: Math.max(SHORTEST_REACH, Math.min(line.reach, 1.7 * lastMove)) } : LONG_LINE;
}
