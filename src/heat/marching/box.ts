// Real fields on a periodic box around the domain, as Fourier modes, and the NUFFT between them and points.
//
// The periodic heat kernel represents a solution inside the domain as well as the free one does. With it the modes
// need not grow denser as time passes, so that every step costs the same.

import type { Backend } from '../../compute/backend.js';
import { Plan } from '../../nufft/plan.js';
import { largestMagnitude } from '../../numerics/dense.js';
import { type Domain, sides } from '../domain/domain.js';

/** Normal derivatives lose two digits of this, and should stay below the other errors in space, which are near 1e-4. */
const TOLERANCE = 1e-6;
/** Below this k²τ, weights in time come from their series, which have no cancellation. */
export const SERIES_LIMIT = 1e-4;

/**
 * The field is the real part of Σₖ modeₖ · exp(i k·x), with modes as (real, imaginary) pairs. Being real, it needs only
 * k ≥ 0 on the last axis.
 */
export type Modes = Float64Array;

export interface PointTransform {
  /** The modes of Σⱼ strengthsⱼ · δ(x − xⱼ). */
  spread(strengths: Float64Array): Promise<Modes>;
  values(modes: Modes): Promise<Float64Array>;
}

/** The highest mode on each axis: wavelengths go down to twice the spacing. */
function highestModes(periods: readonly number[], spacing: number): number[] {
  return periods.map((period) => Math.ceil(period / (2 * spacing)));
}

/** Executes a transform on data of size 1, since the user's units may lie outside the range of f32. */
async function atUnitSize(
  input: Float64Array,
  execute: (unit: Float64Array) => Promise<Float64Array>,
): Promise<Float64Array> {
  const size = largestMagnitude(input) || 1;
  const unit = new Float64Array(input.length);
  for (let i = 0; i < unit.length; i++) unit[i] = input[i] / size;
  const output = await execute(unit);
  for (let i = 0; i < output.length; i++) output[i] *= size;
  return output;
}

export class PeriodicBox {
  /** |k|² of each mode, twice over, to match the pairs. */
  readonly squares: Float64Array;
  /** Where the mode k = 0 stands. */
  readonly uniformMode: number;
  readonly volume: number;
  private readonly periods: number[];
  private readonly counts: number[];

  /** `gap` separates the domain from its periodic images. */
  constructor(
    private readonly backend: Backend,
    private readonly domain: Domain,
    spacing: number,
    gap: number,
  ) {
    this.periods = sides(domain).map((side) => side + gap);
    this.volume = this.periods.reduce((a, b) => a * b);
    const highest = highestModes(this.periods, spacing);
    const last = domain.dimension - 1;
    this.counts = highest.map((k, axis) => (axis === last ? k + 1 : 2 * k + 1));
    this.squares = new Float64Array(2 * this.counts.reduce((a, b) => a * b)).map((_, i) => {
      let [rest, square] = [i >> 1, 0];
      for (const [axis, count] of this.counts.entries()) {
        square += ((2 * Math.PI * ((rest % count) - (axis === last ? 0 : highest[axis]))) / this.periods[axis]) ** 2;
        rest = Math.floor(rest / count);
      }
      return square;
    });
    this.uniformMode = this.squares.indexOf(0);
  }

  /** The transforms to and from some (x, y, z) triples. */
  at(points: Float64Array): PointTransform {
    const { counts, periods, uniformMode, volume } = this;
    const { dimension, lower } = this.domain;
    const count = points.length / 3;
    const angles = new Float64Array(dimension * count).map((_, i) => {
      const axis = i % dimension;
      return (2 * Math.PI * (points[3 * Math.floor(i / dimension) + axis] - lower[axis])) / periods[axis];
    });
    const plan = new Plan(this.backend, { modes: counts, tolerance: TOLERANCE });
    plan.setPoints(angles);
    // A plan centres its modes on k = 0. This phase moves those of the last axis up to start there.
    const shift = Math.floor(counts[dimension - 1] / 2);
    const phases = new Float64Array(2 * count).map((_, i) =>
      (i % 2 ? Math.sin : Math.cos)(-shift * angles[dimension * (i >> 1) + dimension - 1]),
    );
    const firstPlane = this.squares.length / counts[dimension - 1];
    return {
      async spread(strengths) {
        const shifted = new Float64Array(2 * count);
        for (let i = 0; i < shifted.length; i++) shifted[i] = (strengths[i >> 1] * phases[i]) / volume;
        const modes = await atUnitSize(shifted, (unit) => plan.type1(unit));
        // Each mode above the first plane also stands for its conjugate.
        for (let i = firstPlane; i < modes.length; i++) modes[i] *= 2;
        return modes;
      },
      async values(modes) {
        // The transform's error is a share of its input, so the mean, which may dwarf the rest, goes round it.
        const shifted = await atUnitSize(modes.with(uniformMode, 0), (unit) => plan.type2(unit));
        const values = new Float64Array(count);
        for (let i = 0; i < count; i++)
          values[i] = modes[uniformMode] + shifted[2 * i] * phases[2 * i] + shifted[2 * i + 1] * phases[2 * i + 1];
        return values;
      },
    };
  }
}

/** ∫ exp(−k²τ) dτ from τ = `from` to `to`. */
export function decayIntegral(square: number, from: number, to: number): number {
  return square === 0 ? to - from : (-Math.exp(-square * from) * Math.expm1(-square * (to - from))) / square;
}

/** ∫ (to − τ) · exp(−k²τ) dτ from τ = `from` to `to`. */
export function rampIntegral(square: number, from: number, to: number): number {
  const z = square * (to - from);
  const shape = z < SERIES_LIMIT ? 1 / 2 - z / 6 : (z + Math.expm1(-z)) / (z * z);
  return Math.exp(-square * from) * (to - from) ** 2 * shape;
}
