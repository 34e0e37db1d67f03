// The initial and volume potentials: the data is extended past the boundary, transformed, and evolved mode by mode.

import { type ExtensionOptions, extensionStencil } from '../../extension/stencil.js';
import { below, inset, sides } from '../domain/domain.js';
import type { HeatProblem } from '../problem.js';
import { sampleInside } from '../sampling.js';
import { decayIntegral, type Modes, type PeriodicBox, type PointTransform } from './box.js';

/** Shifts the grid off the centre and the axes, where a formula such as sin(r)/r is 0/0. */
const GRID_SHIFT = [0.382, 0.414, 0.464];
/** Below this k²Δt, the weight of the source's older end comes from its series, which has no cancellation. */
const SERIES_LIMIT = 1e-4;

/** Each point of a grid over the domain and its rim takes a weighted sum of samples from inside the domain. */
export class ExtendedData {
  private readonly samples: Float64Array;
  private readonly weights: Float64Array;
  /** The grid point that each sample counts towards. */
  private readonly owners: Int32Array;
  private readonly gridSize: number;
  private readonly transform: PointTransform;
  private readonly uniformMode: number;
  private lastSource?: { values: Float64Array; modes: Modes };

  constructor(
    private readonly problem: HeatProblem,
    box: PeriodicBox,
    spacing: number,
    extension: ExtensionOptions,
  ) {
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
          for (const [j, depth] of stencil.depths.entries()) {
            samples.push(...below(foot, Math.max(depth, skin)));
            weights.push(cell * stencil.weights[j]);
            owners.push(grid.length / 3);
          }
          if (stencil.depths.length > 0) grid.push(x, y, z);
        }
      }
    }
    this.samples = Float64Array.from(samples);
    this.weights = Float64Array.from(weights);
    this.owners = Int32Array.from(owners);
    this.uniformMode = box.squares.indexOf(0);
    this.gridSize = grid.length / 3;
    this.transform = box.at(Float64Array.from(grid));
  }

  initial(): Promise<Modes> {
    return this.modesOf(sampleInside(this.problem, 'initial', this.samples, 0));
  }

  /** Do not write to the result: a source that stays the same is transformed only once. */
  async source(time: number): Promise<Modes> {
    const values = sampleInside(this.problem, 'source', this.samples, time);
    if (!this.lastSource?.values.every((value, i) => value === values[i])) {
      this.lastSource = { values, modes: await this.modesOf(values) };
    }
    return this.lastSource.modes;
  }

  private async modesOf(values: Float64Array): Promise<Modes> {
    const { weights, owners } = this;
    // The extension rolls off to the data's mean, not to zero. A large offset, as in kelvin, then costs no accuracy.
    let mean = 0;
    for (let i = 0; i < values.length; i++) mean += values[i] / values.length;
    const strengths = new Float64Array(this.gridSize);
    for (let i = 0; i < values.length; i++) strengths[owners[i]] += weights[i] * (values[i] - mean);
    const modes = await this.transform.spread(strengths);
    modes[this.uniformMode] += mean;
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
    this.olderWeight = squares.map((square, i) => {
      const z = square * timeStep;
      return timeStep * (z < SERIES_LIMIT ? 1 / 2 - z / 3 : (-Math.expm1(-z) / z - this.damping[i]) / z);
    });
    this.newerWeight = squares.map((square, i) => decayIntegral(square, 0, timeStep) - this.olderWeight[i]);
  }

  /** Moves one step on, given the source's modes at both ends of the step, if there is a source. */
  advance(older?: Modes, newer?: Modes): void {
    const { modes, damping, olderWeight, newerWeight } = this;
    for (let i = 0; i < modes.length; i++) modes[i] *= damping[i];
    if (!older || !newer) return;
    for (let i = 0; i < modes.length; i++) modes[i] += olderWeight[i] * older[i] + newerWeight[i] * newer[i];
  }
}
