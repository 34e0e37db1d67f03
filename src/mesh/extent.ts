// Boxes around many points, found by the kernels.

import type { Enclosure } from '../numerics/bounds.js';
import { NONE } from './kernel-memory.js';
import { withScratch } from './scope.js';
import type { Surface } from './surface.js';
import type { Bounds } from './vector.js';

/** With `spans`, of the lines point ± span. */
export function enclosing(points: Float64Array, spans?: Float64Array): Enclosure {
  return withScratch((memory) => {
    const box = memory.kernels.enclosePoints(
      memory.addressOf(points),
      spans ? memory.addressOf(spans) : NONE,
      points.length / 3,
    );
    const at = (i: number): number => memory.real(box, i);
    return { low: [at(0), at(1), at(2)], high: [at(3), at(4), at(5)], finite: Number.isFinite(at(6)) };
  });
}

const known = new WeakMap<Surface, Bounds>();

/** For a surface whose points are elsewhere. */
export function noteExtent(surface: Surface, bounds: Bounds): void {
  known.set(surface, bounds);
}

/** Of the nodes. */
export function extentOf(surface: Surface): Bounds {
  let bounds = known.get(surface);
  if (!bounds) {
    const { low, high } = enclosing(surface.points);
    bounds = { low, high };
    known.set(surface, bounds);
  }
  return bounds;
}
