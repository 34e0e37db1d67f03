// The first surfaces of starting shapes beside a shaped solid: their union, less the solid.

import { type Content, contentOf, underBase } from '../../energy/liquid.js';
import { InputError } from '../../errors.js';
import { type LiquidShape, occupancy, shareWhere, unionVolume } from '../../mesh/columns.js';
import { blur, contour, type Lattice, latticeAround, latticePoints } from '../../mesh/contour.js';
import { nodeNormals } from '../../mesh/directions.js';
import type { Sizing } from '../../mesh/edit/sizing.js';
import { sizeOf } from '../../mesh/integrals.js';
import { join } from '../../mesh/parts.js';
import { isRightWayOut } from '../../mesh/soundness.js';
import { displaced, type Surface } from '../../mesh/surface.js';
import { between, minus, plus, tripleAt } from '../../mesh/triple.js';
import { type Bounds, boundsOf, enclose, longestSide, norm } from '../../mesh/vector.js';
import { rootBetween } from '../../numerics/root.js';
import { dropsOf } from '../../solid/base/drops.js';
import { type FitOptions, fitted } from '../../solid/fit/fit.js';
import { type Field, skinOf } from '../../solid/fit/skin.js';
import { PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { inflated, surfaced } from '../contact/motion.js';
import { remeshedOn } from '../contact/remeshing.js';
import type { Drop } from '../salvage.js';
import { columnBetweenPlates } from './between-plates.js';
import { type Figure, figureOf, type NewShape } from './figure.js';
import { capOnPosts } from './on-posts.js';

/** Points that measure what the solid takes from a shape: roughly, and to about 1e-3 of what it takes. */
const [ROUGH_SAMPLES, FINE_SAMPLES] = [4000, 200_000];
/** The most cells along the lattice that gives a first mesh. */
const MOST_CELLS = { 2: 2000, 3: 96 };
/** In the shortest edges: creases of the liquid are rounded over this width. */
const ROUNDING = 2.5;
/** In the shortest edges. A flat base is flush with the solid to rounding, and a sampled shape to far less. */
const [EXACT_GAP, SAMPLED_GAP] = [1e-3, 0.1];

/** In a node's distance from the solid. */
const MOST_SWELLING = 0.2;

/** The volume of the shapes' union outside the solid. */
export function freeVolume(figures: readonly Figure[], solid: Solid, samples = ROUGH_SAMPLES): number {
  const shapes = figures.map(({ columns }) => columns);
  return unionVolume(shapes, false) * shareWhere(shapes, samples, (x, y, z) => !solid.contains(x, y, z));
}

/** The greater of two levels, rounded where they are within `width` of each other. */
function roundedMax(a: number, b: number, width: number): number {
  const nearness = Math.max(0, width - Math.abs(a - b));
  return Math.max(a, b) + (nearness > 0 ? (nearness * nearness) / (4 * width) : 0);
}

function exactField(figures: readonly Figure[], solid: Solid, width: number, gap: number, sharp: boolean): Field {
  const probe = new Float64Array(PROBE_LENGTH);
  const last = { x: Infinity, y: 0, z: 0, height: 0 };
  /** The differences that give a normal share one search. */
  const heightAt = (x: number, y: number, z: number): number => {
    if (norm(x - last.x, y - last.y, z - last.z) > 1e-5 * width)
      Object.assign(last, { x, y, z, height: solid.nearest(x, y, z, probe) });
    return last.height;
  };
  return (x, y, z, onFace) => {
    let level = Infinity;
    for (const { round, flat, overhangs } of figures) {
      const a = round?.(x, y, z) ?? 0;
      const b = flat?.(z) ?? 0;
      // Where the base's edge lies on the solid it is the contact line, and stays sharp.
      const rounding = sharp && overhangs && Math.abs(a - b) < width ? Math.min(width, heightAt(x, y, z)) : width;
      level = -roundedMax(-level, sharp && onFace && Math.abs(b) < gap ? -a : -roundedMax(a, b, rounding), width);
    }
    return level;
  };
}

/** The shape, continued into the solid wherever its columns end on it, so that blurring does not lift it off. */
function sunk(shape: LiquidShape, solid: Solid, depth: number): LiquidShape {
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

/** A quadratic spline through the blurred occupancy. */
function sampledField(figures: readonly Figure[], solid: Solid, lattice: Lattice): Field {
  const { origin, spacing, counts } = lattice;
  const values = occupancy(
    figures.map(({ columns }) => sunk(columns, solid, 3 * spacing)),
    lattice,
    false,
  );
  blur(lattice, values);
  const [weights, indices] = [new Float64Array(9), new Int32Array(9)];
  return (x, y, z) => {
    for (let c = 0, stride = 1; c < 3; stride *= counts[c++]) {
      const place = ((c === 0 ? x : c === 1 ? y : z) - origin[c]) / spacing;
      const t = place - Math.round(place);
      for (let k = 0; k < 3; k++) {
        weights[3 * c + k] = k === 1 ? 0.75 - t * t : (0.5 + (k - 1) * t) ** 2 / 2;
        indices[3 * c + k] = stride * Math.max(0, Math.min(counts[c] - 1, Math.round(place) + k - 1));
      }
    }
    let sum = 0;
    for (let i = 0; i < 3; i++) {
      for (let j = 3; j < 6; j++) {
        for (let k = 6; k < 9; k++)
          sum += weights[i] * weights[j] * weights[k] * values[indices[i] + indices[j] + indices[k]];
      }
    }
    return -2 * spacing * sum;
  };
}

/** With the parts that are sunk into the solid. */
function reachOf({ columns: { bounds }, round, flat }: Figure): Bounds {
  if (!round || !flat) return bounds;
  const depth = -flat(bounds.low[2]);
  const [x, y] = between(bounds.low, bounds.high);
  let wider = 0;
  // A shallow cap widens on its way down.
  while (depth > 0 && round(bounds.high[0] + wider, y, bounds.low[2] - depth) < 0) wider += depth;
  const margins = [wider, bounds.high[1] > bounds.low[1] ? wider : 0, depth];
  return {
    low: minus(bounds.low, margins),
    high: plus(bounds.high, round(x, y, bounds.high[2] + depth) < 0 ? margins : margins.with(2, 0)),
  };
}

function surfaceOf(figures: readonly Figure[], solid: Solid, sizing: Sizing, dimension: 2 | 3, sharp = true): Surface {
  const { longest, shortest } = sizing;
  const exact = figures.every(({ round }) => round);
  const thinnest = Math.min(...figures.map(reachOf).map(({ low, high }) => high[2] - low[2]));
  const bounds = enclose(figures.map(reachOf));
  const wanted = exact ? Math.min(longest, thinnest / 5) : Math.min(shortest, thinnest / 6);
  const spacing = Math.max(wanted, longestSide(bounds) / MOST_CELLS[dimension]);
  const lattice = latticeAround(dimension, bounds, spacing, (exact ? 1.7 : 6) * spacing, false);
  const gap = (exact ? EXACT_GAP : SAMPLED_GAP) * Math.min(shortest, solid.grainIn(bounds));
  const field = exact
    ? exactField(figures, solid, ROUNDING * shortest, gap, sharp)
    : sampledField(figures, solid, lattice);
  const points = latticePoints(lattice);
  const values = Float64Array.from(
    { length: points.length / 3 },
    (_, i) => -field(points[3 * i], points[3 * i + 1], points[3 * i + 2], false),
  );
  const pieces = contour(lattice, values);
  const canRound = sharp && exact && figures.some(({ overhangs }) => overhangs);
  const options: FitOptions = {
    skin: skinOf(field, shortest, dimension),
    unfold: (folded, finer) => remeshedOn(folded, finer, solid, longestSide(bounds)),
    tries: canRound ? 1 : undefined,
  };
  const surface = pieces.length > 0 && fitted(join(pieces), solid, sizing, gap, options);
  if (!surface && canRound) {
    // The base's edge clips some corner too finely to follow, so it is rounded off all along, and more narrowly.
    return surfaceOf(
      figures,
      solid,
      { ...sizing, shortest: Math.min(shortest, solid.grainIn(bounds)) / 2 },
      dimension,
      false,
    );
  }
  if (!surface) throw new InputError('drops: a starting shape is too thin or too rough to mesh beside these solids');
  return surface;
}

function heldBy(shape: NewShape): number | undefined {
  return shape.kind === 'column' ? shape.volume : shape.kind === 'ball' ? shape.cap?.volume : undefined;
}

/** A cap or a column that is given by its volume, grown until it holds that beside the solid. */
export function holding(shape: NewShape, solid: Solid, dimension: 2 | 3): NewShape {
  const volume = heldBy(shape);
  let grownShape = shape;
  for (let step = 0; step < 12 && volume && 'center' in grownShape; step++) {
    const free = freeVolume([figureOf(grownShape, solid, dimension)], solid);
    if (!(free > 0) || Math.abs(free / volume - 1) < 2e-3) break;
    const scale = Math.min(2, (volume / free) ** (1 / (dimension - Number(shape.kind === 'column'))));
    const [x, y, z] = grownShape.center;
    const base = grownShape.kind === 'ball' ? (grownShape.cap?.base ?? 0) : 0;
    grownShape = { ...grownShape, center: [x, y, base + scale * (z - base)], radius: scale * grownShape.radius };
  }
  return grownShape;
}

/** Most of the way to a volume. Nodes move by a share of their distance from the solid, so that none enters it. */
function swollen(surface: Surface, solid: Solid, base: Content, volume: number, size: number): Surface {
  const probe = new Float64Array(PROBE_LENGTH);
  const room = Float64Array.from(surface.mesh.onRim, (onRim, node) =>
    onRim ? 0 : Math.min(size, solid.nearest(...tripleAt(surface.points, node), probe)),
  );
  const by = (share: number): Surface => displaced(surface, nodeNormals(surface), room, share);
  const excess = (share: number): number => contentOf(by(share), base)[0] - volume;
  const present = excess(0);
  const furthest = present > 0 ? -MOST_SWELLING : MOST_SWELLING;
  const there = excess(furthest);
  return by(present * there < 0 ? rootBetween(excess, 0, furthest, present, there) : 0);
}

function onPosts(shape: NewShape, solid: Solid, sizing: Sizing, size: number): Surface | null {
  const made = capOnPosts(shape, solid, sizing);
  if (!made) return null;
  const shortest = Math.min(sizing.shortest, solid.grainIn(boundsOf(made.points)) / 3);
  const surface = remeshedOn(made, { ...sizing, shortest }, solid, size);
  return isRightWayOut(surface) ? surface : null;
}

function asColumn(
  shape: NewShape,
  { columns }: Figure,
  solid: Solid,
  sizingFor: (size: number) => Sizing,
): Drop | null {
  const volume = heldBy(shape) ?? columns.volume;
  const size = sizeOf(volume, 3);
  const surface = columnBetweenPlates(shape, solid, sizingFor(size));
  return surface && { surface: inflated(surface, solid, underBase(surface, solid), volume, size), volume };
}

/** The shapes overlap. The solid may part them into several drops. */
export function dropsBeside(
  shapes: readonly NewShape[],
  solid: Solid,
  dimension: 2 | 3,
  sizingFor: (size: number) => Sizing,
): Drop[] {
  const figures = shapes.map((shape) => figureOf(shape, solid, dimension));
  const alone = figures.length === 1;
  const column = alone && dimension === 3 && asColumn(shapes[0], figures[0], solid, sizingFor);
  if (column) return [column];
  const size = sizeOf(freeVolume(figures, solid), dimension);
  if (!(size > 0)) throw new InputError('drops: a starting shape lies wholly inside a solid');
  const whole =
    (alone && dimension === 3 && onPosts(shapes[0], solid, sizingFor(size), size)) ||
    surfaced(surfaceOf(figures, solid, sizingFor(size), dimension), solid);
  const found = dropsOf(whole, solid)
    .map((surface) => ({ surface, base: underBase(surface, solid) }))
    .map((drop) => ({ ...drop, volume: contentOf(drop.surface, drop.base)[0] }))
    .filter(({ volume }) => volume > 0);
  const meshed = found.reduce((sum, { volume }) => sum + volume, 0);
  const [first] = figures;
  // Where no crease was rounded, the mesh tells what the solid takes better than samples do.
  const isTrue = alone && first.round && !first.overhangs && freeVolume(figures, solid) < first.columns.volume;
  const total = (alone && heldBy(shapes[0])) || (isTrue ? meshed : freeVolume(figures, solid, FINE_SAMPLES));
  if (!(Math.abs(meshed / total - 1) < 0.25))
    throw new InputError('drops: a starting shape is too thin to mesh beside these solids');
  return found.map(({ surface, base, volume }) => {
    const share = (volume * total) / meshed;
    const own = sizeOf(share, dimension);
    return { surface: inflated(swollen(surface, solid, base, share, own), solid, base, share, own), volume: share };
  });
}
