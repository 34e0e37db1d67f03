// Target lines through a surface's nodes (the wetting paper's Algorithm 3).

import type { Surface } from '../../mesh/surface.js';
import type { Chebyshev } from '../../numerics/chebyshev.js';
import type { Arena } from './arena.js';

/** Each node's line is node + t·span, for t in [−1, 1]. */
export interface TargetLines {
  surface: Surface;
  sigma: number;
  stencil: Chebyshev;
  /** The length of a span. */
  reach: number;
  spans: Float64Array;
  /** For all that lasts as long as the lines. */
  arena: Arena;
}

export function pointOn({ surface, spans }: TargetLines, node: number, t: number, axis: number): number {
  return surface.points[3 * node + axis] + t * spans[3 * node + axis];
}
