// The first surfaces of starting shapes beside a shaped solid: their union, less the solid.

import { InputError } from '../../errors.js';
import { grown, overlapOf } from '../../mesh/bounds-tree.js';
import { unionVolume } from '../../mesh/columns.js';
import { latticeAround } from '../../mesh/contour.js';
import type { Sizing } from '../../mesh/edit/sizing.js';
import { sizeOf } from '../../mesh/integrals.js';
import { isRightWayOut } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import { between, minus } from '../../mesh/triple.js';
import { boundsOf, enclose } from '../../mesh/vector.js';
import type { Work } from '../../numerics/work.js';
import { fitted } from '../../solid/fit/fit.js';
import { FitFailure } from '../../solid/fit/flaws.js';
import type { Solid } from '../../solid/solid.js';
import { imagesIn } from '../../solid/virtual.js';
import { remeshedOn } from '../contact/remeshing.js';
import { type Drop, filled, piecesOf } from '../salvage.js';
import { columnBetweenPlates } from './between-plates.js';
import { exactField, fieldWithin, ROUNDING, reachOf, sampledField } from './field.js';
import { cutToCell, type Figure, figureOf, freeShare, isRound, type NewShape } from './figure.js';
import { capOnPosts } from './on-posts.js';

/** Points that measure what the solid takes from a shape: roughly, and to about 1e-3 of what it takes. */
const [ROUGH_SAMPLES, FINE_SAMPLES] = [4000, 200_000];
/** The most cells of the lattice that gives a first mesh, over its widest side and in all. */
const MOST_CELLS = { side: 300 ** 2, all: 96 ** 3 };
/** In the shortest edges. A flat base is flush with the solid to rounding, and a sampled shape to far less. */
const [EXACT_GAP, SAMPLED_GAP] = [1e-3, 0.1];
/** In the drop's size. Shorter edges than these are left to the editor, which splits far faster than a fit does. */
const FITTED_EDGE = 0.1;
/** In edges: where a shape is cut off that reaches far beyond its cell. */
const BEYOND_MIRRORS = 3;
/** A mesh that misses more of the volume has lost some part of the shape. */
const MOST_LOST = 0.25;

function* surfaceOf(
  figures: readonly Figure[],
  solid: Solid,
  sizing: Sizing,
  size: number,
  dimension: 2 | 3,
): Work<Surface> {
  const longest = Math.max(sizing.longest, dimension === 3 ? FITTED_EDGE * size : 0);
  const exact = figures.every(isRound);
  const reaches = figures.map(reachOf);
  const thinnest = figures
    .map((figure, i) => (figure.exact?.overhangs ? figure.columns.bounds : reaches[i]))
    .reduce((least, { low, high }) => Math.min(least, high[2] - low[2]), Infinity);
  // A row of many drops is far larger than any of them is thick.
  const shortest = Math.min(sizing.shortest, thinnest / (2 * ROUNDING));
  const cut = figures.some((figure) => cutToCell(figure, solid) !== figure);
  const around = cut && solid.cell && grown(solid.cell, BEYOND_MIRRORS * longest);
  const bounds = around ? overlapOf(enclose(reaches), around) : enclose(reaches);
  const wanted = exact ? Math.min(longest, thinnest / 3) : Math.min(shortest, thinnest / 6);
  const [length, width, depth] = minus(bounds.high, bounds.low).sort((a, b) => b - a);
  const spacing = Math.max(
    wanted,
    Math.sqrt((length * width) / MOST_CELLS.side),
    dimension === 3 ? Math.cbrt((length * width * depth) / MOST_CELLS.all) : 0,
  );
  const lattice = latticeAround(dimension, bounds, spacing, (exact ? 1.7 : 6) * spacing, false);
  const gap = (exact ? EXACT_GAP : SAMPLED_GAP) * Math.min(shortest, solid.grainIn(bounds));
  const field = exact ? exactField(figures, ROUNDING * shortest) : yield* sampledField(figures, solid, lattice);
  const surface = yield* fitted(
    around ? fieldWithin(field, around, longest) : field,
    lattice,
    solid,
    { ...sizing, longest, shortest },
    gap,
  );
  return longest > sizing.longest ? remeshedOn(surface, sizing, solid, size) : surface;
}

function heldBy(shape: NewShape): number | undefined {
  return shape.kind === 'column'
    ? shape.volume
    : shape.kind === 'ball'
      ? (shape.cap?.volume ?? shape.volume)
      : undefined;
}

/** A cap, a column or a sphere in a cell that is given by its volume, grown until it holds that beside the solid. */
export function* holding(shape: NewShape, solid: Solid, dimension: 2 | 3): Work<NewShape> {
  const volume = heldBy(shape);
  let grownShape = shape;
  for (let step = 0; step < 12 && volume && 'center' in grownShape; step++) {
    const figure = cutToCell(figureOf(grownShape, solid, dimension), solid);
    const free = (yield* unionVolume([figure.columns], false)) * (yield* freeShare([figure], solid, ROUGH_SAMPLES));
    if (!(free > 0) || Math.abs(free / volume - 1) < 2e-3) break;
    const scale = Math.min(2, (volume / free) ** (1 / (dimension - Number(shape.kind === 'column'))));
    const [x, y, z] = grownShape.center;
    const base = grownShape.kind === 'ball' && grownShape.cap ? (grownShape.cap.base ?? 0) : z;
    grownShape = { ...grownShape, center: [x, y, base + scale * (z - base)], radius: scale * grownShape.radius };
  }
  return grownShape;
}

function onPosts(shape: NewShape, solid: Solid, sizing: Sizing, size: number): Surface | null {
  const made = capOnPosts(shape, solid, sizing);
  if (!made) return null;
  const shortest = Math.min(sizing.shortest, solid.grainIn(boundsOf(made.points)) / 3);
  const surface = remeshedOn(made, { ...sizing, shortest }, solid, size);
  return isRightWayOut(surface) ? surface : null;
}

/** The shapes overlap. The solid may part them into several drops. Throws a FitFailure. */
export function* dropsBeside(
  shapes: readonly NewShape[],
  solid: Solid,
  dimension: 2 | 3,
  sizingFor: (size: number) => Sizing,
): Work<Drop[]> {
  const uncut = shapes.map((shape) => figureOf(shape, solid, dimension));
  const figures = uncut.map((figure) => cutToCell(figure, solid));
  const [[shape], [{ columns, exact }], alone] = [shapes, figures, shapes.length === 1];
  const held = alone ? heldBy(shape) : undefined;
  const whole = yield* unionVolume(
    figures.map((figure) => figure.columns),
    false,
  );
  const column = alone && dimension === 3 && columnBetweenPlates(shape, solid, sizingFor(sizeOf(held ?? whole, 3)));
  if (column) return filled(piecesOf(column, solid), held ?? whole, solid);
  const free =
    whole * ((yield* freeShare(figures, solid, ROUGH_SAMPLES)) || (yield* freeShare(figures, solid, FINE_SAMPLES)));
  if (!(free > 0)) throw new InputError('drops: a starting shape lies wholly inside a solid');
  const size = sizeOf(free * imagesIn(enclose(figures.map((figure) => figure.columns.bounds)), solid), dimension);
  const surface =
    (alone && dimension === 3 && onPosts(shape, solid, sizingFor(size), size)) ||
    (yield* surfaceOf(uncut, solid, sizingFor(size), size, dimension));
  const pieces = piecesOf(surface, solid);
  const meshed = pieces.reduce((sum, { volume }) => sum + volume, 0);
  // Where no crease was rounded, the mesh tells what the solid takes better than samples do.
  const isTrue = alone && exact && !exact.overhangs && free < whole && Math.abs(meshed / free - 1) < MOST_LOST;
  const total = held ?? (isTrue ? meshed : whole * (yield* freeShare(figures, solid, FINE_SAMPLES)));
  if (!(Math.abs(meshed / total - 1) < MOST_LOST))
    throw new FitFailure(between(columns.bounds.low, columns.bounds.high));
  return filled(pieces, total, solid);
}
