// A 2D scene from the side: the liquid, and the solids with their Young angle along their outlines.

import { boxAround } from './box.js';
import { onScreen, pixelsAt, project, SLAB_PIXELS, type View } from './camera.js';
import type { Canvas } from './canvas.js';
import { CONTACT_LINE, colourAt, INK, type Rgb } from './colour.js';
import type { Model } from './model.js';
import type { SolidPart } from './solid-model.js';
import { WALL_COLOURS, type WallMap } from './wall-map.js';

const LIQUID_COLOURS: Rgb[] = [
  [160, 214, 250],
  [72, 152, 224],
];
const SOLID_COLOUR: Rgb = [205, 213, 223];
/** A solid's coating is a band this wide inside its outline, in this many shades. */
const COAT = { pixels: 5, shades: 16 };

function drawStrip(canvas: Canvas, wall: WallMap, half: number, view: View): void {
  const [left, right] = [-1, 1].map((side) => Math.round(view.x + side * half * view.scale));
  const top = Math.round(view.y);
  for (let x = Math.max(0, left); x < Math.min(canvas.width, right); x++) {
    const shade = wall.shades[Math.floor(((x + 0.5 - left) / (right - left)) * wall.nx)];
    canvas.column(x, top, top + SLAB_PIXELS, colourAt(WALL_COLOURS, shade / 255));
  }
  canvas.stroke([left, top + 0.5, right, top + 0.5], 1, INK);
}

/** Adds the part's outline, moved into the solid and cut at the cells of its map, to the segments of each shade. */
function addCoat(
  { points, places = points, normals, cells, map, corner, cellsPerUnit }: SolidPart,
  view: View,
  bands: number[][],
): void {
  if (!map) return;
  const sunk = project(
    points.map((value, i) => value - (normals[i] * COAT.pixels) / 2 / view.scale),
    view,
  );
  for (let k = 0; k < cells.length; k += 2) {
    const [a, b] = [3 * cells[k], 3 * cells[k + 1]];
    const pieces = Math.max(1, Math.ceil(Math.abs(places[b] - places[a]) * cellsPerUnit));
    const along = (values: Float32Array, c: number, piece: number): number =>
      values[a + c] + (piece / pieces) * (values[b + c] - values[a + c]);
    for (let piece = 0; piece < pieces; piece++) {
      const column = Math.floor((along(places, 0, piece + 0.5) - corner[0]) * cellsPerUnit);
      const shade = Math.round((map.shades[Math.max(0, Math.min(map.nx - 1, column))] * (COAT.shades - 1)) / 255);
      bands[shade].push(
        along(sunk, 0, piece),
        along(sunk, 1, piece),
        along(sunk, 0, piece + 1),
        along(sunk, 1, piece + 1),
      );
    }
  }
}

function drawSolids(canvas: Canvas, parts: SolidPart[], view: View): void {
  const outlineOf = ({ points, cells }: SolidPart): number[] => [...pixelsAt(project(points, view), cells)];
  canvas.fill(parts.flatMap(outlineOf), () => SOLID_COLOUR);
  const bands = Array.from({ length: COAT.shades }, (): number[] => []);
  for (const part of parts) addCoat(part, view, bands);
  for (const [shade, band] of bands.entries())
    canvas.stroke(band, COAT.pixels, colourAt(WALL_COLOURS, shade / (COAT.shades - 1)));
  canvas.stroke(parts.filter(({ map }) => map).flatMap(outlineOf), 1, INK);
}

export function drawSection(canvas: Canvas, { liquid, wall, solids, half }: Model, view: View): void {
  const seen = project(liquid.points, view);
  const outline = pixelsAt(seen, liquid.cells);
  const { low, high } = boxAround([seen]);
  canvas.fill([...outline, ...onScreen(liquid.wetted, view)], (y) =>
    colourAt(LIQUID_COLOURS, (y - low[1]) / (high[1] - low[1])),
  );
  if (solids) drawSolids(canvas, solids, view);
  canvas.stroke(outline, 1.8, CONTACT_LINE);
  if (wall) drawStrip(canvas, wall, half[0], view);
}
