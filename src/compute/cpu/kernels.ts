// The WebAssembly module built from assembly/, which says what the arguments are. Addresses are in bytes.

import { f32, f64 } from '../../generated/kernels.js';
import type { Precision } from '../backend.js';
import { SharedKernels } from '../threads/shared-kernels.js';

type Task<Values extends number[]> = (task: number, thread: number, ...values: Values) => void;
/** A task takes `each` of the `total` points. */
type Points = [each: number, grid: number, points: number, total: number];
type Counts = [counts: number, binCount: number];
type Channels = [channels: number, channelCount: number];
type Beams = [side: number, across: number, y: number, z: number];
type Sampling = [middles: number, spans: number, total: number, at: number, fit: number, samples: number];
type Lists = [counts: number, lists: number, capacity: number, scratch: number];
type Transform = [length: number, forward: number, backward: number, factors: number, twiddles: number];

interface Exports {
  heapBase(): number;
  chunkBytes(): number;
  placeBytes(): number;
  tileBytes(cells: number): number;
  scratchBytes(length: number): number;
  samplingBytes(samples: number): number;
  cubeCount(frame: number): number;
  findBoxes(frame: number, points: number, spans: number, total: number, slots: number, boxes: number): number;
  findRuns(frame: number, boxes: number, boxCount: number, axis: number, margin: number, ...lists: Lists): void;
  clear: Task<[each: number, address: number, bytes: number]>;
  countPoints: Task<[...Points, ...Counts]>;
  startBins(counts: number, binCount: number, tasks: number, starts: number): void;
  placePoints: Task<[...Points, ...Counts, sorted: number, first: number]>;
  spread: Task<[grid: number, sorted: number, starts: number, ...Channels, ...Beams]>;
  sumColumns: Task<[each: number, grid: number, columns: number, base: number, height: number]>;
  transformLines: Task<[each: number, views: number, inner: number, outer: number, ...Transform, scratch: number]>;
  interpolate: Task<[...Points, averages: number, ...Channels, first: number]>;
  interpolateSorted: Task<[...Points, averages: number, ...Channels]>;
  sampleLines: Task<[each: number, grid: number, ...Sampling, averages: number, channels: number, sorted: number]>;
}

export type Kernels = SharedKernels<Exports>;

export function loadKernels(precision: Precision): Kernels {
  return new SharedKernels(precision === 'f32' ? f32 : f64);
}
