// Runs one program at a time on the WebAssembly kernels.

import type { Job, Precision, StageTimes } from '../backend.js';
import type { Area, ColumnSum, Gridding, LinePass, Lines } from '../program.js';
import { stopwatch } from '../stopwatch.js';
import { twiddles } from '../twiddles.js';
import { Heap } from './heap.js';
import type { Kernels } from './kernels.js';

/** The spare lanes of a window's last row reach this many reals past a grid, with weight zero. */
const OVERHANG = 8;
/** Points are copied in by slices that stay in the cache. */
const SLICE = 1024;

export class Machine {
  private readonly heap: Heap;
  private readonly base: number;
  /** Addresses, for the program that is running. */
  private areas: Record<Area, number> = { input: 0, grids: 0, output: 0 };

  constructor(
    private readonly kernels: Kernels,
    precision: Precision,
  ) {
    this.heap = new Heap(kernels.memory, kernels.heapBase(), precision);
    this.base = this.heap.top;
  }

  run({ program, input }: Job, times?: StageTimes): Float64Array {
    const { heap } = this;
    const charge = stopwatch(times);
    heap.top = this.base;
    const { sizes } = program;
    const areas = {
      input: heap.pushReals(input),
      grids: heap.pushZeros(sizes.grids + OVERHANG),
      output: heap.pushZeros(sizes.output),
    };
    this.areas = areas;
    charge('transfer');
    if (program.spread) this.grid(program.spread, true);
    charge('spread');
    if (program.columnSum) this.sumColumns(program.columnSum);
    for (const pass of program.passes) this.transformLines(pass);
    charge('fft');
    if (program.interpolate) this.grid(program.interpolate, false);
    charge('interpolate');
    const start = areas.output / heap.realBytes;
    const output = new Float64Array(heap.reals.subarray(start, start + sizes.output));
    charge('transfer');
    return output;
  }

  private address(area: Area, offset: number): number {
    return this.areas[area] + offset * this.heap.realBytes;
  }

  private grid({ dimension, shape, window, points, channels, averages = false }: Gridding, spreading: boolean): void {
    const { heap, kernels } = this;
    const { coefficients, width } = window;
    const { coordinates, origin, limit } = points;
    kernels.setGrid(dimension, shape[0], shape[1], width, heap.pushReals(coefficients), coefficients.length);
    kernels.setFrame(points.scale, origin[0], origin[1], origin[2], limit[0], limit[1], limit[2]);
    const words: number[] = [];
    for (const { values, stride, grid } of channels) {
      words.push(
        this.address(spreading ? 'input' : 'output', values),
        stride * heap.realBytes,
        this.address('grids', grid),
      );
    }
    const table = heap.pushWords(words);
    const { top } = heap;
    for (let start = 0; 3 * start < coordinates.length; start += SLICE) {
      const slice = coordinates.subarray(3 * start, 3 * (start + SLICE));
      kernels.grid(
        spreading,
        averages,
        heap.pushDoubles(slice),
        start,
        start + slice.length / 3,
        table,
        channels.length,
      );
      heap.top = top;
    }
  }

  private sumColumns({ columns, base }: ColumnSum): void {
    this.kernels.sumColumns(this.areas.grids, columns, this.heap.pushReals(base), base.length);
  }

  private transformLines({ factors, forward, backward, inner, outer, from, to }: LinePass): void {
    const { heap, kernels } = this;
    const { top } = heap;
    const { length } = factors;
    kernels.transformLines(
      heap.pushWords(this.describe(from).concat(this.describe(to))),
      inner,
      outer,
      length,
      forward,
      backward,
      heap.pushReals(factors),
      heap.pushReals(twiddles(length)),
      heap.reserve(kernels.scratchBytes(length)),
    );
    heap.top = top;
  }

  private describe({ area, offset, imaginary, step, innerStride, outerStride, count, first }: Lines): number[] {
    const bytes = this.heap.realBytes;
    const address = this.address(area, offset);
    return [address, imaginary * bytes, step * bytes, innerStride * bytes, outerStride * bytes, count, first];
  }
}
