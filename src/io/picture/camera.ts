// An orthographic view of a model, in which one scale bar holds for the whole picture.

import { boxAround } from './box.js';
import type { Model } from './model.js';

export interface View {
  /** Radians about z. At 0, x points right. */
  azimuth: number;
  /** Radians above the wall. */
  elevation: number;
  /** Pixels to a unit of the model. */
  scale: number;
  /** The pixel of the model's origin. */
  x: number;
  y: number;
}

export type Direction = Pick<View, 'azimuth' | 'elevation'>;

export const OBLIQUE: Direction = { azimuth: 0.42, elevation: 0.62 };
export const FROM_ABOVE: Direction = { azimuth: 0, elevation: Math.PI / 2 };
export const FROM_THE_SIDE: Direction = { azimuth: 0, elevation: 0 };

/** The wall is drawn as a slab this thick, in pixels. */
export const SLAB_PIXELS = 14;
const BORDER_PIXELS = 24;
/** Left free at the bottom for the legend. */
const LEGEND_PIXELS = 56;

/** (x, y, z) triples become (right, down, towards the viewer), in pixels. */
export function project(points: ArrayLike<number>, { azimuth, elevation, scale, x, y }: View): Float32Array {
  const [cosA, sinA] = [scale * Math.cos(azimuth), scale * Math.sin(azimuth)];
  const [cosE, sinE] = [Math.cos(elevation), Math.sin(elevation)];
  const seen = new Float32Array(points.length);
  for (let i = 0; i < points.length; i += 3) {
    const away = points[i + 1] * cosA - points[i] * sinA;
    const up = scale * points[i + 2];
    seen[i] = x + points[i] * cosA + points[i + 1] * sinA;
    seen[i + 1] = y - away * sinE - up * cosE;
    seen[i + 2] = up * sinE - away * cosE;
  }
  return seen;
}

/** The (x, y) of projected points at the given indices. */
export function pixelsAt(seen: Float32Array, indices: Uint32Array): Float32Array {
  const pixels = new Float32Array(2 * indices.length);
  for (let i = 0; i < indices.length; i++) {
    pixels[2 * i] = seen[3 * indices[i]];
    pixels[2 * i + 1] = seen[3 * indices[i] + 1];
  }
  return pixels;
}

/** The (x, y) of all the points. */
export function onScreen(points: Float32Array, view: View): Float32Array {
  return project(points, view).filter((_, i) => i % 3 < 2);
}

/** A model is of about unit size, so adding this to a projected depth keeps it positive. */
export function depthLift({ scale }: View): number {
  return 4 * scale;
}

/** Counter-clockwise from above. */
export function wallCorners({ half: [x, y] }: Model): number[] {
  return [-x, -y, 0, x, -y, 0, x, y, 0, -x, y, 0];
}

/** The closest view that shows all of each model. */
export function fitView(models: readonly Model[], direction: Direction, width: number, height: number): View {
  const unit = { ...direction, scale: 1, x: 0, y: 0 };
  const shown = models.flatMap((model) => [
    model.liquid.points,
    model.wall ? wallCorners(model) : [],
    ...(model.solids ?? []).map(({ points }) => points),
  ]);
  const { low, high } = boxAround([...new Set(shown)].map((points) => project(points, unit)));
  const free = [width - 2 * BORDER_PIXELS, height - BORDER_PIXELS - SLAB_PIXELS - LEGEND_PIXELS];
  const scale = Math.min(free[0] / (high[0] - low[0]), free[1] / (high[1] - low[1]));
  const [x, y] = free.map((room, axis) => Math.round(BORDER_PIXELS + (room - scale * (low[axis] + high[axis])) / 2));
  return { ...direction, scale, x, y };
}
