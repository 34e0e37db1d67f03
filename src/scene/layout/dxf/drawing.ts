// DXF drawings, as text or binary: the closed outlines and the areas of model space, with its blocks.

import {
  type Affine,
  compose,
  mapVector,
  rotation,
  scaling,
  translation,
} from '../../../solid/pattern/outline/affine.js';
import { Cell, type Copies, type Item } from '../../../solid/pattern/outline/artwork.js';
import { areaOf } from '../../../solid/pattern/outline/boxes.js';
import { Path } from '../../../solid/pattern/outline/path.js';
import { quote } from '../../spelling.js';
import {
  type Choice,
  checkNesting,
  type Drawing,
  type Drawn,
  listed,
  Remarks,
  SKIPPED_TEXT,
  unknown,
} from '../drawing.js';
import { geometryOf, planeOf } from './entities.js';
import { framed } from './frame.js';
import { joinLoops } from './loops.js';
import { Loop } from './nesting.js';
import { type DxfRecord, readSections } from './records.js';
import { clearOfHatches, nested, type Part, Placed, Sheet } from './sheets.js';

/** By $INSUNITS, from 1 for inches to 14 for decimetres. */
const METRES = [0.0254, 0.3048, 1609.344, 1e-3, 1e-2, 1, 1e3, 2.54e-8, 2.54e-5, 0.9144, 1e-10, 1e-9, 1e-6, 0.1];
const TEXTS = new Set(['TEXT', 'MTEXT', 'ATTRIB']);
/** Records that stand for nothing that is drawn. */
const UNSEEN = new Set(['SEQEND', 'ATTDEF', 'VIEWPORT', 'ENDBLK']);
const [FROZEN, EXTERNAL] = [1, 4];

interface Block {
  header: DxfRecord;
  entities: DxfRecord[];
}

interface Contents {
  entities: DxfRecord[];
  /** By `keyOf` their names, as are the hidden layers. */
  blocks: Map<string, Block>;
  off: Set<string>;
  frozen: Set<string>;
}

/** Names are the same in any letter case. */
function keyOf(name = ''): string {
  return name.toUpperCase();
}

/** Within a block, what is on layer 0 takes the layer of the block's placement. */
function layerOf(entity: DxfRecord, inherited: string): string {
  const own = entity.text(8) || '0';
  return own === '0' ? inherited : own;
}

export function readDxf(source: string | Uint8Array): Drawing {
  const sections = readSections(source);
  const isShown = (entity: DxfRecord): boolean => !UNSEEN.has(entity.type) && entity.number(60, 0) !== 1;
  const blocks = new Map<string, Block>();
  let entities: DxfRecord[] = [];
  for (const record of sections.get('BLOCKS')?.slice(1) ?? []) {
    if (record.type === 'BLOCK') {
      entities = [];
      blocks.set(keyOf(record.text(2)), { header: record, entities });
    } else if (isShown(record)) entities.push(record);
  }
  const table = sections.get('TABLES')?.filter(({ type }) => type === 'LAYER') ?? [];
  const layersWhere = (test: (layer: DxfRecord) => boolean): Set<string> =>
    new Set(table.filter(test).map((layer) => keyOf(layer.text(2))));
  const contents: Contents = {
    entities: (sections.get('ENTITIES') ?? []).slice(1).filter((each) => isShown(each) && each.number(67, 0) !== 1),
    blocks,
    off: layersWhere((layer) => layer.number(62, 0) < 0),
    frozen: layersWhere((layer) => (layer.number(70, 0) & FROZEN) !== 0),
  };
  const layers = layersIn(contents);
  const names = [...blocks.values()].map(({ header }) => header.text(2) ?? '').filter((name) => !/^[*_$]/.test(name));
  return {
    format: 'DXF',
    metres: METRES[(sections.get('HEADER')?.[0].variable('$INSUNITS') ?? 0) - 1] ?? null,
    grid: 0,
    layers,
    names,
    draw: (choice) => {
      const { layer, cell } = choice;
      if (cell !== undefined && !blocks.has(keyOf(cell))) throw unknown('cell', cell, names);
      const known = cell === undefined ? layers : layersIn({ ...contents, ...blocks.get(keyOf(cell)) });
      if (layer !== undefined && !known.map(keyOf).includes(keyOf(layer))) throw unknown('layer', layer, known);
      return draw(contents, choice);
    },
  };
}

function blockOf(insert: DxfRecord, { blocks }: Contents): Block {
  const block = blocks.get(keyOf(insert.text(2)));
  if (block && !(block.header.number(70, 0) & EXTERNAL && block.entities.length === 0)) return block;
  const remedy = block ? ' Bind external references before saving.' : '';
  throw insert.fault(`places the block ${quote(insert.text(2) ?? '')}, which is not in the file.${remedy}`);
}

function layersIn(contents: Contents): string[] {
  const layers = new Map<string, string>();
  const seen = new Set<string>();
  const visit = (entities: readonly DxfRecord[], inherited: string, open: readonly string[]): void => {
    for (const entity of entities) {
      const [layer, name] = [layerOf(entity, inherited), keyOf(entity.text(2))];
      if (entity.type !== 'INSERT') layers.set(keyOf(layer), layer);
      else {
        checkNesting(name, open);
        if (seen.has(`${layer}\n${name}`)) continue;
        seen.add(`${layer}\n${name}`);
        visit(contents.blocks.get(name)?.entities ?? [], layer, [...open, name]);
      }
    }
  };
  visit(contents.entities, '0', []);
  return [...layers.values()];
}

/** What a block draws. */
interface Figure {
  /** Hatches, solids and wide lines. */
  areas: Cell;
  /** The boundaries of its hatches. */
  hatches: Sheet;
  /** By `keyOf` their layer. */
  outlines: Map<string, Sheet>;
}

function placementOf(insert: DxfRecord, header: DxfRecord): { transform: Affine; copies?: Copies } {
  const at = translation(insert.number(10, 0), insert.number(20, 0));
  const frame = compose(planeOf(insert), at, rotation(insert.number(50, 0)));
  const base = translation(-header.number(10, 0), -header.number(20, 0));
  const transform = compose(frame, scaling(insert.number(41, 1), insert.number(42, 1)), base);
  const [dx, dy] = [insert.number(44, 0), insert.number(45, 0)];
  const [columns, rows] = [dx ? insert.number(70, 1) : 1, dy ? insert.number(71, 1) : 1].map((n) => Math.max(1, n));
  if (columns * rows === 1) return { transform };
  return { transform, copies: { columns, rows, across: mapVector(frame, [dx, 0]), up: mapVector(frame, [0, dy]) } };
}

function draw(contents: Contents, choice: Choice): Drawn {
  const remarks = new Remarks();
  const hidden = new Set<string>();
  const made = new Map<string, Figure>();
  const isWanted = (layer: string, isInsert: boolean): boolean => {
    if (choice.layer !== undefined) return isInsert || keyOf(layer) === keyOf(choice.layer);
    if (!contents.frozen.has(keyOf(layer)) && (isInsert || !contents.off.has(keyOf(layer)))) return true;
    hidden.add(layer);
    return false;
  };
  const figureOf = (entities: readonly DxfRecord[], inherited: string, open: readonly string[]): Figure => {
    const areas: Item[] = [];
    const hatches: Part[] = [];
    const layers = new Map<string, { lines: Path[]; placed: Placed[] }>();
    const on = (layer: string): { lines: Path[]; placed: Placed[] } => {
      const own = layers.get(keyOf(layer)) ?? { lines: [], placed: [] };
      layers.set(keyOf(layer), own);
      return own;
    };
    const place = (insert: DxfRecord, layer: string): void => {
      const { header, entities: own } = blockOf(insert, contents);
      const name = keyOf(header.text(2));
      checkNesting(name, open);
      const figure = made.get(`${layer}\n${name}`) ?? figureOf(own, layer, [...open, name]);
      made.set(`${layer}\n${name}`, figure);
      const { transform, copies } = placementOf(insert, header);
      const placed = (sheet: Sheet): Placed[] =>
        sheet.parts.length > 0 ? [new Placed(sheet, transform, copies, insert)] : [];
      areas.push({ figure: figure.areas, transform, copies });
      hatches.push(...placed(figure.hatches));
      for (const [key, sheet] of figure.outlines) on(key).placed.push(...placed(sheet));
    };
    for (const entity of entities) {
      const layer = layerOf(entity, inherited);
      if (!isWanted(layer, entity.type === 'INSERT')) continue;
      const geometry = geometryOf(entity);
      if (entity.type === 'INSERT') place(entity, layer);
      else if (geometry instanceof Path) on(layer).lines.push(geometry);
      else if (geometry) {
        areas.push({ figure: geometry, transform: planeOf(entity) });
        for (const rim of 'rims' in geometry ? geometry.rims : []) hatches.push(rim);
      } else
        remarks.add(TEXTS.has(entity.type) ? SKIPPED_TEXT : `skips # object(s) of the type ${quote(entity.type)}.`);
      if (entity.type === 'HATCH' && entity.number(70, 1) === 0) remarks.add('fills # hatch pattern(s) as solid.');
    }
    const outlines = new Map<string, Sheet>();
    for (const [layer, { lines, placed }] of layers) {
      outlines.set(layer, nested(clearOfHatches([...loopsOf(lines, remarks), ...placed], hatches, remarks), remarks));
    }
    return { areas: new Cell(areas), hatches: new Sheet(hatches), outlines };
  };
  const { entities } = choice.cell === undefined ? contents : (contents.blocks.get(keyOf(choice.cell)) as Block);
  const { areas, outlines } = figureOf(entities, '0', []);
  const sheets = framed([...outlines.values()], areas, choice.frame, remarks);
  if (hidden.size > 0) remarks.add(`skips what is on the layers that are off or frozen: ${listed([...hidden])}.`);
  return {
    cell: new Cell([areas, ...sheets.map(({ cell }) => cell)].flatMap(({ items }) => items)),
    warnings: remarks.warnings,
  };
}

/** Those that the lines of one layer close. */
function loopsOf(lines: readonly Path[], remarks: Remarks): Loop[] {
  const closed = ({ contours }: Path): boolean => contours[0].closed;
  const joined = joinLoops(lines.filter((line) => !closed(line) && line.contours[0].points.length > 2));
  remarks.add('skips # open line(s). Only lines whose ends meet in a loop enclose anything.', joined.open);
  return [...lines.filter(closed), ...joined.loops]
    .map((path) => new Loop(path))
    .filter(({ bounds }) => areaOf(bounds) > 0);
}
