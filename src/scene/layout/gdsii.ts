// GDSII streams. Each record is its length and its type in four bytes, and then its values, all big-endian.

import { InputError } from '../../errors.js';
import { compose, type Point, rotation, scaling, translation } from '../../solid/pattern/outline/affine.js';
import { Cell, filled, type Item, stroked } from '../../solid/pattern/outline/artwork.js';
import { Path } from '../../solid/pattern/outline/path.js';
import { quote } from '../spelling.js';
import {
  type Choice,
  checkNesting,
  checkShapeCount,
  type Drawing,
  type Drawn,
  listed,
  Remarks,
  SKIPPED_HAIRLINE,
  SKIPPED_TEXT,
  unknown,
} from './drawing.js';

const [UNITS, ENDLIB, STRNAME, ENDSTR, XY, ENDEL, SNAME, COLROW] = [0x03, 0x04, 0x06, 0x07, 0x10, 0x11, 0x12, 0x13];
const KINDS = {
  8: 'boundary',
  9: 'path',
  10: 'placement',
  11: 'array',
  12: 'text',
  21: 'node',
  45: 'boundary',
} as const;
/** Records of one number, with its size in bytes. */
const FIELDS = {
  13: ['layer', 2],
  14: ['type', 2],
  15: ['width', 4],
  22: ['type', 2],
  26: ['flags', 2],
  27: ['magnification', 8],
  28: ['angle', 8],
  33: ['ends', 2],
  46: ['type', 2],
  48: ['startExtension', 4],
  49: ['endExtension', 4],
} as const;
const [MIRRORED, ABSOLUTE] = [0x8000, 0x0006];
const [ROUND_ENDS, SQUARE_ENDS, CUSTOM_ENDS] = [1, 2, 4];
/** Where KLayout keeps the parameters of library cells. It is no part of the drawing. */
const KLAYOUT_CONTEXT = '$$$CONTEXT_INFO$$$';

/** Lengths are in steps of the grid. */
interface Element extends Partial<Record<(typeof FIELDS)[keyof typeof FIELDS][0], number>> {
  kind: (typeof KINDS)[keyof typeof KINDS];
  points: number[];
  name?: string;
  counts?: [columns: number, rows: number];
}

interface Library {
  /** A step of the grid in the user's unit, and in metres. */
  grid: number;
  metres: number;
  cells: Map<string, Element[]>;
}

export function readGdsii(bytes: Uint8Array): Drawing {
  const library = parse(bytes);
  const { grid, metres, cells } = library;
  cells.delete(KLAYOUT_CONTEXT);
  const shapes = [...cells.values()].flat().filter(({ kind }) => kind === 'boundary' || kind === 'path');
  const layers = [...new Set(shapes.map(layerOf))].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  return {
    format: 'GDSII',
    metres: Number((metres / grid).toPrecision(12)),
    grid,
    layers,
    names: [...cells.keys()],
    draw: (choice) => draw(library, layers, choice),
  };
}

function layerOf({ layer = 0, type = 0 }: Element): string {
  return `${layer}/${type}`;
}

function parse(bytes: Uint8Array): Library {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const library: Library = { grid: 0, metres: 0, cells: new Map() };
  let cell: Element[] | undefined;
  let element: Element | undefined;
  for (let at = 0, end = 0, count = 0; ; at = end) {
    end = at + 4 > bytes.length ? Infinity : at + view.getUint16(at);
    if (end > bytes.length) throw new InputError('is cut short: the GDSII stream has no end');
    const [type, from] = [bytes[at + 2], at + 4];
    const damaged = (): InputError => new InputError(`is damaged: the GDSII record at byte ${at} makes no sense`);
    const number = (size: number, k = 0): number => {
      const place = from + k * size;
      if (place + size > end) throw damaged();
      return size === 8 ? realAt(view, place) : size === 4 ? view.getInt32(place) : view.getUint16(place);
    };
    const text = (): string => new TextDecoder().decode(bytes.subarray(from, end)).replace(/\0+$/, '');
    if (end < from) throw damaged();
    if (type === ENDLIB) break;
    if (type === UNITS) [library.grid, library.metres] = [0, 1].map((k) => Number(number(8, k).toPrecision(14)));
    else if (type === STRNAME) {
      if (library.cells.has(text())) throw new InputError(`has two cells named ${quote(text())}`);
      cell = [];
      library.cells.set(text(), cell);
    } else if (type === ENDSTR) cell = undefined;
    else if (type in KINDS) {
      if (!cell || element) throw damaged();
      checkShapeCount(++count);
      element = { kind: KINDS[type as keyof typeof KINDS], points: [] };
    } else if (!element) continue;
    else if (type === XY) {
      if ((end - from) % 8 !== 0) throw damaged();
      for (let place = from; place < end; place += 4) element.points.push(view.getInt32(place));
    } else if (type === SNAME) element.name = text();
    else if (type === COLROW) element.counts = [number(2), number(2, 1)];
    else if (type in FIELDS) {
      const [field, size] = FIELDS[type as keyof typeof FIELDS];
      element[field] = number(size);
    } else if (type === ENDEL) {
      const { kind, points, counts } = element;
      if (kind === 'array' ? points.length < 6 || !counts || counts.includes(0) : points.length === 0) throw damaged();
      cell?.push(element);
      element = undefined;
    }
  }
  if (!(library.grid > 0 && library.metres > 0)) throw new InputError('is damaged: the GDSII stream has no units');
  return library;
}

/** A sign, a power of 16 in excess of 64, and 56 bits of fraction. */
function realAt(view: DataView, at: number): number {
  const high = view.getUint32(at);
  const fraction = (high & 0xffffff) * 2 ** -24 + view.getUint32(at + 4) * 2 ** -56;
  return (high >>> 31 ? -fraction : fraction) * 16 ** (((high >>> 24) & 0x7f) - 64);
}

function draw({ grid, cells }: Library, layers: readonly string[], choice: Choice): Drawn {
  const wanted = layerTest(choice.layer, layers);
  const remarks = new Remarks();
  const all = [...cells.values()].flat();
  const hasFixedWidths = all.some(({ width = 0 }) => width < 0);
  const made = new Map<string, Cell>();
  const place = (element: Element, magnified: number, open: readonly string[]): Item => {
    const { name = '', points, flags = 0, magnification = 1, angle = 0, counts } = element;
    if (flags & ABSOLUTE) remarks.add('takes # absolute angle(s) or magnification as relative to the parent cell.');
    const figure = cellOf(name, magnified * magnification, open);
    const turn = compose(rotation(angle), scaling(magnification, flags & MIRRORED ? -magnification : magnification));
    const transform = compose(translation(points[0], points[1]), turn);
    if (!counts) return { figure, transform };
    const step = (k: number): Point => [
      (points[2 * k + 2] - points[0]) / counts[k],
      (points[2 * k + 3] - points[1]) / counts[k],
    ];
    return { figure, transform, copies: { columns: counts[0], rows: counts[1], across: step(0), up: step(1) } };
  };
  const cellOf = (name: string, magnified: number, open: readonly string[]): Cell => {
    checkNesting(name, open);
    const key = hasFixedWidths ? `${magnified} ${name}` : name;
    const elements = cells.get(name);
    if (!elements)
      throw new InputError(`places the cell ${quote(name)}, which is not in it. Save it with its library.`);
    const itemsOf = (element: Element): Item | [] => {
      const { kind, points, width } = element;
      if (kind === 'placement' || kind === 'array') return place(element, magnified, [...open, name]);
      if (kind === 'node' || !wanted(element)) return [];
      if (kind === 'boundary') return { figure: filled(Path.polygon(points)) };
      if (kind === 'path' && width) return wire(element, width < 0 ? -width / magnified : width);
      remarks.add(kind === 'text' ? SKIPPED_TEXT : SKIPPED_HAIRLINE);
      return [];
    };
    const cell = made.get(key) ?? new Cell(elements.flatMap(itemsOf));
    checkShapeCount(made.set(key, cell).size);
    return cell;
  };
  if (choice.cell !== undefined && !cells.has(choice.cell)) throw unknown('cell', choice.cell, [...cells.keys()]);
  const placed = new Set(all.map(({ name }) => name));
  const unplaced = [...cells.keys()].filter((name) => !placed.has(name));
  // Where every cell is placed, some are within themselves, which drawing them will tell.
  const tops = choice.cell !== undefined ? [choice.cell] : unplaced.length > 0 ? unplaced : [...cells.keys()];
  const shown = tops.filter((name) => cellOf(name, 1, []).count > 0);
  const cell = new Cell(shown.map((name) => ({ figure: cellOf(name, 1, []), transform: scaling(grid) })));
  const several = `has the top cells ${listed(shown)}, and all are drawn. The key "cell" chooses one.`;
  return { cell, warnings: shown.length > 1 ? [several, ...remarks.warnings] : remarks.warnings };
}

function layerTest(layer: string | undefined, layers: readonly string[]): (element: Element) => boolean {
  if (layer === undefined) return () => true;
  const [, number, type] = /^\s*(\d+)\s*(?:\/\s*(?:(\d+)|\*)\s*)?$/.exec(layer) ?? [];
  const start = `${Number(number)}/`;
  const chosen = new Set(layers.filter((name) => (type ? name === start + Number(type) : name.startsWith(start))));
  if (chosen.size === 0) throw unknown('layer', layer, layers);
  return (element) => (type ? chosen.has(layerOf(element)) : element.layer === Number(number));
}

function wire({ points, ends, startExtension = 0, endExtension = 0 }: Element, width: number): Item {
  const spine = points.filter((_, i) => {
    const x = i - (i % 2);
    return points[x] !== points[x - 2] || points[x + 1] !== points[x - 1];
  });
  const extend = (end: number, next: number, by: number): Point => {
    const [dx, dy] = [spine[end] - spine[next], spine[end + 1] - spine[next + 1]];
    return [spine[end] + (by * dx) / Math.hypot(dx, dy), spine[end + 1] + (by * dy) / Math.hypot(dx, dy)];
  };
  const last = spine.length - 2;
  if (last === 0) spine.push(spine[0], spine[1]);
  else if (ends === CUSTOM_ENDS) {
    [[spine[0], spine[1]], [spine[last], spine[last + 1]]] = [
      extend(0, 2, startExtension),
      extend(last, last - 2, endExtension),
    ];
  }
  const cap = ends === ROUND_ENDS ? 'round' : ends === SQUARE_ENDS ? 'square' : 'butt';
  return { figure: stroked(Path.polygon(spine, false), { width, cap, join: 'square', miterLimit: 1 }) };
}
