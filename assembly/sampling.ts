// Expands target lines into samples, reads the grid there, and reduces each line to its coefficients.

import { Channel, channelAt, PLACE, Place, POINT, spare, useGrid } from './grid';
import { interpolateAt } from './interpolate';
import { real } from './real';

/** Lines are expanded this many at a time, so that their samples stay in the first-level cache. */
const BLOCK: usize = 32;
const CHANNEL_BYTES: usize = 16;

export function samplingBytes(samples: usize): usize {
  return CHANNEL_BYTES + BLOCK * samples * (POINT + sizeof<real>());
}

@inline
function expand(middle: usize, span: usize, at: usize, samples: usize, points: usize): void {
  const xy = v128.load(middle), z = load<f64>(middle, 16);
  const alongXY = v128.load(span), alongZ = load<f64>(span, 16);
  for (let i: usize = 0; i < samples; i++, points += POINT) {
    const t = load<f64>(at + 8 * i);
    v128.store(points, f64x2.add(xy, f64x2.mul(f64x2.splat(t), alongXY)));
    store<f64>(points, z + t * alongZ, 16);
  }
}

@inline
function reduce(values: usize, fit: usize, samples: usize, out: usize): void {
  const bytes = samples * sizeof<real>();
  for (let row = fit; row < fit + samples * bytes; row += bytes, out += sizeof<real>()) {
    let sum: real = 0;
    for (let i: usize = 0; i < bytes; i += sizeof<real>()) sum += load<real>(row + i) * load<real>(values + i);
    store<real>(out, sum);
  }
}

@inline
function lineAt(sorted: usize, turn: usize): usize {
  return sorted ? changetype<Place>(sorted + turn * PLACE).index : turn;
}

/** A task takes `each` lines, in the order of their `sorted` middles unless that is 0. `middles`, `spans` and `at` hold f64. */
export function sampleLines(
  task: usize, thread: usize, each: usize, grid: usize, middles: usize, spans: usize, total: usize, at: usize,
  fit: usize, samples: usize, averages: bool, channels: usize, sorted: usize,
): void {
  useGrid(grid, thread);
  const output = channelAt(channels, 0), own = changetype<Channel>(spare);
  const points = spare + CHANNEL_BYTES;
  own.values = points + BLOCK * samples * POINT;
  own.stride = sizeof<real>();
  own.grid = output.grid;
  for (let first = task * each, end = min(first + each, total); first < end; first += BLOCK) {
    const count = min(BLOCK, end - first);
    for (let k: usize = 0; k < count; k++) {
      const offset = lineAt(sorted, first + k) * POINT;
      expand(middles + offset, spans + offset, at, samples, points + k * samples * POINT);
    }
    interpolateAt(points, count * samples, 0, averages, spare, 1);
    for (let k: usize = 0; k < count; k++) {
      const out = output.values + lineAt(sorted, first + k) * output.stride;
      reduce(own.values + k * samples * sizeof<real>(), fit, samples, out);
    }
  }
}
