// The wall in a 3D picture: a slab that carries the pattern and the drops' soft shadow.

import { project, SLAB_PIXELS, type View, wallCorners } from './camera.js';
import { type Canvas, lookUp } from './canvas.js';
import type { Rgb } from './colour.js';
import type { Model } from './model.js';
import { type WallMap, wallPalette } from './wall-map.js';

/** Cells of the wall map to a cell of the shadow. */
const SHADOW_SHIFT = 3;
const SHADOW_CELL = 2 ** SHADOW_SHIFT;
/** How far the shadow of a point falls, per unit of height, along x and y. */
const SHADOW_FALL = [0.75, 0.1];
const SHADOW_LIGHT = 200;
/** Drops smaller than this would cast blotches. */
const LEAST_SHADOW_CELLS = 5;
const BLUR_PASSES = 2;
/** The slab's sides that face ±y and ±x. */
const SIDE_COLOURS: Rgb[] = [
  [176, 186, 198],
  [148, 160, 175],
];
const EDGE_COLOUR: Rgb = [160, 171, 185];

/** The light that reaches each cell, from 0 to 255, in rows of `columns`. */
interface Lighting {
  columns: number;
  light: Uint8Array;
}

function castShadow({ liquid: { points, cells }, half, dropSize }: Model, wall: WallMap): Lighting {
  const [columns, rows] = [wall.nx, wall.ny].map((count) => Math.ceil(count / SHADOW_CELL) + 1);
  const perUnit = wall.nx / SHADOW_CELL / (2 * half[0]);
  const light = new Uint8Array(columns * rows).fill(255);
  if (dropSize * perUnit < LEAST_SHADOW_CELLS) return { columns, light };
  const [x, y] = SHADOW_FALL.map((fall, axis) => {
    const cell = new Int32Array(points.length / 3);
    for (let i = 0; i < cell.length; i++)
      cell[i] = Math.round((points[3 * i + axis] + fall * points[3 * i + 2] + half[axis]) * perUnit);
    return cell;
  });
  // A triangle is only a few cells wide, so its bounding box will do.
  for (let t = 0; t < cells.length; t += 3) {
    const a = cells[t];
    const b = cells[t + 1];
    const c = cells[t + 2];
    const right = Math.min(columns, Math.max(x[a], x[b], x[c]));
    const last = Math.min(rows, Math.max(y[a], y[b], y[c]));
    for (let j = Math.min(y[a], y[b], y[c]); j < last; j++) {
      for (let i = Math.min(x[a], x[b], x[c]); i < right; i++) light[j * columns + i] = SHADOW_LIGHT;
    }
  }
  for (let pass = 0; pass < BLUR_PASSES; pass++) {
    for (let j = 0; j < rows; j++) blur(light, j * columns, 1, columns);
    for (let i = 0; i < columns; i++) blur(light, i, columns, rows);
  }
  return { columns, light };
}

function blur(values: Uint8Array, first: number, stride: number, count: number): void {
  let before = values[first];
  for (let k = 0, at = first; k < count - 1; k++, at += stride) {
    const here = values[at];
    values[at] = (before + 2 * here + values[at + stride] + 2) >> 2;
    before = here;
  }
}

/**
 * Pixels `from` to `to` of the image's bytes, along which the map's coordinates run from (u, v) in steps of (du, dv).
 * They have 16 binary digits of fraction.
 */
function paintSpan(
  rgb: Uint8ClampedArray,
  from: number,
  to: number,
  wall: WallMap,
  lighting: Lighting,
  u: number,
  v: number,
  du: number,
  dv: number,
): void {
  const { nx, ny, shades } = wall;
  const { columns, light } = lighting;
  const palette = wallPalette();
  for (let at = from; at < to; at += 3, u += du, v += dv) {
    const i = Math.max(0, Math.min(u >> 8, ((nx - 1) << 8) - 1));
    const j = Math.max(0, Math.min(v >> 8, ((ny - 1) << 8) - 1));
    const colour = 3 * lookUp(shades, nx, i, j);
    const lit = lookUp(light, columns, i >> SHADOW_SHIFT, j >> SHADOW_SHIFT) + 1;
    rgb[at] = (lit * palette[colour]) >> 8;
    rgb[at + 1] = (lit * palette[colour + 1]) >> 8;
    rgb[at + 2] = (lit * palette[colour + 2]) >> 8;
  }
}

const fixedPoint = (value: number): number => Math.round(value * 2 ** 16) | 0;

export function drawWall(canvas: Canvas, model: Model, wall: WallMap, view: View): void {
  const seen = project(wallCorners(model), view);
  const corners = [0, 3, 6, 9].map((at) => [seen[at], seen[at + 1]]);
  const sides = corners.map((corner, i) => [corner, corners[(i + 1) % 4]]);
  const thickness = SLAB_PIXELS * Math.cos(view.elevation);
  sides.forEach(([from, to], i) => {
    // The sides that face the viewer are those that run to the right.
    for (let x = Math.max(0, Math.round(from[0])); x < Math.min(canvas.width, Math.round(to[0])); x++) {
      const top = from[1] + ((to[1] - from[1]) * (x + 0.5 - from[0])) / (to[0] - from[0]);
      canvas.column(x, top, top + thickness, SIDE_COLOURS[i % 2]);
    }
  });

  const lighting = castShadow(model, wall);
  const cellsPerPixel = wall.nx / (2 * model.half[0] * view.scale);
  const [du, dv] = [cellsPerPixel * Math.cos(view.azimuth), cellsPerPixel * Math.sin(view.azimuth)];
  const heights = corners.map((corner) => corner[1]);
  const bottom = Math.min(canvas.height, Math.max(...heights));
  for (let y = Math.max(0, Math.floor(Math.min(...heights))); y < bottom; y++) {
    const crossings = sides
      .filter(([from, to]) => from[1] <= y + 0.5 !== to[1] <= y + 0.5)
      .map(([from, to]) => Math.round(from[0] + ((to[0] - from[0]) * (y + 0.5 - from[1])) / (to[1] - from[1])));
    const [first, end] = [Math.max(0, Math.min(...crossings)), Math.min(canvas.width, Math.max(...crossings))];
    if (first >= end) continue;
    const [right, away] = [first + 0.5 - view.x, (view.y - y - 0.5) / Math.sin(view.elevation)];
    const u = fixedPoint(right * du - away * dv + (wall.nx - 1) / 2);
    const v = fixedPoint(right * dv + away * du + (wall.ny - 1) / 2);
    const row = 3 * y * canvas.width;
    paintSpan(canvas.rgb, row + 3 * first, row + 3 * end, wall, lighting, u, v, fixedPoint(du), fixedPoint(dv));
  }
  // The outline hides the steps along the slab's edge.
  canvas.stroke(sides.flat(2), 1.4, EDGE_COLOUR);
}
