// Cuts a job that is too large for one grid into tiles. The kernel is short, so a tile needs only the sources near it.

import { product } from '../fft.js';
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

/** Keeps the sources within reach of the targets, and cuts their columns to that reach. */
function crop(job: Diffusion, reach: number): Diffusion {
  const { low, high } = extentOf('targets', job.targets, job.lines?.spans);
  const [left, front, bottom] = low.map((end) => end - reach);
  const [right, back, top] = high.map((end) => end + reach);
  const floor = Math.min(Math.max(job.floor ?? bottom, bottom), top);
  const sources = new Float64Array(job.sources.length);
  const weights = new Float64Array(job.weights.length);
  let kept = 0;
  for (let j = 0; j < weights.length; j++) {
    const x = job.sources[3 * j];
    const y = job.sources[3 * j + 1];
    const z = Math.min(Math.max(job.sources[3 * j + 2], bottom), top);
    if (x < left || x > right || z === floor || (job.dimension === 3 && (y < front || y > back))) continue;
    sources[3 * kept] = x;
    sources[3 * kept + 1] = y;
    sources[3 * kept + 2] = z;
    weights[kept++] = job.weights[j];
  }
  return { ...job, sources: sources.slice(0, 3 * kept), weights: weights.slice(0, kept), floor };
}

function triplesAt(triples: Float64Array, chosen: Uint32Array): Float64Array {
  const picked = new Float64Array(3 * chosen.length);
  for (let i = 0; i < chosen.length; i++) for (let c = 0; c < 3; c++) picked[3 * i + c] = triples[3 * chosen[i] + c];
  return picked;
}

function withTargets(job: Diffusion, chosen: Uint32Array): Diffusion {
  const { targets, lines } = job;
  const part = { ...job, targets: triplesAt(targets, chosen) };
  return lines ? { ...part, lines: { ...lines, spans: triplesAt(lines.spans, chosen) } } : part;
}

/** The targets on either side of the middle of their longest side, or two halves where they all coincide. */
function bisect({ dimension, targets }: Diffusion): Uint32Array[] {
  const { low, high } = extentOf('targets', targets);
  const sides = low.map((start, axis) => (dimension === 2 && axis === 1 ? 0 : high[axis] - start));
  const axis = sides.indexOf(Math.max(...sides));
  const middle = low[axis] / 2 + high[axis] / 2;
  const coincide = !(middle > low[axis]);
  const count = targets.length / 3;
  const order = new Uint32Array(count);
  // The low half fills from the front, and the high half from the back.
  let front = 0;
  let back = count;
  for (let i = 0; i < count; i++) {
    order[(coincide ? 2 * i < count : targets[3 * i + axis] < middle) ? front++ : --back] = i;
  }
  return [order.subarray(0, front), order.subarray(front)];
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
        cut(crop(withTargets(job, half), kernel.reach * job.sigma), indices ? half.map((i) => indices[i]) : half);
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
