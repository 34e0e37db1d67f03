// Parallel loops, on `SharedKernels` in src/compute/threads. A loop is cut into ranges by its length alone, and sums are
// added up in the order of the ranges, so a result has the same bits on any number of threads.
//
// A task may run on any thread. It finds its job and the surface in hand there, but no other global, and no stack.

import { local, Reals } from './memory';
import { InHand, inHand, useSurface } from './surface';

@external('host', 'runRanges')
declare function runRanges(count: i32, loop: Loop): void;

export const MOST_RANGES = 32;
const SHORTEST_RANGE = 256;
/** Waking a helper takes about half of this, so a shorter loop is not offered to any. */
const WORTH_NANOSECONDS: f64 = 100_000;

type Task = (from: i32, to: i32, job: usize) => f64;

@unmanaged
class Loop {
  surface: InHand;
  task: usize;
  job: usize;
  count: i32;
  each: i32;
}

const current = local<Loop>(16 * 2 + 8 * MOST_RANGES);

/** What the task returned for each range, where there are few. */
@inline
function resultsOf(loop: Loop): Reals {
  return changetype<Reals>(changetype<usize>(loop) + 16 * 2);
}

/** Even, so that elements stay in their pairs. */
export function rangeLength(count: i32): i32 {
  return max(SHORTEST_RANGE, (count / MOST_RANGES + 2) & ~1);
}

export function runRange(index: i32, thread: i32, loop: Loop): void {
  if (thread > 0) useSurface(loop.surface);
  const from = index * loop.each, result = changetype<Task>(loop.task)(from, min(from + loop.each, loop.count), loop.job);
  if (index < MOST_RANGES) resultsOf(loop)[index] = result;
}

/** Returns the number of ranges. */
function run(count: i32, each: i32, nanoseconds: f64, job: usize, task: usize): i32 {
  const loop = current, ranges = (count + each - 1) / each;
  loop.surface = inHand;
  loop.task = task;
  loop.job = job;
  loop.count = count;
  loop.each = each;
  if (ranges > 1 && nanoseconds * <f64>count > WORTH_NANOSECONDS) runRanges(ranges, loop);
  else for (let index = 0; index < ranges; index++) runRange(index, 0, loop);
  return ranges;
}

/** Runs a task on ranges that cover [0, count), and adds up what it returns. One item takes about `nanoseconds`. */
export function sumOver<Job>(count: i32, nanoseconds: f64, job: Job, task: (from: i32, to: i32, job: Job) => f64): f64 {
  const ranges = run(count, rangeLength(count), nanoseconds, changetype<usize>(job), changetype<usize>(task));
  let sum: f64 = 0;
  for (let i = 0; i < ranges; i++) sum += resultsOf(current)[i];
  return sum;
}

/** Likewise, but gives the greatest. */
export function mostOver<Job>(count: i32, nanoseconds: f64, job: Job, task: (from: i32, to: i32, job: Job) => f64): f64 {
  const ranges = run(count, rangeLength(count), nanoseconds, changetype<usize>(job), changetype<usize>(task));
  let most: f64 = -Infinity;
  for (let i = 0; i < ranges; i++) most = max(most, resultsOf(current)[i]);
  return most;
}

/** For items so large that each is a range of its own. */
export function forEach<Job>(count: i32, nanoseconds: f64, job: Job, task: (item: i32, next: i32, job: Job) => f64): void {
  run(count, 1, nanoseconds, changetype<usize>(job), changetype<usize>(task));
}
