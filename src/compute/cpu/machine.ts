// Runs one program at a time on the WebAssembly kernels, each stage as a parallel loop.

import type { Job, Precision, StageTimes } from '../backend.js';
import { type Area, type ColumnSum, type Gridding, type Lines, roundUp } from '../program.js';
import { stopwatch } from '../stopwatch.js';
import { threadLimit } from '../threads/limit.js';
import { copyInput, outputOf } from '../transfer.js';
import { twiddles } from '../twiddles.js';
import { Gridder } from './gridding.js';
import { Heap } from './heap.js';
import { type Kernels, loadKernels } from './kernels.js';
import { type CpuPass, passesOf } from './shell.js';

/** A task of about this many cells takes some tens of microseconds. */
const TASK_CELLS = { clear: 2 ** 17, columns: 2 ** 16, lines: 2 ** 13 };
/** Whole bundles of lines, and whole cache lines of columns. */
const SIDE_BY_SIDE = 16;
/** A few pages of each layer, so that memory is fetched ahead. */
const LEAST_COLUMNS = 4096;

export class Machine {
  private readonly kernels: Kernels;
  private readonly heap: Heap;
  private readonly base: number;
  private readonly gridder: Gridder;
  /** Addresses, for the program that is running. */
  private areas: Record<Area, number> = { input: 0, grids: 0, output: 0 };

  constructor(precision: Precision) {
    const kernels = loadKernels(precision);
    this.kernels = kernels;
    this.heap = new Heap(kernels.memory, kernels.exports.heapBase(), precision);
    this.base = this.heap.top;
    this.gridder = new Gridder(this.heap, kernels);
  }

  run(job: Job, times?: StageTimes): Float64Array {
    const { program } = job;
    const { heap, gridder } = this;
    const { sizes, spread, interpolate } = program;
    const charge = stopwatch(times);
    heap.top = this.base;
    gridder.makeRoom([spread, interpolate].filter((gridding) => gridding !== undefined));
    const areas = {
      input: heap.reserve(job.input.length * heap.realBytes),
      grids: heap.reserve(sizes.grids * heap.realBytes),
      output: heap.reserve(sizes.output * heap.realBytes),
    };
    this.areas = areas;
    copyInput(job, heap.reals, areas.input / heap.realBytes);
    charge('transfer');
    if (spread) this.spread(spread);
    charge('spread');
    if (program.columnSum) this.sumColumns(program.columnSum);
    for (const pass of passesOf(heap, this.kernels, program)) this.transformLines(pass);
    charge('fft');
    if (interpolate) gridder.interpolate(interpolate, this.pushChannels(interpolate, 'output'));
    charge('interpolate');
    const output = outputOf(job, heap.reals, areas.output / heap.realBytes);
    charge('transfer');
    return output;
  }

  release(): void {
    this.kernels.release();
  }

  private address(area: Area, offset: number): number {
    return this.areas[area] + offset * this.heap.realBytes;
  }

  private pushChannels({ channels }: Gridding, area: Area): number {
    const { heap } = this;
    return heap.pushWords(
      channels.flatMap(({ values, stride, grid }) => [
        this.address(area, values),
        stride * heap.realBytes,
        this.address('grids', grid),
      ]),
    );
  }

  private spread(gridding: Gridding): void {
    const [x, y, z] = gridding.shape;
    const [each, bytes] = [TASK_CELLS.clear * this.heap.realBytes, x * y * z * this.heap.realBytes];
    for (const { grid } of gridding.channels) {
      this.kernels.parallelFor('clear', Math.ceil(bytes / each), each, this.address('grids', grid), bytes);
    }
    this.gridder.spread(gridding, this.pushChannels(gridding, 'input'));
  }

  private sumColumns({ columns, base }: ColumnSum): void {
    const each = roundUp(Math.max(LEAST_COLUMNS, TASK_CELLS.columns / base.length), SIDE_BY_SIDE);
    const shares = this.heap.pushReals(base);
    this.kernels.parallelFor(
      'sumColumns',
      Math.ceil(columns / each),
      each,
      this.areas.grids,
      columns,
      shares,
      base.length,
    );
  }

  private transformLines({ factors, forward, backward, inner, outer, from, to, offsets = 0 }: CpuPass): void {
    const { heap, kernels } = this;
    const { top } = heap;
    const { length } = factors;
    const each = roundUp(TASK_CELLS.lines / length, SIDE_BY_SIDE);
    const tasks = Math.ceil((inner * outer) / each);
    kernels.parallelFor(
      'transformLines',
      tasks,
      each,
      heap.pushWords([...this.describe(from), offsets, ...this.describe(to), offsets]),
      inner,
      outer,
      length,
      Number(forward),
      Number(backward),
      heap.pushReals(factors),
      heap.pushReals(twiddles(length)),
      heap.reserve(kernels.exports.scratchBytes(length) * (tasks > 1 ? threadLimit() : 1)),
    );
    heap.top = top;
  }

  private describe({ area, offset, imaginary, step, innerStride, outerStride, count, first }: Lines): number[] {
    const bytes = this.heap.realBytes;
    const address = this.address(area, offset);
    return [address, imaginary * bytes, step * bytes, innerStride * bytes, outerStride * bytes, count, first];
  }
}
