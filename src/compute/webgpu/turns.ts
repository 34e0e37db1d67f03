// Groups programs into turns, each of which has the device's buffers to itself.

import type { Program } from '../program.js';
import { checkFits, largestArray } from './memory.js';
import { footprint } from './schedule.js';

/** Jobs that together need a larger buffer than this go in several submits, which bounds the memory held. */
const BATCH_WORDS = 2 ** 25;
/** Leaves room for the small tables that `footprint` does not count. */
const BATCH_FILL = 0.75;

export function turnsOf<Job extends { program: Program }>(jobs: readonly Job[], device: GPUDevice): Job[][] {
  const capacity = BATCH_FILL * Math.min(BATCH_WORDS, largestArray(device));
  const turns: Job[][] = [];
  let used = Infinity;
  for (const job of jobs) {
    const words = footprint(job.program);
    checkFits(device, words);
    if (used + words > capacity) {
      turns.push([]);
      used = 0;
    }
    turns[turns.length - 1].push(job);
    used += words;
  }
  return turns;
}
