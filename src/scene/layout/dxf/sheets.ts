// The outlines of one layer, through all its blocks. A placed block or an array stays whole unless an outline from
// elsewhere may lie in it, or around a part of it. So an array costs what its rim costs, and mostly nothing.

import { BoxTree } from '../../../solid/pattern/box-tree.js';
import { type Affine, compose, mapBox, mapVector, translation } from '../../../solid/pattern/outline/affine.js';
import { arrayBounds, Cell, type Copies, filled, type Item } from '../../../solid/pattern/outline/artwork.js';
import { areaOf, intersection, NO_BOX, union } from '../../../solid/pattern/outline/boxes.js';
import type { Box } from '../../../solid/pattern/region.js';
import type { Remarks } from '../drawing.js';
import { Loop, nestingOf } from './nesting.js';

/** No block is opened once a sheet has gained this many parts. */
const MOST_OPENED = 200_000;
/** Areas within this factor are those of one outline. */
const SAME_AREA = 1.001;

export class Sheet {
  readonly bounds: Box;
  private known: { cell?: Cell; areas?: [least: number, most: number] } = {};

  /** Any that needed opening are open. */
  constructor(readonly parts: readonly Part[]) {
    this.bounds = parts.reduce((all, { bounds }) => union(all, bounds), NO_BOX);
  }

  /** Of its smallest outline and its largest. */
  get areas(): [least: number, most: number] {
    this.known.areas ??= this.parts
      .map(areasOf)
      .reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])], [Infinity, 0]);
    return this.known.areas;
  }

  /** What its outlines enclose. */
  get cell(): Cell {
    this.known.cell ??= new Cell(enclosedBy(this.parts));
    return this.known.cell;
  }
}

export class Placed {
  readonly bounds: Box;

  /** Parts of one `origin`, the entity that placed them, have been set against each other in their own block. */
  constructor(
    readonly sheet: Sheet,
    readonly transform: Affine,
    readonly copies: Copies | undefined,
    readonly origin: object,
  ) {
    const first = mapBox(transform, sheet.bounds);
    this.bounds = copies ? arrayBounds(first, copies) : first;
  }

  /** An array's halves, or what a block holds. */
  opened(): Part[] {
    const { sheet, transform, copies, origin } = this;
    if (copies) {
      const [count, step] = copies.columns > copies.rows ? (['columns', 'across'] as const) : (['rows', 'up'] as const);
      const half = copies[count] >> 1;
      return [0, half].map((start) => {
        const own = { ...copies, [count]: start ? copies[count] - half : half };
        const moved = compose(translation(start * copies[step][0], start * copies[step][1]), transform);
        return new Placed(sheet, moved, own.columns * own.rows > 1 ? own : undefined, origin);
      });
    }
    return sheet.parts.map((part) => {
      if (part instanceof Loop) return Object.assign(new Loop(part.path.mapped(transform)), { origin });
      const own = part.copies && {
        ...part.copies,
        across: mapVector(transform, part.copies.across),
        up: mapVector(transform, part.copies.up),
      };
      return new Placed(part.sheet, compose(transform, part.transform), own, origin);
    });
  }
}

export type Part = (Loop & { origin?: object }) | Placed;

function areasOf(part: Part): [least: number, most: number] {
  if (part instanceof Loop) return [part.area, part.area];
  const [a, b, c, d] = part.transform;
  const [least, most] = part.sheet.areas;
  return [least * Math.abs(a * d - b * c), most * Math.abs(a * d - b * c)];
}

function enclosedBy(parts: readonly Part[]): Item[] {
  const nests = nestingOf(parts);
  const items = parts.map((part): Item[] => [
    part instanceof Loop
      ? { figure: filled(part.path) }
      : { figure: part.sheet.cell, transform: part.transform, copies: part.copies },
  ]);
  const holes = [...nests.keys()].filter((k) => nests[k].depth % 2 === 1);
  for (const k of holes) for (const parent of nests[k].parents) items[parent].push({ ...items[k][0], mode: 'clear' });
  return items
    .filter((_, k) => nests[k].depth % 2 === 0)
    .map((own) => (own.length > 1 ? { figure: new Cell(own, true) } : own[0]));
}

/**
 * Opens blocks until each that may hold an inner part is a loop, and each inner one is wholly in such a loop or out of
 * it. An outline may hold one of up to `share` of its area. Both lists may be the same.
 */
function setAgainst(
  outer: readonly Part[],
  inner: readonly Part[],
  share: number,
  remarks: Remarks,
): (readonly Part[])[] {
  let lists = outer === inner ? [outer] : [outer, inner];
  const countOf = (): number => lists.reduce((sum, { length }) => sum + length, 0);
  const most = countOf() + MOST_OPENED;
  while (lists.some((list) => list.some((part) => part instanceof Placed))) {
    const [holders, held] = [lists[0], lists[lists.length - 1]];
    const tree = new BoxTree(holders.map(({ bounds }) => bounds));
    const due = new Set<Part>();
    for (const part of held) {
      for (const holder of tree.search(part.bounds).map((k) => holders[k])) {
        const common = intersection(holder.bounds, part.bounds);
        if (holder.origin === part.origin || (holder instanceof Loop && part instanceof Loop)) continue;
        const [least] = areasOf(part);
        if (least > share * areasOf(holder)[1] || least > SAME_AREA * areaOf(common)) continue;
        if (holder instanceof Placed) due.add(holder);
        else if (!due.has(part) && !holder.holdsBox(part.bounds) && holder.meetsBox(common)) due.add(part);
      }
    }
    if (due.size === 0) break;
    const gainOf = (part: Part): number => (part instanceof Placed && !part.copies ? part.sheet.parts.length - 1 : 1);
    if ([...due].reduce((sum, part) => sum + gainOf(part), countOf()) > most) {
      remarks.add(
        'has too many blocks that overlap to tell which of their outlines are holes. Draw those in one block.',
      );
      break;
    }
    lists = lists.map((list) =>
      list.flatMap((part) => (part instanceof Placed && due.has(part) ? part.opened() : part)),
    );
  }
  return lists;
}

export function nested(parts: readonly Part[], remarks: Remarks): Sheet {
  return new Sheet(setAgainst(parts, parts, 1 / SAME_AREA, remarks)[0]);
}

/** Where there is a hatch, it is the paint. So these are the outlines that neither bound one nor lie around one. */
export function clearOfHatches(parts: readonly Part[], hatches: readonly Part[], remarks: Remarks): readonly Part[] {
  if (hatches.length === 0) return parts;
  const [outlines, rims] = setAgainst(parts, hatches, SAME_AREA, remarks);
  const tree = new BoxTree(rims.map(({ bounds }) => bounds));
  return outlines.filter((outline) => {
    if (!(outline instanceof Loop)) return true;
    const covered = tree
      .search(outline.bounds)
      .map((k) => rims[k])
      .filter((rim) => outline.holdsBox(rim.bounds) || (rim instanceof Loop && outline.covers(rim)));
    if (covered.length > 0 && !covered.some((rim) => rim instanceof Loop && rim.covers(outline))) {
      remarks.add('leaves out # outline(s) around a hatch, and paints the hatch alone.');
    }
    return covered.length === 0;
  });
}

/** The largest outline, with any copy of it that lies on it, and all the rest. */
export function largestIn(sheet: Sheet): { largest: Loop; rest: Sheet } | undefined {
  const isLargest = (part: Part): boolean => SAME_AREA * areasOf(part)[1] >= sheet.areas[1];
  const opened = (part: Part): Part[] =>
    part instanceof Placed && !part.copies && isLargest(part) ? part.opened().flatMap(opened) : [part];
  const rivals = sheet.parts.filter(isLargest);
  // Rivals that lie apart are opened for nothing.
  if (areaOf(rivals.reduce((all, { bounds }) => intersection(all, bounds), sheet.bounds)) === 0) return undefined;
  const parts = sheet.parts.flatMap(opened);
  const [largest, ...others] = parts.filter(isLargest);
  if (!(largest instanceof Loop && others.every((other) => other instanceof Loop && largest.covers(other))))
    return undefined;
  return { largest, rest: new Sheet(parts.filter((part) => !isLargest(part))) };
}
