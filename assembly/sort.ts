// A counting sort of points by bin. It keeps the points of a bin in their order, however they are cut into tasks.
// Each task has a row of `counts`, with one u32 for each bin and one for the points outside the grid.

import { bins, CHUNK, locate, PLACE, Place, places, POINT, useGrid } from './grid';
import { real } from './real';
import { VECTOR } from './vector';

export function placeBytes(): usize {
  return PLACE;
}

export function countPoints(
  task: usize, thread: usize, each: usize, grid: usize, points: usize, total: usize, counts: usize, binCount: usize,
): void {
  useGrid(grid, thread);
  counts += 4 * task * binCount;
  memory.fill(counts, 0, 4 * binCount);
  for (let start = task * each, end = min(start + each, total); start < end; start += CHUNK) {
    const count = min(CHUNK, end - start);
    locate(points + start * POINT, count);
    for (let p: usize = 0; p < count; p++) {
      const at = counts + 4 * load<usize>(bins + 4 * p);
      store<u32>(at, load<u32>(at) + 1);
    }
  }
}

/** Turns each count into the place of its first point, and writes each bin's first place to `starts`. */
export function startBins(counts: usize, binCount: usize, tasks: usize, starts: usize): void {
  let sum: u32 = 0;
  for (let bin: usize = 0; bin < binCount; bin++) {
    store<u32>(starts + 4 * bin, sum);
    for (let task: usize = 0, at = counts + 4 * bin; task < tasks; task++, at += 4 * binCount) {
      const count = load<u32>(at);
      store<u32>(at, sum);
      sum += count;
    }
  }
}

/** `first` is the index of the first point. */
export function placePoints(
  task: usize, thread: usize, each: usize, grid: usize, points: usize, total: usize, counts: usize, binCount: usize,
  sorted: usize, first: usize,
): void {
  useGrid(grid, thread);
  counts += 4 * task * binCount;
  for (let start = task * each, end = min(start + each, total); start < end; start += CHUNK) {
    const count = min(CHUNK, end - start);
    locate(points + start * POINT, count);
    for (let p: usize = 0, from = places; p < count; p++, from += PLACE) {
      const at = counts + 4 * load<usize>(bins + 4 * p), rank = load<usize>(at), to = sorted + rank * PLACE;
      store<usize>(at, rank + 1);
      v128.store(to, v128.load(from));
      if (sizeof<real>() == 8) v128.store(to, v128.load(from, VECTOR), VECTOR);
      changetype<Place>(to).index = <u32>(first + start + p);
    }
  }
}
