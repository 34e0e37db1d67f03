// One box's heat step as a program: spread the sources, sum the columns above the floor, filter each axis, interpolate.
//
// The Gaussian and the window are products over the axes, so each axis is transformed, multiplied and transformed back
// on its own. That filter is real, so two real lines go through it as one complex line and need no untangling.

import type { Job } from '../../compute/backend.js';
import {
  BLOCK,
  type Gridding,
  type LinePass,
  type Lines,
  roundUp,
  type Triple,
  type Window,
} from '../../compute/program.js';
import { product, smoothSize } from '../fft.js';
import { windowAt } from '../window.js';
import { type Box, TARGET_LIFT } from './box.js';
import { type Diffusion, valuesPerTarget } from './diffusion.js';
import type { GridKernel } from './kernel.js';

/** An even number of layers lets the lines pair up. */
export function gridShape({ axes }: Box, { width }: Window): number[] {
  return axes.map(({ span }, axis) => roundUp(Math.max(span + width - 1, 2 * BLOCK), axis < 2 ? BLOCK : 2));
}

/** For each layer, the share of a source on the floor that is spread to it or higher. */
function floorProfile(window: Window, floor: number, layers: number): Float64Array {
  const profile = new Float64Array(layers);
  const first = Math.floor(floor);
  let sum = 0;
  for (let i = window.width - 1; i >= 0; i--) {
    sum += windowAt(window, first + i - (floor + window.width / 2 - 1));
    profile[first + i] = sum;
  }
  for (let i = 0; i < window.width; i++) profile[first + i] /= sum;
  return profile.fill(1, 0, first);
}

/** Half of the lines are the real parts and half the imaginary ones. */
function filterPass(shape: readonly number[], axis: number, factors: Float64Array): LinePass {
  const step = product(shape.slice(0, axis));
  const count = shape[axis];
  const slabs = product(shape.slice(axis + 1));
  const inner = slabs === 1 ? step / 2 : step;
  const outer = slabs === 1 ? 1 : slabs / 2;
  const imaginary = slabs === 1 ? inner : outer * step * count;
  const lines: Lines = {
    area: 'grids',
    offset: 0,
    imaginary,
    step,
    innerStride: 1,
    outerStride: step * count,
    count,
    first: 0,
  };
  return { factors, forward: true, backward: true, inner, outer, from: lines, to: lines };
}

export function heatJob(job: Diffusion, box: Box, kernel: GridKernel): Job {
  const { dimension, sigma, weights } = job;
  const { axes, cell } = box;
  const { window } = kernel;
  const vertical = dimension - 1;
  const sizes = gridShape(box, window);
  const shape: Triple = [sizes[0], sizes[1], sizes[2] ?? 1];
  const limit: Triple = [axes[0].span, axes[1].span, axes[2]?.span ?? 1];

  const gridding = (coordinates: Float64Array, lift: number, stride: number): Gridding => {
    const [x, y, z = 0] = axes.map(({ start }, axis) => (start - (axis === vertical ? lift : 0)) * cell);
    const points = { coordinates, origin: [x, y, z] as const, scale: 1 / cell, limit };
    return { dimension, shape, window, points, channels: [{ values: 0, stride, grid: 0 }] };
  };
  const base = floorProfile(window, box.floor / cell - axes[vertical].start, sizes[vertical]);
  const each = valuesPerTarget(job);
  // The weights' sum ripples as a target crosses a cell. Dividing by it removes the largest error, and its kinks.
  const interpolate = { ...gridding(job.targets, TARGET_LIFT, each), averages: true, lines: job.lines };
  const filter = {
    // The kernel's reach beyond the window.
    margin: Math.ceil(kernel.reach / kernel.spacing - (window.width / 2 - 1)),
    factors: (axis: number, length: number) => kernel.factors(length, axis === vertical),
  };
  const program = {
    sizes: { input: weights.length, grids: product(sizes), output: (each * job.targets.length) / 3 },
    spread: gridding(job.sources, 0, 1),
    columnSum: { columns: product(sizes) / base.length, base },
    passes: axes.map(({ period }, axis) => filterPass(sizes, axis, filter.factors(axis, smoothSize(period)))),
    filter,
    interpolate,
  };

  // In units of σ, which keeps f32 in range whatever the unit of length.
  return { program, input: weights, scale: sigma ** -vertical };
}
