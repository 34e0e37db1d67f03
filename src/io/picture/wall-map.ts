// A pattern's Young angle as a small image, and the colours in which it is shown.

import { angleOfCosine } from '../../numerics/degrees.js';
import type { ElectrodeMap } from '../../scene/electrode-map.js';
import type { Pattern } from '../../solid/pattern/pattern.js';
import { colourAt, type Rgb } from './colour.js';

export interface WallMap {
  nx: number;
  ny: number;
  /** In rows along x. From 0 at the key's `low` angle to 255 at its `high` one, linear in cos θ. */
  shades: Uint8Array;
}

/** The least and the greatest Young angle of a picture, in degrees. */
export interface AngleKey {
  low: number;
  high: number;
}

/** A map before its key is known. */
export interface Samples {
  nx: number;
  ny: number;
  cosines: Float64Array;
  /** The cells that electrodes' outlines cross. */
  outlines: number[];
}

/** Along the longer side: about a cell to a pixel of the picture. */
export const MAP_CELLS = { 2: 1024, 3: 448 };
/** Differences of cos θ below this are rounding, not pattern. */
const LEAST_CONTRAST = 1e-4;
/** In shades. An electrode at 0 V may have the ground's angle, and only its outline shows it. */
const OUTLINE_CONTRAST = 127;

/** Pale where the wall is most wettable, amber where it is least. */
export const WALL_COLOURS: readonly Rgb[] = [
  [233, 238, 242],
  [243, 213, 160],
  [233, 170, 96],
];

let palette: Uint8Array | undefined;

/** Three bytes for each of the 256 shades. */
export function wallPalette(): Uint8Array {
  if (palette) return palette;
  palette = new Uint8Array(3 * 256);
  for (let shade = 0; shade < 256; shade++) palette.set(colourAt(WALL_COLOURS, shade / 255), 3 * shade);
  return palette;
}

/** In `nx` columns of square cells. A `halfY` of 0 samples the line y = 0. */
export function samplePattern(
  pattern: Pattern,
  centre: number[],
  halfX: number,
  halfY: number,
  nx: number,
  electrodes?: ElectrodeMap,
): Samples {
  const cell = (2 * halfX) / nx;
  const ny = Math.max(1, Math.round((2 * halfY) / cell));
  const x = centre[0] - halfX;
  const grid = { x, y: centre[1] - (ny * cell) / 2, cell, nx, ny };
  const cosines =
    halfY === 0
      ? Float64Array.from({ length: nx }, (_, i) => pattern.cosineAt(x + (i + 0.5) * cell, 0))
      : (pattern.sketch?.(grid) ?? pattern.average(grid));
  return { nx, ny, cosines, outlines: electrodes?.outlines(grid) ?? [] };
}

/** Shades all the samples on one scale. */
export function shadeAlike(all: readonly Samples[]): { maps: Map<Samples, WallMap>; key: AngleKey | null } {
  const span = Float64Array.of(1, -1);
  for (const { cosines, nx, ny } of all) for (let j = 0; j < ny; j++) widen(span, cosines, j * nx, (j + 1) * nx);
  const [least, most] = span;
  const plain = most - least < LEAST_CONTRAST;
  const maps = new Map<Samples, WallMap>();
  for (const samples of all) {
    const { cosines, nx, ny } = samples;
    const shades = new Uint8Array(nx * ny);
    for (let j = 0; j < ny && !plain; j++) shadeRow(shades, cosines, j * nx, (j + 1) * nx, most, 255 / (most - least));
    for (const k of samples.outlines) shades[k] += shades[k] < 128 ? OUTLINE_CONTRAST : -OUTLINE_CONTRAST;
    maps.set(samples, { nx, ny, shades });
  }
  return { maps, key: all.length > 0 ? { low: angleOfCosine(most), high: angleOfCosine(plain ? most : least) } : null };
}

// A row at a time, because a function that is called often is compiled sooner than one long loop.

function widen(span: Float64Array, values: Float64Array, from: number, to: number): void {
  for (let i = from; i < to; i++) {
    if (values[i] < span[0]) span[0] = values[i];
    if (values[i] > span[1]) span[1] = values[i];
  }
}

function shadeRow(
  shades: Uint8Array,
  cosines: Float64Array,
  from: number,
  to: number,
  most: number,
  gain: number,
): void {
  for (let i = from; i < to; i++) shades[i] = (most - cosines[i]) * gain + 0.5;
}
