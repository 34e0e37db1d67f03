// A starting shape beside a shaped solid, as a closed body that may reach into it.

import { grown, overlapOf } from '../../mesh/bounds-tree.js';
import { ballColumns, type LiquidShape, meshColumns, polygonColumns, shareWhere } from '../../mesh/columns.js';
import { apart, plus, type Triple, unit } from '../../mesh/triple.js';
import { type Bounds, norm } from '../../mesh/vector.js';
import type { Work } from '../../numerics/work.js';
import { PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { normalOf } from '../../solid/tracks.js';
import type { StartShape } from '../problem.js';

export type NewShape = Exclude<StartShape, { kind: 'saved' }>;

export interface Figure {
  columns: LiquidShape;
  /** A mesh or a polygon has no formula. */
  exact?: {
    /** The signed distances from the round and from the flat part of its boundary. */
    round(x: number, y: number, z: number): number;
    /** It need not be exact where it is below `least`. */
    flat(x: number, y: number, z: number, least: number): number;
    /** Of the round part. */
    normalAt(x: number, y: number, z: number): Triple;
    /** How far the flat part is sunk into the solid that bears it, so that the round part meets the solid cleanly. */
    sunk: number;
    /** Whether the flat part hangs free of the solid anywhere. */
    overhangs?: boolean;
  };
}

export type RoundFigure = Required<Figure>;

export function isRound(figure: Figure): figure is RoundFigure {
  return figure.exact !== undefined;
}

/** Points under a cap's base that must be solid, for it to count as borne all over. */
const SUPPORTS = 400;
/**
 * In a cap's height: how deep its base is sunk, or less where it would come out of the solid again. The first
 * is for a base that overhangs, whose lip is rounded more widely.
 */
const SINKINGS = [0.6, 0.3, 0.1, 0.03];
/** In its base's radius. A lower cap is sunk as if it were this high, or its hidden edge would be close to its line. */
const SHALLOWEST = 0.3;
/** In a cap's radius: what is this near its base is level with it. */
const FLUSH = 1e-9;
/** Along the base, for each length of depth: how fast a cap draws back under its line, where it has no room to widen. */
const TUCK = 0.5;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

const probe = new Float64Array(PROBE_LENGTH);

function raised(shape: LiquidShape, height: number): LiquidShape {
  const { low, high } = shape.bounds;
  return {
    bounds: { low: low.with(2, low[2] + height), high: high.with(2, high[2] + height) },
    volume: shape.volume,
    cross: (row, report) => shape.cross(row, (i, z) => report(i, Math.max(0, z) + height)),
  };
}

function supportsOf([x, y]: readonly number[], radius: number, dimension: 2 | 3): [x: number, y: number][] {
  return Array.from({ length: SUPPORTS + 1 }, (_, k) => {
    const reach = radius * (k / SUPPORTS) ** (dimension === 3 ? 0.25 : 1) * (1 - 2 * FLUSH);
    const angle = dimension === 3 ? k * GOLDEN_ANGLE : k * Math.PI;
    return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
  });
}

/** How far a point lies within a level top of the solid, up to `most`. A step upwards does not end a top. */
function withinTop(solid: Solid, [x, y, z]: Triple, most: number, flush: number): number {
  if (!solid.contains(x, y, z - flush)) return 0;
  // A side that goes on upwards has no edge at this level.
  let least = Math.max(0, Math.min(most, -2 * solid.nearest(x, y, z - most / 2, probe)));
  for (const { point, left, right } of solid.creasesAt(x, y, z, most)) {
    const beyond = plus(point, plus(normalOf(left, point), normalOf(right, point)), 1e-3 * most);
    const falls = !solid.contains(beyond[0], beyond[1], z - flush);
    if (Math.abs(point[2] - z) < flush && falls) least = Math.min(least, apart(point, [x, y, z]));
  }
  return least;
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
  const footAt = (depth: number): number => Math.sqrt(Math.max(0, radius ** 2 - (z - base + depth) ** 2));
  const depths = SINKINGS.map(
    (share) => share * Math.max(z + radius - base, stands && !solid.flatWall ? SHALLOWEST * footAt(0) : 0),
  );
  const normalAt = (px: number, py: number, pz: number): Triple => unit([px - x, py - y, pz - z]);
  const sunkBy = (sunk: number) => ({
    round,
    normalAt,
    sunk,
    flat: (_x: number, _y: number, pz: number) => base - sunk - pz,
  });
  if (!stands || base === z - radius || solid.flatWall) return { columns, exact: sunkBy(depths[1]) };

  const flush = FLUSH * radius;
  const isSolid = (places: number[][], depth: number): boolean =>
    places.every(([px, py]) => solid.contains(px, py, base - depth));
  const under = supportsOf([x, y], footAt(0), dimension);
  if (isSolid(under, flush)) {
    const clear = depths.slice(1).find((depth) => isSolid(supportsOf([x, y], footAt(depth), dimension), depth));
    if (clear) return { columns, exact: sunkBy(clear) };
    const tucked = (px: number, py: number, pz: number): number =>
      pz < base ? round(px, py, base) + TUCK * (base - pz) : round(px, py, pz);
    return {
      columns,
      exact: { ...sunkBy(depths.slice(1).find((depth) => isSolid(under, depth)) ?? depths[3]), round: tucked },
    };
  }
  // The base is level over gaps, and goes down into each top from its edges, on which the line is then held.
  const tops = under.filter(
    ([px, py]) => solid.contains(px, py, base - flush) && !solid.contains(px, py, base + flush),
  );
  const sunk = tops.length === 0 ? 0 : (depths.find((depth) => isSolid(tops, depth)) ?? depths[3]);
  const flat = (px: number, py: number, pz: number, least: number): number =>
    base - pz - (sunk > 0 && base - pz > least ? withinTop(solid, [px, py, base], sunk, flush) : 0);
  return { columns, exact: { round, normalAt, flat, sunk, overhangs: true } };
}

function columnFigure([x, y]: readonly number[], radius: number, solid: Solid, dimension: 2 | 3): Figure {
  const depth = dimension === 3 ? radius : 0;
  const top = solid.setting.gap ?? 0;
  const bounds: Bounds = { low: [x - radius, y - depth, -Infinity], high: [x + radius, y + depth, top] };
  const floor = solid.floorIn(bounds, true);
  bounds.low[2] = floor;
  const height = top - floor;
  const sunk = Math.max(height, 0.3 * radius);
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
    exact: {
      round: (px, py) => norm(px - x, py - y, 0) - radius,
      normalAt: (px, py) => unit([px - x, py - y, 0]),
      flat: (_x, _y, z) => Math.abs(z - (top + floor) / 2) - height / 2 - sunk,
      sunk,
    },
  };
}

/** A shape whose footprint is so many times that of its part in a cell is sampled and meshed only around that. */
const OVERSIZED = 8;

/** The same figure, unless it is far larger than the cell. Then its columns are those in the cell. */
export function cutToCell(figure: Figure, { cell }: Solid): Figure {
  const { columns } = figure;
  if (!cell) return figure;
  const bounds = overlapOf(columns.bounds, cell);
  const excess = (c: number): number =>
    (columns.bounds.high[c] - columns.bounds.low[c]) / (bounds.high[c] - bounds.low[c]) || 1;
  return excess(0) * excess(1) > OVERSIZED
    ? { ...figure, columns: { ...columns, bounds, volume: Number.NaN } }
    : figure;
}

export function figureOf(shape: NewShape, solid: Solid, dimension: 2 | 3): Figure {
  // A mirror bears no cap.
  if (shape.kind === 'ball') return ballFigure(shape, solid.real ?? solid, dimension);
  if (shape.kind === 'column') return columnFigure(shape.center, shape.radius, solid, dimension);
  return {
    columns: shape.kind === 'mesh' ? meshColumns(shape, false) : polygonColumns(shape.points, false),
  };
}

/** The share of the shapes' union that is outside the solid. */
export function freeShare(figures: readonly Figure[], solid: Solid, samples: number): Work<number> {
  const shapes = figures.map(({ columns }) => columns);
  return shareWhere(shapes, samples, (x, y, z) => !solid.contains(x, y, z));
}
