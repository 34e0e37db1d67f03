// The thresholded field along target lines: the heat field, plus the wall's term and gravity's.

import { type Potential, potentialOf } from '../../energy/gravity.js';
import type { SmoothedPattern } from '../../solid/pattern/smoothed.js';
import type { Body } from '../body.js';
import type { Problem } from '../problem.js';
import { finishesSharp } from '../resolution.js';
import { smoothedFor } from '../setting.js';
import type { TargetLines } from './lines.js';
import { ClassicWall, type Wall, WedgeWall } from './wall-term.js';

/** The wedge sees pattern edges over this many σ. */
const WEDGE_SMOOTHING = 0.15;
/**
 * Where threshold dynamics only leads the way, angles are kept between 30° and 150°: beyond them a wide kernel would
 * draw a film over the wall. The lead ends before the drop's own angles get there.
 */
export const LEADING_COSINE = Math.sqrt(3) / 2;

export interface Surroundings {
  wall: Wall;
  pattern: SmoothedPattern | null;
  largestCosine: number;
  potential: Potential;
}

export function surroundingsOf(body: Body, problem: Problem, sigma: number, smoothing = WEDGE_SMOOTHING): Surroundings {
  const classic = problem.wall === 'classic';
  return {
    wall: classic ? new ClassicWall() : new WedgeWall(),
    pattern: smoothedFor(body, problem, classic ? sigma : smoothing * sigma, classic),
    largestCosine: finishesSharp(problem) ? LEADING_COSINE : 1,
    potential: potentialOf(problem, body.anchor[0]),
  };
}

/** The change of F per unit of pressure: √(δt/4π). */
export function pressureScale(sigma: number): number {
  return sigma / Math.sqrt(8 * Math.PI);
}

export class LineField {
  private readonly samples: Float64Array;
  private readonly coefficients: Float64Array;
  /** The Young angle that the wedge takes for each node, as a cosine. */
  private readonly cosines: Float64Array;
  /** Whether the wall's term depends on the level, through the place where the contact line lands. */
  followsLevel = false;

  constructor(
    readonly lines: TargetLines,
    private readonly around: Surroundings,
  ) {
    this.samples = new Float64Array(lines.direct.length);
    this.coefficients = new Float64Array(lines.direct.length);
    this.cosines = new Float64Array(lines.surface.mesh.nodeCount);
    const near = new Uint8Array(this.cosines.length);
    for (const node of lines.nearWall) near[node] = 1;
    for (let node = 0; node < near.length; node++) if (!near[node]) this.compose(node, false);
  }

  /** Completes the field near the wall, for a level near `level`. Comes before any search for roots. */
  addWall(level: number): void {
    if (this.around.wall.mirrors) this.chooseCosines(level);
    for (const node of this.lines.nearWall) this.compose(node, true);
  }

  /** The mean of the field at the nodes: a first guess of the level that keeps the volume. */
  meanAtNodes(): number {
    const { count } = this.lines.stencil;
    let sum = 0;
    for (let i = count >> 1; i < this.samples.length; i += count) sum += this.samples[i];
    return (sum * count) / this.samples.length;
  }

  /** Where each line crosses the level (Algorithm 4). Returns the number of lines that do not. */
  roots(level: number, offsets: Float64Array): number {
    const { stencil } = this.lines;
    let missing = 0;
    for (let i = 0; i < offsets.length; i++) {
      offsets[i] = stencil.root(this.samples, this.coefficients, i * stencil.count, level);
      if (Math.abs(offsets[i]) === 1) missing++;
    }
    return missing;
  }

  private cosineAt(node: number, t: number): number {
    const { pattern, largestCosine } = this.around;
    const cosine = pattern?.at(this.lines.position(node, t, 0), this.lines.position(node, t, 1)) ?? 0;
    return Math.max(-largestCosine, Math.min(largestCosine, cosine));
  }

  private weightAt(node: number, t: number): number {
    const { alongX, alongZ, originX } = this.around.potential;
    const { lines } = this;
    return (
      pressureScale(lines.sigma) *
      (alongX * (lines.position(node, t, 0) - originX) + alongZ * lines.position(node, t, 2))
    );
  }

  private compose(node: number, withWall: boolean): void {
    const { lines, samples } = this;
    const { wall, potential } = this.around;
    const { count, at } = lines.stencil;
    const heavy = potential.alongX !== 0 || potential.alongZ !== 0;
    for (let k = 0, i = node * count; k < count; k++, i++) {
      samples[i] = lines.direct[i] - (heavy ? this.weightAt(node, at[k]) : 0);
      if (!withWall) continue;
      wall.select(wall.mirrors ? this.cosines[node] : this.cosineAt(node, at[k]));
      samples[i] += wall.term(lines.position(node, at[k], 2) / lines.sigma);
      if (wall.mirrors) samples[i] += wall.beta * lines.mirrored[i];
    }
    lines.stencil.fit(samples, node * count, this.coefficients);
  }

  /** Contact nodes take the angle where they land; others, that of the contact nodes nearby, by 1/distance⁴. */
  private chooseCosines(level: number): void {
    const { cosines } = this;
    const { nearWall, surface } = this.lines;
    const { points } = surface;
    const rim = nearWall.filter((node) => surface.mesh.onRim[node]);
    for (const node of rim) cosines[node] = this.landingCosine(node, level);
    const uniform = rim.every((node) => cosines[node] === cosines[rim[0]]);
    this.followsLevel = !uniform || rim.some((node) => this.cosineAt(node, 0) !== cosines[node]);
    for (const node of nearWall) {
      if (surface.mesh.onRim[node]) continue;
      const x = points[3 * node];
      const y = points[3 * node + 1];
      const z = points[3 * node + 2];
      let sum = 0;
      let total = 0;
      for (let r = 0; r < (uniform ? 1 : rim.length); r++) {
        const other = 3 * rim[r];
        const squared = (points[other] - x) ** 2 + (points[other + 1] - y) ** 2 + z * z;
        const weight = 1 / (squared * squared);
        sum += weight * cosines[rim[r]];
        total += weight;
      }
      cosines[node] = uniform ? cosines[rim[0]] : sum / total;
    }
  }

  /**
   * Walks a contact node's line to the first place where the field, with the angle of that very place, meets the
   * level. Taking the angle from the old place would make a pinned line hop to and fro across its edge.
   */
  private landingCosine(node: number, level: number): number {
    const { lines, coefficients } = this;
    const { wall, pattern } = this.around;
    const { stencil } = lines;
    const first = node * stencil.count;
    stencil.fit(lines.direct, first, coefficients);
    const excess = (t: number): number => {
      wall.select(this.cosineAt(node, t));
      return (1 + wall.beta) * stencil.value(coefficients, first, t) + wall.term(0) - this.weightAt(node, t) - level;
    };
    let [near, nearExcess] = [0, excess(0)];
    const step = (Math.sign(nearExcess) * (pattern?.width ?? 0)) / lines.reach;
    let [far, farExcess] = [step, excess(step)];
    while (farExcess * step > 0 && Math.abs(far) < 1) {
      [near, nearExcess] = [far, farExcess];
      far += step;
      farExcess = excess(far);
    }
    if (this.cosineAt(node, near) === this.cosineAt(node, far) || farExcess * step > 0) return this.cosineAt(node, far);
    for (let i = 0; i < 4; i++) {
      const middle = (near + far) / 2;
      const value = excess(middle);
      if (value * step > 0) [near, nearExcess] = [middle, value];
      else [far, farExcess] = [middle, value];
    }
    return this.cosineAt(node, near + ((far - near) * nearExcess) / (nearExcess - farExcess));
  }
}
