// The bare surface of a solid, and the part of it that a drop wets, in flat cells.

import { grown, overlapOf } from '../../mesh/bounds-tree.js';
import type { Surface } from '../../mesh/surface.js';
import type { Triple } from '../../mesh/triple.js';
import { type Bounds, boundsOf, longestSide } from '../../mesh/vector.js';
import { wetPartOf } from '../base/base.js';
import { addStroke, isEnclosed, isPlate, type Outlines, type Stroke, strokeOf } from '../base/stroke.js';
import { ShapedSolid } from '../shaped-solid.js';
import { EVERYWHERE } from '../shapes/shape.js';
import { PROBE_LENGTH, type Solid } from '../solid.js';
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

/** The box must be finite. */
export function bareSurfaceIn(solid: Solid, box: Bounds, dimension: 2 | 3): Tiling {
  const { network } = asShaped(solid);
  const { assembly } = network;
  const [tiler, probe] = [new Tiler(dimension, box), new Float64Array(PROBE_LENGTH)];
  const around = grown(box, assembly.samePlace);
  const faces = assembly.blocksIn(box).flatMap((block) => block.facesIn(around));
  const outlines: Outlines = new Map();
  // Round faces are tiled whole, so their edges count also outside the box.
  const reaches = faces.filter((face) => face.sheet.radius < Infinity && !isPlate(face)).map((face) => face.bounds);
  const shaft = { low: box.low.with(2, -Infinity), high: box.high.with(2, Infinity) };
  for (const edge of new Set([shaft, ...reaches].flatMap((bounds) => network.edgesIn(bounds)))) {
    for (let k = 0; k + 1 < edge.knots.length; k++) {
      const stroke = strokeOf(edge.curve, edge.knots[k], edge.knots[k + 1]);
      for (const face of [edge.left, edge.right]) addStroke(outlines, face, stroke);
    }
  }
  for (const face of faces) {
    const isWanted = (point: Triple): boolean => {
      face.project(...point, probe);
      return assembly.isBare(face, probe);
    };
    const borders = (outlines.get(face) ?? []).flatMap(chordsOf);
    tileFace({ face, bounds: overlapOf(face.bounds, around), borders, isWanted }, tiler);
  }
  return tiler.finish();
}

/** With the drop's free surface it encloses the liquid. Its cells face out of the solid, and so into the liquid. */
export function wettedSurfaceOf(surface: Surface, solid: Solid): Tiling {
  const { dimension } = surface.mesh.element;
  const tiler = new Tiler(dimension, EVERYWHERE);
  for (const [face, strokes] of wetPartOf(asShaped(solid), surface).outlines) {
    const borders = strokes.flatMap(chordsOf);
    if (dimension === 2) for (const chord of borders) tiler.add(face, chord.toReversed());
    else {
      const own = boundsOf(borders.flat(2));
      const bounds = isPlate(face) ? grown(own, 1e-6 * longestSide(own)) : face.bounds;
      tileFace({ face, bounds, borders, isWanted: (point) => isEnclosed(face, strokes, point) }, tiler);
    }
  }
  return tiler.finish();
}
