// Distances from points to a surface, and between surfaces.

import { Projector } from './projector.js';
import { searches } from './searches.js';
import type { Surface } from './surface.js';
import { distance } from './vector.js';

/** Finds the nearest point of a surface from anywhere. The projector holds the last one found. */
export class Locator {
  readonly projector: Projector;
  /** A corner near the last point found. */
  corner = -1;

  constructor(surface: Surface) {
    this.projector = new Projector(surface);
  }

  /** Negative on the liquid's side. Beyond `reach` it may be Infinity. */
  signedDistance(x: number, y: number, z: number, reach: number): number {
    const { projector } = this;
    const memory = searches();
    const corner = memory.kernels.nearestCorner(memory.cornersOf(memory.prepare(projector.surface)), x, y, z, reach);
    if (corner < 0) return Infinity;
    this.corner = corner;
    projector.onto(x, y, z, projector.elementAt(corner));
    return projector.signedDistance(x, y, z);
  }
}

/** The Hausdorff distance between two surfaces, at their nodes, up to `reach`. */
export function separation(a: Surface, b: Surface, reach: number): number {
  const memory = searches();
  const { furthestNode } = memory.kernels;
  // The second may drop the first.
  const [, second, first] = [a, b, a].map((surface) => memory.prepare(surface));
  const there = furthestNode(first.patches, second.patches, memory.cornersOf(second), 0, reach);
  return Math.min(reach, furthestNode(second.patches, first.patches, memory.cornersOf(first), there, reach));
}

/** The perimeter of the smallest contact loop; in 2D, that of a disc from the end of a curve to the nearest start of one. */
export function smallestFoot(surface: Surface): number {
  const { points, mesh } = surface;
  const { rim, loopStarts } = mesh;
  let least = Infinity;
  if (mesh.element.dimension === 2) {
    for (let i = 0; i < rim.length; i += 3) {
      for (let j = 0; j < rim.length; j += 3) {
        if (rim[i + 2] > rim[j + 2]) least = Math.min(least, Math.PI * distance(points, rim[i], points, rim[j]));
      }
    }
    return least;
  }
  for (const [loop, end] of loopStarts.slice(1).entries()) {
    let length = 0;
    for (let i = loopStarts[loop]; i < end; i++) length += distance(points, rim[3 * i], points, rim[3 * i + 2]);
    least = Math.min(least, length);
  }
  return least;
}
