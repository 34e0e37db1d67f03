// A drop that starts symmetric on a symmetric pattern stays so, even at a saddle. Its mesh is not symmetric, and would
// tip it off. So the low moments that the symmetry forbids are held at zero for as long as the symmetry lasts.

import type { Potential } from '../energy/gravity.js';
import type { Moment } from '../energy/quadratic.js';
import type { Body } from './body.js';

interface Symmetry {
  /** A 2 × 2 matrix, by rows. */
  map: readonly [number, number, number, number];
  dipoles: readonly Moment[];
  quadrupoles: readonly Moment[];
}

const X: Moment = [1, 0, 0, 0];
const Y: Moment = [0, 1, 0, 0];
const SHEAR: Moment = [0, 0, 1, 0];
const STRETCH: Moment = [0, 0, 0, 1];

export const SYMMETRIES: readonly Symmetry[] = [
  { map: [-1, 0, 0, 1], dipoles: [X], quadrupoles: [SHEAR] },
  { map: [1, 0, 0, -1], dipoles: [Y], quadrupoles: [SHEAR] },
  { map: [0, 1, 1, 0], dipoles: [[1, -1, 0, 0]], quadrupoles: [STRETCH] },
  { map: [0, -1, -1, 0], dipoles: [[1, 1, 0, 0]], quadrupoles: [STRETCH] },
  { map: [-1, 0, 0, -1], dipoles: [X, Y], quadrupoles: [] },
  { map: [0, -1, 1, 0], dipoles: [X, Y], quadrupoles: [SHEAR, STRETCH] },
];

/** Differences in cos θ below this are rounding. */
export const SAME_COSINE = 1e-6;

/** Those of a ball. */
export function allSymmetries(dimension: 2 | 3): number[] {
  return dimension === 3 ? SYMMETRIES.map((_, i) => i) : [0];
}

/** Whether a pattern is the same, to within an amount of cos θ, under a 2 × 2 map about the body's anchor. */
export type Likeness = (map: Symmetry['map'], within: number) => boolean;

/** The body's symmetries that gravity has too, and the pattern along its contact line. */
export function lastingSymmetries({ symmetries }: Body, isAlike: Likeness, { alongX }: Potential): number[] {
  return symmetries.filter((index) => {
    const { map } = SYMMETRIES[index];
    return (alongX === 0 || map[0] === 1) && isAlike(map, SAME_COSINE);
  });
}

/** The given dipoles, then as many of the moments as are independent of them. */
export function independent(dipoles: readonly Moment[], moments: readonly Moment[]): Moment[] {
  const kept = [...dipoles];
  for (const moment of moments) {
    const others = kept.filter(([x, y]) => x !== 0 || y !== 0);
    const isDipole = moment[0] !== 0 || moment[1] !== 0;
    const spanned = others.length > 1 || others.some(([x, y]) => Math.abs(x * moment[1] - y * moment[0]) < 1e-3);
    if (!kept.includes(moment) && !(isDipole && spanned)) kept.push(moment);
  }
  return kept;
}

/** The moments about the anchor that vanish under the symmetries, with repeats. */
export function forbiddenMoments(symmetries: readonly number[], dimension: 2 | 3): Moment[] {
  return symmetries.flatMap((i) => [...SYMMETRIES[i].dipoles, ...(dimension === 3 ? SYMMETRIES[i].quadrupoles : [])]);
}
