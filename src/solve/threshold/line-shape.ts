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

/** A line serves for moves of up to this part of its reach. */
const SERVED = 0.75;
/** One node in so many may outrun the shortest kind of line. It then catches up over a step or two. */
const NODES_PER_RUNNER = 2000;
/** In σ: a node that moves further has outrun it. */
export const RUNNING = SERVED * SHORT_LINES[0].reach;

export function runnersAmong(offsets: Float64Array, reach: number): number {
  let runners = 0;
  for (let i = 0; i < offsets.length; i++) if (reach * Math.abs(offsets[i]) > RUNNING) runners++;
  return runners;
}

/** The move to choose the next line by, in σ. A few nodes that slip must not double the work on all of a large drop. */
export function leadingMove(longest: number, runners: number, nodes: number): number {
  return runners > 0 && runners * NODES_PER_RUNNER < nodes ? RUNNING : longest;
}

/** The line for a step after one whose longest move was `lastMove` σ. */
export function lineFor(lastMove: number): LineShape {
  const line = SHORT_LINES.find(({ reach }) => lastMove <= SERVED * reach);
  return line ? { ...line, reach: Math.max(SHORTEST_REACH, Math.min(line.reach, 1.7 * lastMove)) } : LONG_LINE;
}
