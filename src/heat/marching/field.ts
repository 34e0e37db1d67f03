// The solution at one time, and its values anywhere in the domain, up to and on the boundary.

import { below } from '../domain/domain.js';
import { Interpolation } from '../domain/nodes.js';
import type { Foot } from '../extension/extend.js';
import { AGE_COUNT, type Age, fillMoments, KERNEL_REACH, lagrangeCoefficients } from './ages.js';
import type { Modes } from './box.js';
import type { Discretisation } from './discretisation.js';

/** The recent density is a polynomial in its age, through these shares of the oldest. The present is among them. */
const DENSITY_AGES = new Float64Array(AGE_COUNT).map((_, p) => Math.sin((Math.PI * p) / (2 * AGE_COUNT)) ** 2);

/** All that the solution at one time depends on. The dependence is linear. */
export interface State {
  /** The volume potentials and the history. */
  modes: Modes;
  /** The oldest age in `density`: the local time, or the time itself where that is less. */
  window: number;
  /** For each power of age/window, its coefficient at each node. */
  density: Float64Array[];
}

/** Σ factorsᵢ · arraysᵢ. */
function blend(factors: readonly number[], arrays: readonly Float64Array[]): Float64Array {
  const sum = new Float64Array(arrays[0].length);
  for (const [i, array] of arrays.entries()) for (let j = 0; j < sum.length; j++) sum[j] += factors[i] * array[j];
  return sum;
}

/** `recent` holds the densities one step apart, newest first, back to the age `window` at least. */
export function stateOf(modes: Modes, recent: readonly Float64Array[], timeStep: number, window: number): State {
  const sampled = Array.from(DENSITY_AGES, (share) => {
    const steps = (share * window) / timeStep;
    const lag = Math.floor(steps);
    return blend([1 + lag - steps, steps - lag], recent.slice(lag, lag + 2));
  });
  const basis = lagrangeCoefficients(DENSITY_AGES);
  const density = basis.map((_, power) =>
    blend(
      basis.map((polynomial) => polynomial[power]),
      sampled,
    ),
  );
  return { modes, window, density };
}

/** a · first + b · second, for two states at the same time. */
export function combine(a: number, first: State, b: number, second: State): State {
  return {
    modes: blend([a, b], [first.modes, second.modes]),
    window: first.window,
    density: first.density.map((values, power) => blend([a, b], [values, second.density[power]])),
  };
}

export class Field {
  /** For each age, the density's coefficients at its nodes, times the quadrature weights. */
  private readonly charges: Float64Array[][];
  private readonly moments = new Float64Array(2 * AGE_COUNT);
  /** For each power of the density, the boundary integral with the factor 1/√τ, and that with d/τ^(3/2). */
  private readonly weak = new Float64Array(AGE_COUNT);
  private readonly strong = new Float64Array(AGE_COUNT);

  constructor(
    private readonly space: Discretisation,
    private readonly state: State,
  ) {
    this.charges = space.ages.map(({ nodes }) =>
      new Interpolation(space.nodes, nodes)
        .apply(state.density)
        .map((values) => values.map((value, i) => value * nodes.weights[i])),
    );
  }

  /** The solution at points given by their feet. A point outside the domain takes the value at its foot. */
  async at(feet: readonly Foot[]): Promise<Float64Array> {
    if (feet.length === 0) return new Float64Array();
    const depths = feet.map(({ distance }) => Math.max(0, -distance));
    const points = Float64Array.from(feet.flatMap((foot, i) => below(foot, depths[i])));
    const smooth = await this.space.box.at(points).values(this.state.modes);
    return smooth.map((value, i) => value + this.recentPast(feet[i], depths[i]));
  }

  private recentPast(foot: Foot, depth: number): number {
    const { moments, weak, strong } = this;
    const { window } = this.state;
    const root = Math.sqrt(window);
    if (depth >= KERNEL_REACH * root) return 0;
    fillMoments(depth / (2 * root), moments);
    let sum = 0;
    for (const [q, age] of this.space.ages.entries()) {
      this.integrate(age, this.charges[q], foot, depth);
      for (let i = 0, scale = age.height; i < AGE_COUNT; i++, scale *= window / this.space.localTime) {
        for (let j = 0; j < AGE_COUNT; j++) {
          const jump = i + j === 0 ? moments[0] : (depth / (2 * root)) * moments[i + j];
          sum += scale * age.polynomial[i] * (root * weak[j] * moments[i + j + 1] + strong[j] * jump);
        }
      }
    }
    return sum;
  }

  /** Fills `weak` and `strong`, leaving out the factor exp(−d²/4τ). */
  private integrate({ time, nodes, tree }: Age, charges: Float64Array[], foot: Foot, depth: number): void {
    const { weak, strong } = this;
    const { points, normals } = nodes;
    const { double } = this.space.layer;
    const [x, y, z] = below(foot, depth);
    const [nx, ny, nz] = foot.normal;
    const found = tree.within(x, y, z, depth * depth + KERNEL_REACH ** 2 * time);
    weak.fill(0);
    strong.fill(0);
    for (let i = 0; i < found; i++) {
      const source = tree.found[i];
      const k = 3 * source;
      const dx = x - points[k];
      const dy = y - points[k + 1];
      const dz = z - points[k + 2];
      const gaussian = Math.exp((depth * depth - dx * dx - dy * dy - dz * dz) / (4 * time));
      // (target − source) · n splits at the foot, into a part of second order in the distance and a multiple of d.
      const tilt = double ? nx * normals[k] + ny * normals[k + 1] + nz * normals[k + 2] : 0;
      const rise = double
        ? (dx * normals[k] + dy * normals[k + 1] + dz * normals[k + 2] + depth * tilt) / (2 * time)
        : 1;
      for (let j = 0; j < AGE_COUNT; j++) {
        const charge = gaussian * charges[j][source];
        weak[j] += rise * charge;
        strong[j] -= tilt * charge;
      }
    }
  }
}
