// The smooth part of 1/r, erf(r/s)/r, summed over many charges on a grid: spread, FFT, multiply, FFT, interpolate.
// That part is an integral of heat kernels, each a product along the axes, which gives its spectrum in free space.

import type { Backend } from '../compute/backend.js';
import { BLOCK, type Gridding, type LinePass, type Program, roundUp, type Triple } from '../compute/program.js';
import { type Bounds, boundsOf } from '../mesh/vector.js';
import { axisPass, type ComplexArray, product, smoothSize } from '../nufft/fft.js';
import { GridKernel } from '../nufft/heat-step/kernel.js';
import { windowTransform } from '../nufft/window.js';
import { Chebyshev } from '../numerics/chebyshev.js';
import { gaussLegendre } from '../numerics/gauss.js';
import { erf } from '../numerics/normal.js';

/** Only the narrowest Gaussians alias, and they weigh little, so cells can be this much wider than a heat step's. */
const COARSENING = 1.2;
/** Over each octave of the Gaussians' widths. */
const PER_OCTAVE = gaussLegendre(4);
const OVER_FREQUENCIES = gaussLegendre(40);
/** exp(−x²) is below f32's rounding from here on. */
const GAUSSIAN_REACH = 4;
const SERIES = new Chebyshev(13);

interface Axis {
  origin: number;
  /** Of the points' first cells. */
  limit: number;
  cells: number;
  /** Of the transform: twice the furthest that a target lies from a source or its image, so nothing wraps. */
  length: number;
  /** The first cell's index in the transform. Index 0 is on the mirror. */
  first: number;
}

function axesOf({ low, high }: Bounds, mirrored: boolean, cell: number, width: number): Axis[] {
  return [0, 1, 2].map((c) => {
    const reflects = mirrored && c === 2;
    const lead = width / 2 - 1;
    const below = reflects ? Math.ceil(lead - Math.min(0, low[c]) / cell + 1e-6) : 0;
    const origin = reflects ? (lead - below) * cell : low[c] - 1e-6 * cell;
    const limit = Math.floor((high[c] - origin) / cell + 1e-6) + 1;
    const used = limit + width - 1;
    const length = smoothSize(reflects ? 4 * Math.max(below, used - 1 - below) : 2 * (used - 1));
    const cells = c < 2 ? Math.max(2 * BLOCK, roundUp(used, BLOCK)) : used;
    return { origin, limit, cells, length, first: (length - below) % length };
  });
}

/** The data are real, so half of the modes along y suffice. */
const modeShape = ([x, y, z]: readonly Axis[]): Triple => [x.length, (y.length >> 1) + 1, z.length];

/** Half of the spectrum, for each axis, of exp(−(rate·cells)²) over the window's twice, cut off at half a period. */
function gaussianSpectra(rate: number, axes: readonly Axis[], cosines: readonly Float64Array[], kernel: GridKernel) {
  const transform = windowTransform(kernel.window);
  const highest = Math.min(Math.PI, 2 * GAUSSIAN_REACH * rate);
  const frequencies = OVER_FREQUENCIES.nodes.map((node) => highest * node);
  const scale = (highest * transform(0)) / (Math.sqrt(Math.PI) * rate);
  const masses = frequencies.map(
    (at, q) => (scale * OVER_FREQUENCIES.weights[q] * Math.exp(-((at / (2 * rate)) ** 2))) / transform(at) ** 2,
  );
  const reach = Math.min(GAUSSIAN_REACH / rate + 2 * kernel.window.width, Math.max(...axes.map((a) => a.length / 2)));
  const taps = new Float64Array(Math.floor(reach) + 1);
  for (let m = 0; m < taps.length; m++)
    for (let q = 0; q < masses.length; q++) taps[m] += masses[q] * Math.cos(m * frequencies[q]);
  return axes.map(({ length }, c) => {
    const spectrum = new Float64Array((length >> 1) + 1);
    for (let m = 0; m < Math.min(taps.length, spectrum.length); m++) {
      const tap = ((m === 0 || 2 * m === length ? 1 : 2) * taps[m]) / length;
      for (let k = 0; k < spectrum.length; k++) spectrum[k] += tap * cosines[c][(k * m) % length];
    }
    return spectrum;
  });
}

/** erf(r/s)/r = 2/√π·∫ exp(−r²t²) dt up to t = 1/s. The table holds the modes from 0 to half of each length. */
function spectrumOf(axes: readonly Axis[], cell: number, split: number, kernel: GridKernel): Float64Array {
  const table = new Float64Array(product(axes.map(({ length }) => (length >> 1) + 1)));
  const cosines = axes.map(({ length }) =>
    new Float64Array(length).map((_, k) => Math.cos((2 * Math.PI * k) / length)),
  );
  const diagonal = (cell * Math.hypot(...axes.map(({ length }) => length))) / 2;
  for (let top = 1 / split; top > 0; ) {
    const bottom = top * diagonal > 1 ? top / 2 : 0;
    for (const [q, node] of PER_OCTAVE.nodes.entries()) {
      const [x, y, z] = gaussianSpectra(cell * (bottom + node * (top - bottom)), axes, cosines, kernel);
      const weight = (2 / Math.sqrt(Math.PI)) * PER_OCTAVE.weights[q] * (top - bottom);
      for (let k = 0, at = 0; k < z.length; k++) {
        for (let j = 0; j < y.length; j++) {
          const factor = weight * z[k] * y[j];
          for (let i = 0; i < x.length; i++) table[at++] += factor * x[i];
        }
      }
    }
    top = bottom;
  }
  return table;
}

/** From the grid to the modes along y, x and z in turn, or back. No line that holds only padding is transformed. */
function passesOf(axes: readonly Axis[], forward: boolean): { passes: LinePass[]; size: number } {
  const [x, y, z] = axes.map(({ cells }) => cells);
  const modes = modeShape(axes);
  const shapes = [
    [x, y, z, 1],
    [x, modes[1], z, 1],
    [modes[0], modes[1], z, 1],
  ];
  let size = 0;
  const arrays = shapes.map((shape): ComplexArray => {
    size += 2 * product(shape);
    return { area: 'grids', offset: size - 2 * product(shape), shape };
  });
  arrays.push({ area: forward ? 'output' : 'input', offset: 0, shape: [...modes, 1] });
  const passes = [1, 0, 2].map((axis, k) => {
    const { length, first } = axes[axis];
    const ones = new Float64Array(length).fill(1);
    return forward
      ? axisPass(axis, -1, ones, arrays[k], arrays[k + 1], [first, 0])
      : axisPass(axis, 1, ones, arrays[k + 1], arrays[k], [0, first]);
  });
  // The real grid serves as its own imaginary part, which multiplies all modes by 1 + i.
  if (forward) passes[0].from.imaginary = 0;
  return { passes: forward ? passes : passes.reverse(), size };
}

export class LongRange {
  /** The length s. */
  readonly split: number;
  /** Beyond this distance the grid gives all of 1/r. */
  readonly reach: number;
  /** Of erf(r/s)/r, in Chebyshev polynomials of 2(r/reach)² − 1. */
  readonly series = new Float64Array(SERIES.count);
  private readonly axes: Axis[];
  private readonly spectrum: Float64Array;
  private readonly toModes: Program;
  private readonly toPoints: Program;
  private readonly modes: Float64Array;

  /** The grid is the finest that has at most `mostModes`. With `mirrored`, each charge has an image under z = 0. */
  constructor(
    points: Float64Array,
    private readonly mirrored: boolean,
    mostModes: number,
    error: number,
  ) {
    const kernel = new GridKernel(error);
    const { window } = kernel;
    const box = boundsOf(points);
    let cell = 2 * Math.max(...box.high.map((high, c) => high - (mirrored && c === 2 ? 0 : box.low[c])));
    while (product(modeShape(axesOf(box, mirrored, cell / 1.1, window.width))) <= mostModes) cell /= 1.1;
    const axes = axesOf(box, mirrored, cell, window.width);
    const split = (Math.SQRT2 * cell) / (COARSENING * kernel.spacing);
    this.axes = axes;
    this.split = split;
    this.reach = 0.9 * (kernel.reach / Math.SQRT2) * split;
    const distances = SERIES.at.map((t) => this.reach * Math.sqrt(Math.max(1e-12, (t + 1) / 2)));
    SERIES.add(
      distances.map((r) => erf(r / split) / r),
      this.series,
      0,
    );
    this.spectrum = spectrumOf(axes, cell, split, kernel);
    this.modes = new Float64Array(2 * product(modeShape(axes)));
    const along = (key: keyof Axis): Triple => [axes[0][key], axes[1][key], axes[2][key]];
    const gridding: Gridding = {
      dimension: 3,
      shape: along('cells'),
      window,
      points: { coordinates: points, origin: along('origin'), scale: 1 / cell, limit: along('limit') },
      channels: [{ values: 0, stride: 1, grid: 0 }],
    };
    const [there, back] = [passesOf(axes, true), passesOf(axes, false)];
    const [count, modes] = [points.length / 3, this.modes.length];
    this.toModes = {
      sizes: { input: count, grids: there.size, output: modes },
      spread: gridding,
      passes: there.passes,
    };
    this.toPoints = {
      sizes: { input: modes, grids: back.size, output: count },
      passes: back.passes,
      interpolate: { ...gridding, averages: true },
    };
  }

  /** Σⱼ chargeⱼ·erf(r/s)/r at each point, its own term included. */
  async potentials(backend: Pick<Backend, 'run'>, charges: Float32Array): Promise<Float64Array> {
    const [modes] = await backend.run([{ program: this.toModes, input: charges, output: this.modes }]);
    this.filter(modes);
    return (await backend.run([{ program: this.toPoints, input: modes }]))[0];
  }

  /** Adds the images, divides by 1 + i and multiplies by the spectrum. A mode also stands for its twin along y. */
  private filter(modes: Float64Array): void {
    const { spectrum, mirrored, axes } = this;
    const [width, rows, layers] = modeShape(axes);
    const half = (width >> 1) + 1;
    const image = Number(mirrored);
    for (let k = 0; 2 * k <= layers; k++) {
      for (let j = 0; j < rows; j++) {
        const weight = j === 0 || 2 * j === axes[1].length ? 0.5 : 1;
        const row = (k * rows + j) * half;
        let up = 2 * (k * rows + j) * width;
        let down = 2 * (((layers - k) % layers) * rows + j) * width;
        for (let i = 0; i < width; i++, up += 2, down += 2) {
          const factor = weight * spectrum[row + (i < half ? i : width - i)];
          const upReal = modes[up] + image * modes[down];
          const upImaginary = modes[up + 1] + image * modes[down + 1];
          const downReal = modes[down] + image * modes[up];
          const downImaginary = modes[down + 1] + image * modes[up + 1];
          modes[up] = factor * (upReal + upImaginary);
          modes[up + 1] = factor * (upImaginary - upReal);
          modes[down] = factor * (downReal + downImaginary);
          modes[down + 1] = factor * (downImaginary - downReal);
        }
      }
    }
  }
}
