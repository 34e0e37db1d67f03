// Spreads sorted points. A task is a beam: some rows of bins along the first axis. A bin is as wide as a window, so
// beams that are not neighbours share no cell, and four colours of beams take turns without locks, in a fixed order.

import {
  Channel, channelAt, CHUNK, depth, grid, layer, paddedWidth, PLACE, Place, places, row, spare, useGrid, values, width,
} from './grid';
import { real } from './real';
import { gridChunk } from './slabs';
import { add, sub, VECTOR } from './vector';
import { weigh } from './weights';

/** A sum of n equal terms in f32 is off by about n·4e-9. A bin with more points than this is summed in two levels. */
const CROWD: usize = 256;
/** Channels that a crowded bin takes at once: those of a complex number. */
const TOGETHER: usize = 2;

function spreadChunk(from: usize, count: usize, channel: Channel, to: usize, step: usize, rise: usize): void {
  const first = channel.values, stride = channel.stride;
  for (let p: usize = 0; p < count; p++) {
    store<real>(values + p * sizeof<real>(), load<real>(first + changetype<Place>(from + p * PLACE).index * stride));
  }
  gridChunk(true, from, count, to, step, rise);
}

function spreadRun(sorted: usize, start: usize, end: usize, channels: usize, channelCount: usize): void {
  for (; start < end; start += CHUNK) {
    const from = sorted + start * PLACE, count = min(CHUNK, end - start);
    weigh(from, count);
    for (let c: usize = 0; c < channelCount; c++) {
      const channel = channelAt(channels, c);
      spreadChunk(from, count, channel, channel.grid, row, layer);
    }
  }
}

/** A tile holds the cells that one bin reaches. */
@inline
function tileRow(): usize {
  return (<usize>grid.binLength + paddedWidth()) * sizeof<real>();
}

@inline
function tileLayer(): usize {
  return (<usize>grid.binSide + width - 1) * tileRow();
}

@inline
function tileSize(): usize {
  return (depth > 1 ? <usize>grid.binSide + width - 1 : 1) * tileLayer();
}

/** The scratch that `spread` needs beyond a chunk's, where a tile has at most so many cells. */
export function tileBytes(cells: usize): usize {
  return 2 * TOGETHER * cells * sizeof<real>();
}

/** Kahan's summation: what rounding keeps out of the sums stays in the terms. */
function carry(terms: usize, sums: usize, bytes: usize): void {
  for (const end = terms + bytes; terms < end; terms += VECTOR, sums += VECTOR) {
    const term = v128.load(terms), before = v128.load(sums), after = add(before, term);
    v128.store(sums, after);
    v128.store(terms, sub(term, sub(after, before)));
  }
}

/** Only the cells that the points reached, for the rest of a tile may lie beyond the grid. */
function addTile(tile: usize, to: usize, bytes: usize, rows: usize, layers: usize): void {
  for (let k: usize = 0; k < layers; k++) {
    for (let j: usize = 0; j < rows; j++) {
      const from = tile + k * tileLayer() + j * tileRow(), at = to + k * layer + j * row;
      for (let x: usize = 0; x < bytes; x += VECTOR) v128.store(at + x, add(v128.load(at + x), v128.load(from + x)));
    }
  }
}

/** `corner` is the byte offset of the bin's first cell. */
function spreadCrowd(sorted: usize, start: usize, end: usize, corner: usize, channels: usize, together: usize): void {
  const step = tileRow(), rise = tileLayer(), size = tileSize(), sums = spare + together * size;
  let lastRow: usize = 0, lastLayer: usize = 0;
  memory.fill(spare, 0, 2 * together * size);
  for (let done: usize = 0; start < end; start += CHUNK) {
    const count = min(CHUNK, end - start);
    memory.copy(places, sorted + start * PLACE, count * PLACE);
    for (let p: usize = 0; p < count; p++) {
      const place = changetype<Place>(places + p * PLACE);
      const offset = place.corner - corner, k = offset / layer, j = (offset - k * layer) / row;
      place.corner = offset + k * (rise - layer) + j * (step - row);
      lastRow = max(lastRow, j);
      lastLayer = max(lastLayer, k);
    }
    weigh(places, count);
    for (let c: usize = 0; c < together; c++) {
      spreadChunk(places, count, channelAt(channels, c), spare + c * size, step, rise);
    }
    done += CHUNK;
    if (done % CROWD == 0 || start + CHUNK >= end) carry(spare, sums, together * size);
  }
  for (let c: usize = 0; c < together; c++) {
    const to = channelAt(channels, c).grid + corner;
    addTile(sums + c * size, to, min(step, row - corner % row), lastRow + width, lastLayer + depth);
  }
}

function spreadRow(sorted: usize, starts: usize, y: usize, z: usize, channels: usize, channelCount: usize): void {
  const binsX = <usize>grid.binsX, side = <usize>grid.binSide;
  starts += 4 * (z * <usize>grid.binsY + y) * binsX;
  let pending = load<usize>(starts);
  for (let x: usize = 0; x < binsX; x++) {
    const start = load<usize>(starts + 4 * x), end = load<usize>(starts + 4 * x, 4);
    if (end - start <= CROWD) continue;
    spreadRun(sorted, pending, start, channels, channelCount);
    const corner = x * <usize>grid.binLength * sizeof<real>() + side * (y * row + z * layer);
    for (let c: usize = 0; c < channelCount; c += TOGETHER) {
      const first = changetype<usize>(channelAt(channels, c));
      spreadCrowd(sorted, start, end, corner, first, min(TOGETHER, channelCount - c));
    }
    pending = end;
  }
  spreadRun(sorted, pending, load<usize>(starts + 4 * binsX), channels, channelCount);
}

/** A beam is `side` × `side` rows of bins. Those of one colour start from (y, z), and `across` of them lie along y. */
export function spread(
  task: usize, thread: usize, descriptor: usize, sorted: usize, starts: usize, channels: usize, channelCount: usize,
  side: usize, across: usize, y: usize, z: usize,
): void {
  useGrid(descriptor, thread);
  y = (y + 2 * (task % across)) * side;
  z = (z + 2 * (task / across)) * side;
  for (let k = z; k < min(z + side, <usize>grid.binsZ); k++) {
    for (let j = y; j < min(y + side, <usize>grid.binsY); j++) spreadRow(sorted, starts, j, k, channels, channelCount);
  }
}

/** A task takes `each` bytes. */
export function clear(task: usize, _thread: usize, each: usize, address: usize, bytes: usize): void {
  memory.fill(address + task * each, 0, min(each, bytes - task * each));
}
