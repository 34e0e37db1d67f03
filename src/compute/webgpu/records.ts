// Turns points into the records that spread.wgsl and interpolate.wgsl describe. Cells are found here in f64, and
// the shaders see only offsets within a few cells, so f32 loses nothing on a large grid or far from the origin.

import { BLOCK, type Gridding } from '../program.js';
import { TEXEL_WORDS } from './memory.js';
import type { Tables } from './tables.js';

const FIXED_POINT = 2 ** 24;
const OUTSIDE = 0xffffffff;
/** The largest f32 below 4: an offset within a block must not round up to the next block. */
const BLOCK_END = BLOCK - 2 ** -22;

export interface Bins {
  /** The first record, counted in texels. */
  records: number;
  starts: number;
  /** The most points in a run: the bins of one column that a window's depth spans. */
  longestRun: number;
}

/** A counting sort by block, which keeps the points of a block in their order. */
export function binSources({ dimension, shape, window, points }: Gridding, tables: Tables): Bins {
  const { coordinates, scale } = points;
  const [originX, originY, originZ] = points.origin;
  const [limitX, limitY, limitZ] = points.limit;
  const count = coordinates.length / 3;
  const second = dimension === 3 ? 1 : 2;
  const scaleZ = dimension === 3 ? scale : 0;
  const blocksX = shape[0] / BLOCK;
  const layers = shape[2];
  const binCount = blocksX * (shape[1] / BLOCK) * layers;
  const records = tables.reserve(TEXEL_WORDS * count, TEXEL_WORDS);
  const starts = tables.reserve(binCount + 2);
  const bins = tables.reserve(count);
  const { words, reals } = tables;

  // Counts go two places up. Placing the points then moves each bin's start to its own place.
  words.fill(0, starts, starts + binCount + 2);
  for (let j = 0; j < count; j++) {
    const x = (coordinates[3 * j] - originX) * scale;
    const y = (coordinates[3 * j + second] - originY) * scale;
    const z = (coordinates[3 * j + 2] - originZ) * scaleZ;
    if (x >= 0 && x < limitX && y >= 0 && y < limitY && z >= 0 && z < limitZ) {
      const bin = ((y >> 2) * blocksX + (x >> 2)) * layers + (z | 0);
      words[bins + j] = bin;
      words[starts + bin + 2]++;
    } else words[bins + j] = OUTSIDE;
  }
  const depth = dimension === 3 ? window.width : 1;
  let longestRun = 0;
  for (let at = starts + 2; at < starts + binCount + 2; at++) {
    words[at] += words[at - 1];
    longestRun = Math.max(longestRun, words[at] - words[Math.max(starts, at - depth)]);
  }
  for (let j = 0; j < count; j++) {
    const bin = words[bins + j];
    if (bin === OUTSIDE) continue;
    const at = records + TEXEL_WORDS * words[starts + bin + 1]++;
    const x = (coordinates[3 * j] - originX) * scale;
    const y = (coordinates[3 * j + second] - originY) * scale;
    reals[at] = x - (x & -BLOCK);
    reals[at + 1] = y - (y & -BLOCK);
    words[at + 2] = (coordinates[3 * j + 2] - originZ) * scaleZ * FIXED_POINT;
    words[at + 3] = j;
  }
  tables.length = bins;
  return { records: records / TEXEL_WORDS, starts, longestRun };
}

/** Returns the first record, counted in texels. */
export function locateTargets({ dimension, shape, points }: Gridding, tables: Tables): number {
  const { coordinates, scale } = points;
  const [originX, originY, originZ] = points.origin;
  const [limitX, limitY, limitZ] = points.limit;
  const second = dimension === 3 ? 1 : 2;
  const scaleZ = dimension === 3 ? scale : 0;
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

/** Returns the first record, counted in texels. */
export function locateLines({ dimension, points }: Gridding, spans: Float64Array, tables: Tables): number {
  const { coordinates, scale } = points;
  const [originX, originY, originZ] = points.origin;
  const second = dimension === 3 ? 1 : 2;
  const scaleZ = dimension === 3 ? scale : 0;
  const records = tables.reserve((2 * TEXEL_WORDS * coordinates.length) / 3, TEXEL_WORDS);
  const { words, reals } = tables;
  for (let i = 0, at = records; i < coordinates.length; i += 3, at += 2 * TEXEL_WORDS) {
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
  return records / TEXEL_WORDS;
}
