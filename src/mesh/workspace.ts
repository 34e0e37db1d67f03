// One instance of the geometry kernels, and copies into and out of its memory. Addresses are in bytes.

import { SharedKernels } from '../compute/threads/shared-kernels.js';
import { BackendError } from '../errors.js';
import { geometry } from '../generated/geometry.js';
import type { Kernels } from './kernels.js';

type Box = readonly [number, number, number, number];

/** Functions of two variables that only the host knows, by the numbers that it has given them. */
export interface Oracle {
  valueAt(index: number, a: number, b: number): number;
}

/** Likewise, the regions of a pattern that the kernels have no formula for. */
export interface Tracer {
  regionAt(index: number): {
    contains(x: number, y: number): boolean;
    coverage(box: Box): number;
    featureIn(box: Box): number;
  };
  crossings(index: number, x: number, y: number, dx: number, dy: number): readonly number[];
}

/** 16 MiB. Where memory is not shared, growing it makes the engine recompile all code that reads typed arrays. */
const FIRST_PAGES = 256;

function outOfMemory(bytes: number): never {
  throw new BackendError(`out of memory: a drop's mesh needs ${Math.ceil(bytes / 2 ** 20)} MiB`);
}

export class Workspace {
  readonly kernels: Kernels;
  oracle!: Oracle;
  tracer!: Tracer;
  protected readonly module: SharedKernels<Kernels>;
  private bytes!: Uint8Array;
  private words!: Int32Array;
  private reals!: Float64Array;
  /** A shared memory has had one for each of its sizes, and all are still good. */
  private readonly buffers = new WeakSet<ArrayBufferLike>();

  constructor() {
    const host = {
      outOfMemory,
      grown: () => this.refresh(),
      runRanges: (count: number, loop: number) => this.module.parallelFor('runRange', count, loop),
      valueAt: (index: number, x: number, y: number) => this.oracle.valueAt(index, x, y),
      contains: (index: number, x: number, y: number) => this.tracer.regionAt(index).contains(x, y),
      coverage: (index: number, ...box: Box) => this.tracer.regionAt(index).coverage(box),
      featureIn: (index: number, ...box: Box) => this.tracer.regionAt(index).featureIn(box),
      crossings: (index: number, x: number, y: number, dx: number, dy: number) => {
        const found = this.tracer.crossings(index, x, y, dx, dy);
        for (let i = 0; i < found.length; i++) this.kernels.addCut(found[i]);
      },
    };
    this.module = new SharedKernels(geometry, host, FIRST_PAGES);
    this.kernels = this.module.exports;
    this.refresh();
  }

  private refresh(): void {
    const { buffer } = this.module.memory;
    this.buffers.add(buffer);
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.reals = new Float64Array(buffer);
  }

  /** Of values that a kernel only reads, or whose changes `copyReals` will fetch. They are copied unless they are here. */
  addressOf(values: Float64Array): number {
    return this.buffers.has(values.buffer) ? values.byteOffset : this.pushReals(values);
  }

  /** Likewise, for values that a kernel only writes. */
  roomFor(values: Float64Array): number {
    return this.buffers.has(values.buffer) ? values.byteOffset : this.kernels.reserve(values.byteLength);
  }

  write(address: number, values: ArrayLike<number>): void {
    this.reals.set(values, address >> 3);
  }

  writeInts(address: number, values: ArrayLike<number>): void {
    this.words.set(values, address >> 2);
  }

  writeBytes(address: number, values: Uint8Array): void {
    this.bytes.set(values, address);
  }

  pushReals(values: ArrayLike<number>): number {
    const address = this.kernels.reserve(8 * values.length);
    this.write(address, values);
    return address;
  }

  pushCopy(from: number, count: number): number {
    const address = this.kernels.reserve(8 * count);
    this.reals.copyWithin(address >> 3, from >> 3, (from >> 3) + count);
    return address;
  }

  pushZeros(count: number): number {
    const address = this.kernels.reserve(8 * count);
    this.reals.fill(0, address >> 3, (address >> 3) + count);
    return address;
  }

  pushInts(values: ArrayLike<number>): number {
    const address = this.kernels.reserve(4 * values.length);
    this.writeInts(address, values);
    return address;
  }

  pushBytes(values: Uint8Array): number {
    const address = this.kernels.reserve(values.length);
    this.writeBytes(address, values);
    return address;
  }

  real(address: number, index: number): number {
    return this.reals[(address >> 3) + index];
  }

  int(address: number, index: number): number {
    return this.words[(address >> 2) + index];
  }

  /** Where memory is not shared, it is good only until more is reserved. */
  view(address: number, count: number): Float64Array {
    return this.reals.subarray(address >> 3, (address >> 3) + count);
  }

  readReals(address: number, count: number): Float64Array {
    return this.reals.slice(address >> 3, (address >> 3) + count);
  }

  /** Fills `out`. */
  copyReals(address: number, out: Float64Array): void {
    if (address === out.byteOffset && this.buffers.has(out.buffer)) return;
    out.set(this.view(address, out.length));
  }

  readInts(address: number, count: number): Int32Array {
    return this.words.slice(address >> 2, (address >> 2) + count);
  }

  readBytes(address: number, count: number): Uint8Array {
    return this.bytes.slice(address, address + count);
  }
}
