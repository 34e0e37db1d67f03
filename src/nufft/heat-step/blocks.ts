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

const within = (place: number, count: number): number => (place < 1 ? 0 : place < count ? place | 0 : count - 1);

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

/**
 * The sources over each column of blocks, or within `margin` of it, as runs: each is a first source and a last + 1. Those
 * of a surface come in long runs.
 */
function sourcesByColumn(sources: Float64Array, grid: BlockGrid, margin: number): number[][] {
  const [[x0, y0], [nx, ny], [perX, perY]] = [grid.low, grid.counts, densityOf(grid)];
  const runs = Array.from({ length: nx * ny }, (): number[] => []);
  const count = sources.length / 3;
  for (let first = 0, end = 1; first < count; first = end++) {
    const x = sources[3 * first] - x0;
    const y = sources[3 * first + 1] - y0;
    while (
      end < count &&
      Math.abs(sources[3 * end] - x0 - x) < margin &&
      Math.abs(sources[3 * end + 1] - y0 - y) < margin
    )
      end++;
    const lastA = within((x + 2 * margin) * perX, nx);
    const firstB = within((y - 2 * margin) * perY, ny);
    const lastB = within((y + 2 * margin) * perY, ny);
    for (let a = within((x - 2 * margin) * perX, nx); a <= lastA; a++) {
      for (let column = a * ny + firstB; column <= a * ny + lastB; column++) {
        const own = runs[column];
        if (own.length > 0 && own[own.length - 1] === first) own[own.length - 1] = end;
        else own.push(first, end);
      }
    }
  }
  return runs;
}

/** Keeps those of some runs of sources that are within reach of the box, and cuts their columns to that reach. */
function crop(job: Diffusion, runs: readonly number[], { low, high }: Extent, reach: number): Diffusion {
  const [left, front, bottom] = low.map((end) => end - reach);
  const [right, back, top] = high.map((end) => end + reach);
  const floor = Math.min(Math.max(job.floor ?? bottom, bottom), top);
  const { sources: all, weights: given, dimension } = job;
  const most = runs.reduce((sum, end, i) => (i % 2 ? sum + end : sum - end), 0);
  // Pages that are never written cost nothing.
  const [sources, weights] = [new Float64Array(3 * most), new Float64Array(most)];
  let kept = 0;
  for (let r = 0; r < runs.length; r += 2) {
    for (let j = runs[r], end = runs[r + 1]; j < end; j++) {
      const x = all[3 * j];
      const y = all[3 * j + 1];
      const z = Math.min(Math.max(all[3 * j + 2], bottom), top);
      if (z === floor || x < left || x > right || (dimension === 3 && (y < front || y > back))) continue;
      sources[3 * kept] = x;
      sources[3 * kept + 1] = y;
      sources[3 * kept + 2] = z;
      weights[kept++] = given[j];
    }
  }
  return { ...job, sources: sources.subarray(0, 3 * kept), weights: weights.subarray(0, kept), floor };
}

/** With no `grid`, for targets that all coincide, it gives two halves. */
export function blocksOf(job: Diffusion, grid: BlockGrid | null, reach: number): Block[] {
  const { targets, lines, sources } = job;
  const every = (count: number): Uint32Array => new Uint32Array(count).map((_, i) => i);
  const halves = (all: Uint32Array): Uint32Array[] => [all.subarray(0, all.length >> 1), all.subarray(all.length >> 1)];
  const lists = grid ? targetsByBlock(targets, grid) : halves(every(targets.length / 3));
  const spanned = lines ? boxAround(lines.spans) : { low: [0], high: [0] };
  const longest = Math.max(...spanned.high, ...spanned.low.map(Math.abs));
  const columns = grid ? sourcesByColumn(sources, grid, reach + longest) : [[0, job.weights.length]];
  return lists.flatMap((indices, block) => {
    if (indices.length === 0) return [];
    const own = triplesAt(targets, indices);
    const ownLines = lines && { ...lines, spans: triplesAt(lines.spans, indices) };
    const box = boxAround(own, ownLines?.spans);
    const cropped = crop(job, columns[Math.floor((block * columns.length) / lists.length)], box, reach);
    return [{ job: { ...cropped, targets: own, lines: ownLines, extents: new Map([[own, box]]) }, indices }];
  });
}
