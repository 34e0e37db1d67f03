// Draws drops on their pattern. Nothing here needs a GPU or Node, so the report's viewer runs the same code.

import {
  type Direction,
  FROM_THE_SIDE,
  fitView,
  OBLIQUE,
  pixelsAt,
  project,
  SLAB_PIXELS,
  type View,
} from './camera.js';
import { Canvas } from './canvas.js';
import { colourAt, type Rgb } from './colour.js';
import { drawLiquid } from './draw-liquid.js';
import { drawWall } from './draw-wall.js';
import { drawText } from './lettering.js';
import { boxAround, type Model } from './model.js';
import { roundStep, shortNumber } from './plot.js';
import { WALL_COLOURS, type WallMap } from './wall-map.js';

const INK: Rgb = [51, 65, 85];
const OUTLINE: Rgb = [12, 58, 122];
const SECTION_COLOURS: Rgb[] = [
  [160, 214, 250],
  [72, 152, 224],
];
const WIDTH = 800;
const HEIGHT = { 2: 400, 3: 560 };
const TEXT_PIXELS = 11;
const KEY_PIXELS = 140;

function drawSection(canvas: Canvas, { liquid, wall, half }: Model, view: View): void {
  const seen = project(liquid.points, view);
  const outline = pixelsAt(seen, liquid.cells);
  const { low, high } = boxAround([seen]);
  canvas.fill(outline, (y) => colourAt(SECTION_COLOURS, (y - low[1]) / (high[1] - low[1])));
  canvas.stroke(outline, 1.8, OUTLINE);
  if (!wall) return;
  const [left, right] = [-1, 1].map((side) => Math.round(view.x + side * half[0] * view.scale));
  const top = Math.round(view.y);
  for (let x = Math.max(0, left); x < Math.min(canvas.width, right); x++) {
    const shade = wall.shades[Math.floor(((x + 0.5 - left) / (right - left)) * wall.nx)];
    canvas.column(x, top, top + SLAB_PIXELS, colourAt(WALL_COLOURS, shade / 255));
  }
  canvas.stroke([left, top + 0.5, right, top + 0.5], 1, INK);
}

function drawSolid(canvas: Canvas, model: Model, view: View): void {
  const seen = project(model.liquid.points, view);
  if (model.wall) drawWall(canvas, model, model.wall, view);
  // Drawn first, so that the far side of the line shows faintly through the liquid. Small drops get a finer one.
  const contact = pixelsAt(seen, model.liquid.contact);
  canvas.stroke(contact, Math.max(0.8, Math.min(2.2, (model.dropSize * view.scale) / 60)), OUTLINE);
  drawLiquid(canvas, model.liquid, seen, view);
}

/** The colours of the least and the greatest Young angle, at the lower left. */
function drawKey(canvas: Canvas, { low, high }: WallMap): void {
  const [left, top] = [40, canvas.height - 42];
  const length = low === high ? 32 : KEY_PIXELS;
  for (let i = 0; i < length; i++)
    canvas.column(left + i, top, top + 10, colourAt(WALL_COLOURS, low === high ? 0 : i / length));
  const label = (angle: number, x: number): void =>
    drawText(canvas, `${shortNumber(angle, 3)}°`, x, top + 28, TEXT_PIXELS, INK);
  label(low, low === high ? left + length / 2 : left);
  if (low !== high) label(high, left + length);
}

function drawScaleBar(canvas: Canvas, { size, unit }: Model, view: View): void {
  const length = roundStep((100 * size) / view.scale);
  const [right, y] = [canvas.width - 40, canvas.height - 37];
  const left = right - (length * view.scale) / size;
  canvas.stroke([left, y, right, y, left, y - 4, left, y + 4, right, y - 4, right, y + 4], 1.6, INK);
  drawText(canvas, `${shortNumber(length)} ${unit}`.trim(), (left + right) / 2, y + 23, TEXT_PIXELS, INK);
}

export function defaultView(model: Model, direction: Direction = OBLIQUE): View {
  return fitView(model, model.dimension === 2 ? FROM_THE_SIDE : direction, WIDTH, HEIGHT[model.dimension]);
}

export function render(model: Model, view: View = defaultView(model)): Canvas {
  const canvas = new Canvas(WIDTH, HEIGHT[model.dimension]);
  (model.dimension === 2 ? drawSection : drawSolid)(canvas, model, view);
  if (model.wall) drawKey(canvas, model.wall);
  drawScaleBar(canvas, model, view);
  return canvas;
}
