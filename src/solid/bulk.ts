// The volume and the centroid of one of a scene's solids.

import { ballSurface } from '../mesh/ball.js';
import { overlapOf } from '../mesh/bounds-tree.js';
import { apart, between, minus, plus, type Triple, times } from '../mesh/triple.js';
import type { Bounds } from '../mesh/vector.js';
import type { Piece } from './block.js';
import { ShapedSolid } from './shaped-solid.js';

const BASES = [2, 3, 5];
/** In each eighth of a box. They give its volume to about 1e-4 of the box's. */
const SAMPLES = 50_000;

export interface Bulk {
  volume: number;
  centroid: Triple;
}

/** From the quadrature over its faces that a drop all around it would have. */
function ofWhole(piece: Piece, { low, high }: Bounds, dimension: 2 | 3): Bulk {
  const [center, radius] = [between(low, high), apart(low, high)];
  const sizing = { longest: radius / 2, longestOnRim: () => radius, shortest: 0, turn: 0.5 };
  const around = ballSurface({ center, radius }, dimension, false, sizing);
  const { points, vectorAreas } = new ShapedSolid({ pieces: [piece] }).baseOf(around);
  let [volume, moment]: [number, Triple] = [0, [0, 0, 0]];
  for (let c = 0; c < points.length; c += 3) {
    const [x, y, z] = minus(points.subarray(c), center);
    volume -= vectorAreas[c + 2] * z;
    moment = plus(moment, [x, y, z / 2], -vectorAreas[c + 2] * z);
  }
  return { volume, centroid: plus(center, moment, 1 / volume) };
}

function haltonOf(index: number, base: number): number {
  return index > 0 ? ((index % base) + haltonOf(Math.floor(index / base), base)) / base : 0;
}

/** The points are mirrored in the box's middle, so that what is symmetric stays so. */
function sampled(solid: ShapedSolid, { low, high }: Bounds, dimension: 2 | 3): Bulk {
  const [center, half] = [between(low, high), times(minus(high, low), 0.5)];
  let [count, moment]: [number, Triple] = [0, [0, 0, 0]];
  for (let k = 1; k <= SAMPLES; k++) {
    const shares = BASES.map((base) => haltonOf(k, base));
    for (let corner = 0; corner < 8; corner++) {
      const arm = half.map((side, c) => ((corner >> c) & 1 ? side : -side) * shares[c]);
      if (!solid.contains(...plus(center, arm))) continue;
      count++;
      moment = plus(moment, arm);
    }
  }
  const box = 4 * half[0] * half[2] * (dimension === 3 ? 2 * half[1] : 1);
  return { volume: (box * count) / (8 * SAMPLES), centroid: plus(center, moment, 1 / (count || 1)) };
}

/** Of its bounds. In 2D they have no depth. */
export function boxOf({ shape: { bounds } }: Piece, dimension: 2 | 3): Bounds {
  return dimension === 3 ? bounds : { low: bounds.low.with(1, 0), high: bounds.high.with(1, 0) };
}

/** Less the cuts in it, and what lies outside the cell. */
export function bulkOf(piece: Piece, cuts: readonly Piece[], cell: Bounds | undefined, dimension: 2 | 3): Bulk {
  const box = boxOf(piece, dimension);
  const sides = (dimension === 3 ? [0, 1] : [0]).filter(
    (c) => cell && (box.low[c] < cell.low[c] || box.high[c] > cell.high[c]),
  );
  if (cuts.length === 0 && sides.length === 0) return ofWhole(piece, box, dimension);
  const inside = cell && sides.length > 0 ? overlapOf(box, cell) : box;
  return sampled(new ShapedSolid({ pieces: [piece, ...cuts] }), inside, dimension);
}
