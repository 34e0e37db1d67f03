// The shared words through which a caller offers a loop to its helpers. The caller works on the loop too, and waits
// only for helpers that are inside it, so one that is slow to start or to wake delays nothing.

/** Indices of the words. `signal` changes with every offer, `open` is 1 during one, and `next` is the first free task. */
const WORD = { signal: 0, open: 1, inside: 2, next: 3, count: 4, threads: 5, module: 6, kernel: 7, failed: 8 };
const WORD_BYTES = 64;
const MOST_ARGUMENTS = 24;
/** Looks at a word before sleeping on it: about as long as waking takes, since loops come in quick succession. */
const SPINS = 20_000;

export type Kernel = (index: number, thread: number, ...values: number[]) => void;

export interface Loop {
  /** Which module, and which of its exports. */
  module: number;
  kernel: number;
  count: number;
  threads: number;
  values: readonly number[];
}

/** A page's main thread may not sleep. */
const maySleep = typeof document === 'undefined';

export class Board {
  private readonly words: Int32Array;
  /** The number of arguments, and then the arguments. */
  private readonly values: Float64Array;

  constructor(readonly buffer = new SharedArrayBuffer(WORD_BYTES + 8 * (1 + MOST_ARGUMENTS))) {
    this.words = new Int32Array(buffer, 0, WORD_BYTES / 4);
    this.values = new Float64Array(buffer, WORD_BYTES);
  }

  offer({ module, kernel, count, threads, values }: Loop, firstTask: number): void {
    const { words } = this;
    this.values[0] = values.length;
    this.values.set(values, 1);
    words[WORD.module] = module;
    words[WORD.kernel] = kernel;
    words[WORD.count] = count;
    words[WORD.threads] = threads;
    words[WORD.next] = firstTask;
    words[WORD.failed] = 0;
    Atomics.store(words, WORD.open, 1);
    Atomics.add(words, WORD.signal, 1);
    Atomics.notify(words, WORD.signal);
  }

  /** The index of a task that is now this thread's, unless it is past the loop's count. */
  claim(): number {
    return Atomics.add(this.words, WORD.next, 1);
  }

  /** Withdraws the offer, and waits for the tasks under way. False if one of a helper's failed. */
  close(): boolean {
    const { words } = this;
    Atomics.store(words, WORD.open, 0);
    Atomics.store(words, WORD.next, words[WORD.count]);
    for (let inside = Atomics.load(words, WORD.inside); inside > 0; ) inside = this.changed(WORD.inside, inside);
    return Atomics.load(words, WORD.failed) === 0;
  }

  /** Waits for an offer later than the one with this signal, and gives its signal. */
  awaitOffer(signal: number): number {
    return this.changed(WORD.signal, signal);
  }

  /** Calls `work` with the loop that is on offer, if any. The loop stays as it is until `work` returns. */
  visit(work: (loop: Loop) => void): void {
    const { words, values } = this;
    Atomics.add(words, WORD.inside, 1);
    try {
      if (Atomics.load(words, WORD.open) === 0) return;
      work({
        module: words[WORD.module],
        kernel: words[WORD.kernel],
        count: words[WORD.count],
        threads: words[WORD.threads],
        values: Array.from(values.subarray(1, 1 + values[0])),
      });
    } catch {
      Atomics.store(words, WORD.failed, 1);
    } finally {
      Atomics.sub(words, WORD.inside, 1);
      Atomics.notify(words, WORD.inside);
    }
  }

  private changed(word: number, from: number): number {
    for (let spin = 0; ; spin++) {
      const now = Atomics.load(this.words, word);
      if (now !== from) return now;
      if (spin >= SPINS && maySleep) Atomics.wait(this.words, word, from);
    }
  }
}
