// Sorts sources into the bins that spread.wgsl describes: a counting sort, which keeps the points of a bin in their order.
// A column has bins only for the layers from its lowest point to its highest, so those of a surface fit the cache.

import { BLOCK, type Gridding } from '../program.js';
import { inStretches } from '../transfer.js';
import { type Frame, frameOf } from './frame.js';
import { TEXEL_WORDS } from './memory.js';
import type { Tables } from './tables.js';

const FIXED_POINT = 2 ** 24;

export interface Bins {
  /** The first record, and the first column, counted in texels. */
  records: number;
  columns: number;
  /** The most points in a run: the bins of one column that a window's depth spans. */
  longestRun: number;
}

/** Writes each point's column, as the place of its texel, and its layer; or −1. Widens the columns to hold them. */
function locate(
  coordinates: Float64Array,
  frame: Frame,
  blocksX: number,
  words: Int32Array,
  columns: number,
  cells: Int32Array,
  first: number,
  end: number,
): void {
  const [originX, originY, originZ, scale, scaleZ, limitX, limitY, limitZ] = frame;
  const second = frame[8] | 0;
  for (let j = first; j < end; j++) {
    const x = (coordinates[3 * j] - originX) * scale;
    const y = (coordinates[3 * j + second] - originY) * scale;
    const z = (coordinates[3 * j + 2] - originZ) * scaleZ;
    if (x >= 0 && x < limitX && y >= 0 && y < limitY && z >= 0 && z < limitZ) {
      const column = columns + TEXEL_WORDS * ((y >> 2) * blocksX + (x >> 2));
      const layer = z | 0;
      cells[2 * j] = column;
      cells[2 * j + 1] = layer;
      if (layer < words[column + 1] || words[column + 2] === 0) words[column + 1] = layer;
      if (layer >= words[column + 2]) words[column + 2] = layer + 1;
    } else cells[2 * j] = -1;
  }
}

/** Counts go two places up. Placing the points then moves each bin's start to its own place. */
function count(words: Int32Array, cells: Int32Array, first: number, end: number): void {
  for (let j = first; j < end; j++) {
    const column = cells[2 * j];
    if (column < 0) continue;
    const bin = words[column] + cells[2 * j + 1] - words[column + 1];
    cells[2 * j] = bin;
    words[bin + 2]++;
  }
}

/** Sums the counts of one column, and returns its longest run. */
function sumColumn(words: Int32Array, column: number, depth: number): number {
  const before = words[column] + 1;
  let longest = 0;
  for (let at = before + 1, last = before + words[column + 2] - words[column + 1]; at <= last; at++) {
    words[at] += words[at - 1];
    longest = Math.max(longest, words[at] - words[Math.max(before, at - depth)]);
  }
  return longest;
}

function place(
  coordinates: Float64Array,
  frame: Frame,
  words: Int32Array,
  reals: Float32Array,
  records: number,
  cells: Int32Array,
  first: number,
  end: number,
): void {
  const [originX, originY, originZ, scale, scaleZ] = frame;
  const second = frame[8] | 0;
  for (let j = first; j < end; j++) {
    const bin = cells[2 * j];
    if (bin < 0) continue;
    const at = records + TEXEL_WORDS * words[bin + 1]++;
    const x = (coordinates[3 * j] - originX) * scale;
    const y = (coordinates[3 * j + second] - originY) * scale;
    const layer = cells[2 * j + 1];
    reals[at] = x - (x & -BLOCK);
    reals[at + 1] = y - (y & -BLOCK);
    words[at + 2] = (layer << 24) | (((coordinates[3 * j + 2] - originZ) * scaleZ - layer) * FIXED_POINT);
    words[at + 3] = j;
  }
}

export function binSources(gridding: Gridding, tables: Tables): Bins {
  const { dimension, shape, window } = gridding;
  const frame = frameOf(gridding);
  const { coordinates } = gridding.points;
  const total = coordinates.length / 3;
  const records = tables.reserve(TEXEL_WORDS * total, TEXEL_WORDS);
  const columns = tables.reserve((TEXEL_WORDS * shape[0] * shape[1]) / BLOCK ** 2);
  const starts = tables.length;
  const cells = tables.scratch(2 * total);
  tables.words.fill(0, columns, starts);
  inStretches(total, (first, end) =>
    locate(coordinates, frame, shape[0] / BLOCK, tables.words, columns, cells, first, end),
  );

  let next = starts;
  for (let column = columns, { words } = tables; column < starts; column += TEXEL_WORDS) {
    words[column] = next;
    next += words[column + 2] - words[column + 1];
  }
  tables.reserve(next - starts + 2);
  const { words, reals } = tables;
  words.fill(0, starts, tables.length);
  inStretches(total, (first, end) => count(words, cells, first, end));
  let longestRun = 0;
  for (let column = columns; column < starts; column += TEXEL_WORDS)
    longestRun = Math.max(longestRun, sumColumn(words, column, dimension === 3 ? window.width : 1));
  inStretches(total, (first, end) => place(coordinates, frame, words, reals, records, cells, first, end));
  return { records: records / TEXEL_WORDS, columns: columns / TEXEL_WORDS, longestRun };
}
