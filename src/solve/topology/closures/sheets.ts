// Necks and slits: places where a surface faces itself across a narrow gap.

import { sheetGaps } from '../../../mesh/facing.js';
import type { Surface } from '../../../mesh/surface.js';
import { inner } from '../../../mesh/triple.js';
import type { Solid } from '../../../solid/solid.js';
import { type Closure, chordOf, searchOn } from './closure.js';

/** Narrowest first, and no more than `most`. */
export function sheetClosures(surface: Surface, solid: Solid | null, reach: number, most = Infinity): Closure[] {
  return sheetGaps(surface, searchOn(solid, reach, most)).map(({ direction, ...gap }) => ({
    ...gap,
    kind: 'gap',
    liquid: inner(chordOf(gap.ends), direction) < 0,
  }));
}
