// Shaped solids in a 3D picture: lit, coloured by their Young angle, with dark creases and outlines.

import { depthLift, project, type View } from './camera.js';
import type { Canvas } from './canvas.js';
import type { SolidPart } from './solid-model.js';
import { type WallMap, wallPalette } from './wall-map.js';

/** Samples to a pixel, along each axis. */
const FINE = 2;
/** Towards the lamp, in the picture's right, down and towards the viewer. */
const LAMP = [-0.35, -0.62, 0.7];
const [AMBIENT, DIFFUSE] = [0.75, 0.27];
/** Of a section, where the picture's box cuts a solid. */
const SECTION: WallMap = { nx: 1, ny: 1, shades: new Uint8Array(1) };
const LINE_LIGHT = 0.55;
/** Neighbouring samples are on two sides of a crease where their light differs by this part of 255. */
const CREASE = 7;
/** Or of an outline, where their depths depart from a plane by this many samples. */
const STEP = 3;
/** How much of a clear part's colour is laid over what is behind it. */
const CLEAR_OPACITY = 0.2;

/** What is nearest at each sample. */
interface Samples {
  width: number;
  height: number;
  /** Greater is nearer; 0 where there is nothing. */
  depth: Float32Array;
  shade: Uint8Array;
  light: Uint8Array;
}

function rasterise(
  samples: Samples,
  part: SolidPart,
  seen: Float32Array,
  lights: Float32Array,
  t: number,
  lift: number,
): void {
  const { cells, points, places = points, corner, cellsPerUnit } = part;
  const map = part.map ?? SECTION;
  const a = 3 * cells[t];
  const b = 3 * cells[t + 1];
  const c = 3 * cells[t + 2];
  const x = seen[a] - 0.5;
  const y = seen[a + 1] - 0.5;
  const bx = seen[b] - seen[a];
  const by = seen[b + 1] - seen[a + 1];
  const cx = seen[c] - seen[a];
  const cy = seen[c + 1] - seen[a + 1];
  const area = bx * cy - by * cx;
  // With y down, a triangle that faces the viewer runs clockwise.
  if (!((part.clear ? Math.abs(area) : -area) > 1e-6)) return;
  const sx = cy / area;
  const tx = -by / area;
  const bottom = Math.min(samples.height - 1, y + Math.max(0, by, cy));
  const left = Math.max(0, x + Math.min(0, bx, cx));
  const right = Math.min(samples.width - 1, x + Math.max(0, bx, cx));
  for (let j = Math.max(0, Math.ceil(y + Math.min(0, by, cy))); j <= bottom; j++) {
    // Barycentric coordinates s (towards b) and u (towards c) at the row's i = 0, and the span where all three are positive.
    const s0 = -sx * x - (cx / area) * (j - y);
    const u0 = -tx * x + (bx / area) * (j - y);
    const from = Math.max(left, entry(s0, sx), entry(u0, tx), entry(1 - s0 - u0, -sx - tx));
    const to = Math.min(right, -entry(s0, -sx), -entry(u0, -tx), -entry(1 - s0 - u0, sx + tx));
    for (let i = Math.ceil(from); i <= to; i++) {
      const s = s0 + sx * i;
      const u = u0 + tx * i;
      const r = 1 - s - u;
      const at = j * samples.width + i;
      const depth = lift + r * seen[a + 2] + s * seen[b + 2] + u * seen[c + 2];
      if (depth <= samples.depth[at]) continue;
      samples.depth[at] = depth;
      const column = (r * places[a] + s * places[b] + u * places[c] - corner[0]) * cellsPerUnit;
      const row = (r * places[a + 1] + s * places[b + 1] + u * places[c + 1] - corner[1]) * cellsPerUnit;
      const cell = Math.max(0, Math.min(map.ny - 1, row | 0)) * map.nx + Math.max(0, Math.min(map.nx - 1, column | 0));
      samples.shade[at] = map.shades[cell];
      samples.light[at] = r * lights[a] + s * lights[b] + u * lights[c];
    }
  }
}

/** The least i from which value + slope·i is not negative, with room for rounding along shared edges. */
function entry(value: number, slope: number): number {
  if (slope > 0) return -(value + 1e-6) / slope;
  return slope === 0 && value < -1e-6 ? Infinity : -Infinity;
}

function sample(canvas: Canvas, parts: readonly SolidPart[], view: View): Samples {
  const [width, height] = [FINE * canvas.width, FINE * canvas.height];
  const count = width * height;
  const samples = {
    width,
    height,
    depth: new Float32Array(count),
    shade: new Uint8Array(count),
    light: new Uint8Array(count),
  };
  const fine = { ...view, scale: FINE * view.scale, x: FINE * view.x, y: FINE * view.y };
  for (const part of parts) {
    const seen = project(part.points, fine);
    const lights = project(part.normals, { ...view, scale: 1, x: 0, y: 0 });
    for (let i = 0; i < lights.length; i += 3) {
      const facing = LAMP[0] * lights[i] + LAMP[1] * lights[i + 1] + LAMP[2] * lights[i + 2];
      lights[i] = 255 * Math.min(1, AMBIENT + DIFFUSE * (part.clear ? Math.abs(facing) : facing));
    }
    for (let t = 0; t < part.cells.length; t += 3) rasterise(samples, part, seen, lights, t, depthLift(fine));
  }
  return samples;
}

function isLine({ depth, light }: Samples, at: number, step: number): boolean {
  if (at < step || at + step >= depth.length) return false;
  const bend = depth[at - step] - 2 * depth[at] + depth[at + step];
  return Math.abs(bend) > STEP || Math.abs(light[at + step] - light[at - step]) > CREASE;
}

function resolveRow(canvas: Canvas, samples: Samples, y: number, opacity: number, nearest: Float32Array): void {
  const { width, depth, shade, light } = samples;
  const palette = wallPalette();
  const colour: [number, number, number] = [0, 0, 0];
  for (let x = 0, pixel = y * canvas.width; x < canvas.width; x++, pixel++) {
    let weight = 0;
    colour[0] = colour[1] = colour[2] = 0;
    for (let k = 0; k < FINE * FINE; k++) {
      const at = (FINE * y + (k >> 1)) * width + FINE * x + (k & 1);
      if (depth[at] === 0) continue;
      const line = isLine(samples, at, 1) || isLine(samples, at, width);
      const share = line ? 1 : opacity;
      const lit = (share * light[at] * (line ? LINE_LIGHT : 1)) / 255;
      for (let c = 0; c < 3; c++) colour[c] += lit * palette[3 * shade[at] + c];
      weight += share;
      nearest[pixel] = Math.max(nearest[pixel], depth[at] / FINE);
    }
    if (weight === 0) continue;
    for (let c = 0; c < 3; c++) colour[c] /= weight;
    canvas.blend(pixel, colour, weight / (FINE * FINE));
  }
}

/** The parts must be all clear or all opaque. Gives the depth at each pixel: greater is nearer, and 0 is none. */
export function drawSolids(canvas: Canvas, parts: readonly SolidPart[], view: View): Float32Array {
  const nearest = new Float32Array(canvas.width * canvas.height);
  if (parts.length === 0) return nearest;
  const samples = sample(canvas, parts, view);
  for (let y = 0; y < canvas.height; y++) resolveRow(canvas, samples, y, parts[0].clear ? CLEAR_OPACITY : 1, nearest);
  return nearest;
}
