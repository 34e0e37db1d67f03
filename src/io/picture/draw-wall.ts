// The wall in a 3D picture: a slab that carries the pattern and the drops' soft shadow.

import type { Rgb } from '../colour.js';
import { project, SLAB_PIXELS, type View, wallCorners } from './camera.js';
import type { Canvas } from './canvas.js';
import type { Model } from './model.js';
import { WALL_PALETTE, type WallMap } from './wall-map.js';

/** Cells of the wall map to a cell of the shadow. */
const SHADOW_CELL = 4;
/** How far the shadow of a point falls, per unit of height, along x and y. */
const SHADOW_FALL = [0.75, 0.1];
const SHADOW_DARKNESS = 0.24;
const BLUR_PASSES = 4;
/** The slab's sides that face ±y and ±x. */
const SIDE_COLOURS: Rgb[] = [
  [176, 186, 198],
  [148, 160, 175],
];
const EDGE_COLOUR: Rgb = [160, 171, 185];

/** The light that reaches each cell, in rows of `columns`. */
interface Lighting {
  columns: number;
  light: Float32Array;
}

function castShadow({ liquid: { points, cells }, half }: Model, wall: WallMap): Lighting {
  const [columns, rows] = [wall.nx, wall.ny].map((count) => Math.ceil(count / SHADOW_CELL) + 2);
  const perUnit = wall.nx / SHADOW_CELL / (2 * half[0]);
  const light = new Float32Array(columns * rows).fill(1);
  const fall = (corner: number, axis: number): number =>
    Math.round(
      (points[3 * cells[corner] + axis] + SHADOW_FALL[axis] * points[3 * cells[corner] + 2] + half[axis]) * perUnit,
    );
  // A triangle is only a few cells wide, so its bounding box will do.
  for (let t = 0; t < cells.length; t += 3) {
    const left = Math.max(0, Math.min(fall(t, 0), fall(t + 1, 0), fall(t + 2, 0)));
    const right = Math.min(columns, Math.max(fall(t, 0), fall(t + 1, 0), fall(t + 2, 0)));
    const last = Math.min(rows, Math.max(fall(t, 1), fall(t + 1, 1), fall(t + 2, 1)));
    for (let j = Math.max(0, Math.min(fall(t, 1), fall(t + 1, 1), fall(t + 2, 1))); j < last; j++) {
      for (let i = left; i < right; i++) light[j * columns + i] = 1 - SHADOW_DARKNESS;
    }
  }
  for (let pass = 0; pass < BLUR_PASSES; pass++) {
    for (let j = 0; j < rows; j++) blur(light, j * columns, 1, columns);
    for (let i = 0; i < columns; i++) blur(light, i, columns, rows);
  }
  return { columns, light };
}

function blur(values: Float32Array, first: number, stride: number, count: number): void {
  let before = values[first];
  for (let k = 0, at = first; k < count - 1; k++, at += stride) {
    const here = values[at];
    values[at] = (before + here + values[at + stride]) / 3;
    before = here;
  }
}

/** One row of pixels, over which the map's coordinates run from (u, v) in steps of (du, dv). */
function paintRow(
  row: Uint8ClampedArray,
  wall: WallMap,
  { columns, light }: Lighting,
  u: number,
  v: number,
  du: number,
  dv: number,
): void {
  const { nx, ny, shades } = wall;
  for (let at = 0; at < row.length; at += 3, u += du, v += dv) {
    if (u < -0.5 || v < -0.5 || u > nx - 0.5 || v > ny - 0.5) continue;
    const i = u | 0;
    const j = v | 0;
    const s = u > 0 && i + 1 < nx ? u - i : 0;
    const t = v > 0 && j + 1 < ny ? v - j : 0;
    const here = j * nx + i;
    const right = s > 0 ? 1 : 0;
    const above = t > 0 ? here + nx : here;
    const near = shades[here] + s * (shades[here + right] - shades[here]);
    const far = shades[above] + s * (shades[above + right] - shades[above]);
    const colour = 3 * ((near + t * (far - near) + 0.5) | 0);

    const p = u / SHADOW_CELL - ((u / SHADOW_CELL) | 0);
    const q = v / SHADOW_CELL - ((v / SHADOW_CELL) | 0);
    const cell = ((v / SHADOW_CELL) | 0) * columns + ((u / SHADOW_CELL) | 0);
    const lit =
      (1 - q) * (light[cell] + p * (light[cell + 1] - light[cell])) +
      q * (light[cell + columns] + p * (light[cell + columns + 1] - light[cell + columns]));
    row[at] = lit * WALL_PALETTE[colour];
    row[at + 1] = lit * WALL_PALETTE[colour + 1];
    row[at + 2] = lit * WALL_PALETTE[colour + 2];
  }
}

export function drawWall(canvas: Canvas, model: Model, wall: WallMap, view: View): void {
  const seen = project(wallCorners(model), view);
  const corners = [0, 3, 6, 9].map((at) => [seen[at], seen[at + 1]]);
  const sides = corners.map((corner, i) => [corner, corners[(i + 1) % 4]]);
  const thickness = SLAB_PIXELS * Math.cos(view.elevation);
  sides.forEach(([from, to], i) => {
    const facesViewer = to[0] > from[0];
    if (facesViewer)
      canvas.fillPolygon([from, to, [to[0], to[1] + thickness], [from[0], from[1] + thickness]], SIDE_COLOURS[i % 2]);
  });

  const lighting = castShadow(model, wall);
  const cellsPerPixel = wall.nx / (2 * model.half[0] * view.scale);
  const [du, dv] = [cellsPerPixel * Math.cos(view.azimuth), cellsPerPixel * Math.sin(view.azimuth)];
  const heights = corners.map((corner) => corner[1]);
  const bottom = Math.min(canvas.height, Math.max(...heights));
  for (let y = Math.max(0, Math.floor(Math.min(...heights))); y < bottom; y++) {
    const [right, away] = [0.5 - view.x, (view.y - y - 0.5) / Math.sin(view.elevation)];
    const u = right * du - away * dv + (wall.nx - 1) / 2;
    const v = right * dv + away * du + (wall.ny - 1) / 2;
    paintRow(canvas.rgb.subarray(3 * y * canvas.width, 3 * (y + 1) * canvas.width), wall, lighting, u, v, du, dv);
  }
  // The outline hides the steps along the slab's edge.
  canvas.stroke(sides.flat(2), 1.4, EDGE_COLOUR);
}
