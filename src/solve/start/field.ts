// The union of starting shapes as a field: exact for balls and columns, and sampled for meshes and polygons.

import { BoundsTree, grown } from '../../mesh/bounds-tree.js';
import { type LiquidShape, occupancy } from '../../mesh/columns.js';
import { blur, type Lattice } from '../../mesh/contour.js';
import { apart, between, minus, plus, type Triple } from '../../mesh/triple.js';
import { type Bounds, boundsOf } from '../../mesh/vector.js';
import type { Work } from '../../numerics/work.js';
import { type Field, splineField } from '../../solid/fit/skin.js';
import type { Solid } from '../../solid/solid.js';
import type { Figure, RoundFigure } from './figure.js';

/** In the shortest edges: creases of the liquid are rounded over this width. */
export const ROUNDING = 2.5;
/** In the width of rounding: a shape further from a point than this has no say in where the union ends. */
const HORIZON = 3;

/** The greater of two levels, rounded where they are within `width` of each other. */
function roundedMax(a: number, b: number, width: number): number {
  const nearness = Math.max(0, width - Math.abs(a - b));
  return Math.max(a, b) + (nearness > 0 ? (nearness * nearness) / (4 * width) : 0);
}

/** With the parts that are sunk into the solid. */
export function reachOf({ columns: { bounds }, exact }: Figure): Bounds {
  if (!exact) return bounds;
  const { round, sunk } = exact;
  const [x, y] = between(bounds.low, bounds.high);
  let wider = 0;
  // A shallow cap widens on its way down.
  while (sunk > 0 && round(bounds.high[0] + wider, y, bounds.low[2] - sunk) < 0) wider += sunk;
  const margins = [wider, bounds.high[1] > bounds.low[1] ? wider : 0, sunk];
  return {
    low: minus(bounds.low, margins),
    high: plus(bounds.high, round(x, y, bounds.high[2] + sunk) < 0 ? margins : margins.with(2, 0)),
  };
}

/**
 * Creases are rounded over `width`. That fills those between shapes, and takes nothing from a shape where it stands
 * on the solid, so no contact line recedes.
 */
export function exactField(figures: readonly RoundFigure[], width: number): Field {
  const tree = new BoundsTree(figures.map(reachOf));
  const horizon = HORIZON * width;
  let [near, around]: [number[], Triple] = [[0], [Infinity, 0, 0]];
  return (x, y, z) => {
    let [level, normal]: [number, Triple] = [Infinity, [0, 0, 0]];
    if (figures.length > 1 && apart(around, [x, y, z]) > horizon) {
      around = [x, y, z];
      near = tree.meeting(grown(boundsOf(around), 2 * horizon));
    }
    for (const i of near) {
      const { round, flat, sunk, overhangs, normalAt } = figures[i].exact;
      // Rounding deeper than the base is sunk would reach the line. But a lip that hangs free cannot do without any.
      const lip = overhangs ? (sunk > 0 ? Math.max(sunk, width / 2) : width) : sunk;
      const outer = round(x, y, z);
      const own = roundedMax(outer, flat(x, y, z, outer - width), Math.min(width, lip));
      if (near.length === 1) return own;
      if (own > level + width) continue;
      // Shapes that all but coincide have no crease, and would only swell.
      const ownNormal = normalAt(x, y, z);
      const crease = width * Math.min(1, apart(normal, ownNormal));
      normal = between(normal, ownNormal, Math.max(0, Math.min(1, 0.5 + (level - own) / (2 * crease) || 0)));
      level = -roundedMax(-level, -own, crease);
    }
    return near.length > 0 ? level : horizon;
  };
}

/** The part of a field's shape between the upright sides of a box. */
export function fieldWithin(field: Field, { low, high }: Bounds, width: number): Field {
  return (x, y, z) => {
    const outside = roundedMax(Math.max(low[0] - x, x - high[0]), Math.max(low[1] - y, y - high[1]), width);
    return roundedMax(field(x, y, z), outside, width);
  };
}

/** The shape, continued into the solid wherever its columns end on it, so that blurring does not lift it off. */
function continued(shape: LiquidShape, solid: Solid, depth: number): LiquidShape {
  return {
    ...shape,
    cross(row, report) {
      const heights: number[][] = [];
      shape.cross(row, (i, z) => {
        heights[i] = [...(heights[i] ?? []), z];
      });
      heights.forEach((column, i) => {
        // An odd count is a mesh left open along the wall.
        for (const [k, z] of [...column, ...(column.length % 2 ? [0] : [])].sort((a, b) => a - b).entries()) {
          const outwards = k % 2 ? depth : -depth;
          const touches = [1e-3, 1].every((share) =>
            solid.contains(row.first + i * row.step, row.y, z + share * outwards),
          );
          report(i, touches ? z + outwards : z);
        }
      });
    },
  };
}

export function* sampledField(figures: readonly Figure[], solid: Solid, lattice: Lattice): Work<Field> {
  const shapes = figures.map(({ columns }) => continued(columns, solid, 3 * lattice.spacing));
  const values = yield* occupancy(shapes, lattice, false);
  blur(lattice, values);
  return splineField(lattice, values, 2 * lattice.spacing);
}
