// The heat kernel on a grid: the window, the spacing and the spectral factors that meet a tolerance. Lengths are in σ.

import type { Window } from '../../compute/program.js';
import { evenSpectrum, kaiserBessel, windowTransform } from '../window.js';

/**
 * Rows of [error, width, spacing, β/width]: for each width, the coarsest grid and best β at which the worst error on
 * balls, caps and boxes was measured to stay below `error`. At 1e-5 a general NUFFT needs a spacing of 0.33;
 * here the Gaussian has already crushed the modes that alias.
 */
const GRIDS = [
  [1e-2, 3, 0.8, 2.45],
  [1e-3, 4, 0.69, 2.34],
  [1e-4, 5, 0.61, 2.34],
  [1e-5, 6, 0.56, 2.34],
  [1e-6, 8, 0.52, 2.26],
  [1e-8, 10, 0.47, 2.22],
  [1e-10, 12, 0.42, 2.25],
  [1e-12, 14, 0.385, 2.26],
  [1e-14, 16, 0.34, 2.34],
] as const;
/** The polynomial's error, as a share of the tolerance. */
const WINDOW_ACCURACY = 0.05;

export class GridKernel {
  readonly window: Window;
  readonly spacing: number;
  /** Beyond this distance the kernel is below the tolerance. */
  readonly reach: number;
  private readonly transform: (frequency: number) => number;
  /** By length, which is smooth and no larger than a tile. */
  private readonly across = new Map<number, Float64Array>();
  private readonly upward = new Map<number, Float64Array>();

  constructor(tolerance: number) {
    const [error, width, spacing, beta] = GRIDS.find((row) => row[0] <= tolerance) ?? GRIDS[GRIDS.length - 1];
    this.window = kaiserBessel(width, beta * width, WINDOW_ACCURACY * error);
    this.spacing = spacing;
    this.reach = Math.sqrt(-2 * Math.log(error));
    this.transform = windowTransform(this.window);
  }

  /**
   * The Gaussian's spectrum over the window's, twice: for spreading and for interpolation. Along the vertical, a
   * sinc turns the sum up a column into the integral, half a cell lower.
   */
  factors(length: number, vertical: boolean): Float64Array {
    const tables = vertical ? this.upward : this.across;
    const known = tables.get(length);
    if (known) return known;
    // Interpolation averages, and so its window has unit mass.
    const mass = this.transform(0);
    const table = evenSpectrum(length, (frequency) => {
      const gaussian = Math.exp(-0.5 * (frequency / this.spacing) ** 2);
      const sinc = frequency === 0 ? 1 : Math.sin(frequency / 2) / (frequency / 2);
      return (gaussian * mass * (vertical ? sinc : 1 / this.spacing)) / (length * this.transform(frequency) ** 2);
    });
    tables.set(length, table);
    return table;
  }

  /** Frees the tables. They are made again when needed. */
  forget(): void {
    this.across.clear();
    this.upward.clear();
  }
}
