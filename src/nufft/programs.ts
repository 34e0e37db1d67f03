// The two NUFFTs as programs, with every size derived from the modes and the tolerance.
// The grid has ghost cells round its period, which the line passes fold in or fill, so gridding never wraps.

import type { Reals } from '../compute/backend.js';
import {
  type Area,
  BLOCK,
  type Gridding,
  type Points,
  type Program,
  roundUp,
  type Window,
} from '../compute/program.js';
import { checkFinite } from './checks.js';
import { axisPass, type ComplexArray, product, smoothSize } from './fft.js';
import { evenSpectrum, kaiserBessel, windowTransform } from './window.js';

const OVERSAMPLING = 2;
/** β per cell of width that gives the least aliasing at this oversampling. */
const BETA_PER_CELL = 2.3;
/** The polynomial's error, as a share of the tolerance. */
const WINDOW_ACCURACY = 0.02;
const MIN_WIDTH = 3;

interface Axis {
  modes: number;
  /** Cells in a period. */
  length: number;
  /** Cells stored, ghosts included. */
  cells: number;
  /** Undoes the window. */
  factors: Float64Array;
}

export interface Layout {
  window: Window;
  /** Ghost cells before the period. */
  ghosts: number;
  axes: readonly Axis[];
}

export function layOut(modes: readonly number[], tolerance: number): Layout {
  // Each cell of width gains a digit.
  const width = Math.max(MIN_WIDTH, Math.ceil(1 - Math.log10(tolerance)));
  const window = kaiserBessel(width, BETA_PER_CELL * width, WINDOW_ACCURACY * tolerance);
  const transform = windowTransform(window);
  const axes = modes.map((count, axis) => {
    const length = smoothSize(Math.max(OVERSAMPLING * count, width));
    const cells = roundUp(length + width + 1, axis < 2 ? BLOCK : 1);
    return { modes: count, length, cells, factors: evenSpectrum(length, (frequency) => 1 / transform(frequency)) };
  });
  return { window, ghosts: Math.ceil(width / 2), axes };
}

const fractionOf = (turns: number): number => turns - Math.floor(turns);

/** Folds coordinates of period 2π into the grid, and refuses any that is not finite. */
export function placePoints({ window, ghosts, axes }: Layout, positions: Reals, mirrored: boolean): Points {
  const dimension = axes.length;
  const count = positions.length / dimension;
  const coordinates = new Float64Array(3 * count);
  const [lengthX, lengthY, lengthZ] = [0, 1, dimension - 1].map((axis) => axes[axis].length);
  const perPeriod = (mirrored ? -1 : 1) / (2 * Math.PI);
  let sum = 0;
  for (let from = 0, to = 0; from < positions.length; from += dimension, to += 3) {
    const x = fractionOf(positions[from] * perPeriod);
    const y = fractionOf(positions[from + 1] * perPeriod);
    const z = fractionOf(positions[from + dimension - 1] * perPeriod);
    coordinates[to] = x * lengthX;
    coordinates[to + 1] = y * lengthY;
    coordinates[to + 2] = z * lengthZ;
    sum += x + y + z;
  }
  if (Number.isNaN(sum)) checkFinite('points', positions);
  const origin = window.width / 2 - 1 - ghosts;
  const [x, y, z = 1] = axes.map(({ length }) => length + 2);
  return { coordinates, origin: [origin, origin, origin], scale: 1, limit: [x, y, z] };
}

function gridding({ window, axes }: Layout, points: Points, batch: number): Gridding {
  const [x, y, z = 1] = axes.map(({ cells }) => cells);
  const count = points.coordinates.length / 3;
  const channels = [0, 1].flatMap((part) =>
    Array.from({ length: batch }, (_, b) => ({
      values: 2 * count * b + part,
      stride: 2,
      grid: (part * batch + b) * x * y * z,
    })),
  );
  return { dimension: axes.length === 2 ? 2 : 3, shape: [x, y, z], window, points, channels };
}

/**
 * The arrays from the modes to the grid, one more axis in cells at each step, so that no line of discarded modes is
 * ever transformed. They alternate between two places: the grid's own, and a spare one after it.
 */
function chain({ axes }: Layout, batch: number, modesArea: Area): { arrays: ComplexArray[]; size: number } {
  const shape = (gridded: number) => [...axes.map((axis, a) => (a < gridded ? axis.cells : axis.modes)), batch];
  const gridSize = 2 * product(shape(axes.length));
  const arrays: ComplexArray[] = [{ area: modesArea, offset: 0, shape: shape(0) }];
  for (let gridded = 1; gridded <= axes.length; gridded++) {
    arrays.push({ area: 'grids', offset: ((axes.length - gridded) % 2) * gridSize, shape: shape(gridded) });
  }
  return { arrays, size: gridSize + 2 * product(shape(axes.length - 1)) };
}

export function nufftProgram(type: 1 | 2, layout: Layout, points: Points, batch: number): Program {
  const atPoints = (2 * batch * points.coordinates.length) / 3;
  const atModes = 2 * batch * product(layout.axes.map(({ modes }) => modes));
  const { arrays, size } = chain(layout, batch, type === 1 ? 'output' : 'input');
  const passes = layout.axes.map(({ modes, length, factors }, axis) => {
    const firstMode = (length - Math.floor(modes / 2)) % length;
    const firstCell = length - layout.ghosts;
    return type === 1
      ? axisPass(axis, -1, factors, arrays[axis + 1], arrays[axis], [firstCell, firstMode])
      : axisPass(axis, 1, factors, arrays[axis], arrays[axis + 1], [firstMode, firstCell]);
  });
  const stage = gridding(layout, points, batch);
  return type === 1
    ? { sizes: { input: atPoints, grids: size, output: atModes }, spread: stage, passes: passes.reverse() }
    : { sizes: { input: atModes, grids: size, output: atPoints }, passes, interpolate: stage };
}
