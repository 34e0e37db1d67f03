// The contact line's law of assembly/geometry/threshold/landing.ts, for a node on a shaped solid.

import { readLanding } from '../../generated/geometry.js';
import { withScratch } from '../../mesh/scope.js';

/** One node of the line, with t along its target line. */
export interface ContactNode {
  advancing(t: number): number;
  receding(t: number): number;
  /** The field less the level, were this the cosine of Young's angle. It rises with the cosine. */
  excess(cosine: number, t: number): number;
}

export interface Landing {
  cosine: number;
  /** The bounds on its line within which the node must land. */
  least: number;
  most: number;
}

/** The cosine between the two at which the excess is zero. */
export function balancingCosine(excessAt: (cosine: number) => number, advancing: number, receding: number): number {
  return withScratch((memory) => {
    memory.oracle = { valueAt: (_, cosine) => excessAt(cosine) };
    return memory.kernels.balanceAsked(advancing, receding);
  });
}

/** `step` is short enough to miss no edge of the pattern. Any hysteresis holds a `frozen` node. */
export function landingOf({ advancing, receding, excess }: ContactNode, step: number, frozen: boolean): Landing {
  const functions: ContactNode['excess'][] = [advancing, receding, excess];
  return withScratch((memory) => {
    memory.oracle = { valueAt: (index, a, b) => functions[index](a, b) };
    const { cosine, least, most } = readLanding(memory, memory.kernels.landAsked(step, frozen));
    return { cosine, least, most };
  });
}
