// Expands target lines into samples, reads the grid there, and reduces each line to its coefficients.

import { Channel, channelAt, POINT, spare, useGrid } from './grid';
import { interpolateAt } from './interpolate';
import { real } from './real';

/** Lines are expanded this many at a time, so that their samples stay in the first-level cache. */
const BLOCK: usize = 32;
const CHANNEL_BYTES: usize = 16;

export function samplingBytes(samples: usize): usize {
  return CHANNEL_BYTES + BLOCK * samples * (POINT + sizeof<real>());
}

function expand(middles: usize, spans: usize, count: usize, at: usize, samples: usize, points: usize): void {
  for (const end = middles + count * POINT; middles < end; middles += POINT, spans += POINT) {
    const xy = v128.load(middles), z = load<f64>(middles, 16);
    const alongXY = v128.load(spans), alongZ = load<f64>(spans, 16);
    for (let i: usize = 0; i < samples; i++, points += POINT) {
      const t = load<f64>(at + 8 * i);
      v128.store(points, f64x2.add(xy, f64x2.mul(f64x2.splat(t), alongXY)));
      store<f64>(points, z + t * alongZ, 16);
    }
  }
}

function reduce(values: usize, count: usize, fit: usize, samples: usize, out: usize): void {
  const bytes = samples * sizeof<real>();
  for (const end = values + count * bytes; values < end; values += bytes) {
    for (let row = fit; row < fit + samples * bytes; row += bytes, out += sizeof<real>()) {
      let sum: real = 0;
      for (let i: usize = 0; i < bytes; i += sizeof<real>()) sum += load<real>(row + i) * load<real>(values + i);
      store<real>(out, sum);
    }
  }
}

/** A task takes `each` lines. `middles`, `spans` and `at` hold f64. */
export function sampleLines(
  task: usize, thread: usize, each: usize, grid: usize, middles: usize, spans: usize, total: usize, at: usize,
  fit: usize, samples: usize, averages: bool, channels: usize,
): void {
  useGrid(grid, thread);
  const output = channelAt(channels, 0), own = changetype<Channel>(spare);
  const points = spare + CHANNEL_BYTES;
  own.values = points + BLOCK * samples * POINT;
  own.stride = sizeof<real>();
  own.grid = output.grid;
  for (let first = task * each, end = min(first + each, total); first < end; first += BLOCK) {
    const count = min(BLOCK, end - first);
    expand(middles + first * POINT, spans + first * POINT, count, at, samples, points);
    interpolateAt(points, count * samples, 0, averages, spare, 1);
    reduce(own.values, count, fit, samples, output.values + first * output.stride);
  }
}
