// The shape that a mesh is fitted to, known by a level that is negative inside it.

import { lengthOf, plus, type Triple, times } from '../../mesh/triple.js';

export interface Level {
  /** About the signed distance. */
  level: number;
  normal: Triple;
}

/** With `onFace`, a part of the shape's boundary that lies flush on a face of the solid is passed over. */
export type Skin = (point: Triple, onFace?: boolean) => Level;

export type Field = (x: number, y: number, z: number, onFace: boolean) => number;

/** In the lengths that a mesh resolves. */
const DIFFERENCE = 1e-6;
/** In the reach. After a step this short, its square is left. */
const CLOSE_ENOUGH = 1e-3;
const MOST_STEPS = 6;

export function skinOf(field: Field, scale: number, dimension: 2 | 3): Skin {
  const step = DIFFERENCE * scale;
  return ([x, y, z], onFace = false) => {
    const value = field(x, y, z, onFace);
    const rise = [
      field(x + step, y, z, onFace) - value,
      dimension === 3 ? field(x, y + step, z, onFace) - value : 0,
      field(x, y, z + step, onFace) - value,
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
