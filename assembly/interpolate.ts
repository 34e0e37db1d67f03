// Reads grids at points. Each value depends on its own point alone, so tasks may take the points in any order.

import { channelAt, CHUNK, layer, locate, PLACE, Place, places, POINT, row, useGrid, values } from './grid';
import { real } from './real';
import { gridChunk } from './slabs';
import { normalise, weigh } from './weights';

function readChunk(from: usize, count: usize, averages: bool, channels: usize, channelCount: usize): void {
  weigh(from, count);
  if (averages) normalise(count);
  for (let c: usize = 0; c < channelCount; c++) {
    const channel = channelAt(channels, c), first = channel.values, stride = channel.stride;
    for (let p: usize = 0; p < count; p++) store<real>(values + p * sizeof<real>(), 0);
    gridChunk(false, from, count, channel.grid, row, layer);
    for (let p: usize = 0; p < count; p++) {
      store<real>(first + changetype<Place>(from + p * PLACE).index * stride, load<real>(values + p * sizeof<real>()));
    }
  }
}

/** After `useGrid`. The points are triples of f64, and the first has the index `first` in the channels' values. */
export function interpolateAt(
  points: usize, total: usize, first: usize, averages: bool, channels: usize, channelCount: usize,
): void {
  for (let start: usize = 0; start < total; start += CHUNK) {
    const count = min(CHUNK, total - start);
    locate(points + start * POINT, count);
    for (let p: usize = 0; p < count; p++) changetype<Place>(places + p * PLACE).index = <u32>(first + start + p);
    readChunk(places, count, averages, channels, channelCount);
  }
}

/** A task takes `each` points, in the order given. */
export function interpolate(
  task: usize, thread: usize, each: usize, grid: usize, points: usize, total: usize, averages: bool, channels: usize,
  channelCount: usize, first: usize,
): void {
  useGrid(grid, thread);
  const start = task * each;
  interpolateAt(points + start * POINT, min(each, total - start), first + start, averages, channels, channelCount);
}

export function interpolateSorted(
  task: usize, thread: usize, each: usize, grid: usize, sorted: usize, total: usize, averages: bool, channels: usize,
  channelCount: usize,
): void {
  useGrid(grid, thread);
  for (let start = task * each, end = min(start + each, total); start < end; start += CHUNK) {
    readChunk(sorted + start * PLACE, min(CHUNK, end - start), averages, channels, channelCount);
  }
}
