// The bicubic spline through a grid of heights. Beyond the grid it goes on level with the edge.

import { type HeightGrid, transposed } from './grid.js';

/** In cells: within this distance of an edge the slope across it eases to nothing, so that there is no kink. */
const EASED = 0.25;

/** The B-splines' coefficients along each column, with one more row at either end. The end cells are parabolas. */
function solvedDownwards({ columns, rows, heights }: HeightGrid): HeightGrid {
  const count = Math.max(rows, 2);
  const c = new Float64Array(columns * (count + 2));
  c.set(heights, columns);
  if (rows === 1) c.set(heights, 2 * columns);
  /** Sets a row to a sum of three rows. */
  const mix = (row: number, a: number, p: number, b: number, q: number, d = row, r = 0): void => {
    for (let i = 0; i < columns; i++)
      c[row * columns + i] = p * c[a * columns + i] + q * c[b * columns + i] + r * c[d * columns + i];
  };
  if (count > 2) {
    // Rows 1 and `count` hold their differences from their neighbours, which the parabolas fix, while the rest is solved.
    mix(1, 1, 1, 2, -1);
    mix(count, count, 1, count - 1, -1);
    const pivots = new Float64Array(count);
    for (let j = 2; j < count; j++) {
      pivots[j] = 4 + Number(j === 2) + Number(j === count - 1) - (j > 2 ? 1 / pivots[j - 1] : 0);
      mix(j, j, 6 / pivots[j], j - 1, -1 / pivots[j], count, j === count - 1 ? -1 / pivots[j] : 0);
    }
    for (let j = count - 2; j > 1; j--) mix(j, j, 1, j + 1, -1 / pivots[j]);
    mix(1, 1, 1, 2, 1);
    mix(count, count, 1, count - 1, 1);
    mix(0, 1, 3, 2, -3, 3, 1);
    mix(count + 1, count, 3, count - 1, -3, count - 2, 1);
  } else {
    mix(0, 1, 2, 2, -1);
    mix(3, 2, 2, 1, -1);
  }
  return { columns, rows: count + 2, heights: c };
}

/** With the spline's own edges for the two rows beyond them. It still lies within the hull of all the rows. */
function withEdges({ columns, rows, heights: c }: HeightGrid): HeightGrid {
  const heights = c.slice();
  for (let i = 0, last = (rows - 1) * columns; i < columns; i++, last++) {
    heights[i] = (c[i] + 4 * c[i + columns] + c[i + 2 * columns]) / 6;
    heights[last] = (c[last] + 4 * c[last - columns] + c[last - 2 * columns]) / 6;
  }
  return { columns, rows, heights };
}

/** The four B-splines that reach a place along one axis. */
class Basis {
  /** Their values, and then their first and second derivatives. */
  readonly weights = new Float64Array(12);
  first = 0;
  private readonly scale: number;

  constructor(
    private readonly start: number,
    length: number,
    private readonly cells: number,
  ) {
    this.scale = cells / length;
  }

  moveTo(coordinate: number): void {
    const { weights: w, cells } = this;
    let place = (coordinate - this.start) * this.scale;
    let rate = this.scale;
    let bend = 0;
    const within = Math.min(place, cells - place);
    if (within < EASED) {
      const s = Math.max(0, within / EASED);
      const side = 2 * place < cells ? 1 : -1;
      place = (side > 0 ? 0 : cells) + side * EASED * s * s * (2 - s);
      bend = s > 0 ? (side * rate * rate * (4 - 6 * s)) / EASED : 0;
      rate *= s * (4 - 3 * s);
    }
    this.first = Math.min(cells - 1, Math.floor(place));
    const t = place - this.first;
    const u = 1 - t;
    w[0] = (u * u * u) / 6;
    w[1] = 2 / 3 - t * t * (1 - t / 2);
    w[2] = 2 / 3 - u * u * (1 - u / 2);
    w[3] = (t * t * t) / 6;
    w[4] = (-u * u) / 2;
    w[5] = t * (1.5 * t - 2);
    w[6] = u * (2 - 1.5 * u);
    w[7] = (t * t) / 2;
    w[8] = u;
    w[9] = 3 * t - 2;
    w[10] = 3 * u - 2;
    w[11] = t;
    for (let k = 4; k < 8; k++) {
      w[k + 4] = w[k + 4] * rate * rate + w[k] * bend;
      w[k] *= rate;
    }
  }
}

export class Spline {
  private readonly coefficients: HeightGrid;
  private readonly alongX: Basis;
  private readonly alongY: Basis;

  /** The grid covers a rectangle of this `size`. */
  constructor(grid: HeightGrid, center: readonly number[], size: readonly number[]) {
    this.coefficients = solvedDownwards(transposed(solvedDownwards(transposed(grid))));
    this.alongX = new Basis(center[0] - size[0] / 2, size[0], this.coefficients.columns - 3);
    this.alongY = new Basis(center[1] + size[1] / 2, -size[1], this.coefficients.rows - 3);
  }

  /** No height lies outside it. */
  get range(): [number, number] {
    const { heights } = withEdges(transposed(withEdges(this.coefficients)));
    return [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))];
  }

  /** Writes h, hx, hy, hxx, hyy and hxy. */
  jetAt(x: number, y: number, jet: Float64Array): void {
    const { alongX, alongY } = this;
    const { columns, heights: c } = this.coefficients;
    alongX.moveTo(x);
    alongY.moveTo(y);
    const a = alongX.weights;
    const b = alongY.weights;
    for (let k = 0; k < 6; k++) jet[k] = 0;
    for (let j = 0, i = alongY.first * columns + alongX.first; j < 4; j++, i += columns) {
      const value = a[0] * c[i] + a[1] * c[i + 1] + a[2] * c[i + 2] + a[3] * c[i + 3];
      const slope = a[4] * c[i] + a[5] * c[i + 1] + a[6] * c[i + 2] + a[7] * c[i + 3];
      jet[0] += b[j] * value;
      jet[1] += b[j] * slope;
      jet[2] += b[4 + j] * value;
      jet[3] += b[j] * (a[8] * c[i] + a[9] * c[i + 1] + a[10] * c[i + 2] + a[11] * c[i + 3]);
      jet[4] += b[8 + j] * value;
      jet[5] += b[4 + j] * slope;
    }
  }
}
