// The wall's part of the thresholded field, F = u(x, z) + β·u(x, −z) + W(z/σ), from assembly/geometry/threshold/wall.ts.

import { plainKernels } from '../../mesh/scope.js';

/** Above this many σ the wall adds less than 1e-6 to the field. */
export const WALL_REACH = 4.8;

export interface Wall {
  /** Whether β is ever other than zero, as for `wedge`. */
  readonly mirrors: boolean;
  /** β, for a Young angle of this cosine. */
  betaAt(cosine: number): number;
  /** W at a height of s·σ. */
  termAt(cosine: number, s: number): number;
}

export function wallOf(model: 'wedge' | 'classic'): Wall {
  const { selectWall, wallTerm } = plainKernels();
  const classic = model === 'classic';
  return {
    mirrors: !classic,
    betaAt: (cosine) => selectWall(classic, cosine),
    termAt(cosine, s) {
      selectWall(classic, cosine);
      return wallTerm(s);
    },
  };
}
