// A heat problem's solution as coloured planes, with the ends of their axes and a colour bar.

import { type Domain, sides } from '../../heat/domain/domain.js';
import { planePoint, type Slice } from '../../heat/mesh.js';
import { shortNumber } from '../../scene/amounts.js';
import { Canvas } from './canvas.js';
import { colourAt, type Rgb, SEQUENTIAL } from './colour.js';
import { drawText } from './lettering.js';
import { roundStep } from './plot.js';

/** Pixels along the domain's longest side, in 2D and in 3D. */
const LONGEST_SIDE = { 2: 560, 3: 300 };
const MARGIN = { left: 84, top: 40, bottom: 44 };
const BAR = { gap: 44, width: 18, leastHeight: 160, labels: 110, ticks: 6 };
const TEXT_HEIGHT = 11;
/** Text is drawn centred, and moves by this for each character to be flush on one side. */
const HALF_CHARACTER = 4.5;
const INK: Rgb = [51, 65, 85];
/** A field that varies by less than this share of its size is drawn as uniform, so that noise shows no pattern. */
const LEAST_RANGE = 1e-3;

type Palette = (value: number) => Rgb;

/** Bilinear, at shares of the slice's width and height. */
function valueAt({ counts: [columns, rows], values }: Slice, across: number, up: number): number {
  const [u, v] = [across * (columns - 1), up * (rows - 1)];
  const [i, j] = [Math.min(Math.floor(u), columns - 2), Math.min(Math.floor(v), rows - 2)];
  const inRow = (row: number): number =>
    (1 + i - u) * values[row * columns + i] + (u - i) * values[row * columns + i + 1];
  return (1 + j - v) * inRow(j) + (v - j) * inRow(j + 1);
}

function drawSlice(canvas: Canvas, domain: Domain, slice: Slice, left: number, scale: number, palette: Palette): void {
  const { lower, upper } = domain;
  const [across, up] = slice.axes;
  const [width, height] = slice.axes.map((axis) => scale * (upper[axis] - lower[axis]));
  const bottom = canvas.height - MARGIN.bottom;
  for (let j = 0.5; j < height; j++) {
    for (let i = 0.5; i < width; i++) {
      const [x, y, z] = planePoint(domain, slice.axes, lower[across] + i / scale, lower[up] + j / scale);
      const covered = Math.min(1, 0.5 - scale * domain.project(x, y, z).distance);
      const pixel = Math.floor(bottom - j) * canvas.width + Math.floor(left + i);
      if (covered > 0) canvas.blend(pixel, palette(valueAt(slice, i / width, j / height)), covered);
    }
  }
  canvas.stroke([left - 6, bottom - height, left - 6, bottom, left, bottom + 6, left + width, bottom + 6], 1, INK);
  const labels = (axis: number): string[] => [shortNumber(lower[axis]), 'xyz'[axis], shortNumber(upper[axis])];
  for (const [i, text] of labels(across).entries()) {
    drawText(canvas, text, left + (i * width) / 2, bottom + 26, TEXT_HEIGHT, INK);
  }
  for (const [i, text] of labels(up).entries()) {
    drawText(canvas, text, left - 14 - HALF_CHARACTER * text.length, bottom - (i * height) / 2 + 4, TEXT_HEIGHT, INK);
  }
}

function drawBar(canvas: Canvas, left: number, low: number, high: number): void {
  const height = canvas.height - MARGIN.top - MARGIN.bottom;
  const bottom = MARGIN.top + height;
  const outline = [left, MARGIN.top, left, bottom, left + BAR.width, MARGIN.top, left + BAR.width, bottom];
  canvas.fill(outline, (y) => colourAt(SEQUENTIAL, (bottom - y) / height));
  const step = roundStep((high - low) / BAR.ticks);
  for (let tick = Math.ceil(low / step); tick * step <= high; tick++) {
    const text = shortNumber(tick * step, 10);
    const y = bottom - (height * (tick * step - low)) / (high - low);
    canvas.stroke([left + BAR.width, y, left + BAR.width + 4, y], 1, INK);
    drawText(canvas, text, left + BAR.width + 8 + HALF_CHARACTER * text.length, y + 5, TEXT_HEIGHT, INK);
  }
  drawText(canvas, 'u', left + BAR.width / 2, MARGIN.top - 12, TEXT_HEIGHT, INK);
}

export function drawField(domain: Domain, slices: readonly Slice[]): Canvas {
  const lengths = sides(domain);
  const scale = LONGEST_SIDE[domain.dimension] / Math.max(...lengths);
  const [widths, heights] = [0, 1].map((k) => slices.map(({ axes }) => Math.ceil(scale * lengths[axes[k]])));
  const barLeft = widths.reduce((sum, width) => sum + MARGIN.left + width, BAR.gap);
  const canvas = new Canvas(
    barLeft + BAR.width + BAR.labels,
    MARGIN.top + Math.max(BAR.leastHeight, ...heights) + MARGIN.bottom,
  );

  const values = slices.flatMap((slice) => [...slice.values]);
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const padding = Math.max(0, (LEAST_RANGE * Math.max(-least, most) || 1) - (most - least)) / 2;
  const [low, high] = [least - padding, most + padding];
  const palette: Palette = (value) => colourAt(SEQUENTIAL, (value - low) / (high - low));

  let left = MARGIN.left;
  for (const [i, slice] of slices.entries()) {
    drawSlice(canvas, domain, slice, left, scale, palette);
    left += widths[i] + MARGIN.left;
  }
  drawBar(canvas, barLeft, low, high);
  return canvas;
}
