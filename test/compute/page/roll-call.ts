// Runs loops whose tasks note their thread, until two threads have taken part in one. It runs in Node and in a page.

import { limitThreads, resolveThreads } from '../../../src/compute/threads/limit.js';
import { loadHelpers, SharedKernels } from '../../../src/compute/threads/shared-kernels.js';

/** Each task adds 1 + 256·thread to its own word, after some work. It traps on a helper if asked to. */
export const SOURCE = `
export function note(index: usize, thread: usize, address: usize, traps: bool): void {
  for (let i = 0; i < 20000; i++) atomic.load<u32>(0);
  if (traps && thread > 0) unreachable();
  store<usize>(address + 4 * index, load<usize>(address + 4 * index) + 1 + 256 * thread);
}`;

const TASKS = 500;
const PAGE = 65536;

export async function rollCall(binary: string, mostLoops: number, traps = false) {
  const kernels = new SharedKernels<{ note(i: number, thread: number, address: number, traps: number): void }>(binary);
  const [threads, calls] = [new Set<number>(), new Set<number>()];
  await loadHelpers(2);
  limitThreads(resolveThreads(2));
  for (let loop = 0; loop < mostLoops && threads.size < 2; loop++) {
    // Helpers must see memory that has grown since they started.
    const address = kernels.memory.grow(1) * PAGE;
    kernels.parallelFor('note', TASKS, address, Number(traps));
    for (const word of new Uint32Array(kernels.memory.buffer, address, TASKS)) {
      threads.add(word >> 8);
      calls.add(word & 255);
    }
    await new Promise((resolve) => setTimeout(resolve));
  }
  return { threads: [...threads].sort(), calls: [...calls] };
}

Object.assign(globalThis, { rollCall });
