// Filtering only where it will be read. The targets of a large drop lie in a thin shell, and the heat kernel is short, so
// each axis is transformed in short runs of cells around them. The rest of the grid is left unfiltered, and unread.

import { BLOCK, type Gridding, type LinePass, type Program, type ShortFilter } from '../program.js';
import type { Heap } from './heap.js';
import type { Kernels } from './kernels.js';

/** Few lengths make for few passes, and these have cheap factors. */
const LENGTHS = [40, 48, 64, 80, 96, 128, 160, 192, 256, 320];
/** A smaller grid is hardly thicker than the shell. */
const LEAST_CELLS = 2 ** 20;
const BOX_BYTES = 24;
const SPARE_BYTES = 8192;

/** `offsets` is the address of a list that takes the place of o·outerStride. */
export type CpuPass = LinePass & { offsets?: number };

function workOf(passes: readonly LinePass[]): number {
  return passes.reduce((sum, { inner, outer, factors }) => sum + inner * outer * factors.length, 0);
}

function shellPasses(
  heap: Heap,
  { exports }: Kernels,
  targets: Gridding,
  whole: readonly LinePass[],
  filter: ShortFilter,
): CpuPass[] {
  const { shape, window, points, lines } = targets;
  const frame = heap.pushDoubles([...points.origin, ...shape, points.scale, window.width]);
  const cubes = exports.cubeCount(frame);
  const boxes = heap.reserve(BOX_BYTES * (cubes + 1));
  const { top } = heap;
  const [middles, spans] = [heap.pushDoubles(points.coordinates), lines ? heap.pushDoubles(lines.spans) : 0];
  const boxCount = exports.findBoxes(
    frame,
    middles,
    spans,
    points.coordinates.length / 3,
    heap.reserve(4 * cubes),
    boxes,
  );
  heap.top = top;

  const strides = [1, shape[0], shape[0] * shape[1]];
  const cells = strides[2] * shape[2];
  const scratch = heap.reserve(cells / 16 + SPARE_BYTES);
  // Each pass needs its input right within the margin of where the next one does, so the last is planned first.
  return [2, 1, 0].flatMap((axis) => {
    const [across, deep] = strides.filter((_, other) => other !== axis);
    // A run leaves room in its transform to wrap round in.
    const lengths = LENGTHS.filter((length) => length >= 3 * filter.margin && length - filter.margin < shape[axis]);
    const counts = [...lengths.map((length) => BLOCK * Math.floor((length - filter.margin) / BLOCK)), shape[axis]];
    const capacity = 1 + Math.ceil(cells / (2 * BLOCK * counts[0]));
    const lists = heap.reserve(4 * capacity * counts.length);
    const listAt = (size: number): number => lists / 4 + capacity * size;
    for (const size of counts.keys()) heap.words[listAt(size)] = 0;
    exports.findRuns(frame, boxes, boxCount, axis, filter.margin, heap.pushWords(counts), lists, capacity, scratch);
    return counts.map((count, size): CpuPass => {
      const run = { ...whole[axis].from, imaginary: deep, innerStride: across, count };
      const factors = size < lengths.length ? filter.factors(axis, lengths[size]) : whole[axis].factors;
      const [outer, offsets] = [heap.words[listAt(size)], 4 * (listAt(size) + 1)];
      return { ...whole[axis], factors, inner: BLOCK, outer, offsets, from: run, to: run };
    });
  });
}

/** The program's passes, or others that its interpolation cannot tell from them, if those are less work. */
export function passesOf(
  heap: Heap,
  kernels: Kernels,
  { passes, filter, interpolate, sizes }: Program,
): readonly CpuPass[] {
  if (!filter || interpolate?.dimension !== 3 || sizes.grids < LEAST_CELLS) return passes;
  const shell = shellPasses(heap, kernels, interpolate, passes, filter).filter(({ outer }) => outer > 0);
  return workOf(shell) < workOf(passes) ? shell.reverse() : passes;
}
