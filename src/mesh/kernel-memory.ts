// One instance of the geometry kernels, and copies into and out of its memory.

import { outOfMemory } from '../compute/threads/address-space.js';
import { SharedKernels } from '../compute/threads/shared-kernels.js';
import { BackendError } from '../errors.js';
import { CHECKED, type Exports, geometry, type Pointer, type Views } from '../generated/geometry.js';

export type Reals = Pointer<'f64'>;
export type Ints = Pointer<'i32'>;
export type Bytes = Pointer<'u8'>;
/** For an array that a kernel can do without. */
export const NONE = 0 as Pointer<never>;

export const realsFrom = (reals: Reals, index: number): Reals => (reals + 8 * index) as Reals;
export const intsFrom = (ints: Ints, index: number): Ints => (ints + 4 * index) as Ints;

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
/** As in assembly/geometry/shadow.ts. */
const SHADOW_PAGES = 8192;

function exhausted(bytes: number): never {
  throw new BackendError(outOfMemory(`a drop's mesh needs ${Math.ceil(bytes / 2 ** 20)} MiB`));
}

function violation(address: number): never {
  throw new RangeError(`the kernels' memory was used at ${address}, outside its block or after its scope`);
}

export class KernelMemory implements Views {
  readonly kernels: Exports;
  oracle!: Oracle;
  tracer!: Tracer;
  protected readonly module: SharedKernels<Exports>;
  private bytes!: Uint8Array;
  words!: Int32Array;
  reals!: Float64Array;
  /** A shared memory has had one for each of its sizes, and all are still good. */
  private readonly buffers = new WeakSet<ArrayBufferLike>();

  constructor() {
    const host = {
      outOfMemory: exhausted,
      violation,
      grown: () => this.refresh(),
      runRanges: (count: number, loop: Pointer<'Loop'>) => this.module.parallelFor('runRange', count, loop),
      valueAt: (index: number, x: number, y: number) => this.oracle.valueAt(index, x, y),
      contains: (index: number, x: number, y: number) => this.tracer.regionAt(index).contains(x, y),
      coverage: (index: number, ...box: Box) => this.tracer.regionAt(index).coverage(box),
      featureIn: (index: number, ...box: Box) => this.tracer.regionAt(index).featureIn(box),
      crossings: (index: number, x: number, y: number, dx: number, dy: number) => {
        const found = this.tracer.crossings(index, x, y, dx, dy);
        for (let i = 0; i < found.length; i++) this.kernels.addCut(found[i]);
      },
    };
    this.module = new SharedKernels(geometry, host, FIRST_PAGES + (CHECKED ? SHADOW_PAGES : 0));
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

  /** The index of an address among entries of 2^shift bytes, of which `count` are about to be used. */
  private indexOf(address: number, shift: number, count: number): number {
    if (CHECKED) this.kernels.admit(address, count << shift);
    return address >> shift;
  }

  /** These three hold anything at first. */
  takeReals(count: number): Reals {
    return this.kernels.reserve(8 * count) as Reals;
  }

  takeInts(count: number): Ints {
    return this.kernels.reserve(4 * count) as Ints;
  }

  takePairs(count: number): Pointer<'v128'> {
    return this.kernels.reserve(16 * count) as Pointer<'v128'>;
  }

  /** Of values that a kernel only reads, or whose changes `copyReals` will fetch. They are copied unless they are here. */
  addressOf(values: Float64Array): Reals {
    return this.buffers.has(values.buffer) ? (values.byteOffset as Reals) : this.pushReals(values);
  }

  /** Likewise, for values that a kernel only writes. */
  roomFor(values: Float64Array): Reals {
    return this.buffers.has(values.buffer) ? (values.byteOffset as Reals) : this.takeReals(values.length);
  }

  write(address: Reals, values: ArrayLike<number>): void {
    this.reals.set(values, this.indexOf(address, 3, values.length));
  }

  writeInts(address: Ints, values: ArrayLike<number>): void {
    this.words.set(values, this.indexOf(address, 2, values.length));
  }

  writeBytes(address: Bytes, values: Uint8Array): void {
    this.bytes.set(values, this.indexOf(address, 0, values.length));
  }

  pushReals(values: ArrayLike<number>): Reals {
    const address = this.takeReals(values.length);
    this.write(address, values);
    return address;
  }

  pushCopy(from: Reals, count: number): Reals {
    const [address, first] = [this.takeReals(count), this.indexOf(from, 3, count)];
    this.reals.copyWithin(address >> 3, first, first + count);
    return address;
  }

  pushZeros(count: number): Reals {
    const address = this.takeReals(count);
    this.reals.fill(0, address >> 3, (address >> 3) + count);
    return address;
  }

  pushInts(values: ArrayLike<number>): Ints {
    const address = this.takeInts(values.length);
    this.writeInts(address, values);
    return address;
  }

  pushBytes(values: Uint8Array): Bytes {
    const address = this.kernels.reserve(values.length) as Bytes;
    this.writeBytes(address, values);
    return address;
  }

  real(address: Reals, index: number): number {
    return this.reals[this.indexOf(address, 3, index + 1) + index];
  }

  int(address: Ints, index: number): number {
    return this.words[this.indexOf(address, 2, index + 1) + index];
  }

  /** Where memory is not shared, it is good only until more is reserved. */
  view(address: Reals, count: number): Float64Array {
    return this.viewOfRoom(this.indexOf(address, 3, count) << 3, count);
  }

  protected viewOfRoom(address: number, count: number): Float64Array {
    return this.reals.subarray(address >> 3, (address >> 3) + count);
  }

  readReals(address: Reals, count: number): Float64Array {
    const first = this.indexOf(address, 3, count);
    return this.reals.slice(first, first + count);
  }

  /** Fills `out`. */
  copyReals(address: Reals, out: Float64Array): void {
    if (address === out.byteOffset && this.buffers.has(out.buffer)) return;
    out.set(this.view(address, out.length));
  }

  readInts(address: Ints, count: number): Int32Array {
    const first = this.indexOf(address, 2, count);
    return this.words.slice(first, first + count);
  }

  readBytes(address: Bytes, count: number): Uint8Array {
    const first = this.indexOf(address, 0, count);
    return this.bytes.slice(first, first + count);
  }
}
