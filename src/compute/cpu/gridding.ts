// Spreading and interpolation on the CPU: sorts the points by bin, and hands them to the threads.

import type { Gridding, LineSampling, Points, Triple } from '../program.js';
import { threadLimit } from '../threads/limit.js';
import type { Heap } from './heap.js';
import type { Kernels } from './kernels.js';

/** Points are taken in slices, which bounds the memory that sorting them needs. */
const SLICE = 2 ** 22;
const POINTS_PER_TASK = 1024;
/** Each task of the sort has a count for every bin, so they are few and long. */
const SORT = { leastPoints: 8192, mostTasks: 16 };
/** Beams along an axis. More would serve more threads, but each is read again by the beams around it. */
const BEAMS = 12;
/** The widest window, in cells. */
const MAX_WIDTH = 16;
/** Pairs of successive points that tell whether they come in a useful order. */
const SAMPLES = 32;
/** Lines read a larger grid bin by bin: the order of a mesh's nodes comes back to a place too late for the cache. */
const CACHED_CELLS = 2 ** 22;

interface Bins {
  /** Cells along the first axis, and along the others. */
  length: number;
  side: number;
  shape: Triple;
  /** With the one for points outside the grid. */
  count: number;
}

/** A bin has about 256 cells, and what its points reach fits the first-level cache. */
function binsOf({ dimension, window, points }: Gridding): Bins {
  const [length, side] = dimension === 3 ? [8, Math.max(4, window.width - 1)] : [16, MAX_WIDTH];
  const [x, y, z] = points.limit.map((cells, axis) => Math.ceil(cells / (axis === 0 ? length : side)));
  return { length, side, shape: [x, y, z], count: x * y * z + 1 };
}

/** Whether most points lie further than a window from the one before, so that reading them in order misses the cache. */
function isScattered({ points: { coordinates, scale }, window }: Gridding): boolean {
  const pairs = coordinates.length / 3 - 1;
  let far = 0;
  for (let sample = 0; sample < SAMPLES && pairs > 0; sample++) {
    const at = 3 * Math.floor((sample * pairs) / SAMPLES);
    const gap = (axis: number) => Math.abs(coordinates[at + 3 + axis] - coordinates[at + axis]);
    if (Math.max(gap(0), gap(1), gap(2)) * scale > window.width) far++;
  }
  return 2 * far > SAMPLES;
}

/** Writes `Grid` of assembly/grid.ts, with scratch for every thread, of which `spare` bytes are the kernel's own. */
export function describeGrid(heap: Heap, kernels: Kernels, gridding: Gridding, spare = 0): number {
  const { dimension, shape, window, points } = gridding;
  const bins = binsOf(gridding);
  const stride = heap.padded(kernels.exports.chunkBytes() + spare);
  return heap.pushDoubles([
    ...[...points.origin, ...points.limit, points.scale, dimension, shape[0], shape[1]],
    ...[window.width, heap.pushReals(window.coefficients), window.coefficients.length],
    ...[bins.length, bins.side, ...bins.shape, heap.reserve(stride * threadLimit()), stride],
  ]);
}

export class Gridder {
  /** Where the sorted points and the starts of their bins go. */
  private sorted = 0;
  private starts = 0;
  /** The points that are there, all of them, so that a plan sorts once. Held weakly, for they are the caller's. */
  private held = new WeakSet<Points>();

  constructor(
    private readonly heap: Heap,
    private readonly kernels: Kernels,
  ) {}

  /** Call it first on an empty heap, where the last program's sorted points still are. */
  makeRoom(griddings: readonly Gridding[]): void {
    if (griddings.length !== 1 || !this.held.has(griddings[0].points)) this.held = new WeakSet();
    const points = Math.max(0, ...griddings.map(({ points }) => points.coordinates.length / 3));
    this.sorted = this.heap.reserve(Math.min(points, SLICE) * this.kernels.exports.placeBytes());
    this.starts = this.heap.reserve(4 * Math.max(0, ...griddings.map((gridding) => binsOf(gridding).count)));
  }

  /** Adds to the grids. `channels` is the address of their table. */
  spread(gridding: Gridding, channels: number): void {
    const { heap, kernels, sorted, starts } = this;
    const { length, side, shape } = binsOf(gridding);
    const tile = (length + MAX_WIDTH) * (side + gridding.window.width) ** (gridding.dimension - 1);
    const grid = describeGrid(heap, kernels, gridding, kernels.exports.tileBytes(tile));
    const beam = Math.ceil(Math.max(shape[1], shape[2]) / BEAMS ** (4 - gridding.dimension));
    const { length: channelCount } = gridding.channels;
    this.eachSlice(gridding, (first, count) => {
      this.sort(gridding, grid, first, count);
      for (let colour = 0; colour < 4; colour++) {
        const [y, z] = [colour & 1, colour >> 1];
        const across = Math.ceil((shape[1] / beam - y) / 2);
        const tasks = across * Math.ceil((shape[2] / beam - z) / 2);
        kernels.parallelFor('spread', tasks, grid, sorted, starts, channels, channelCount, beam, across, y, z);
      }
    });
  }

  interpolate(gridding: Gridding, channels: number): void {
    if (gridding.lines) this.sampleLines(gridding, gridding.lines, channels);
    else this.readPoints(gridding, channels);
  }

  private sampleLines(gridding: Gridding, { spans, stencil }: LineSampling, channels: number): void {
    const { heap, kernels } = this;
    const [total, samples] = [spans.length / 3, stencil.at.length];
    const each = Math.ceil(POINTS_PER_TASK / samples);
    const grid = describeGrid(heap, kernels, gridding, kernels.exports.samplingBytes(samples));
    const [x, y, z] = gridding.shape;
    const sorts = x * y * z > CACHED_CELLS && total <= SLICE;
    const middles = this.pushPoints(gridding, 0, total);
    if (sorts) this.sort(gridding, grid, 0, total, middles);
    const lines = [middles, heap.pushDoubles(spans), total] as const;
    const reduction = [heap.pushDoubles(stencil.at), heap.pushReals(stencil.fit), samples] as const;
    const reading = [Number(gridding.averages ?? false), channels, sorts ? this.sorted : 0] as const;
    kernels.parallelFor('sampleLines', Math.ceil(total / each), each, grid, ...lines, ...reduction, ...reading);
  }

  private readPoints(gridding: Gridding, channels: number): void {
    const { kernels } = this;
    const grid = describeGrid(this.heap, kernels, gridding);
    const reading = [Number(gridding.averages ?? false), channels, gridding.channels.length] as const;
    const sorts = this.held.has(gridding.points) || isScattered(gridding);
    this.eachSlice(gridding, (first, count) => {
      const tasks = Math.ceil(count / POINTS_PER_TASK);
      if (sorts) {
        this.sort(gridding, grid, first, count);
        kernels.parallelFor('interpolateSorted', tasks, POINTS_PER_TASK, grid, this.sorted, count, ...reading);
      } else {
        const points = this.pushPoints(gridding, first, count);
        kernels.parallelFor('interpolate', tasks, POINTS_PER_TASK, grid, points, count, ...reading, first);
      }
    });
  }

  private eachSlice({ points }: Gridding, work: (first: number, count: number) => void): void {
    const total = points.coordinates.length / 3;
    const { top } = this.heap;
    for (let first = 0; first < total; first += SLICE) {
      work(first, Math.min(SLICE, total - first));
      this.heap.top = top;
    }
  }

  private pushPoints({ points }: Gridding, first: number, count: number): number {
    return this.heap.pushDoubles(points.coordinates.subarray(3 * first, 3 * (first + count)));
  }

  private sort(gridding: Gridding, grid: number, first: number, count: number, pushed?: number): void {
    if (this.held.has(gridding.points)) return;
    const { heap, kernels } = this;
    const bins = binsOf(gridding).count;
    const tasks = Math.min(threadLimit(), SORT.mostTasks, Math.ceil(count / SORT.leastPoints));
    const points = [Math.ceil(count / tasks), grid, pushed ?? this.pushPoints(gridding, first, count), count] as const;
    const counts = heap.reserve(4 * bins * tasks);
    this.held = new WeakSet();
    kernels.parallelFor('countPoints', tasks, ...points, counts, bins);
    kernels.exports.startBins(counts, bins, tasks, this.starts);
    kernels.parallelFor('placePoints', tasks, ...points, counts, bins, this.sorted, first);
    if (3 * count === gridding.points.coordinates.length) this.held.add(gridding.points);
  }
}
