// What `sessile check` says of layouts: those of a scene, or one on its own.

import { existsSync, statSync } from 'node:fs';
import { InputError } from '../../errors.js';
import { buildModels, type Framing, type Model } from '../../io/picture/model.js';
import { readBytes } from '../../io/read/file.js';
import { shortNumber, unitSymbol } from '../../scene/amounts.js';
import { keyName, located } from '../../scene/document.js';
import { textIn } from '../../scene/encoding.js';
import { shownName } from '../../scene/files.js';
import { type Drawing, listed } from '../../scene/layout/drawing.js';
import { isDrawing, readDrawing } from '../../scene/layout/read.js';
import { checkDrawn, doubtsOfUnit, type LayoutReading } from '../../scene/layouts.js';
import { LIMITS } from '../../scene/limits.js';
import { quote } from '../../scene/spelling.js';
import { type LengthUnit, metresIn } from '../../scene/units.js';
import { IDENTITY, mapBox, scaling } from '../../solid/pattern/outline/affine.js';
import { type Cell, extentOf } from '../../solid/pattern/outline/artwork.js';
import { areaOf, longerSide } from '../../solid/pattern/outline/boxes.js';
import { Outlines } from '../../solid/pattern/outline/outlines.js';
import { UniformPaint } from '../../solid/pattern/paint.js';
import { PaintedPattern } from '../../solid/pattern/painted.js';
import type { Box } from '../../solid/pattern/region.js';
import { counted } from './announce.js';
import type { Findings, Row } from './understood.js';

/** KiCad and its kin name a Gerber file after its layer, as in .gtl or .g2. */
const LAYOUT_NAME = /\.(?:svgz?|dxf|dwg|gds(?:2|ii)?|oas|gbr|ger|gbx|pho|art|g[tbkm][a-z\d]|gp?\d+)$/i;
/** It may hold a layout, as a data: URL. */
const SCENE_TEXT = /^\s*\{|(?:^|\n)[ \t]*["']?(?:drops|substrate|solids)["']?[ \t]*:/;
/** Each of these many layers gets a row and a shade. More shades could not be told apart. */
const MOST_LAYERS = 8;
/** Of the extent: well under a pixel of the picture. */
const RESOLUTION = 1e-4;

/** The content tells. Only a file that shows no format goes by its name, so that it gets the right kind of error. */
export async function isLayout(path: string): Promise<boolean> {
  // A pipe can be read only once.
  if (!existsSync(path) || !statSync(path).isFile()) return LAYOUT_NAME.test(path);
  const bytes = await readBytes(path, LIMITS.layoutBytes);
  return !SCENE_TEXT.test(textIn(bytes) ?? '') && (isDrawing(bytes) || LAYOUT_NAME.test(path));
}

function unitFor(metres: number): LengthUnit {
  return (['m', 'mm', 'um'] as const).find((unit) => metres >= metresIn(unit)) ?? 'nm';
}

function describeFormat({ format, metres }: Pick<Drawing, 'format' | 'metres'>): string {
  if (metres === null) return `${format} without a unit`;
  const unit = unitFor(metres * (1 + 1e-9));
  return `${format} in units of ${shortNumber(metres / metresIn(unit))} ${unitSymbol(unit)}`;
}

function describeExtent(shapes: number, extent: Box, unit: LengthUnit | null): string {
  // To the same decimal place, so that rounding shows as 0.
  const step = 10 ** (Math.floor(Math.log10(longerSide(extent))) - 4);
  const [x0, y0, x1, y1] = extent.map((side) => Number((Math.round(side / step) * step).toPrecision(12)));
  return `${counted(shapes, 'shape')}, x from ${x0} to ${x1}, y from ${y0} to ${y1} ${unitSymbol(unit)}`.trimEnd();
}

function listRows(lists: Record<string, readonly string[]>): Row[] {
  return Object.entries(lists).flatMap(([title, names]): Row[] => (names.length > 0 ? [[title, listed(names)]] : []));
}

/** A file's layers and names are given where it first comes. */
export function layoutRows(layouts: readonly LayoutReading[], unit: LengthUnit | null): Row[] {
  return layouts.flatMap((layout, k): Row[] => {
    const { path, file, layers, names, shapes } = layout;
    const lists = layouts.findIndex((other) => other.file === file) === k ? listRows({ layers, names }) : [];
    return [
      ['layout', `${keyName(path)}: ${shownName(file)}, ${describeFormat(layout)}`],
      ['', describeExtent(shapes, layout.extent(), unit)],
      ...lists.map(([title, text]): Row => ['', `${title} ${text}`]),
    ];
  });
}

/** `model` shows each layer in a shade of its own, smaller ones darker and on top. */
export async function inspectLayout(path: string): Promise<Findings> {
  const bytes = await readBytes(path, LIMITS.layoutBytes);
  try {
    const drawing = await readDrawing(bytes);
    const { metres, layers, names } = drawing;
    const { cell, warnings } = drawing.draw({});
    checkDrawn(cell, IDENTITY, undefined, warnings);
    const unit = metres === null ? null : unitFor(metres * longerSide(extentOf(cell)));
    const transform = scaling(metres === null || unit === null ? 1 : metres / metresIn(unit));
    const partOf = (own: Cell): { cell: Cell; extent: Box } => ({
      cell: own,
      extent: mapBox(transform, extentOf(own)),
    });
    const whole = partOf(cell);
    const parts = layers.slice(0, MOST_LAYERS).flatMap((name) => {
      const own = layerOf(drawing, name);
      return own ? { name, ...partOf(own) } : [];
    });
    const rows: Row[] = [
      ['format', describeFormat(drawing)],
      ['drawn', describeExtent(cell.count, whole.extent, unit)],
      ...listRows({ layers }),
      ...parts.map(
        ({ name, cell: own, extent }): Row => ['', `${quote(name)}: ${describeExtent(own.count, extent, unit)}`],
      ),
      ...listRows({ names }),
    ];
    const model = (): Model => {
      const [x0, y0, x1, y1] = whole.extent;
      const shown = [whole, ...(parts.length > 1 ? parts.toSorted((a, b) => areaOf(b.extent) - areaOf(a.extent)) : [])];
      const coats = shown.map((part, k) => ({
        region: new Outlines({ figure: part.cell, transform }, { resolution: RESOLUTION * longerSide(whole.extent) }),
        paint: new UniformPaint(90 + (30 * (k + 1)) / shown.length),
      }));
      const pattern = new PaintedPattern(new UniformPaint(80), coats);
      const framing: Framing = {
        dimension: 3,
        unit: unitSymbol(unit),
        include: { low: [x0, y0, 0], high: [x1, y1, 0] },
      };
      return { ...buildModels([{ meshes: [], pattern }], framing).models[0], key: null };
    };
    const doubts = [...doubtsOfUnit(drawing, cell), ...warnings];
    return { verdict: 'a valid layout', rows, warnings: doubts.map((warning) => `${path} ${warning}`), model };
  } catch (error) {
    throw located({ name: path, lineOf: () => undefined }, error);
  }
}

/** Undefined where it has no area, or is a hidden one that cannot be read. */
function layerOf(drawing: Drawing, layer: string): Cell | undefined {
  try {
    const { cell } = drawing.draw({ layer });
    return areaOf(cell.bounds) > 0 ? cell : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
