// A column between two flat plates, with nothing in its way. Its surface is laid out directly, in rings.

import type { Sizing } from '../../mesh/edit/sizing.js';
import { fromTriangles, type Surface } from '../../mesh/surface.js';
import { norm } from '../../mesh/vector.js';
import { ShapedSolid } from '../../solid/shaped-solid.js';
import type { Solid } from '../../solid/solid.js';
import type { NewShape } from './figure.js';

/** The height of an equilateral triangle. */
const RISE = Math.sqrt(3) / 2;
/** In gaps. Edges are as long as a ribbon's, whose chords stray this far from the column. More would fold the elements. */
const SAG = 0.05;

/** Null for any other shape or ground. */
export function columnBetweenPlates(shape: NewShape, solid: Solid, sizing: Sizing): Surface | null {
  const { gap } = solid.setting;
  if (shape.kind !== 'column' || gap === undefined || !(solid instanceof ShapedSolid)) return null;
  const { center, radius } = shape;
  const [x, y] = center;
  const box = { low: [x - radius, y - radius, 0], high: [x + radius, y + radius, gap] };
  const { wall } = solid.plan;
  if (!wall || wall.shape || solid.network.assembly.blocksIn(box).length > 2) return null;

  const edge = Math.min(sizing.turn * radius, Math.sqrt(8 * SAG * gap * radius));
  const around = 4 * Math.ceil((Math.PI * radius) / (2 * edge));
  const layers = 2 * Math.ceil(gap / (2 * RISE * edge));
  const [corners, triangles]: number[][] = [[], []];
  const vertex = (ring: number, k: number): number => ring * around + (k % around);
  for (let ring = 0; ring <= layers; ring++) {
    const odd = ring % 2;
    for (let k = 0; k < around; k++) {
      const turn = (2 * Math.PI * (k + odd / 2)) / around;
      corners.push(x + radius * Math.cos(turn), y + radius * Math.sin(turn), gap * (ring / layers));
      if (ring === layers) continue;
      triangles.push(vertex(ring, k), vertex(ring, k + 1), vertex(ring + 1, k + odd));
      triangles.push(vertex(ring, k + 1 - odd), vertex(ring + 1, k + 1), vertex(ring + 1, k));
    }
  }
  return fromTriangles(corners, triangles, (middle) => {
    const scale = radius / norm(middle[0] - x, middle[1] - y, 0);
    middle.set([x + scale * (middle[0] - x), y + scale * (middle[1] - y)]);
  });
}
