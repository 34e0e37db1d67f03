// The shape that a mesh is fitted to, known by a level that is negative inside it.

import type { Lattice } from '../../mesh/contour.js';
import { lengthOf, plus, type Triple, times } from '../../mesh/triple.js';

export interface Level {
  /** About the signed distance. */
  level: number;
  normal: Triple;
}

export type Skin = (point: Triple) => Level;

export type Field = (x: number, y: number, z: number) => number;

/** In the lengths that a mesh resolves. */
const DIFFERENCE = 1e-6;
/** In the reach. After a step this short, its square is left. */
const CLOSE_ENOUGH = 1e-3;
const MOST_STEPS = 6;

/** A quadratic spline through a blurred indicator, less one half. It rises by about 1 over `width` at its zero. */
export function splineField({ origin, spacing, counts }: Lattice, values: Float64Array, width: number): Field {
  const [weights, indices] = [new Float64Array(9), new Int32Array(9)];
  return (x, y, z) => {
    for (let c = 0, stride = 1; c < 3; stride *= counts[c++]) {
      const place = ((c === 0 ? x : c === 1 ? y : z) - origin[c]) / spacing;
      const t = place - Math.round(place);
      for (let k = 0; k < 3; k++) {
        weights[3 * c + k] = k === 1 ? 0.75 - t * t : (0.5 + (k - 1) * t) ** 2 / 2;
        indices[3 * c + k] = stride * Math.max(0, Math.min(counts[c] - 1, Math.round(place) + k - 1));
      }
    }
    let sum = 0;
    for (let i = 0; i < 3; i++) {
      for (let j = 3; j < 6; j++) {
        for (let k = 6; k < 9; k++)
          sum += weights[i] * weights[j] * weights[k] * values[indices[i] + indices[j] + indices[k]];
      }
    }
    return -width * sum;
  };
}

export function skinOf(field: Field, scale: number, dimension: 2 | 3): Skin {
  const step = DIFFERENCE * scale;
  return ([x, y, z]) => {
    const value = field(x, y, z);
    const rise = [
      field(x + step, y, z) - value,
      dimension === 3 ? field(x, y + step, z) - value : 0,
      field(x, y, z + step) - value,
    ];
    const slope = lengthOf(rise) || step;
    return { level: (value * step) / slope, normal: times(rise, 1 / slope) };
  };
}

/** A point of the skin near this one, by steps no longer than `reach`. */
export function onto(skin: Skin, start: Triple, reach: number): { point: Triple; normal: Triple } {
  let point = start;
  for (let step = 1; ; step++) {
    const { level, normal } = skin(point);
    point = plus(point, normal, -Math.max(-reach / step, Math.min(reach / step, level)));
    if (step === MOST_STEPS || Math.abs(level) < CLOSE_ENOUGH * reach) return { point, normal };
  }
}
