// What every drawing comes to: shapes, and cells that place shapes and other cells, singly or in arrays.

import type { Box } from '../region.js';
import { type Affine, IDENTITY, mapBox, type Point } from './affine.js';
import { areaOf, grown, intersection, longerSide, NO_BOX, union } from './boxes.js';
import type { Path } from './path.js';
import { type Pen, strokeRings } from './stroke.js';

export interface Shape {
  /** Need not be tight. */
  readonly bounds: Box;
  /** Otherwise it is filled wherever its rings wind. */
  readonly evenOdd: boolean;
  /** Closed polygons within `error` of its outline, as (x, y) pairs. */
  rings(error: number): ArrayLike<number>[];
}

/** What a figure does to those before it: adds to them, erases them, or erases all of them that is outside it. */
export type Mode = 'dark' | 'clear' | 'clip';

/** Copies moved by i·across + j·up, after the figure's own transform. */
export interface Copies {
  columns: number;
  rows: number;
  across: Point;
  up: Point;
}

export interface Item {
  figure: Shape | Cell;
  /** Default dark. */
  mode?: Mode;
  transform?: Affine;
  copies?: Copies;
}

export class Cell {
  readonly items: readonly Item[];
  readonly bounds: Box;
  /** What its items erase, they erase from each other alone. */
  readonly sealed: boolean;
  /** Whether it erases anything that was drawn before it. */
  readonly erases: boolean;
  /** Of shapes, with every copy. */
  readonly count: number = 0;
  /** About how many shapes' bounds lie over one point, where most do. */
  readonly pile: number = 1;

  /** Items act in order. Unless it is `sealed`, they also erase what was drawn before the cell. One that clips is. */
  constructor(items: readonly Item[], sealed = false) {
    let bounds = NO_BOX;
    let piled = 0;
    const kept: Item[] = [];
    for (const item of items) {
      const { figure, mode, transform = IDENTITY, copies } = item;
      const own = areaOf(figure.bounds) === 0 ? NO_BOX : mapBox(transform, figure.bounds);
      if (mode === 'clip') bounds = intersection(bounds, own);
      else if (areaOf(own) === 0) continue;
      else {
        const all = copies ? arrayBounds(own, copies) : own;
        const times = copies ? copies.columns * copies.rows : 1;
        const pile = (figure instanceof Cell ? figure.pile : 1) * times * areaOf(own);
        if (!sealed || mode !== 'clear') bounds = union(bounds, all);
        this.count += (figure instanceof Cell ? figure.count : 1) * times;
        this.pile = Math.max(this.pile, pile / areaOf(all));
        piled += pile;
      }
      kept.push(item);
    }
    this.items = kept;
    this.bounds = areaOf(bounds) === 0 ? NO_BOX : bounds;
    this.sealed = sealed;
    this.erases =
      !sealed && kept.some(({ figure, mode }) => mode === 'clear' || (figure instanceof Cell && figure.erases));
    if (!sealed && piled > 0) this.pile = Math.max(this.pile, piled / areaOf(bounds));
  }
}

export function arrayBounds(first: Box, { columns, rows, across, up }: Copies): Box {
  const reach = (axis: number, pick: (a: number, b: number) => number): number =>
    pick(0, (columns - 1) * across[axis]) + pick(0, (rows - 1) * up[axis]);
  return [
    first[0] + reach(0, Math.min),
    first[1] + reach(1, Math.min),
    first[2] + reach(0, Math.max),
    first[3] + reach(1, Math.max),
  ];
}

export function filled(path: Path, evenOdd = false): Shape {
  return { bounds: path.bounds, evenOdd, rings: (error) => path.flatten(error) };
}

export function stroked(path: Path, pen: Pen): Shape {
  const mitred = pen.join === 'miter' && path.contours.some(({ points, closed }) => closed || points.length > 4);
  const reach = (pen.width / 2) * Math.max(Math.SQRT2, mitred ? pen.miterLimit : 0);
  return {
    bounds: grown(path.bounds, reach),
    evenOdd: false,
    rings: (error) => strokeRings(path, pen, error),
  };
}

/** The extent is found to this part of each shape's size. */
const EXTENT_ERROR = 1e-6;

/** The tight bounds of what a cell adds. Only the shapes that may be outermost are flattened. */
export function extentOf(cell: Cell): Box {
  const known = new Map<Shape | Cell, Map<string, number>>();
  const reachOf = (figure: Shape | Cell, x: number, y: number): number => {
    const own = known.get(figure) ?? new Map<string, number>();
    const reach = own.get(`${x} ${y}`) ?? (figure instanceof Cell ? ofCell(figure, x, y) : ofShape(figure, x, y));
    known.set(figure, own.set(`${x} ${y}`, reach));
    return reach;
  };
  const ofShape = (shape: Shape, x: number, y: number): number => {
    let most = -Infinity;
    for (const ring of shape.rings(EXTENT_ERROR * longerSide(shape.bounds))) {
      for (let i = 0; i < ring.length; i += 2) most = Math.max(most, x * ring[i] + y * ring[i + 1]);
    }
    return most;
  };
  const ofCell = ({ items }: Cell, x: number, y: number): number => {
    const along = ([dx, dy]: Point, count: number): number => Math.max(0, (count - 1) * (x * dx + y * dy));
    const candidates = items.map(({ figure, mode, transform: m = IDENTITY, copies }) => {
      const [u, v] = [x * m[0] + y * m[1], x * m[2] + y * m[3]];
      const shift =
        x * m[4] + y * m[5] + (copies ? along(copies.across, copies.columns) + along(copies.up, copies.rows) : 0);
      const { bounds } = figure;
      return { figure, mode, u, v, shift, bound: shift + u * bounds[u > 0 ? 2 : 0] + v * bounds[v > 0 ? 3 : 1] };
    });
    let [most, limit] = [-Infinity, Infinity];
    for (const { figure, mode, u, v, shift, bound } of candidates.sort((a, b) => b.bound - a.bound)) {
      if (mode === 'clip') limit = Math.min(limit, shift + reachOf(figure, u, v));
      else if (mode !== 'clear' && bound > most) most = Math.max(most, shift + reachOf(figure, u, v));
    }
    return Math.min(most, limit);
  };
  return [0 - reachOf(cell, -1, 0), 0 - reachOf(cell, 0, -1), reachOf(cell, 1, 0), reachOf(cell, 0, 1)];
}
