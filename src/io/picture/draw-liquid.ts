// Liquid in a 3D picture: smooth-shaded, and clear enough to show the pattern beneath it.

import { boxAround } from './box.js';
import { depthLift, project, type View } from './camera.js';
import { type Canvas, lookUp } from './canvas.js';
import { colourAt, SEQUENTIAL } from './colour.js';
import type { Liquid } from './model.js';

/** What is nearest at each pixel's centre. */
interface Visible {
  width: number;
  height: number;
  /** Greater is nearer; 0 where there is no liquid. */
  depth: Float32Array;
  /** The unit normal's components to the right and down, with 0 at the middle of the range. */
  normals: Uint16Array;
  /** Which of the pixel's four sub-samples the liquid covers, as bits. */
  samples: Uint8Array;
  /** Of the liquid's points, and of the pixels. */
  tints?: [Uint8Array, Uint8Array];
}

/** Four samples on a rotated grid, relative to the pixel's centre. */
const SAMPLE_X = Float64Array.of(-0.125, 0.375, 0.125, -0.375);
const SAMPLE_Y = Float64Array.of(-0.375, -0.125, 0.375, 0.125);
const SAMPLE_REACH = 0.375;
const SAMPLE_COUNT = Uint8Array.from({ length: 16 }, (_, bits) => bits.toString(2).replaceAll('0', '').length);

function rasterise(
  visible: Visible,
  seen: Float32Array,
  normals: Float32Array,
  a: number,
  b: number,
  c: number,
  lift: number,
): void {
  const x = seen[a] - 0.5;
  const y = seen[a + 1] - 0.5;
  const bx = seen[b] - seen[a];
  const by = seen[b + 1] - seen[a + 1];
  const cx = seen[c] - seen[a];
  const cy = seen[c + 1] - seen[a + 1];
  // With y down, a triangle that faces the viewer runs clockwise.
  const area = bx * cy - by * cx;
  if (!(area < 0)) return;
  // Barycentric coordinates s (towards b) and t (towards c), per pixel.
  const sx = cy / area;
  const sy = -cx / area;
  const tx = -by / area;
  const ty = bx / area;
  const left = Math.max(0, Math.ceil(x + Math.min(0, bx, cx) - SAMPLE_REACH));
  const right = Math.min(visible.width - 1, x + Math.max(0, bx, cx) + SAMPLE_REACH);
  const bottom = Math.min(visible.height - 1, y + Math.max(0, by, cy) + SAMPLE_REACH);
  const sReach = SAMPLE_REACH * (Math.abs(sx) + Math.abs(sy));
  const tReach = SAMPLE_REACH * (Math.abs(tx) + Math.abs(ty));
  const reach = sReach + tReach;
  for (let j = Math.max(0, Math.ceil(y + Math.min(0, by, cy) - SAMPLE_REACH)); j <= bottom; j++) {
    for (let i = left; i <= right; i++) {
      let s = sx * (i - x) + sy * (j - y);
      let t = tx * (i - x) + ty * (j - y);
      if (s < -sReach || t < -tReach || s + t > 1 + reach) continue;
      let bits = 0;
      for (let k = 0; k < 4; k++) {
        const sk = s + sx * SAMPLE_X[k] + sy * SAMPLE_Y[k];
        const tk = t + tx * SAMPLE_X[k] + ty * SAMPLE_Y[k];
        if (sk >= -1e-6 && tk >= -1e-6 && sk + tk <= 1 + 1e-6) bits |= 1 << k;
      }
      if (bits === 0) continue;
      const pixel = j * visible.width + i;
      visible.samples[pixel] |= bits;
      // The pixel's centre may lie outside a sliver, where extrapolation would run wild.
      s = Math.max(0, Math.min(1, s));
      t = Math.max(0, Math.min(1 - s, t));
      const r = 1 - s - t;
      const depth = lift + r * seen[a + 2] + s * seen[b + 2] + t * seen[c + 2];
      if (depth <= visible.depth[pixel]) continue;
      visible.depth[pixel] = depth;
      visible.normals[2 * pixel] = r * normals[a] + s * normals[b] + t * normals[c];
      visible.normals[2 * pixel + 1] = r * normals[a + 1] + s * normals[b + 1] + t * normals[c + 1];
      if (!visible.tints) continue;
      const [ofPoints, ofPixels] = visible.tints;
      ofPixels[pixel] = r * ofPoints[a / 3] + s * ofPoints[b / 3] + t * ofPoints[c / 3];
    }
  }
}

/** The look is that of a lit ball, tabulated over the normal's two components in the picture's plane. */
const TABLE_SHIFT = 6;
const TABLE_SIDE = 2 ** TABLE_SHIFT + 1;
const DEEP = [10, 72, 150];
const BRIGHT = [74, 178, 244];
const SKY = [200, 232, 255];
/** Tinted liquid is opaque, and the ball's green shades it only so much that its colours can still be read. */
const TINTED = { least: 0.72, gain: 0.002 };
let litBall: Uint8Array[] | undefined;

/** Images of the red, green and blue added, then of the share of the background that shows through. */
function lightBall(): Uint8Array[] {
  const planes = [0, 1, 2, 3].map(() => new Uint8Array(TABLE_SIDE ** 2));
  for (let at = 0; at < TABLE_SIDE ** 2; at++) {
    const x = (2 * (at % TABLE_SIDE)) / (TABLE_SIDE - 1) - 1;
    const y = (2 * Math.floor(at / TABLE_SIDE)) / (TABLE_SIDE - 1) - 1;
    const z = Math.sqrt(Math.max(0, 1 - x * x - y * y));
    const diffuse = Math.max(0, -0.45 * x - 0.6 * y + 0.66 * z);
    const fromHighlight = (x + 0.3) ** 2 + (y + 0.45) ** 2;
    const highlight = 0.75 * Math.exp(-130 * fromHighlight) + 0.2 * Math.exp(-12 * fromHighlight);
    const grazing = 0.45 * (1 - z) ** 3;
    const clear = 0.32 * z;
    for (let c = 0; c < 3; c++) {
      const body = (1 - clear) * (DEEP[c] + diffuse * (BRIGHT[c] - DEEP[c]));
      planes[c][at] = (1 - highlight) * (body + grazing * (SKY[c] - body)) + 255 * highlight;
    }
    planes[3][at] = 255 * clear * (1 - grazing) * (1 - highlight);
  }
  return planes;
}

function shadeRow(
  rgb: Uint8ClampedArray,
  { normals, samples, tints }: Visible,
  from: number,
  to: number,
  planes: Uint8Array[],
): void {
  for (let pixel = from; pixel < to; pixel++) {
    const quarters = SAMPLE_COUNT[samples[pixel]];
    if (quarters === 0) continue;
    const u = normals[2 * pixel] >> (8 - TABLE_SHIFT);
    const v = normals[2 * pixel + 1] >> (8 - TABLE_SHIFT);
    const through = lookUp(planes[3], TABLE_SIDE, u, v);
    const tint = tints && colourAt(SEQUENTIAL, tints[1][pixel] / 255);
    const light = tint ? TINTED.least + TINTED.gain * lookUp(planes[1], TABLE_SIDE, u, v) : 0;
    for (let c = 0; c < 3; c++) {
      const behind = rgb[3 * pixel + c];
      const colour = tint ? light * tint[c] : lookUp(planes[c], TABLE_SIDE, u, v) + ((through * behind) >> 8);
      rgb[3 * pixel + c] = behind + ((quarters * (colour - behind)) >> 2);
    }
  }
}

/** Leaves one sample of four where a solid is in front. */
function veil({ depth, samples }: Visible, solids: Float32Array): void {
  for (let pixel = 0; pixel < depth.length; pixel++) if (solids[pixel] > depth[pixel] + 1) samples[pixel] &= 1;
}

/** `seen` holds the liquid's projected points. Behind solids of the depths in `solids`, it shows faintly. */
export function drawLiquid(
  canvas: Canvas,
  { normals, cells, tints }: Liquid,
  seen: Float32Array,
  view: View,
  solids?: Float32Array,
): void {
  const { width, height } = canvas;
  const pixels = width * height;
  const visible: Visible = {
    width,
    height,
    depth: new Float32Array(pixels),
    normals: new Uint16Array(2 * pixels),
    samples: new Uint8Array(pixels),
    tints: tints && [tints, new Uint8Array(pixels)],
  };
  const turned = project(normals, { ...view, scale: 32_000, x: 2 ** 15, y: 2 ** 15 });
  const lift = depthLift(view);
  for (let t = 0; t < cells.length; t += 3)
    rasterise(visible, seen, turned, 3 * cells[t], 3 * cells[t + 1], 3 * cells[t + 2], lift);
  if (solids) veil(visible, solids);
  litBall ??= lightBall();
  const { low, high } = boxAround([seen]);
  const [left, right] = [Math.max(0, Math.floor(low[0]) - 1), Math.min(width, Math.ceil(high[0]) + 1)];
  for (let y = Math.max(0, Math.floor(low[1]) - 1); y < Math.min(height, high[1] + 1); y++) {
    shadeRow(canvas.rgb, visible, y * width + left, y * width + right, litBall);
  }
}
