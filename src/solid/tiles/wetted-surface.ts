// The part of a solid that a drop wets, in flat cells.

import type { Surface } from '../../mesh/surface.js';
import { boundsOf, longestSide } from '../../mesh/vector.js';
import { wetPartOf } from '../base/base.js';
import { ShapedSolid } from '../shaped-solid.js';
import { SmoothPart } from '../shapes/mesh-shape.js';
import type { Solid } from '../solid.js';
import { tileChart } from './tile-chart.js';
import { tileFacets } from './tile-facets.js';
import { chordsOf, Tiler, type Tiling } from './tiling.js';

/** In the drop's extents: how far a cell may lie from the solid. */
const SAG = 5e-4;

function asShaped(solid: Solid): ShapedSolid {
  const { flatWall } = solid;
  return flatWall ? new ShapedSolid({ wall: { coatingAt: () => flatWall }, pieces: [] }) : (solid as ShapedSolid);
}

/** With the drop's free surface it encloses the liquid. Its cells face out of the solid, and so into the liquid. */
export function wettedSurfaceOf(surface: Surface, solid: Solid): Tiling {
  const { dimension } = surface.mesh.element;
  const sag = SAG * longestSide(boundsOf(surface.points));
  const tiler = new Tiler(dimension);
  for (const [face, strokes] of wetPartOf(asShaped(solid), surface).outlines) {
    const borders = strokes.flatMap(chordsOf);
    const chart = face.chartFor(borders.flatMap(([start]) => start));
    if (dimension === 2) for (const chord of borders) tiler.add(face, chord.toReversed());
    else if (chart) tileChart(face, chart, strokes, sag, tiler);
    else if (face.sheet instanceof SmoothPart) tileFacets(face, face.sheet, strokes, sag, tiler);
  }
  return tiler.finish();
}
