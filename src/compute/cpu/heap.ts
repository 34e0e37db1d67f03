// The kernels' memory, handed out as a stack. It grows to the largest job and is then reused.

import { BackendError } from '../../errors.js';
import type { Precision, Reals } from '../backend.js';
import { roundUp } from '../program.js';
import { outOfMemory } from '../threads/address-space.js';
import { MEMORY_PAGES, PAGE_BYTES } from '../threads/shared-kernels.js';

const CACHE_LINE = 64;
const MAX_BYTES = MEMORY_PAGES.maximum * PAGE_BYTES;

export class Heap {
  /** The first free address. Setting it back frees all that came after. */
  top: number;
  readonly realBytes: number;
  reals!: Reals;
  private doubles!: Float64Array;
  words!: Int32Array;

  constructor(
    private readonly memory: WebAssembly.Memory,
    base: number,
    precision: Precision,
  ) {
    this.top = roundUp(base, CACHE_LINE);
    this.realBytes = precision === 'f32' ? 4 : 8;
    this.view();
  }

  /** In whole cache lines, so that the areas of two threads share none. */
  padded(bytes: number): number {
    return roundUp(bytes, CACHE_LINE);
  }

  reserve(bytes: number): number {
    const address = this.top;
    const top = address + this.padded(bytes);
    if (top > this.reals.byteLength) this.grow(top);
    this.top = top;
    return address;
  }

  pushReals(values: Reals): number {
    const address = this.reserve(values.length * this.realBytes);
    this.reals.set(values, address / this.realBytes);
    return address;
  }

  pushDoubles(values: ArrayLike<number>): number {
    const address = this.reserve(8 * values.length);
    this.doubles.set(values, address / 8);
    return address;
  }

  pushWords(values: readonly number[]): number {
    const address = this.reserve(4 * values.length);
    this.words.set(values, address / 4);
    return address;
  }

  private grow(bytes: number): void {
    const needed = `the transform needs ${Math.ceil(bytes / 2 ** 20)} MiB`;
    if (bytes > MAX_BYTES) throw new BackendError(`${needed}, and the CPU back end holds ${MAX_BYTES / 2 ** 20} MiB`);
    // Growing is slow, and pages that are never touched cost nothing.
    if (!this.growTo(Math.min(2 * bytes, MAX_BYTES)) && !this.growTo(bytes))
      throw new BackendError(outOfMemory(needed));
    this.view();
  }

  private growTo(bytes: number): boolean {
    try {
      this.memory.grow(Math.ceil((bytes - this.reals.byteLength) / PAGE_BYTES));
      return true;
    } catch {
      return false;
    }
  }

  private view(): void {
    const { buffer } = this.memory;
    this.doubles = new Float64Array(buffer);
    this.words = new Int32Array(buffer);
    this.reals = this.realBytes === 4 ? new Float32Array(buffer) : this.doubles;
  }
}
