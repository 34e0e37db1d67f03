// Filtering only where the targets need it. Those of a large drop lie in a thin shell, and the kernel is short, so
// each axis is transformed in short runs of cells around them. The rest of the grid is left unfiltered, and unread.

import { BLOCK, type Gridding, type LinePass, type Lines } from '../../compute/program.js';
import type { GridKernel } from './kernel.js';

/** Targets are gathered in cubes of 2³ cells a side. */
const CUBE_BITS = 3;
/** The lines of a beam share their runs. It is a cache line wide, or half that across the rows, and two pairs deep. */
const BEAM = { widths: [8, 16, 16], depth: 4 };
/** Few lengths make for few passes, and these have cheap factors. */
const LENGTHS = [40, 48, 64, 80, 96, 128, 160, 192, 256, 320];
/** A smaller grid is hardly thicker than the shell. */
const LEAST_CELLS = 2 ** 20;

/** The first cell that each target reads along one axis, and the one after its last. */
function cellsRead({ shape, window, points, lines }: Gridding, axis: number): Int16Array {
  const { coordinates, scale } = points;
  const [origin, last, width, spans] = [points.origin[axis], shape[axis] - window.width, window.width, lines?.spans];
  const cells = new Int16Array((2 * coordinates.length) / 3);
  for (let i = 0, c = axis; i < cells.length; i += 2, c += 3) {
    const middle = (coordinates[c] - origin) * scale;
    const half = spans ? Math.abs(spans[c]) * scale : 0;
    cells[i] = windowStart(middle - half, last);
    cells[i + 1] = windowStart(middle + half, last) + width;
  }
  return cells;
}

function windowStart(place: number, last: number): number {
  if (place >= last) return last;
  return place > 0 ? place | 0 : 0;
}

/** For each cube with targets in it, the cells that they read: three lower bounds, then three upper ones. */
function boxesRead(targets: Gridding): Int32Array {
  const [x, y, z] = [0, 1, 2].map((axis) => cellsRead(targets, axis));
  const [cubesX, cubesY, cubesZ] = targets.shape.map((cells) => (cells >> CUBE_BITS) + 1);
  const slots = new Int32Array(cubesX * cubesY * cubesZ);
  const boxes = new Int32Array(6 * slots.length);
  let count = 0;
  for (let i = 0; i < x.length; i += 2) {
    const cube = ((z[i] >> CUBE_BITS) * cubesY + (y[i] >> CUBE_BITS)) * cubesX + (x[i] >> CUBE_BITS);
    const fresh = slots[cube] === 0;
    if (fresh) slots[cube] = ++count;
    const at = 6 * (slots[cube] - 1);
    if (fresh || x[i] < boxes[at]) boxes[at] = x[i];
    if (fresh || y[i] < boxes[at + 1]) boxes[at + 1] = y[i];
    if (fresh || z[i] < boxes[at + 2]) boxes[at + 2] = z[i];
    if (x[i + 1] > boxes[at + 3]) boxes[at + 3] = x[i + 1];
    if (y[i + 1] > boxes[at + 4]) boxes[at + 4] = y[i + 1];
    if (z[i + 1] > boxes[at + 5]) boxes[at + 5] = z[i + 1];
  }
  return boxes.subarray(0, 6 * count);
}

/** Marks the blocks of each beam that a box touches. */
function markBeams(
  boxes: Int32Array,
  axes: readonly number[],
  width: number,
  tall: number,
  long: number,
  marks: Uint8Array,
): void {
  const [axis, across, deep] = axes;
  for (let at = 0; at < boxes.length; at += 6) {
    const from = (boxes[at + axis] / BLOCK) | 0;
    const to = ((boxes[at + 3 + axis] + BLOCK - 1) / BLOCK) | 0;
    for (let i = (boxes[at + across] / width) | 0; i * width < boxes[at + 3 + across]; i++) {
      for (let j = (boxes[at + deep] / BEAM.depth) | 0; j * BEAM.depth < boxes[at + 3 + deep]; j++) {
        for (let k = from, first = (i * tall + j) * long; k < to; k++) marks[first + k] = 1;
      }
    }
  }
}

/** The cells of a line that each length can take, with room to wrap round in. */
function countsOf(margin: number, cells: number): number[] {
  return [
    ...LENGTHS.map((length) => BLOCK * Math.floor((length - margin) / BLOCK)).filter((count) => count < cells),
    cells,
  ];
}

/** (first cell, index into `counts`) of runs that cover the marked blocks and do not overlap. */
function runsOf(marks: Uint8Array, counts: readonly number[]): [first: number, size: number][] {
  const cells = counts[counts.length - 1];
  const runs: [first: number, size: number][] = [];
  for (let block = marks.indexOf(1); block >= 0; block = marks.indexOf(1, block)) {
    let from = BLOCK * block;
    while (block < marks.length && marks[block] === 1) block++;
    const to = Math.min(cells, BLOCK * block);
    for (;;) {
      const size = counts.findIndex((count) => count >= to - from);
      const first = Math.min(from, cells - counts[size]);
      const before = runs.at(-1);
      if (!before || before[0] + counts[before[1]] <= first) {
        runs.push([first, size]);
        break;
      }
      from = before[0];
      runs.pop();
    }
  }
  return runs;
}

function listLines(
  offsets: number[],
  first: number,
  groups: number,
  groupStride: number,
  pairs: number,
  pairStride: number,
): void {
  for (let b = 0; b < pairs; b++)
    for (let a = 0; a < groups; a++) offsets.push((first + a * groupStride + b * pairStride) | 0);
}

/** Passes along one axis that cover the boxes. Two lines side by side are the real and the imaginary part. */
function passesOver(
  boxes: Int32Array,
  shape: readonly number[],
  axis: number,
  margin: number,
  whole: LinePass,
  kernel: GridKernel,
): LinePass[] {
  const [across, deep] = [0, 1, 2].filter((other) => other !== axis);
  const strides = [1, shape[0], shape[0] * shape[1]];
  const width = BEAM.widths[axis];
  const [wide, tall, long] = [shape[across] / width, shape[deep] / BEAM.depth, shape[axis] / BLOCK].map(
    (count) => Math.ceil(count) | 0,
  );
  const marks = new Uint8Array(wide * tall * long);
  markBeams(boxes, [axis, across, deep], width, tall, long, marks);
  const counts = countsOf(margin, shape[axis]);
  const offsets = counts.map((): number[] => []);
  // Narrow beams come last, so that they do not split the others over the kernels' bundles of lines.
  for (let beam = 0; beam < wide * tall; beam++) {
    const [i, j] = [width * Math.floor(beam / tall), BEAM.depth * (beam % tall)];
    const [groups, pairs] = [Math.min(width, shape[across] - i) / BLOCK, Math.min(BEAM.depth, shape[deep] - j) / 2];
    const corner = i * strides[across] + j * strides[deep];
    for (const [first, size] of runsOf(marks.subarray(beam * long, (beam + 1) * long), counts)) {
      listLines(
        offsets[size],
        first * strides[axis] + corner,
        groups,
        BLOCK * strides[across],
        pairs,
        2 * strides[deep],
      );
    }
  }
  return counts.flatMap((count, size) => {
    if (offsets[size].length === 0) return [];
    const lines: Lines = {
      ...whole.from,
      imaginary: strides[deep],
      innerStride: strides[across],
      outerOffsets: offsets[size],
      count,
    };
    const factors = count === shape[axis] ? whole.factors : kernel.factors(LENGTHS[size], axis === 2);
    return [{ ...whole, factors, inner: BLOCK, outer: offsets[size].length, from: lines, to: lines }];
  });
}

const workOf = (passes: readonly LinePass[]): number =>
  passes.reduce((sum, { inner, outer, factors }) => sum + inner * outer * factors.length, 0);

/** Passes that give the targets what `whole` would, one pass over each whole axis; or those, if they are no more work. */
export function passesForShell(targets: Gridding, whole: readonly LinePass[], kernel: GridKernel): readonly LinePass[] {
  const { dimension, shape, window } = targets;
  if (dimension === 2 || shape[0] * shape[1] * shape[2] < LEAST_CELLS) return whole;
  // The kernel's reach beyond the window, in cells.
  const margin = Math.ceil(kernel.reach / kernel.spacing - (window.width / 2 - 1));
  const boxes = boxesRead(targets);
  const passes: LinePass[] = [];
  // Each pass needs its input right within the margin of where the next one does.
  for (let axis = 2; axis >= 0; axis--) {
    for (let at = axis; at < boxes.length; at += 6) {
      boxes[at] = Math.max(0, boxes[at] - margin);
      boxes[at + 3] = Math.min(shape[axis], boxes[at + 3] + margin);
    }
    passes.unshift(...passesOver(boxes, shape, axis, margin, whole[axis], kernel));
  }
  return workOf(passes) < workOf(whole) ? passes : whole;
}
