// Cuts a job that is too large for one grid into tiles. The kernel is short, so a tile needs only the sources near it.

import { product } from '../fft.js';
import { type BlockGrid, blocksOf } from './blocks.js';
import { type Box, boxOf, extentOf } from './box.js';
import type { Diffusion } from './diffusion.js';
import type { GridKernel } from './kernel.js';
import { gridShape } from './program.js';

export interface TileLimits {
  /** Cells in a period. */
  period: number;
  cells: number;
  /** Sources, and also targets. */
  points: number;
}

/** A tile fits the least that WebGPU promises: its lines in 16 KiB of workgroup memory, its data in a 128 MiB binding. */
export const TILE_LIMITS: TileLimits = { period: 512, cells: 3 * 2 ** 23, points: 2 ** 21 };

/** The field of the whole job is the sum of its tiles' fields. */
export interface Tile {
  job: Diffusion;
  box: Box;
  /** Where each of its targets stands in the whole job, or null when it has them all. */
  indices: Uint32Array | null;
}

/** One split makes no more blocks. Any that are still too large are split again. */
const MOST_BLOCKS = 4096;

/** At least two blocks, and as many as should each fit a tile. Null where the targets all coincide. */
function gridFor({ dimension, sigma, targets }: Diffusion, kernel: GridKernel, limits: TileLimits): BlockGrid | null {
  const { low, high } = extentOf('targets', targets);
  const cell = kernel.spacing * sigma;
  const lengths = low.map((start, c) => (dimension === 2 && c === 1 ? 0 : (high[c] - start) / cell));
  const longest = lengths.indexOf(Math.max(...lengths));
  if (!(low[longest] / 2 + high[longest] / 2 > low[longest])) return null;
  const halo = (3 * kernel.reach) / kernel.spacing;
  const counts = [1, 1, 1].with(longest, 2);
  while (product(counts) < MOST_BLOCKS) {
    const sides = lengths.map((length, c) => length / counts[c]);
    const widest = Math.max(...sides);
    const cells = product(sides.filter((_, c) => dimension === 3 || c !== 1).map((side) => side + halo));
    if (widest < halo || (widest + halo <= limits.period && cells <= limits.cells)) break;
    counts[sides.indexOf(widest)]++;
  }
  return { low, high, counts };
}

export function tilesOf(whole: Diffusion, kernel: GridKernel, limits: TileLimits): Tile[] {
  const tiles: Tile[] = [];
  const cut = (job: Diffusion, indices: Uint32Array | null): void => {
    const box = boxOf(job, kernel);
    if (!box) return;
    const fits =
      box.axes.every(({ period }) => period <= limits.period) && product(gridShape(box, kernel.window)) <= limits.cells;
    if (!fits || job.targets.length > 3 * limits.points) {
      for (const block of blocksOf(job, gridFor(job, kernel, limits), kernel.reach * job.sigma)) {
        cut(block.job, indices ? block.indices.map((i) => indices[i]) : block.indices);
      }
    } else if (job.weights.length > limits.points) {
      for (let start = 0; start < job.weights.length; start += limits.points) {
        const end = start + limits.points;
        const sources = job.sources.subarray(3 * start, 3 * end);
        cut({ ...job, sources, weights: job.weights.subarray(start, end), floor: box.floor }, indices);
      }
    } else tiles.push({ job, box, indices });
  };
  cut(whole, null);
  return tiles;
}
