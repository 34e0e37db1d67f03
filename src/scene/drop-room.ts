// Where a scene's drops start, and the check that its solid leaves room for them.

import { distanceToBounds, grown } from '../mesh/bounds-tree.js';
import { type Bounds, boundsOf, enclose, longestSide } from '../mesh/vector.js';
import { finish } from '../numerics/work.js';
import { PROBE_LENGTH, type Solid } from '../solid/solid.js';
import { TOUCHING } from '../solid/tracks.js';
import type { SavedDrop, StartShape } from '../solve/problem.js';
import { cutToCell, figureOf, freeShare } from '../solve/start/figure.js';
import { savedSurface } from '../solve/start.js';
import { KeyError, type KeyPath } from './document.js';

/** A shape, and the key that it came from. */
export interface KeyedShape {
  shape: StartShape;
  path: KeyPath;
}

/** Points that look for liquid outside the solid: a few, and many before a shape is refused. */
const SAMPLES = [30, 30_000];

/** Only its extent along x and y is meant. */
export function regionOf(shapes: readonly StartShape[]): Bounds {
  return enclose(
    shapes.map((shape) => {
      if (shape.kind === 'saved') return boundsOf(shape.drop.points);
      if (shape.kind === 'mesh') return boundsOf(shape.points);
      if (shape.kind === 'polygon')
        return boundsOf(Array.from(shape.points).flatMap((x, i) => (i % 2 ? [] : [x, 0, 0])));
      const sunk = shape.kind === 'ball' && shape.cap ? Math.max(0, (shape.cap.base ?? 0) - shape.center[2]) : 0;
      return grown(boundsOf(shape.center), Math.sqrt(shape.radius ** 2 - sunk ** 2));
    }),
  );
}

function checkSaved(drop: SavedDrop, solid: Solid, path: KeyPath): void {
  const { points, mesh } = savedSurface(drop);
  const probe = new Float64Array(PROBE_LENGTH);
  const slack = TOUCHING * longestSide(boundsOf(points));
  for (let node = 0; node < mesh.nodeCount; node++) {
    const [x, y, z] = points.subarray(3 * node, 3 * node + 3);
    const height = solid.nearest(x, y, z, probe);
    if (mesh.onRim[node] ? Math.abs(height) <= slack : height > -1000 * slack) continue;
    const place = (drop.dimension === 3 ? [x, y, z] : [x, z]).map((value) => Number(value.toPrecision(4))).join(', ');
    const isOutside = solid.cell && distanceToBounds(solid.cell, x, y, z) > 0;
    const fault = isOutside
      ? 'lies outside the cell'
      : height < 0
        ? 'lies inside a solid'
        : 'has a contact line off the solids';
    throw new KeyError(
      path,
      `that result ${fault} at (${place}). This scene must have the solids and the gap that it ended with.`,
    );
  }
}

export function checkRoom(shapes: readonly KeyedShape[], solid: Solid | null, dimension: 2 | 3): void {
  if (!solid) return;
  for (const { shape, path } of shapes) {
    if (shape.kind === 'saved') checkSaved(shape.drop, solid, path);
    else if (!solid.flatWall && !(solid.onlyWall && shape.kind === 'ball' && shape.cap)) {
      const figure = cutToCell(figureOf(shape, solid, dimension), solid);
      if (!SAMPLES.some((count) => finish(freeShare([figure], solid, count)) > 0))
        throw new KeyError(path, `lies wholly inside a solid${solid.cell ? ' or outside the cell' : ''}`);
    }
  }
}
