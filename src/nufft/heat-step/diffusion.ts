// What the heat step is asked to do.

import type { LineSampling } from '../../compute/program.js';
import type { Enclosure } from '../../numerics/bounds.js';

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
  /** Makes each target the middle of a line, whose result is the series of u along it. */
  lines?: LineSampling;
  /** Room for the result, which is otherwise a new array. */
  field?: Float64Array;
  /** The boxes around `sources` and the lines through `targets`, where the caller has a quicker way to them. */
  extents?: ReadonlyMap<Float64Array, Enclosure>;
}

export function valuesPerTarget({ lines }: Diffusion): number {
  return lines?.stencil.at.length ?? 1;
}
