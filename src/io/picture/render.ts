// Draws drops on their solids. Nothing here needs a GPU or Node, so the report's viewer runs the same code.

import { type Ladder, perSecond, shortNumber, spatial, written } from '../../scene/amounts.js';
import type { LengthUnit } from '../../scene/units.js';
import {
  type Direction,
  depthLift,
  FROM_THE_SIDE,
  fitView,
  OBLIQUE,
  onScreen,
  pixelsAt,
  project,
  type View,
} from './camera.js';
import { Canvas } from './canvas.js';
import { CONTACT_LINE, colourAt, INK, type Rgb, SEQUENTIAL } from './colour.js';
import { drawLiquid } from './draw-liquid.js';
import { drawSection } from './draw-section.js';
import { drawSolids } from './draw-solids.js';
import { drawWall } from './draw-wall.js';
import { drawText } from './lettering.js';
import type { Model } from './model.js';
import { roundStep } from './plot.js';
import type { SolidPart } from './solid-model.js';
import { type AngleKey, WALL_COLOURS } from './wall-map.js';

const WIDTH = 800;
const HEIGHT = { 2: 400, 3: 560 };
const TEXT_PIXELS = 11;
const KEY_PIXELS = 140;
/** A point this many pixels behind a solid's nearest sample is still on it. */
const ON_SOLID = 3;
const UNDER_COVER: Rgb = [60, 150, 228];
const UNDER_COVER_OPACITY = 0.7;

const lengthsIn = (symbol: string): Ladder => (symbol ? spatial(symbol.replace('µ', 'u') as LengthUnit) : []);

/** Small drops get a finer line. */
const lineWidth = ({ dropSize }: Model, { scale }: View): number =>
  Math.max(0.8, Math.min(2.2, (dropSize * scale) / 60));

function drawOnWall(canvas: Canvas, model: Model, view: View): void {
  const seen = project(model.liquid.points, view);
  if (model.wall) drawWall(canvas, model, model.wall, view);
  // Drawn first, so that the far side of the line shows faintly through the liquid.
  canvas.stroke(pixelsAt(seen, model.liquid.contact), lineWidth(model, view), CONTACT_LINE);
  drawLiquid(canvas, model.liquid, seen, view);
}

function drawOnSolids(canvas: Canvas, model: Model, parts: SolidPart[], view: View): void {
  const { liquid } = model;
  const seen = project(liquid.points, view);
  const depths = drawSolids(
    canvas,
    parts.filter(({ clear }) => !clear),
    view,
  );
  const shows = (point: number): boolean => {
    const [x, y, depth] = seen.subarray(3 * point, 3 * point + 3);
    return !(depths[Math.floor(y) * canvas.width + Math.floor(x)] > depthLift(view) + depth + ON_SOLID);
  };
  const contact = liquid.contact.filter((_, i) => shows(liquid.contact[i & ~1]));
  canvas.stroke(pixelsAt(seen, contact), lineWidth(model, view), CONTACT_LINE);
  drawLiquid(canvas, liquid, seen, view, depths);
  const onCover = onScreen(liquid.wetted, view);
  canvas.fill(onCover, () => UNDER_COVER, UNDER_COVER_OPACITY);
  drawSolids(
    canvas,
    parts.filter(({ clear }) => clear),
    view,
  );
  canvas.stroke(onCover, lineWidth(model, view), CONTACT_LINE);
}

/** The colours of the least and the greatest Young angle, at the lower left. */
function drawKey(canvas: Canvas, { low, high }: AngleKey, zoom: number): void {
  const [left, top] = [Math.round(20 + 20 * zoom), canvas.height - 42 * zoom];
  const length = low === high ? 32 : KEY_PIXELS;
  for (let i = 0; i < length; i++)
    canvas.column(left + i, top, top + 10 * zoom, colourAt(WALL_COLOURS, low === high ? 0 : i / length));
  const label = (angle: number, x: number): void =>
    drawText(canvas, `${shortNumber(angle, 3)}°`, x, top + 28 * zoom, TEXT_PIXELS * zoom, INK);
  label(low, low === high ? left + length / 2 : left);
  if (low !== high) label(high, left + length);
}

/** The colours of the flux, at the upper left. */
function drawFluxKey(canvas: Canvas, flux: number, unit: string, zoom: number): void {
  const [left, top] = [40, 20];
  for (let i = 0; i < KEY_PIXELS; i++)
    canvas.column(left + i, top, top + 10 * zoom, colourAt(SEQUENTIAL, i / KEY_PIXELS));
  drawText(canvas, '0', left, top + 28 * zoom, TEXT_PIXELS * zoom, INK);
  const text = written(flux, perSecond(lengthsIn(unit)));
  drawText(canvas, text, left + KEY_PIXELS, top + 28 * zoom, TEXT_PIXELS * zoom, INK);
}

function drawScaleBar(canvas: Canvas, { size, unit }: Model, view: View, zoom: number): void {
  const length = roundStep((100 * size) / view.scale);
  const [right, y, end] = [canvas.width - 40, canvas.height - 37 * zoom, 4 * zoom];
  const left = right - (length * view.scale) / size;
  canvas.stroke([left, y, right, y, left, y - end, left, y + end, right, y - end, right, y + end], 1.6 * zoom, INK);
  drawText(canvas, written(length, lengthsIn(unit)), (left + right) / 2, y + 23 * zoom, TEXT_PIXELS * zoom, INK);
}

/** The closest view that shows all of each model. */
export function defaultView(models: readonly Model[], direction: Direction = OBLIQUE): View {
  const [{ dimension }] = models;
  return fitView(models, dimension === 2 ? FROM_THE_SIDE : direction, WIDTH, HEIGHT[dimension]);
}

/** `zoom` enlarges the keys and the scale bar, for a picture that will be shown smaller. */
export function render(model: Model, view: View = defaultView([model]), zoom = 1): Canvas {
  const canvas = new Canvas(WIDTH, HEIGHT[model.dimension]);
  if (model.dimension === 2) drawSection(canvas, model, view);
  else if (model.solids) drawOnSolids(canvas, model, model.solids, view);
  else drawOnWall(canvas, model, view);
  if (model.key) drawKey(canvas, model.key, zoom);
  if (model.fluxKey) drawFluxKey(canvas, model.fluxKey, model.unit, zoom);
  drawScaleBar(canvas, model, view, zoom);
  return canvas;
}
