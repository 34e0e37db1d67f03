// A drop that starts symmetric on a symmetric pattern stays so, even at a saddle. Its mesh is not symmetric, and would
// tip it off. So the low moments that the symmetry forbids are held at zero for as long as the symmetry lasts.

import type { SmoothedPattern } from '../substrate/smoothed.js';
import type { Body } from './body.js';
import type { Potential } from './setting.js';

/** The coefficients of x, y, xy and x² − y². */
export type Moment = readonly [number, number, number, number];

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

/** Those of a ball. */
export function allSymmetries(dimension: 2 | 3): number[] {
  return dimension === 3 ? SYMMETRIES.map((_, i) => i) : [0];
}

/** The body's symmetries that gravity has too, and the pattern all along its contact line. */
export function lastingSymmetries(body: Body, pattern: SmoothedPattern | null, { alongX }: Potential): number[] {
  const { points, mesh } = body.surface;
  const [x0, y0] = body.anchor;
  return body.symmetries.filter((index) => {
    const [a, b, c, d] = SYMMETRIES[index].map;
    if (alongX !== 0 && a !== 1) return false;
    for (let i = 0; pattern && i < mesh.rim.length; i++) {
      if (i % 3 === 2) continue;
      const x = points[3 * mesh.rim[i]] - x0;
      const y = points[3 * mesh.rim[i] + 1] - y0;
      const difference = pattern.at(x0 + x, y0 + y) - pattern.at(x0 + a * x + b * y, y0 + c * x + d * y);
      if (Math.abs(difference) > SAME_COSINE) return false;
    }
    return true;
  });
}

/** Independent moments about the anchor that vanish under the symmetries. */
export function forbiddenMoments(symmetries: readonly number[], dimension: 2 | 3): Moment[] {
  const dipoles = [...new Set(symmetries.flatMap((i) => SYMMETRIES[i].dipoles))];
  if (dimension === 2) return dipoles;
  return [...(dipoles.length > 1 ? [X, Y] : dipoles), ...new Set(symmetries.flatMap((i) => SYMMETRIES[i].quadrupoles))];
}
