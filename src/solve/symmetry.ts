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

const SYMMETRIES: readonly Symmetry[] = [
  { map: [-1, 0, 0, 1], dipoles: [X], quadrupoles: [SHEAR] },
  { map: [1, 0, 0, -1], dipoles: [Y], quadrupoles: [SHEAR] },
  { map: [0, 1, 1, 0], dipoles: [[1, -1, 0, 0]], quadrupoles: [STRETCH] },
  { map: [0, -1, -1, 0], dipoles: [[1, 1, 0, 0]], quadrupoles: [STRETCH] },
  { map: [-1, 0, 0, -1], dipoles: [X, Y], quadrupoles: [] },
  { map: [0, -1, 1, 0], dipoles: [X, Y], quadrupoles: [SHEAR, STRETCH] },
];

/** Differences in cos θ below this are rounding. */
const SAME_COSINE = 1e-6;
/** A line along an edge has thousands of places, and an even choice of them shows any asymmetry. */
const MOST_PLACES = 400;

/** Those of a ball. */
export function allSymmetries(dimension: 2 | 3): number[] {
  return dimension === 3 ? SYMMETRIES.map((_, i) => i) : [0];
}

/** The body's symmetries that gravity has too, and the pattern at `places`: (x, y) pairs along the contact line. */
export function lastingSymmetries(
  body: Body,
  places: readonly number[],
  pattern: { at(x: number, y: number): number } | null,
  { alongX }: Potential,
): number[] {
  const [x0, y0] = body.anchor;
  const stride = 2 * Math.ceil(places.length / (2 * MOST_PLACES));
  return body.symmetries.filter((index) => {
    const [a, b, c, d] = SYMMETRIES[index].map;
    if (alongX !== 0 && a !== 1) return false;
    for (let i = 0; pattern && i < places.length; i += stride) {
      const x = places[i] - x0;
      const y = places[i + 1] - y0;
      const difference = pattern.at(x0 + x, y0 + y) - pattern.at(x0 + a * x + b * y, y0 + c * x + d * y);
      if (Math.abs(difference) > SAME_COSINE) return false;
    }
    return true;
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
