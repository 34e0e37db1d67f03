// A scene's prism: an outline from points or from a layout, raised between two heights.

import { InputError } from '../errors.js';
import type { Bounds } from '../mesh/vector.js';
import type { Item } from '../solid/pattern/outline/artwork.js';
import { boundsOf } from '../solid/pattern/outline/boxes.js';
import { Outlines } from '../solid/pattern/outline/outlines.js';
import type { Accuracy } from '../solid/pattern/outline/pieces.js';
import { direction } from '../solid/pattern/region.js';
import type { Rise } from '../solid/prism/flank.js';
import type { Fault } from '../solid/prism/flank-tree.js';
import { prism } from '../solid/prism/prism.js';
import { polygon, together } from '../solid/shapes/primitives.js';
import type { Shape } from '../solid/shapes/shape.js';
import { KeyError, type KeyPath, keyed } from './document.js';
import type { Drawing } from './layout/drawing.js';
import { type LayoutReading, type PatternContext, placeLayout, RESOLUTION } from './layouts.js';
import { LIMITS } from './limits.js';
import { readPolygon } from './outline.js';
import type { SceneSolid } from './schema.js';
import { degrees } from './units.js';

type ScenePrism = Extract<SceneSolid, { shape: 'prism' }>;

const LAYOUT_KEYS = ['layer', 'cell', 'scale'] as const;
/** Of its size: the two sides of a keyhole's slit that are closer than this are one line. */
const SLIT = 1e-9;

export interface PrismContext extends PatternContext {
  /** The files that prisms have read, and how each prism understood its own. */
  drawings: Map<string, Drawing>;
  layouts: LayoutReading[];
}

interface Outline {
  item: Item;
  accuracy: Accuracy;
  rounded: boolean;
}

async function readOutline(solid: ScenePrism, context: PrismContext, path: KeyPath): Promise<Outline> {
  const { units, detail } = context;
  const { file, points } = solid;
  if (file !== undefined && points) throw new KeyError([...path, 'points'], 'and file both give an outline. Keep one.');
  if (file !== undefined) {
    const { cell, transform, grid, reading } = await placeLayout({ ...solid, file }, context, path, context.drawings);
    context.layouts.push(reading);
    return { item: { figure: cell, transform }, accuracy: { resolution: RESOLUTION * detail, grid }, rounded: true };
  }
  if (!points) throw new KeyError(path, 'needs an outline: points, or the file of a layout');
  const idle = LAYOUT_KEYS.find((key) => solid[key] !== undefined);
  if (idle) throw new KeyError([...path, idle], 'has no effect without file');
  const at = [...path, 'offset'];
  const offset =
    solid.offset?.length === 2 ? units.point(solid.offset, ['x', 'y'], at) : units.onWall(solid.offset, at);
  const ring = readPolygon(points, units, [...path, 'points'], true).map((value, i) => value + offset[i % 2]);
  const bounds = boundsOf(ring);
  const resolution = SLIT * Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  return { item: { figure: { bounds, evenOdd: true, rings: () => [ring] } }, accuracy: { resolution }, rounded: false };
}

function readRise(solid: ScenePrism, { units }: PrismContext, path: KeyPath): Rise {
  const [bottom, top] = (['bottom', 'top'] as const).map((key) => units.coordinate(solid[key], [...path, key]));
  if (top <= bottom) throw new KeyError([...path, 'top'], `must be above bottom, which is ${short(bottom)}`);
  const [cosine, sine] = direction(degrees(solid.slope ?? 90, [...path, 'slope']));
  if (sine === 0) throw new KeyError([...path, 'slope'], 'must be above 0 and below 180 degrees');
  return { bottom, top, lean: 0 + ((solid.cut ? 1 : -1) * cosine) / sine };
}

function short(value: number): number {
  return Number(value.toPrecision(5));
}

function describe(fault: Fault, { bottom, top, lean }: Rise, dimension: number): string {
  // Rounding leaves a little where a coordinate is 0.
  const [x, y] = fault.at.map((value) => short(Math.abs(value) < 1e-6 * Math.abs(lean) * (top - bottom) ? 0 : value));
  const place = dimension === 3 ? `(${x}, ${y})` : `x = ${x}`;
  if (!('share' in fault))
    return `draws out the sharp corner at ${place} too far. Blunt it in the drawing, or give a smaller cell of the layout.`;
  const steepest = Math.floor((Math.atan(fault.share * Math.abs(lean)) * 1800) / Math.PI - 1e-6) / 10;
  return (
    `makes the outline cross itself at ${place}, at the height ${short(bottom + fault.share * (top - bottom))}. ` +
    (steepest > 0 ? `Keep the top below that, or the slope within ${steepest}° of 90°.` : 'Part them in the drawing.')
  );
}

/** In 2D: the stretches of the line y = 0 that lie within the outline, each raised with sloping ends. */
function sectionOf({ item, accuracy }: Outline, rise: Rise, refuse: (fault: Fault | Error) => never): Shape {
  const { bottom, top, lean } = rise;
  const drawn = new Outlines(item, accuracy);
  const width = drawn.bounds[2] - drawn.bounds[0];
  const [from, run] = [drawn.bounds[0] - width / 200, 1.01 * width];
  const crossings: number[] = [];
  drawn.crossings({ x: from, y: 0, dx: run, dy: 0 }, crossings);
  // To twelve digits, so that an end lies just where it is drawn.
  const ends = crossings.map((t) => Number((from + t * run).toFixed(Math.max(0, 12 - Math.ceil(Math.log10(width))))));
  if (ends.length === 0)
    refuse(new InputError('lies off the line y = 0, which is the wall in 2D. Move it there with offset.'));
  if (ends.length > LIMITS.polygonPoints)
    refuse(new InputError(`crosses the line y = 0 more than the limit of ${LIMITS.polygonPoints} times`));
  const offset = lean * (top - bottom);
  // Stretches shrink under a negative offset, and the gaps between them under a positive one.
  const [tightest] = [...ends.keys()]
    .filter((k) => k > 0 && k % 2 === Number(offset < 0))
    .sort((a, b) => ends[a] - ends[a - 1] - (ends[b] - ends[b - 1]));
  const share = (ends[tightest] - ends[tightest - 1]) / (2 * Math.abs(offset));
  if (share <= 1 + SLIT) refuse({ share, at: [(ends[tightest] + ends[tightest - 1]) / 2, 0] });
  return together(
    ends.flatMap((end, k) =>
      k % 2 ? polygon([ends[k - 1], bottom, end, bottom, end + offset, top, ends[k - 1] - offset, top]) : [],
    ),
  );
}

/** `region` holds the liquid as it starts, in the prism's own frame. */
export async function readPrism(
  solid: ScenePrism,
  context: PrismContext,
  path: KeyPath,
  region: Bounds,
): Promise<Shape> {
  const { dimension } = context.units;
  const rise = readRise(solid, context, path);
  const outline = await readOutline(solid, context, path);
  const refuse = (fault: Fault | Error): never => {
    throw fault instanceof Error
      ? keyed(path, fault)
      : new KeyError([...path, 'slope'], describe(fault, rise, dimension));
  };
  if (dimension === 2) return sectionOf(outline, rise, refuse);
  return prism({ ...outline, rise, refuse, around: region, finest: context.detail });
}
