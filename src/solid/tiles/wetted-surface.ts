// The part of a solid that a drop wets, in flat cells.

import { grown } from '../../mesh/bounds-tree.js';
import type { Surface } from '../../mesh/surface.js';
import type { Triple } from '../../mesh/triple.js';
import { boundsOf, longestSide } from '../../mesh/vector.js';
import { wetPartOf } from '../base/base.js';
import { enclosureOf } from '../base/enclosure.js';
import { isPlate, type Stroke, strokeOf } from '../base/stroke.js';
import { ShapedSolid } from '../shaped-solid.js';
import type { Solid } from '../solid.js';
import { tileFace } from './tile-face.js';
import { Tiler, type Tiling } from './tiling.js';

function chordsOf({ curve, from, to, start, end }: Stroke): [Triple, Triple][] {
  if (curve.straight) return [[start, end]];
  const { end: middle } = strokeOf(curve, from, (from + to) / 2);
  return [
    [start, middle],
    [middle, end],
  ];
}

function asShaped(solid: Solid): ShapedSolid {
  const { flatWall } = solid;
  return flatWall ? new ShapedSolid({ wall: { coatingAt: () => flatWall }, pieces: [] }) : (solid as ShapedSolid);
}

/** With the drop's free surface it encloses the liquid. Its cells face out of the solid, and so into the liquid. */
export function wettedSurfaceOf(surface: Surface, solid: Solid): Tiling {
  const { dimension } = surface.mesh.element;
  const tiler = new Tiler(dimension);
  for (const [face, strokes] of wetPartOf(asShaped(solid), surface).outlines) {
    const borders = strokes.flatMap(chordsOf);
    if (dimension === 2) for (const chord of borders) tiler.add(face, chord.toReversed());
    else {
      const own = boundsOf(borders.flat(2));
      const bounds = isPlate(face) ? grown(own, 1e-6 * longestSide(own)) : face.bounds;
      tileFace({ face, bounds, borders, isWanted: enclosureOf(face, strokes) }, tiler);
    }
  }
  return tiler.finish();
}
