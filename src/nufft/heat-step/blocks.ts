// Deals a job's targets out to the blocks of a grid, and gives each block the sources within reach of its targets.
// Each point is copied once for each block that needs it, however many blocks there are.

import { boxAround } from '../../numerics/bounds.js';
import type { Extent } from './box.js';
import type { Diffusion } from './diffusion.js';

export interface Block {
  job: Diffusion;
  /** Where each of its targets stands in the job that was split. */
  indices: Uint32Array;
}

/** `counts` blocks along x, y and z, over the targets' extent. */
export interface BlockGrid extends Extent {
  counts: number[];
}

function triplesAt(triples: Float64Array, chosen: Uint32Array): Float64Array {
  const picked = new Float64Array(3 * chosen.length);
  for (let i = 0; i < chosen.length; i++) {
    const from = 3 * chosen[i];
    picked[3 * i] = triples[from];
    picked[3 * i + 1] = triples[from + 1];
    picked[3 * i + 2] = triples[from + 2];
  }
  return picked;
}

/** Blocks to a unit of length. */
const densityOf = ({ low, high, counts }: BlockGrid): number[] =>
  counts.map((count, c) => (count > 1 ? count / (high[c] - low[c]) : 0));

const within = (place: number, count: number): number => Math.max(0, Math.min(count - 1, Math.floor(place)));

/** The targets of each block, by a counting sort. Blocks run along z first, so that those of a column are together. */
function targetsByBlock(targets: Float64Array, grid: BlockGrid): Uint32Array[] {
  const [[x0, y0, z0], [nx, ny, nz], [perX, perY, perZ]] = [grid.low, grid.counts, densityOf(grid)];
  const [keys, sizes] = [new Uint32Array(targets.length / 3), new Uint32Array(nx * ny * nz)];
  for (let i = 0; i < keys.length; i++) {
    const column = within((targets[3 * i] - x0) * perX, nx) * ny + within((targets[3 * i + 1] - y0) * perY, ny);
    keys[i] = column * nz + within((targets[3 * i + 2] - z0) * perZ, nz);
    sizes[keys[i]]++;
  }
  const lists = Array.from(sizes, (size) => new Uint32Array(size));
  sizes.fill(0);
  for (let i = 0; i < keys.length; i++) lists[keys[i]][sizes[keys[i]]++] = i;
  return lists;
}

/** The sources over each column of blocks, or within `margin` of it. */
function sourcesByColumn(sources: Float64Array, grid: BlockGrid, margin: number): Uint32Array[] {
  const [[x0, y0], [nx, ny], [perX, perY]] = [grid.low, grid.counts, densityOf(grid)];
  const sizes = new Uint32Array(nx * ny);
  const deal = (lists: Uint32Array[] | null): void => {
    for (let j = 0; 3 * j < sources.length; j++) {
      const x = sources[3 * j] - x0;
      const y = sources[3 * j + 1] - y0;
      const lastA = within((x + margin) * perX, nx);
      const firstB = within((y - margin) * perY, ny);
      const lastB = within((y + margin) * perY, ny);
      for (let a = within((x - margin) * perX, nx); a <= lastA; a++) {
        for (let column = a * ny + firstB; column <= a * ny + lastB; column++) {
          if (lists) lists[column][sizes[column]] = j;
          sizes[column]++;
        }
      }
    }
  };
  deal(null);
  const lists = Array.from(sizes, (size) => new Uint32Array(size));
  sizes.fill(0);
  deal(lists);
  return lists;
}

/** Keeps those of the `candidates` that are within reach of the box, and cuts their columns to that reach. */
function crop(job: Diffusion, candidates: Uint32Array, { low, high }: Extent, reach: number): Diffusion {
  const [left, front, bottom] = low.map((end) => end - reach);
  const [right, back, top] = high.map((end) => end + reach);
  const floor = Math.min(Math.max(job.floor ?? bottom, bottom), top);
  const { sources: all, dimension } = job;
  const chosen = new Uint32Array(candidates.length);
  let kept = 0;
  for (let i = 0; i < candidates.length; i++) {
    const j = candidates[i];
    const x = all[3 * j];
    const y = all[3 * j + 1];
    const z = Math.min(Math.max(all[3 * j + 2], bottom), top);
    if (!(x < left || x > right || z === floor || (dimension === 3 && (y < front || y > back)))) chosen[kept++] = j;
  }
  const [sources, weights] = [triplesAt(all, chosen.subarray(0, kept)), new Float64Array(kept)];
  for (let i = 0; i < kept; i++) {
    sources[3 * i + 2] = Math.min(Math.max(sources[3 * i + 2], bottom), top);
    weights[i] = job.weights[chosen[i]];
  }
  return { ...job, sources, weights, floor };
}

/** With no `grid`, for targets that all coincide, it gives two halves. */
export function blocksOf(job: Diffusion, grid: BlockGrid | null, reach: number): Block[] {
  const { targets, lines, sources } = job;
  const every = (count: number): Uint32Array => new Uint32Array(count).map((_, i) => i);
  const halves = (all: Uint32Array): Uint32Array[] => [all.subarray(0, all.length >> 1), all.subarray(all.length >> 1)];
  const lists = grid ? targetsByBlock(targets, grid) : halves(every(targets.length / 3));
  const spanned = lines ? boxAround(lines.spans) : { low: [0], high: [0] };
  const longest = Math.max(...spanned.high, ...spanned.low.map(Math.abs));
  const columns = grid ? sourcesByColumn(sources, grid, reach + longest) : [every(job.weights.length)];
  return lists.flatMap((indices, block) => {
    if (indices.length === 0) return [];
    const own = triplesAt(targets, indices);
    const ownLines = lines && { ...lines, spans: triplesAt(lines.spans, indices) };
    const box = boxAround(own, ownLines?.spans);
    const cropped = crop(job, columns[Math.floor((block * columns.length) / lists.length)], box, reach);
    return [{ job: { ...cropped, targets: own, lines: ownLines, extents: new Map([[own, box]]) }, indices }];
  });
}
