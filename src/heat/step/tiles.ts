// Cuts a job that is too large for one grid into tiles. The kernel is short, so a tile needs only the sources near it.

import { product } from '../../nufft/fft.js';
import type { Diffusion } from '../diffuser.js';
import { type Box, boxOf, extentOf } from './box.js';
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
export const TILE_LIMITS: TileLimits = { period: 512, cells: 2 ** 23, points: 2 ** 21 };

/** The field of the whole job is the sum of its tiles' fields. */
export interface Tile {
  job: Diffusion;
  box: Box;
  /** Where each of its targets stands in the whole job, or null when it has them all. */
  indices: Uint32Array | null;
}

/** Keeps the sources within reach of the targets, and cuts their columns to that reach. */
function crop(job: Diffusion, reach: number): Diffusion {
  const { low, high } = extentOf('targets', job.targets);
  const near = (j: number, axis: number) =>
    job.sources[3 * j + axis] >= low[axis] - reach && job.sources[3 * j + axis] <= high[axis] + reach;
  const clamp = (z: number) => Math.min(Math.max(z, low[2] - reach), high[2] + reach);
  const floor = clamp(job.floor ?? -Infinity);
  const kept = indicesWhere(
    job.weights.length,
    (j) => near(j, 0) && (job.dimension === 2 || near(j, 1)) && clamp(job.sources[3 * j + 2]) !== floor,
  );
  const sources = pick(job.sources, kept, 3);
  for (let i = 2; i < sources.length; i += 3) sources[i] = clamp(sources[i]);
  return { ...job, sources, weights: pick(job.weights, kept, 1), floor };
}

function indicesWhere(count: number, test: (index: number) => boolean): Uint32Array {
  const indices = new Uint32Array(count);
  let found = 0;
  for (let i = 0; i < count; i++) if (test(i)) indices[found++] = i;
  return indices.subarray(0, found);
}

function pick(values: Float64Array, indices: Uint32Array, size: number): Float64Array {
  const picked = new Float64Array(size * indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let c = 0; c < size; c++) picked[size * i + c] = values[size * indices[i] + c];
  }
  return picked;
}

/** The targets on either side of the middle of their longest side, or two halves where they all coincide. */
function bisect({ dimension, targets }: Diffusion): Uint32Array[] {
  const { low, high } = extentOf('targets', targets);
  const sides = low.map((start, axis) => (dimension === 2 && axis === 1 ? 0 : high[axis] - start));
  const axis = sides.indexOf(Math.max(...sides));
  const middle = low[axis] / 2 + high[axis] / 2;
  const count = targets.length / 3;
  const isLow = middle > low[axis] ? (i: number) => targets[3 * i + axis] < middle : (i: number) => 2 * i < count;
  return [indicesWhere(count, isLow), indicesWhere(count, (i) => !isLow(i))];
}

export function tilesOf(whole: Diffusion, kernel: GridKernel, limits: TileLimits): Tile[] {
  const tiles: Tile[] = [];
  const cut = (job: Diffusion, indices: Uint32Array | null): void => {
    const box = boxOf(job, kernel);
    if (!box) return;
    const fits =
      box.axes.every(({ period }) => period <= limits.period) && product(gridShape(box, kernel.window)) <= limits.cells;
    if (!fits || job.targets.length > 3 * limits.points) {
      for (const half of bisect(job)) {
        const part = crop({ ...job, targets: pick(job.targets, half, 3) }, kernel.reach * job.sigma);
        cut(part, indices ? half.map((i) => indices[i]) : half);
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
