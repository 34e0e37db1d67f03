// The words that a batch uploads beside its input: point records, bins, twiddles, factors and rows of tasks.

import { roundUp } from '../program.js';
import { ROW_WORDS, TEXEL_WORDS } from './memory.js';

export class Tables {
  length = 0;
  words = new Int32Array(ROW_WORDS);
  /** The same memory as `words`. Both are replaced when it grows. */
  reals = new Float32Array(this.words.buffer);
  private readonly shared = new Map<object, number>();
  private spare = new Int32Array(0);

  clear(): void {
    this.length = 0;
    this.shared.clear();
  }

  /** The words may hold anything. */
  reserve(count: number, alignment = 1): number {
    const start = roundUp(this.length, alignment);
    this.length = start + count;
    if (this.length > this.words.length) {
      const words = new Int32Array(roundUp(Math.max(this.length, 2 * this.words.length), ROW_WORDS));
      words.set(this.words);
      this.words = words;
      this.reals = new Float32Array(words.buffer);
    }
    return start;
  }

  /** Words that are not uploaded. They may hold anything, and are good until the next call. */
  scratch(count: number): Int32Array {
    if (this.spare.length < count) this.spare = new Int32Array(Math.max(count, 2 * this.spare.length));
    return this.spare;
  }

  pushWords(values: readonly number[]): number {
    const start = this.reserve(values.length);
    this.words.set(values, start);
    return start;
  }

  /** Pads with zeros up to `count`. Jobs of one size share their tables, which go up once. */
  pushReals(values: Float64Array, count = values.length): number {
    const known = this.shared.get(values);
    if (known !== undefined) return known;
    const start = this.reserve(count, TEXEL_WORDS);
    this.reals.fill(0, start + values.length, start + count).set(values, start);
    this.shared.set(values, start);
    return start;
  }
}
