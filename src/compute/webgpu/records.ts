// Turns targets into the records that interpolate.wgsl and sampling.wgsl describe.

import { BLOCK, type Gridding } from '../program.js';
import { inStretches } from '../transfer.js';
import { type Frame, frameOf } from './frame.js';
import { TEXEL_WORDS } from './memory.js';
import type { Tables } from './tables.js';

/** All bits set. */
const OUTSIDE = -1;
/** The largest f32 below 4: an offset within a block must not round up to the next block. */
const BLOCK_END = BLOCK - 2 ** -22;

/** Returns the first record, counted in texels. */
export function locateTargets(gridding: Gridding, tables: Tables): number {
  const [originX, originY, originZ, scale, scaleZ, limitX, limitY, limitZ, second] = frameOf(gridding);
  const { shape } = gridding;
  const { coordinates } = gridding.points;
  const vectorsX = shape[0] / BLOCK;
  const rows = shape[1];
  const records = tables.reserve((TEXEL_WORDS * coordinates.length) / 3, TEXEL_WORDS);
  const { words, reals } = tables;
  for (let i = 0, at = records; i < coordinates.length; i += 3, at += TEXEL_WORDS) {
    const x = (coordinates[i] - originX) * scale;
    const y = (coordinates[i + second] - originY) * scale;
    const z = (coordinates[i + 2] - originZ) * scaleZ;
    if (x >= 0 && x < limitX && y >= 0 && y < limitY && z >= 0 && z < limitZ) {
      const offset = x - (x & -BLOCK);
      reals[at] = Math.min(offset, BLOCK_END);
      reals[at + 1] = y - (y | 0);
      reals[at + 2] = z - (z | 0);
      words[at + 3] = ((z | 0) * rows + (y | 0)) * vectorsX + (x >> 2);
    } else words[at + 3] = OUTSIDE;
  }
  return records / TEXEL_WORDS;
}

/** As in sampling.wgsl. A line's middle may lie this many cells off a grid of up to 512, and its ends still on it. */
const BIAS = 256;
const CELL_RANGE = 1024;

function placeLines(
  coordinates: Float64Array,
  spans: Float64Array,
  frame: Frame,
  words: Int32Array,
  reals: Float32Array,
  records: number,
  first: number,
  end: number,
): void {
  const [originX, originY, originZ, scale, scaleZ] = frame;
  const second = frame[8] | 0;
  for (let i = 3 * first, at = records + 2 * TEXEL_WORDS * first; i < 3 * end; i += 3, at += 2 * TEXEL_WORDS) {
    const x = (coordinates[i] - originX) * scale + BIAS;
    const y = (coordinates[i + second] - originY) * scale + BIAS;
    const z = (coordinates[i + 2] - originZ) * scaleZ + BIAS;
    const near = x >= 0 && x < CELL_RANGE && y >= 0 && y < CELL_RANGE && z >= 0 && z < CELL_RANGE;
    reals[at] = x - (x | 0);
    reals[at + 1] = y - (y | 0);
    reals[at + 2] = z - (z | 0);
    words[at + 3] = near ? x | (y << 10) | (z << 20) : OUTSIDE;
    reals[at + 4] = spans[i] * scale;
    reals[at + 5] = spans[i + second] * scale;
    reals[at + 6] = spans[i + 2] * scaleZ;
  }
}

/** Returns the first record, counted in texels. */
export function locateLines(gridding: Gridding, spans: Float64Array, tables: Tables): number {
  const [frame, count] = [frameOf(gridding), spans.length / 3];
  const records = tables.reserve(2 * TEXEL_WORDS * count, TEXEL_WORDS);
  const { words, reals } = tables;
  inStretches(count, (first, end) =>
    placeLines(gridding.points.coordinates, spans, frame, words, reals, records, first, end),
  );
  return records / TEXEL_WORDS;
}
