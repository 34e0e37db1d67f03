// How many threads the loops of this process may use. No result depends on it.

import { InputError } from '../../errors.js';

export const MOST_THREADS = 256;

let limit = 1;

function coreCount(): number {
  const os = globalThis.process?.getBuiltinModule?.('node:os');
  return os?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

/** A browser shares memory between threads only on a page that is cross-origin isolated. */
export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === 'function' && globalThis.crossOriginIsolated !== false;
}

/** The count that the option `threads` stands for. */
export function resolveThreads(threads?: number): number {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS)) {
    throw new InputError(`threads: must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`);
  }
  return canShareMemory() ? (threads ?? Math.min(coreCount(), MOST_THREADS)) : 1;
}

/** A loop's `thread` is below this, so it is also the number of scratch areas that the loop needs. */
export function threadLimit(): number {
  return limit;
}

/** Returns the limit that held before. */
export function limitThreads(count: number): number {
  const before = limit;
  limit = count;
  return before;
}
