// A picture as paint. Its pixels are sharp squares, summed exactly from running sums along its rows.

import type { Paint } from './paint.js';
import type { CellGrid } from './pattern.js';
import { type Box, boxContains, boxesMeet } from './region.js';

/** A decoded picture, in rows from the top. A browser's `ImageData` is one. */
export interface Pixels {
  width: number;
  height: number;
  /** Samples of 8 or 16 bits: grey, grey and alpha, RGB or RGBA, as its length tells. Alpha is not premultiplied. */
  data: Uint8Array | Uint8ClampedArray | Uint16Array;
}

/** Running sums along a row, in units of 1/FULL. */
interface Sums {
  /** Of grey times alpha. */
  light: Uint32Array;
  alpha: Uint32Array;
}

const FULL = 65_535;
/** The luma of ITU-R BT.709. */
const [RED, GREEN, BLUE] = [0.2126, 0.7152, 0.0722];

/** Channels that differ by more than this part of their range are a colour, and not the tint of a scan. */
const TINT = 0.1;

export function luma(red: number, green: number, blue: number): number {
  return RED * red + GREEN * green + BLUE * blue;
}

/** Whether all pixels are alike, and whether any that shows has a colour. */
export function survey({ width, height, data }: Pixels): { plain: boolean; coloured: boolean } {
  const channels = data.length / (width * height);
  const top = data instanceof Uint16Array ? FULL : 255;
  let [plain, coloured] = [true, false];
  for (let k = channels; k < data.length && plain; k++) plain = data[k] === data[k - channels];
  for (let k = 0; k < data.length && channels >= 3 && !coloured; k += channels) {
    const spread = Math.max(data[k], data[k + 1], data[k + 2]) - Math.min(data[k], data[k + 1], data[k + 2]);
    coloured = spread * (channels === 4 ? data[k + 3] / top : 1) > TINT * top;
  }
  return { plain, coloured };
}

export class Mask implements Paint {
  readonly variesUpToX: number;
  /** Built when first asked for, since a drop sees a small part of a chip's mask. */
  private readonly rows: (Sums | undefined)[];
  private readonly channels: number;
  /** The alpha sums that all opaque rows share. */
  private readonly opaque: Uint32Array;
  private readonly perX: number;
  private readonly perY: number;

  /** Bounds that are infinite in y stretch the first row over all of it. */
  constructor(
    private readonly pixels: Pixels,
    readonly bounds: Box,
    private readonly black: Paint,
    private readonly white: Paint,
    private readonly background: Paint,
  ) {
    const { width, height, data } = pixels;
    this.variesUpToX = Math.max(bounds[2], background.variesUpToX);
    this.rows = new Array(height);
    this.channels = data.length / (width * height);
    this.opaque = Uint32Array.from({ length: width + 1 }, (_, i) => i * FULL);
    this.perX = width / (bounds[2] - bounds[0]);
    this.perY = height / (bounds[3] - bounds[1]);
  }

  at(x: number, y: number): number {
    const [light, alpha] = this.pixelAt(x, y);
    let cosine = 0;
    if (light > 0) cosine += light * this.white.at(x, y);
    if (alpha > light) cosine += (alpha - light) * this.black.at(x, y);
    return alpha < 1 ? cosine + (1 - alpha) * this.background.at(x, y) : cosine;
  }

  check(x: number, y: number): void {
    const [light, alpha] = this.pixelAt(x, y);
    if (light > 0) this.white.check?.(x, y);
    if (alpha > light) this.black.check?.(x, y);
    if (alpha < 1) this.background.check?.(x, y);
  }

  mean(box: Box): number {
    return this.meansOver(box, 1, 1, (paint) => [paint.mean(box)])[0];
  }

  average(grid: CellGrid): Float64Array {
    const { x, y, cell, nx, ny } = grid;
    return this.meansOver([x, y, x + nx * cell, y + ny * cell], nx, ny, (paint) => paint.average(grid));
  }

  private pixelAt(x: number, y: number): [light: number, alpha: number] {
    const { bounds, pixels } = this;
    if (!boxContains(bounds, x, y)) return [0, 0];
    const i = Math.min(pixels.width - 1, Math.floor((x - bounds[0]) * this.perX));
    const j = this.perY === 0 ? 0 : Math.min(pixels.height - 1, Math.floor((bounds[3] - y) * this.perY));
    const { light, alpha } = this.row(j);
    return [(light[i + 1] - light[i]) / FULL, (alpha[i + 1] - alpha[i]) / FULL];
  }

  /** Over each of the nx by ny cells of the box, given any paint's own. A formula counts by its mean over a cell. */
  private meansOver<Means extends Float64Array | number[]>(
    box: Box,
    nx: number,
    ny: number,
    meansOf: (paint: Paint) => Means,
  ): Means {
    const { bounds, perX, perY } = this;
    const means = meansOf(this.background);
    if (!boxesMeet(box, bounds)) return means;
    const [black, white] = [meansOf(this.black), meansOf(this.white)];
    const { width, height } = this.pixels;
    const left = (box[0] - bounds[0]) * perX;
    const across = ((box[2] - box[0]) * perX) / nx;
    const down = perY === 0 ? 1 : ((box[3] - box[1]) * perY) / ny;
    for (let j = 0; j < ny; j++) {
      const top = perY === 0 ? 0 : (bounds[3] - box[1]) * perY - (j + 1) * down;
      const [first, end] = [Math.max(0, Math.floor(top)), Math.min(height, Math.ceil(top + down))];
      for (let i = 0; i < nx; i++) {
        const from = Math.max(0, left + i * across);
        const to = Math.min(width, left + (i + 1) * across);
        if (to <= from) continue;
        let light = 0;
        let alpha = 0;
        for (let r = first; r < end; r++) {
          const share = Math.min(r + 1, top + down) - Math.max(r, top);
          const row = this.row(r);
          light += share * sumBetween(row.light, from, to);
          alpha += share * (row.alpha === this.opaque ? (to - from) * FULL : sumBetween(row.alpha, from, to));
        }
        const k = j * nx + i;
        light /= across * down * FULL;
        alpha /= across * down * FULL;
        means[k] = light * white[k] + (alpha - light) * black[k] + (1 - alpha) * means[k];
      }
    }
    return means;
  }

  private row(j: number): Sums {
    this.rows[j] ??= this.sumRow(j);
    return this.rows[j];
  }

  private sumRow(j: number): Sums {
    const { channels } = this;
    const { width, data } = this.pixels;
    const top = data instanceof Uint16Array ? FULL : 255;
    const light = new Uint32Array(width + 1);
    const alpha = channels % 2 === 0 ? new Uint32Array(width + 1) : this.opaque;
    for (let i = 0, k = j * width * channels; i < width; i++, k += channels) {
      const grey = channels < 3 ? data[k] : luma(data[k], data[k + 1], data[k + 2]);
      const cover = channels % 2 === 0 ? data[k + channels - 1] * (FULL / top) : FULL;
      light[i + 1] = light[i] + Math.round((grey * cover) / top);
      if (channels % 2 === 0) alpha[i + 1] = alpha[i] + cover;
    }
    return { light, alpha: alpha[width] === width * FULL ? this.opaque : alpha };
  }
}

/** Between two real column positions, with 0 ≤ from < to ≤ width. */
function sumBetween(sums: Uint32Array, from: number, to: number): number {
  const first = Math.floor(from);
  const last = Math.ceil(to) - 1;
  const head = sums[first + 1] - sums[first];
  if (first === last) return (to - from) * head;
  return (first + 1 - from) * head + (sums[last] - sums[first + 1]) + (to - last) * (sums[last + 1] - sums[last]);
}

/** The one row at a depth below the top edge, as a part of the height. */
export function rowOf({ width, height, data }: Pixels, depth: number): Pixels {
  const stride = data.length / height;
  const j = Math.min(height - 1, Math.floor(depth * height));
  return { width, height: 1, data: data.slice(j * stride, (j + 1) * stride) };
}
