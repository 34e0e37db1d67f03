// A pattern's Young angle as a small image, and the colours in which it is shown.

import type { Pattern } from '../../solid/pattern/pattern.js';
import { colourAt, type Rgb } from './colour.js';

export interface WallMap {
  nx: number;
  ny: number;
  /** In rows along x. From 0 at the `low` angle to 255 at the `high` one, linear in cos θ. */
  shades: Uint8Array;
  /** Degrees. */
  low: number;
  high: number;
}

/** Along the longer side: about a cell to a pixel of the picture. */
const CELLS = 448;
const CELLS_IN_2D = 1024;
/** Differences of cos θ below this are rounding, not pattern. */
const LEAST_CONTRAST = 1e-4;

/** Pale where the wall is most wettable, amber where it is least. */
export const WALL_COLOURS: readonly Rgb[] = [
  [233, 238, 242],
  [243, 213, 160],
  [233, 170, 96],
];

/** Three bytes for each of the 256 shades. */
export const WALL_PALETTE = Uint8Array.from(
  Array.from({ length: 256 }, (_, shade) => colourAt(WALL_COLOURS, shade / 255)).flat(),
);

export function angleOfCosine(cosine: number): number {
  return (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
}

/** A `halfY` of 0 samples the line y = 0. */
export function samplePattern(pattern: Pattern, centre: number[], halfX: number, halfY: number): WallMap {
  const nx = halfY === 0 ? CELLS_IN_2D : Math.ceil(CELLS * Math.min(1, halfX / halfY));
  const cell = (2 * halfX) / nx;
  const ny = Math.max(1, Math.round((2 * halfY) / cell));
  const x = centre[0] - halfX;
  const cosines =
    halfY === 0
      ? Float64Array.from({ length: nx }, (_, i) => pattern.cosineAt(x + (i + 0.5) * cell, 0))
      : pattern.average({ x, y: centre[1] - (ny * cell) / 2, cell, nx, ny });
  let least = 1;
  let most = -1;
  for (let i = 0; i < cosines.length; i++) {
    if (cosines[i] < least) least = cosines[i];
    if (cosines[i] > most) most = cosines[i];
  }
  const shades = new Uint8Array(nx * ny);
  if (most - least < LEAST_CONTRAST) return { nx, ny, shades, low: angleOfCosine(most), high: angleOfCosine(most) };
  const gain = 255 / (most - least);
  for (let i = 0; i < shades.length; i++) shades[i] = (most - cosines[i]) * gain + 0.5;
  return { nx, ny, shades, low: angleOfCosine(most), high: angleOfCosine(least) };
}
