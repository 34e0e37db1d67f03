// What the reader of each format gives, and what the readers share.

import { InputError } from '../../errors.js';
import type { Cell } from '../../solid/pattern/outline/artwork.js';
import { LIMITS } from '../limits.js';
import { quote } from '../spelling.js';

export interface Drawing {
  format: 'SVG' | 'DXF' | 'GDSII' | 'Gerber';
  /** What 1 in the file stands for. Null where the file does not say. */
  metres: number | null;
  /** The step to which coordinates are rounded, or 0. */
  grid: number;
  /** Those that have shapes, as `layer` names them. */
  layers: readonly string[];
  /** Of cells or blocks, or the ids of shapes. */
  names: readonly string[];
  /** Throws an InputError for a layer or a cell that the file does not have. */
  draw(choice: Choice): Drawn;
}

/** Default: all layers, of all that is drawn at the top level. */
export interface Choice {
  layer?: string;
  cell?: string;
  /** DXF: what becomes of an outline around all the others. By default it is kept, with a warning. */
  frame?: 'keep' | 'omit';
}

/** In the file's units, with +y up. */
export interface Drawn {
  cell: Cell;
  /** Each goes on from the file's name, as in "has 2 texts, which are skipped." */
  warnings: string[];
  /** Later ones cover earlier ones. */
  electrodes?: ReadonlyMap<string, () => Cell>;
}

/** A message lists this many layers or names. */
const MOST_LISTED = 30;
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** Products of a few coordinates and scales stay finite. */
const LARGEST = 1e30;

export function listed(names: readonly string[]): string {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return names.slice(0, MOST_LISTED).map(quote).join(', ') + more;
}

export function unknown(what: string, name: string, known: readonly string[]): InputError {
  const choices = known.length > 0 ? `Choose from: ${listed(known)}.` : `It has none: leave the key "${what}" out.`;
  return new InputError(`has no ${what} ${quote(name)}. ${choices}`);
}

export function faultAt(line: number, cause: string): InputError {
  return new InputError(`line ${line}: ${cause}`);
}

/** NaN for anything but a decimal number of a usable size. */
export function numberIn(text: string): number {
  const value = NUMBER.test(text) ? Number(text) : Number.NaN;
  return Math.abs(value) < LARGEST ? value : Number.NaN;
}

export function checkShapeCount(count: number): void {
  if (count > LIMITS.layoutShapes) throw new InputError(`has more than the limit of ${LIMITS.layoutShapes} shapes`);
}

/** `open` are the cells that are being drawn, from the top down. */
export function checkNesting(name: string, open: readonly string[]): void {
  if (open.includes(name)) throw new InputError(`${quote(name)} is placed within itself`);
  if (open.length >= LIMITS.layoutNesting) {
    throw new InputError(`nesting passes the limit of ${LIMITS.layoutNesting} levels`);
  }
}

/** Counts what is skipped or taken in a doubtful way, for one warning of each kind. */
export class Remarks {
  private readonly counts = new Map<string, number>();

  /** As in "skips # text(s)". The count takes the place of #. */
  add(remark: string, count = 1): void {
    if (count > 0) this.counts.set(remark, (this.counts.get(remark) ?? 0) + count);
  }

  get warnings(): string[] {
    return [...this.counts].map(([remark, n]) => remark.replace('#', String(n)).replace('(s)', n === 1 ? '' : 's'));
  }
}

export const SKIPPED_TEXT = 'skips # text(s). Turn text into outlines to have it drawn.';
export const SKIPPED_HAIRLINE = 'skips # line(s) without a width.';
