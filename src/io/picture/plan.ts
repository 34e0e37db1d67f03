// The solids of a model from straight above, without the liquid or a cover, over the whole of its extent.

import { FROM_ABOVE } from './camera.js';
import { Canvas } from './canvas.js';
import { drawSolids } from './draw-solids.js';
import type { Model } from './model.js';
import type { Picture } from './png.js';
import { MAP_CELLS, wallPalette } from './wall-map.js';

export function planOf({ wall, solids, half }: Model): Picture {
  if (wall) return { width: wall.nx, height: wall.ny, indices: wall.shades, palette: wallPalette(), upwards: true };
  const scale = MAP_CELLS[3] / (2 * Math.max(...half));
  const [width, height] = half.map((reach) => Math.max(1, Math.round(2 * reach * scale)));
  const canvas = new Canvas(width, height);
  const opaque = (solids ?? []).filter(({ clear }) => !clear);
  drawSolids(canvas, opaque, { ...FROM_ABOVE, scale, x: width / 2, y: height / 2 });
  return canvas;
}
