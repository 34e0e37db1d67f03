// DXF drawings, as text or binary: the closed outlines and the areas of model space, with its blocks.

import { compose, mapVector, rotation, scaling, translation } from '../../../solid/pattern/outline/affine.js';
import { Cell, filled, type Item } from '../../../solid/pattern/outline/artwork.js';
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
import { joinLoops } from './loops.js';
import { nestingOf } from './nesting.js';
import { type DxfRecord, readSections } from './records.js';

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

function draw(contents: Contents, choice: Choice): Drawn {
  const remarks = new Remarks();
  const hidden = new Set<string>();
  const made = new Map<string, Cell>();
  const isWanted = (layer: string, isInsert: boolean): boolean => {
    if (choice.layer !== undefined) return isInsert || keyOf(layer) === keyOf(choice.layer);
    if (!contents.frozen.has(keyOf(layer)) && (isInsert || !contents.off.has(keyOf(layer)))) return true;
    hidden.add(layer);
    return false;
  };
  const place = (insert: DxfRecord, layer: string, open: readonly string[]): Item => {
    const { header, entities } = blockOf(insert, contents);
    const name = keyOf(header.text(2));
    checkNesting(name, open);
    const figure = made.get(`${layer}\n${name}`) ?? cellOf(entities, layer, [...open, name]);
    made.set(`${layer}\n${name}`, figure);
    const at = translation(insert.number(10, 0), insert.number(20, 0));
    const frame = compose(planeOf(insert), at, rotation(insert.number(50, 0)));
    const base = translation(-header.number(10, 0), -header.number(20, 0));
    const transform = compose(frame, scaling(insert.number(41, 1), insert.number(42, 1)), base);
    const [dx, dy] = [insert.number(44, 0), insert.number(45, 0)];
    const [columns, rows] = [dx ? insert.number(70, 1) : 1, dy ? insert.number(71, 1) : 1].map((n) => Math.max(1, n));
    if (columns * rows === 1) return { figure, transform };
    return {
      figure,
      transform,
      copies: { columns, rows, across: mapVector(frame, [dx, 0]), up: mapVector(frame, [0, dy]) },
    };
  };
  const cellOf = (entities: readonly DxfRecord[], inherited: string, open: readonly string[]): Cell => {
    const items: Item[] = [];
    const linesByLayer = new Map<string, Path[]>();
    for (const entity of entities) {
      const layer = layerOf(entity, inherited);
      if (!isWanted(layer, entity.type === 'INSERT')) continue;
      const geometry = geometryOf(entity);
      if (entity.type === 'INSERT') items.push(place(entity, layer, open));
      else if (geometry instanceof Path) {
        const lines = linesByLayer.get(keyOf(layer)) ?? [];
        linesByLayer.set(keyOf(layer), lines);
        lines.push(geometry);
      } else if (geometry) items.push({ figure: geometry, transform: planeOf(entity) });
      else remarks.add(TEXTS.has(entity.type) ? SKIPPED_TEXT : `skips # object(s) of the type ${quote(entity.type)}.`);
      if (entity.type === 'HATCH' && entity.number(70, 1) === 0) remarks.add('fills # hatch pattern(s) as solid.');
    }
    return new Cell([...items, ...[...linesByLayer.values()].flatMap((lines) => areasWithin(lines, remarks))]);
  };
  const { entities } = choice.cell === undefined ? contents : (contents.blocks.get(keyOf(choice.cell)) as Block);
  const cell = cellOf(entities, '0', []);
  if (hidden.size > 0) remarks.add(`skips what is on the layers that are off or frozen: ${listed([...hidden])}.`);
  return { cell, warnings: remarks.warnings };
}

/** What the lines of one layer enclose. */
function areasWithin(lines: readonly Path[], remarks: Remarks): Item[] {
  const closed = ({ contours }: Path): boolean => contours[0].closed;
  const joined = joinLoops(lines.filter((line) => !closed(line) && line.contours[0].points.length > 2));
  remarks.add('skips # open line(s). Only lines whose ends meet in a loop enclose anything.', joined.open);
  const loops = [...lines.filter(closed), ...joined.loops].filter(({ bounds }) => areaOf(bounds) > 0);
  const nests = nestingOf(loops);
  const parts = loops.map((loop): Item[] => [{ figure: filled(loop) }]);
  const holes = [...nests.keys()].filter((k) => nests[k].depth % 2 === 1);
  for (const k of holes) for (const parent of nests[k].parents) parts[parent].push({ ...parts[k][0], mode: 'clear' });
  return parts
    .filter((_, k) => nests[k].depth % 2 === 0)
    .map((own) => (own.length > 1 ? { figure: new Cell(own, true) } : own[0]));
}
