// The contact line's law of assembly/geometry/threshold/landing.ts, for a node on a shaped solid.

import { resident } from '../../mesh/resident.js';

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
  const memory = resident();
  memory.oracle = { valueAt: (_, cosine) => excessAt(cosine) };
  return memory.kernels.balanceAsked(advancing, receding);
}

/** `step` is short enough to miss no edge of the pattern. Any hysteresis holds a `frozen` node. */
export function landingOf({ advancing, receding, excess }: ContactNode, step: number, frozen: boolean): Landing {
  const memory = resident();
  const functions: ContactNode['excess'][] = [advancing, receding, excess];
  memory.oracle = { valueAt: (index, a, b) => functions[index](a, b) };
  const landing = memory.kernels.landAsked(step, frozen);
  return { cosine: memory.real(landing, 0), least: memory.real(landing, 2), most: memory.real(landing, 3) };
}
