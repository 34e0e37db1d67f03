// An RGB image with anti-aliased lines and filled shapes. Pixel (i, j) covers [i, i + 1] × [j, j + 1], from the top.

import type { Rgb } from './colour.js';

/** Scan lines to a row of pixels when filling. */
const SUBROWS = 4;

const clamp = (value: number): number => Math.max(0, Math.min(1, value));

/**
 * Bilinear, at a place with 8 binary digits of fraction. A picture is drawn once, largely before the optimising
 * compiler has run, and until then integers are several times faster than doubles.
 */
export function lookUp(image: Uint8Array, columns: number, u: number, v: number): number {
  const at = (v >> 8) * columns + (u >> 8);
  const near = (image[at] << 8) + (u & 255) * (image[at + 1] - image[at]);
  const far = (image[at + columns] << 8) + (u & 255) * (image[at + columns + 1] - image[at + columns]);
  return ((near << 8) + (v & 255) * (far - near)) >> 16;
}

export class Canvas {
  readonly rgb: Uint8ClampedArray;

  /** Starts white. */
  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.rgb = new Uint8ClampedArray(3 * width * height).fill(255);
  }

  blend(pixel: number, colour: Rgb, opacity: number): void {
    const { rgb } = this;
    const at = 3 * pixel;
    rgb[at] += opacity * (colour[0] - rgb[at]);
    rgb[at + 1] += opacity * (colour[1] - rgb[at + 1]);
    rgb[at + 2] += opacity * (colour[2] - rgb[at + 2]);
  }

  /** Segments are (x₀, y₀, x₁, y₁) quadruples. Their ends are round, and overlaps are painted once. */
  stroke(segments: ArrayLike<number>, thickness: number, colour: Rgb): void {
    const coverage = new Map<number, number>();
    const reach = thickness / 2 + 0.5;
    for (let s = 0; s < segments.length; s += 4) {
      const x = segments[s] - 0.5;
      const y = segments[s + 1] - 0.5;
      const dx = segments[s + 2] - segments[s];
      const dy = segments[s + 3] - segments[s + 1];
      const squared = dx * dx + dy * dy || 1;
      const bottom = Math.min(this.height - 1, Math.max(y, y + dy) + reach);
      for (let j = Math.max(0, Math.ceil(Math.min(y, y + dy) - reach)); j <= bottom; j++) {
        // Only the part of the segment within reach of this row counts.
        const enters = x + dx * (dy === 0 ? 0 : clamp((j - reach - y) / dy));
        const leaves = x + dx * (dy === 0 ? 1 : clamp((j + reach - y) / dy));
        const right = Math.min(this.width - 1, Math.max(enters, leaves) + reach);
        for (let i = Math.max(0, Math.ceil(Math.min(enters, leaves) - reach)); i <= right; i++) {
          const along = clamp(((i - x) * dx + (j - y) * dy) / squared);
          const covered = reach - Math.sqrt((i - x - along * dx) ** 2 + (j - y - along * dy) ** 2);
          const pixel = j * this.width + i;
          if (covered > 0 && covered > (coverage.get(pixel) ?? 0)) coverage.set(pixel, covered);
        }
      }
    }
    coverage.forEach((covered, pixel) => {
      this.blend(pixel, colour, Math.min(1, thickness, covered));
    });
  }

  /** Fills the inside of an outline by the even–odd rule. Horizontal segments may be left out. */
  fill(segments: ArrayLike<number>, colourOfRow: (y: number) => Rgb, opacity = 1): void {
    const crossings: number[][] = [];
    for (let s = 0; s < segments.length; s += 4) {
      const from = SUBROWS * segments[s + 1] - 0.5;
      const to = SUBROWS * segments[s + 3] - 0.5;
      const end = Math.min(SUBROWS * this.height, Math.max(from, to));
      for (let line = Math.max(0, Math.ceil(Math.min(from, to))); line < end; line++) {
        crossings[line] ??= [];
        crossings[line].push(segments[s] + ((segments[s + 2] - segments[s]) * (line - from)) / (to - from));
      }
    }
    // Coverage is kept as differences along the row, so that a span costs the same whatever its length.
    const steps = new Float32Array(this.width + 2);
    for (let y = 0; SUBROWS * y < crossings.length; y++) {
      let [left, right] = [this.width, 0];
      for (let line = SUBROWS * y; line < SUBROWS * (y + 1); line++) {
        const sorted = crossings[line]?.sort((a, b) => a - b) ?? [];
        for (let k = 0; k < sorted.length - (sorted.length % 2); k++) {
          const x = Math.max(0, Math.min(this.width, sorted[k]));
          const i = Math.floor(x);
          const step = (k % 2 ? -1 : 1) / SUBROWS;
          steps[i] += step * (i + 1 - x);
          steps[i + 1] += step * (x - i);
          left = Math.min(left, i);
          right = Math.max(right, i + 1);
        }
      }
      if (left >= right) continue;
      const colour = colourOfRow(y);
      for (let i = left, covered = 0; i < Math.min(right, this.width); i++) {
        covered += steps[i];
        this.blend(y * this.width + i, colour, opacity * covered);
      }
      steps.fill(0);
    }
  }

  /** One column of pixels, clipped to the image. It may end within a pixel. */
  column(x: number, top: number, bottom: number, colour: Rgb): void {
    if (x < 0 || x >= this.width) return;
    const { rgb, width } = this;
    const end = Math.min(this.height, Math.floor(bottom));
    for (let at = 3 * (Math.max(0, Math.floor(top)) * width + x); at < 3 * end * width; at += 3 * width) {
      rgb[at] = colour[0];
      rgb[at + 1] = colour[1];
      rgb[at + 2] = colour[2];
    }
    if (end >= 0 && end < this.height) this.blend(end * width + x, colour, bottom - end);
  }
}
