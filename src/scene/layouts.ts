// A plate's layouts: drawings, scaled and moved onto the wall as regions.

import { InputError } from '../errors.js';
import { type Affine, compose, mapBox, scaling, translation } from '../solid/pattern/outline/affine.js';
import { type Cell, extentOf } from '../solid/pattern/outline/artwork.js';
import { areaOf, longerSide } from '../solid/pattern/outline/boxes.js';
import { Outlines } from '../solid/pattern/outline/outlines.js';
import { Section } from '../solid/pattern/outline/section.js';
import type { Box, Region } from '../solid/pattern/region.js';
import { KeyError, type KeyPath } from './document.js';
import type { SceneFiles } from './files.js';
import type { Drawing, Drawn } from './layout/drawing.js';
import { LIMITS } from './limits.js';
import type { SceneLayout } from './schema.js';
import { quote } from './spelling.js';
import { metresIn, type Units } from './units.js';
import { readWetting, type Wetting, type WettingContext } from './wetting.js';

export interface PatternContext extends WettingContext {
  files: SceneFiles;
  /** The smallest length that matters to the result. */
  detail: number;
}

/** Regions that are painted alike. With a name they are an electrode. */
export interface Coat {
  readonly regions: readonly Region[];
  wetting: Wetting;
  name?: string;
  /** It lies within an earlier coat of the same wetting, so that only a voltage makes it show. */
  latent?: boolean;
}

/** How a layout was understood. */
export interface LayoutReading extends Pick<Drawing, 'format' | 'metres' | 'layers' | 'names'> {
  path: KeyPath;
  file: string;
  /** Of what is painted, on the wall. */
  extent(): Box;
  /** With every copy. */
  shapes: number;
}

/** Outlines are resolved to this part of the smallest length that matters. */
export const RESOLUTION = 0.01;
/** Metres. No wafer or board is larger, but some writers of DXF call their unit the metre by default. */
const LARGEST_PLATE = 2;
/** Coordinates and their squares stay finite. */
const FARTHEST = 1e60;

/** A cell on the wall. In 2D the wall is its cut along y = 0. */
export function regionsOf(cell: Cell, transform: Affine, { units, detail }: PatternContext, grid = 0): Region[] {
  if (areaOf(cell.bounds) === 0) return [];
  const region = new Outlines({ figure: cell, transform }, { resolution: RESOLUTION * detail, grid });
  return [units.dimension === 2 ? new Section(region) : region];
}

/** A layout's drawing, and the way from it to the wall. */
export interface PlacedLayout extends Pick<Drawn, 'cell' | 'electrodes'> {
  transform: Affine;
  /** The step to which the file has rounded its coordinates, on the wall. */
  grid: number;
  reading: LayoutReading;
}

/** `drawings` keeps the files that have been read. */
export async function placeLayout(
  layout: Omit<SceneLayout, 'angle'>,
  { units, files }: PatternContext,
  path: KeyPath,
  drawings: Map<string, Drawing>,
): Promise<PlacedLayout> {
  const { file, layer, cell: top, frame, offset } = layout;
  const at = [...path, 'offset'];
  const [x, y] = offset?.length === 2 ? units.point(offset, ['x', 'y'], at) : units.onWall(offset, at);
  const drawing = drawings.get(file) ?? (await files.drawing(file, [...path, 'file']));
  drawings.set(file, drawing);
  const scale = scaleOf(layout, drawing, units, path);
  const transform = compose(translation(x, y), scaling(scale));
  if (frame && drawing.format !== 'DXF') {
    throw new KeyError([...path, 'frame'], `is for DXF, and the file is ${drawing.format}. Choose a layer instead.`);
  }
  const choice = { layer: layer?.toString(), cell: top, frame };
  const { cell, warnings, electrodes } = files.about(file, path, () => {
    const drawn = drawing.draw(choice);
    checkDrawn(drawn.cell, transform, choice.layer, drawn.warnings);
    return drawn;
  });
  if (units.dimension === 2 && !(cell.bounds[1] * scale + y <= 0 && cell.bounds[3] * scale + y >= 0)) {
    throw new KeyError(path, 'lies off the line y = 0, which is the wall in 2D. Move it there with offset.');
  }
  const doubts = layout.scale === undefined ? doubtsOfUnit(drawing, cell) : [];
  for (const warning of [...doubts, ...warnings]) files.warn(file, path, warning);
  const { format, layers, names } = drawing;
  const extent = (): Box => mapBox(transform, extentOf(cell));
  const reading = { path, file, format, metres: drawing.metres, layers, names, extent, shapes: cell.count };
  return { cell, electrodes, transform, grid: drawing.grid * scale, reading };
}

export async function readLayouts(
  layouts: readonly SceneLayout[],
  context: PatternContext,
  path: KeyPath,
): Promise<{ coats: Coat[]; readings: LayoutReading[] }> {
  const drawings = new Map<string, Drawing>();
  const coats: Coat[] = [];
  const readings: LayoutReading[] = [];
  for (const [k, layout] of layouts.entries()) {
    const wetting = readWetting(layout.angle, context, [...path, k, 'angle']);
    const { cell, electrodes, transform, grid, reading } = await placeLayout(layout, context, [...path, k], drawings);
    coats.push({ regions: regionsOf(cell, transform, context, grid), wetting });
    for (const [name, cellOf] of electrodes ?? []) {
      let own: Region[] | undefined;
      const make = (): Region[] => regionsOf(cellOf(), transform, context, grid);
      coats.push({
        name,
        wetting,
        latent: true,
        get regions() {
          own ??= make();
          return own;
        },
      });
    }
    readings.push(reading);
  }
  return { coats, readings };
}

/** Warnings of a drawing that is taken in its own unit. */
export function doubtsOfUnit({ metres }: Drawing, cell: Cell): string[] {
  if (longerSide(cell.bounds) * (metres ?? 0) <= LARGEST_PLATE) return [];
  return [`is over ${LARGEST_PLATE} m across in the unit that it declares. If that is wrong, give a scale.`];
}

/** The length on the wall that 1 in the file stands for. */
function scaleOf({ scale }: Pick<SceneLayout, 'scale'>, { metres }: Drawing, units: Units, path: KeyPath): number {
  const key = [...path, 'scale'];
  if (scale !== undefined) return units.size(scale, key);
  const meaning = 'the length that 1 in the file stands for';
  if (metres === null) throw new KeyError(key, `is missing, and the file has no unit. Give ${meaning}.`);
  if (units.unit === null) {
    throw new KeyError(key, `is missing, and the scene has no unit. Add one, as in "unit": "mm", or give ${meaning}.`);
  }
  return Number((metres / metresIn(units.unit)).toPrecision(14));
}

/** Throws for a drawing that paints nothing, or that would take hours. */
export function checkDrawn(
  cell: Cell,
  transform: Affine,
  layer: string | undefined,
  warnings: readonly string[],
): void {
  if (areaOf(cell.bounds) === 0) {
    const where = layer === undefined ? '' : ` on the layer ${quote(layer)}`;
    throw new InputError([`has no shape with an area${where}.`, ...warnings].join(' It '));
  }
  if (!mapBox(transform, cell.bounds).every((side) => Math.abs(side) < FARTHEST)) {
    throw new InputError('is magnified beyond any usable size');
  }
  if (cell.count > LIMITS.layoutShapes && cell.pile > LIMITS.layoutPile) {
    throw new InputError(`piles up more than the limit of ${LIMITS.layoutPile} copies over one place`);
  }
}
