// The heat step's interface: a region's indicator function, diffused, from its surface alone.

import type { Backend } from '../compute/backend.js';
import { checkTolerance } from './checks.js';
import { diffuse } from './heat-step/diffuse.js';
import { GridKernel } from './heat-step/kernel.js';

/**
 * One region in its own box. With g and Φ the standard normal density and distribution, the value at a target is
 *
 *   u = Σⱼ weightⱼ · g(Δx/σ)/σ · g(Δy/σ)/σ · [Φ((zⱼ − z)/σ) − Φ((floor − z)/σ)].
 *
 * Points are (x, y, z) triples in both dimensions. In 2D, y and its factor are ignored.
 */
export interface Diffusion {
  dimension: 2 | 3;
  /** Standard deviation of the heat kernel, √(2δt). */
  sigma: number;
  sources: Float64Array;
  /** Quadrature weight times the z component of the outward normal. */
  weights: Float64Array;
  /** Height of the flat base that closes the surface, or null where the surface is closed already. */
  floor: number | null;
  /** May lie below the floor. */
  targets: Float64Array;
}

export interface Diffuser {
  /**
   * The field at each job's targets. The bits of a result depend on its job alone, not on earlier calls or on the
   * rest of the batch, so that a resumed run repeats an unbroken one.
   */
  diffuse(jobs: readonly Diffusion[]): Promise<Float64Array[]>;
  dispose(): void;
}

/** `tolerance` bounds the field's absolute error. The back end stays the caller's, and holds all the buffers. */
export function createDiffuser(backend: Backend, tolerance = 1e-5): Diffuser {
  checkTolerance(tolerance, backend.precision);
  const kernel = new GridKernel(tolerance);
  return { diffuse: (jobs) => diffuse(backend, kernel, jobs), dispose: () => kernel.forget() };
}
