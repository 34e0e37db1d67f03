// The initial and volume potentials: the data is extended past the boundary, transformed, and evolved mode by mode.

import { below, inset, sides } from '../domain/domain.js';
import { extensionStencil } from '../extension/stencil.js';
import type { HeatProblem } from '../problem.js';
import type { Resolution } from '../resolution.js';
import { sampleInside } from '../sampling.js';
import { decayIntegral, type Modes, type PeriodicBox, type PointTransform, rampIntegral, SERIES_LIMIT } from './box.js';

/** Shifts the grid off the centre and the axes, where a formula such as sin(r)/r is 0/0. */
const GRID_SHIFT = [0.382, 0.414, 0.464];
/** Where the window leaves less than this, the data is not sampled at all. */
const NEGLIGIBLE_WEIGHT = 1e-5;
/** A mode below this is set to zero. It would otherwise stick among the subnormal numbers, where arithmetic is slow. */
const SPENT_MODE = 1e-290;

function mean(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** Each point of a grid over the domain and its rim takes a weighted sum of samples from inside the domain. */
export class ExtendedData {
  private readonly samples: Float64Array;
  private readonly weights: Float64Array;
  /** The grid point that each sample counts towards. */
  private readonly owners: Int32Array;
  private readonly gridSize: number;
  private readonly transform: PointTransform;
  private lastSource?: Modes;

  constructor(
    private readonly problem: HeatProblem,
    private readonly box: PeriodicBox,
    private readonly resolution: Resolution,
  ) {
    const { spacing, extension } = resolution;
    const { domain } = problem;
    const stencilAt = extensionStencil(extension);
    const [skin, cell] = [inset(domain), spacing ** domain.dimension];
    const [xs, ys, zs = [0]] = sides(domain).map((side, axis) =>
      Array.from(
        { length: Math.ceil((side + 2 * extension.width) / spacing) },
        (_, i) => domain.lower[axis] - extension.width + (i + GRID_SHIFT[axis]) * spacing,
      ),
    );
    const [grid, samples, weights, owners]: number[][] = [[], [], [], []];
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) {
          const foot = domain.project(x, y, z);
          const stencil = foot.distance < 0 ? { depths: [-foot.distance], weights: [1] } : stencilAt(foot.distance);
          if (!stencil.weights.some((weight) => Math.abs(weight) > NEGLIGIBLE_WEIGHT)) continue;
          for (const [j, depth] of stencil.depths.entries()) {
            samples.push(...below(foot, Math.max(depth, skin)));
            weights.push(cell * stencil.weights[j]);
            owners.push(grid.length / 3);
          }
          grid.push(x, y, z);
        }
      }
    }
    this.samples = Float64Array.from(samples);
    this.weights = Float64Array.from(weights);
    this.owners = Int32Array.from(owners);
    this.gridSize = grid.length / 3;
    this.transform = box.at(Float64Array.from(grid));
  }

  initial(): Promise<Modes> {
    const values = sampleInside(this.problem, 'initial', this.samples, 0);
    return this.modesOf(values, mean(values));
  }

  /** Do not write to the result: a steady source is transformed only once. */
  async source(time: number): Promise<Modes> {
    if (!this.lastSource || !this.problem.steadySource) {
      const values = sampleInside(this.problem, 'source', this.samples, time);
      this.lastSource = await this.modesOf(values, this.resolution.balanceSource ? this.balance(values) : mean(values));
    }
    return this.lastSource;
  }

  /** The background with which the extended data integrates to zero over the box. */
  private balance(values: Float64Array): number {
    let [total, free] = [0, this.box.volume];
    for (let i = 0; i < values.length; i++) {
      total += this.weights[i] * values[i];
      free -= this.weights[i];
    }
    return -total / free;
  }

  /** The extension rolls off to `background`. With the data's mean there, an offset, as in kelvin, costs no accuracy. */
  private async modesOf(values: Float64Array, background: number): Promise<Modes> {
    const { weights, owners } = this;
    const strengths = new Float64Array(this.gridSize);
    for (let i = 0; i < values.length; i++) strengths[owners[i]] += weights[i] * (values[i] - background);
    const modes = await this.transform.spread(strengths);
    modes[this.box.uniformMode] += background;
    return modes;
  }
}

/** The sum of both potentials. A step is exact for a source that is linear in time. */
export class VolumePotential {
  readonly modes: Modes;
  private readonly damping: Float64Array;
  private readonly olderWeight: Float64Array;
  private readonly newerWeight: Float64Array;

  constructor(squares: Float64Array, timeStep: number, initial: Modes) {
    this.modes = initial.slice();
    this.damping = squares.map((square) => Math.exp(-square * timeStep));
    this.newerWeight = squares.map((square) => rampIntegral(square, 0, timeStep) / timeStep);
    this.olderWeight = squares.map((square, i) => decayIntegral(square, 0, timeStep) - this.newerWeight[i]);
  }

  /** Moves one step on, given the source's modes at both ends of the step, if there is a source. */
  advance(older?: Modes, newer?: Modes): void {
    const { modes, damping, olderWeight, newerWeight } = this;
    for (let i = 0; i < modes.length; i++) modes[i] = Math.abs(modes[i]) < SPENT_MODE ? 0 : modes[i] * damping[i];
    if (!older || !newer) return;
    for (let i = 0; i < modes.length; i++) modes[i] += olderWeight[i] * older[i] + newerWeight[i] * newer[i];
  }
}

/**
 * The potentials as the first step should see them. Near t = 0 they may change faster than the steps can follow, and
 * a flux that falls between the steps is heat lost for good. Mode by mode, this adds what the trapezoidal rule misses
 * of the transient. For a mode that the steps resolve it changes the solution by O(Δt²).
 */
export function withMissedTransient(squares: Float64Array, timeStep: number, initial: Modes, source?: Modes): Modes {
  return initial.map((mode, i) => {
    const z = squares[i] * timeStep;
    const missed = z < SERIES_LIMIT ? -1 / 12 : (1 / z - 0.5 / Math.tanh(z / 2)) / z;
    return mode + missed * (z * mode - timeStep * (source?.[i] ?? 0));
  });
}
