// cos θ, smoothed over a chosen width: a cubic B-spline over the pattern's cell means, made tile by tile on demand.

import type { Pattern } from './pattern.js';

/** A cell's mean adds a variance of 1/12 cell², and the spline 1/3. */
const SPLINE_VARIANCE = 5 / 12;
/** Cells along a tile. A contact line crosses few cells of a large one, but a blur's margin is wasted on a small one. */
const TILE = { plain: 8, blurred: 32 };
/** A spline reads one cell before the point's own and two after. */
const OVERLAP = 3;
/** Old tiles are dropped together beyond this many cells, which bounds the memory of a drop that travels. */
const MOST_CELLS = 4_000_000;
/** Cells per standard deviation where the smoothing must be Gaussian in shape. */
const GAUSSIAN_CELLS = 3;

export class SmoothedPattern {
  readonly cell: number;

  private readonly blur: number[];
  private readonly side: number;
  /** A tile that no edge crosses is kept as its one value. */
  private readonly tiles = new Map<number, Float64Array | number>();
  private lastKey = Number.NaN;
  private lastTile: Float64Array | number = 0;
  private readonly weights = new Float64Array(8);

  /**
   * `width` is the kernel's standard deviation. Cells are laid out from `anchor`, so that a scene and its mirror
   * image about that point are smoothed alike.
   */
  constructor(
    private readonly pattern: Pattern,
    private readonly dimension: 2 | 3,
    private readonly anchor: readonly number[],
    readonly width: number,
    gaussian = false,
  ) {
    this.cell = gaussian ? width / GAUSSIAN_CELLS : width / Math.sqrt(SPLINE_VARIANCE);
    this.side = gaussian ? TILE.blurred : TILE.plain;
    const reach = gaussian ? 4 * GAUSSIAN_CELLS : 0;
    const variance = GAUSSIAN_CELLS ** 2 - SPLINE_VARIANCE;
    const taps = Array.from({ length: 2 * reach + 1 }, (_, i) => Math.exp(-((i - reach) ** 2) / (2 * variance)));
    const total = taps.reduce((sum, tap) => sum + tap);
    this.blur = taps.map((tap) => tap / total);
  }

  at(x: number, y: number): number {
    const u = (x - this.anchor[0]) / this.cell - 0.5;
    const v = this.dimension === 3 ? (y - this.anchor[1]) / this.cell - 0.5 : 0;
    const { side } = this;
    const i = Math.floor(u);
    const j = Math.floor(v);
    const column = Math.floor(i / side);
    const row = Math.floor(j / side);
    const tile = this.tile(column, row);
    if (typeof tile === 'number') return tile;
    const w = this.weights;
    splineWeights(u - i, w, 0);
    splineWeights(v - j, w, 4);
    const stride = this.dimension === 3 ? side + OVERLAP : 0;
    let value = 0;
    for (let b = 0, at = (j - row * side) * stride + i - column * side; b < 4; b++, at += stride) {
      const along = w[0] * tile[at] + w[1] * tile[at + 1] + w[2] * tile[at + 2] + w[3] * tile[at + 3];
      value += w[4 + b] * along;
    }
    return value;
  }

  private tile(column: number, row: number): Float64Array | number {
    // A map finds small whole numbers several times faster than others.
    const key = Math.abs(row) < 2 ** 14 ? column * 2 ** 15 + row : column * 2 ** 26 + row + 0.5;
    if (key === this.lastKey) return this.lastTile;
    let tile = this.tiles.get(key);
    if (tile === undefined) {
      if (this.tiles.size * (this.side + OVERLAP) ** 2 >= MOST_CELLS) this.tiles.clear();
      tile = this.makeTile(column, row);
      this.tiles.set(key, tile);
    }
    this.lastKey = key;
    this.lastTile = tile;
    return tile;
  }

  private makeTile(column: number, row: number): Float64Array | number {
    const { cell, anchor, blur, side } = this;
    const margin = 1 + (blur.length - 1) / 2;
    const nx = side + OVERLAP + blur.length - 1;
    const x = anchor[0] + (column * side - margin) * cell;
    const means =
      this.dimension === 3
        ? this.pattern.average({ x, y: anchor[1] + (row * side - margin) * cell, cell, nx, ny: nx })
        : this.pattern.average({ x, y: -cell / 2, cell, nx, ny: 1 });
    if (isUniform(means)) return means[0];
    if (blur.length === 1) return means;
    const once = blurAndTranspose(means, nx, blur);
    return this.dimension === 3 ? blurAndTranspose(once, nx, blur) : once;
  }
}

export function isUniform(means: Float64Array): boolean {
  for (let i = 1; i < means.length; i++) if (Math.abs(means[i] - means[0]) > 1e-12) return false;
  return true;
}

/** The four weights of the uniform cubic B-spline. */
function splineWeights(t: number, out: Float64Array, at: number): void {
  const s = 1 - t;
  out[at] = (s * s * s) / 6;
  out[at + 1] = 2 / 3 - t * t * (1 - t / 2);
  out[at + 2] = 2 / 3 - s * s * (1 - s / 2);
  out[at + 3] = (t * t * t) / 6;
}

function blurAndTranspose(values: Float64Array, length: number, taps: readonly number[]): Float64Array {
  const rows = values.length / length;
  const span = length - taps.length + 1;
  const out = new Float64Array(span * rows);
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < span; i++) {
      for (let k = 0; k < taps.length; k++) out[i * rows + j] += taps[k] * values[j * length + i + k];
    }
  }
  return out;
}
