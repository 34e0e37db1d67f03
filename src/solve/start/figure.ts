// A starting shape beside a shaped solid, as a closed body that may reach into it.

import { grown } from '../../mesh/bounds-tree.js';
import { ballColumns, type LiquidShape, meshColumns, polygonColumns } from '../../mesh/columns.js';
import { type Bounds, norm } from '../../mesh/vector.js';
import type { Solid } from '../../solid/solid.js';
import type { StartShape } from '../problem.js';

export type NewShape = Exclude<StartShape, { kind: 'saved' }>;

export interface Figure {
  columns: LiquidShape;
  /** The signed distances from the round and from the flat part of its boundary. A mesh or a polygon has neither. */
  round?(x: number, y: number, z: number): number;
  flat?(z: number): number;
  /** Whether its flat base hangs free of the solid anywhere. */
  overhangs?: boolean;
}

/** Points under a cap's base that must be solid, for it to count as borne all over. */
const SUPPORTS = 400;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

function raised(shape: LiquidShape, height: number): LiquidShape {
  const { low, high } = shape.bounds;
  return {
    bounds: { low: low.with(2, low[2] + height), high: high.with(2, high[2] + height) },
    volume: shape.volume,
    cross: (row, report) => shape.cross(row, (i, z) => report(i, Math.max(0, z) + height)),
  };
}

function isBorne([x, y]: readonly number[], z: number, radius: number, solid: Solid, dimension: 2 | 3): boolean {
  return Array.from({ length: SUPPORTS + 1 }).every((_, k) => {
    const reach = radius * (k / SUPPORTS) ** (dimension === 3 ? 0.25 : 1);
    const angle = dimension === 3 ? k * GOLDEN_ANGLE : k * Math.PI;
    return solid.contains(x + reach * Math.cos(angle), y + reach * Math.sin(angle), z - 1e-9 * radius);
  });
}

function ballFigure(
  { center: [x, y, given], radius, cap }: NewShape & { kind: 'ball' },
  solid: Solid,
  dimension: 2 | 3,
): Figure {
  const lift = cap && cap.base === undefined ? solid.wallHeightAt(x, y) : 0;
  const z = given + lift;
  const around = grown(
    { low: [x, y, z], high: [x, y, z] },
    cap && given < 0 ? Math.sqrt(radius ** 2 - given ** 2) : radius,
  );
  const stands = cap && (cap.base !== undefined || solid.floorIn(around, false) === lift);
  const base = Math.max(z - radius, stands ? (cap.base ?? lift) : solid.floorIn(around, true));
  const round = (px: number, py: number, pz: number): number => norm(px - x, py - y, pz - z) - radius;
  const columns = raised(ballColumns({ center: [x, y, z - base], radius }, dimension, true), base);
  const foot = Math.sqrt(Math.max(0, radius ** 2 - (z - base) ** 2));
  const overhangs = Boolean(stands) && foot > 0 && !isBorne([x, y], base, foot, solid, dimension);
  // A base that is borne is sunk, so that the round part meets the solid cleanly.
  const depth = overhangs ? 0 : 0.3 * (z + radius - base);
  return { columns, round, flat: (pz) => base - depth - pz, overhangs };
}

function columnFigure([x, y]: readonly number[], radius: number, solid: Solid, dimension: 2 | 3): Figure {
  const depth = dimension === 3 ? radius : 0;
  const top = solid.setting.gap ?? 0;
  const bounds: Bounds = { low: [x - radius, y - depth, -Infinity], high: [x + radius, y + depth, top] };
  const floor = solid.floorIn(bounds, true);
  bounds.low[2] = floor;
  const height = top - floor;
  return {
    columns: {
      bounds,
      volume: height * (dimension === 3 ? Math.PI * radius * radius : 2 * radius),
      cross({ y: row, first, step, count }, report) {
        for (let i = 0; i < count; i++) {
          if (norm(first + i * step - x, row - y, 0) < radius) for (const z of [floor, top]) report(i, z);
        }
      },
    },
    round: (px, py) => norm(px - x, py - y, 0) - radius,
    flat: (z) => Math.abs(z - (top + floor) / 2) - height / 2 - Math.max(height, 0.3 * radius),
  };
}

export function figureOf(shape: NewShape, solid: Solid, dimension: 2 | 3): Figure {
  if (shape.kind === 'ball') return ballFigure(shape, solid, dimension);
  if (shape.kind === 'column') return columnFigure(shape.center, shape.radius, solid, dimension);
  return {
    columns:
      shape.kind === 'mesh' ? meshColumns(shape.points, shape.triangles, false) : polygonColumns(shape.points, false),
  };
}
