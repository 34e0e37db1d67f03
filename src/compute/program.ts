// What a back end computes: spread, sum columns, transform lines, interpolate. It does so in three arrays of
// reals: the input, the grids and the output. The FFT, both NUFFTs and the heat step are each a `Program`.
// Offsets and strides count reals.

export type Triple = readonly [number, number, number];

export type Area = 'input' | 'grids' | 'output';

/** The gridding window φ(d) = Σₘ coefficients[m]·sᵐ⁺¹, with s = max(0, 1 − (2d/width)²) at a distance of d cells. */
export interface Window {
  width: number;
  coefficients: Float64Array;
}

/**
 * Points on a grid. With u = (coordinate − origin)·scale on an axis, the window covers `width` cells from ⌊u⌋ and is
 * centred at u + width/2 − 1. A point whose ⌊u⌋ is outside [0, limit) spreads nothing and reads zero.
 */
export interface Points {
  /** Always (x, y, z) triples. The two axes of a 2D grid take x and z. */
  coordinates: Float64Array;
  origin: Triple;
  scale: number;
  limit: Triple;
}

/** One real field: its values at the points, `stride` apart in the input or the output, and its grid. */
export interface Channel {
  values: number;
  stride: number;
  grid: number;
}

/**
 * Makes each point the middle of a line, point + t·span for t in [−1, 1]. The grid is read at each t of `at`, and the
 * line's values are those samples times the square matrix `fit`. They follow one another in the output.
 */
export interface LineSampling {
  /** (x, y, z) triples, one for each point. */
  spans: Float64Array;
  /** At most 16. */
  stencil: { at: Float64Array; fit: Float64Array };
}

export interface Gridding {
  dimension: 2 | 3;
  /** The first axis varies fastest. The first two are multiples of `BLOCK`, at least two, and the third is 1 in 2D. */
  shape: Triple;
  window: Window;
  points: Points;
  channels: readonly Channel[];
  /** Interpolation only: divides by the sum of the weights, so that a constant comes back exactly. */
  averages?: boolean;
  /** Interpolation only, of one channel whose stride is the number of samples. */
  lines?: LineSampling;
  /** Spreading on WebGPU only: where the device has sorted sources of its own, which stand in place of `points`. */
  sorted?: { records: number; columns: number; longestRun: number };
}

/** Grids are made of BLOCK × BLOCK × 1 cells, so that rows are whole vectors. */
export const BLOCK = 4;

/** Replaces each cell of a column by the sum from it to the top, less `base` times the sum of the whole column. */
export interface ColumnSum {
  /** Also the distance between two cells of a column. */
  columns: number;
  base: Float64Array;
}

/** Complex lines. Entry e of line (i, o) is at offset + e·step + i·innerStride + o·outerStride. */
export interface Lines {
  area: Area;
  offset: number;
  /** From a real part to its imaginary part. */
  imaginary: number;
  step: number;
  innerStride: number;
  outerStride: number;
  count: number;
  /** Entry e stands for index (first + e) mod length. Entries that share an index add up when read. */
  first: number;
}

/** For each line: a DFT with exponent −, a multiplication, and an unscaled DFT with exponent +. */
export interface LinePass {
  /** One per index. Their number is the length of the transform, which is 2-3-5-smooth. */
  factors: Float64Array;
  forward: boolean;
  backward: boolean;
  inner: number;
  outer: number;
  /** In the input or the grids. */
  from: Lines;
  /** In the grids or the output: the same place as `from`, or apart from it. */
  to: Lines;
}

/** Says that the passes filter the grid in place along each axis in turn, which a back end may do only where it is read. */
export interface ShortFilter {
  /** Cells further apart than this do not affect each other. */
  margin: number;
  factors(axis: number, length: number): Float64Array;
}

/** The stages run in the order written here. */
export interface Program {
  sizes: Record<Area, number>;
  spread?: Gridding;
  columnSum?: ColumnSum;
  passes: readonly LinePass[];
  filter?: ShortFilter;
  interpolate?: Gridding;
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}
