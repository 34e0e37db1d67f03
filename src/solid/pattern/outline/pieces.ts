// An artwork as one box of the wall sees it: shapes cut to the box, and figures that have not been looked into yet.

import { type Axis, type Box, boxContains, boxesMeet, shifted } from '../region.js';
import {
  type Affine,
  compose,
  IDENTITY,
  mapBox,
  mapPoints,
  mapVector,
  type Point,
  stretchOf,
  translation,
} from './affine.js';
import { arrayBounds, Cell, type Copies, type Item, type Mode, type Shape } from './artwork.js';
import { boundsOf, encloses, intersection, NO_BOX, shorterSide, union } from './boxes.js';
import { copiesMeeting } from './copies.js';

/** A flattened shape, or what a box holds of it. */
export interface Rings {
  kind: 'rings';
  mode: Mode;
  bounds: Box;
  rings: Float64Array[];
  /** Of the rings that went around the whole box, and were dropped. */
  winding: number;
  evenOdd: boolean;
  /** The shorter side of the whole shape's bounds. */
  size: number;
  /** Beside its edges, a gap or a sliver that is narrower than this comes from rounding. */
  seam: number;
  /** Scratch: its place among the shapes of the box that is being swept. */
  index: number;
}

export interface Pending {
  kind: 'pending';
  mode: Mode;
  bounds: Box;
  figure: Shape | Cell;
  transform: Affine;
  /** The bounds of its first copy. */
  first: Box;
  copies: Copies | undefined;
}

/** Pieces that erase from each other alone. */
export interface Group {
  kind: 'group';
  mode: Mode;
  bounds: Box;
  pieces: Piece[];
}

/** Stands first in a list whose box starts out painted. */
export const WHOLE = { kind: 'whole', mode: 'dark', bounds: [-Infinity, -Infinity, Infinity, Infinity] } as const;

export type Piece = Rings | Pending | Group | typeof WHOLE;

export interface Accuracy {
  /** Curves are flattened to half of this length, and narrower gaps are closed. */
  resolution: number;
  /** The step to which the file has rounded its coordinates. Gaps under it are closed too. */
  grid?: number;
}

/** However small a shape is, it is resolved to this part of its size: a circle has 32 corners or more. */
const OWN_RESOLUTION = 1 / 200;
/** Rounding to a grid moves a corner off its neighbour's edge by up to 1/√2 of a step. */
export const GRID_SEAM = 0.75;

export function pending({ figure, mode = 'dark', transform: own = IDENTITY, copies }: Item, outer: Affine): Pending {
  const transform = compose(outer, own);
  const first = figure.bounds === NO_BOX ? NO_BOX : mapBox(transform, figure.bounds);
  const array = copies && { ...copies, across: mapVector(outer, copies.across), up: mapVector(outer, copies.up) };
  const bounds = array ? arrayBounds(first, array) : first;
  return { kind: 'pending', mode, bounds, figure, transform, first, copies: array };
}

/** Single copies of an array. */
export function placed({ mode, figure, transform, first }: Pending, moves: readonly Point[]): Pending[] {
  return moves.map(([x, y]) => {
    const bounds = shifted(first, x, y);
    const moved = compose(translation(x, y), transform);
    return { kind: 'pending', mode, bounds, figure, transform: moved, first: bounds, copies: undefined };
  });
}

/** Looks one level into a figure, as far as it meets the box. */
export function unfold(piece: Pending, box: Box, { resolution, grid = 0 }: Accuracy): Piece[] {
  const { mode, figure, transform, first, copies, bounds } = piece;
  if (copies) return placed(piece, copiesMeeting(first, copies, box));
  if (figure instanceof Cell) {
    const pieces = figure.items.map((item) => pending(item, transform));
    if (figure.sealed || mode === 'clip') return [{ kind: 'group', mode, bounds, pieces }];
    if (mode === 'clear') for (const each of pieces) each.mode = each.mode === 'dark' ? 'clear' : 'dark';
    return pieces;
  }
  const size = shorterSide(bounds);
  const error = Math.min(resolution, size * OWN_RESOLUTION) / 2;
  const seam = Math.min(Math.max(resolution, GRID_SEAM * grid), size * OWN_RESOLUTION);
  const rings = figure.rings(error / stretchOf(transform)).map((ring) => mapPoints(transform, ring));
  const tight = rings.map(boundsOf).reduce(union, NO_BOX);
  return [{ kind: 'rings', mode, bounds: tight, rings, winding: 0, evenOdd: figure.evenOdd, size, seam, index: 0 }];
}

/** Pieces that paint the same within a box, without those that cannot show there. `open` may replace a figure. */
export function narrow(pieces: readonly Piece[], box: Box, open?: (piece: Pending) => Piece[] | undefined): Piece[] {
  let kept: Piece[] = [];
  const keep = (piece: Piece): void => {
    const { mode } = piece;
    const idle = kept.length === 0 ? mode !== 'dark' : mode === 'dark' && kept.length === 1 && kept[0] === WHOLE;
    if (idle && !isMixed(piece)) return;
    const part = boxesMeet(piece.bounds, box) && partIn(piece, box, open);
    if (typeof part === 'boolean') {
      if (part !== (mode === 'clip')) kept = mode === 'dark' ? [WHOLE] : [];
    } else if (
      part.kind === 'group' &&
      mode === 'dark' &&
      // With nothing before it there is nothing to erase, and an array of holes in it can then repeat.
      (kept.length === 0 || part.pieces.every((each) => each.mode === 'dark' && !isMixed(each)))
    ) {
      for (const each of part.pieces) kept.push(each);
    } else kept.push(part);
  };
  for (const piece of pieces) {
    const inner = piece.kind === 'pending' && boxesMeet(piece.bounds, box) ? open?.(piece) : undefined;
    if (inner) inner.forEach(keep);
    else keep(piece);
  }
  return kept;
}

/** Whether it may both add and erase. */
function isMixed(piece: Piece): boolean {
  return piece.kind === 'pending' && piece.figure instanceof Cell && piece.figure.erases;
}

/** True or false where it holds all of the box or none. */
function partIn(piece: Piece, box: Box, open?: (piece: Pending) => Piece[] | undefined): Piece | boolean {
  if (piece.kind === 'whole') return true;
  if (piece.kind === 'pending') return piece;
  if (piece.kind === 'group') {
    const pieces = narrow(piece.pieces, box, open);
    return pieces.some((each) => each !== WHOLE) ? { ...piece, pieces } : pieces.length > 0;
  }
  if (encloses(box, piece.bounds) && piece.winding === 0) return piece;
  const rings: Float64Array[] = [];
  let { winding } = piece;
  for (const ring of piece.rings) {
    const cut = cutTo(ring, box);
    if (cut === ring || !isOnBorder(cut, box)) rings.push(cut);
    else winding += windingOf(cut, (box[0] + box[2]) / 2, (box[1] + box[3]) / 2);
  }
  if (rings.length === 0) return fills(piece, winding);
  const bounds = winding === 0 ? rings.map(boundsOf).reduce(union) : intersection(piece.bounds, box);
  const { mode, evenOdd, size, seam } = piece;
  return { kind: 'rings', mode, bounds, rings, winding, evenOdd, size, seam, index: 0 };
}

/** Sutherland and Hodgman's clipping, which keeps the winding number of every point in the box. */
function cutTo(ring: Float64Array, box: Box): Float64Array {
  const bounds = boundsOf(ring);
  if (!boxesMeet(bounds, box)) return new Float64Array();
  let points: Float64Array | number[] = ring;
  for (let side = 0; side < 4; side++) {
    const sign = side < 2 ? 1 : -1;
    if (sign * bounds[side] < sign * box[side]) points = cutAt(points, (side % 2) as Axis, box[side], sign);
  }
  return points instanceof Float64Array ? points : new Float64Array(points);
}

/** Keeps the side of a line on which `sign` times the coordinate is the greater. */
function cutAt(ring: ArrayLike<number>, axis: Axis, at: number, sign: number): number[] {
  const kept: number[] = [];
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const inside = sign * (ring[i + axis] - at) >= 0;
    if (inside !== sign * (ring[j + axis] - at) >= 0) {
      // From the end that is kept, so that an edge which two shapes share is cut alike in both.
      const [a, b] = inside ? [i, j] : [j, i];
      const t = (at - ring[a + axis]) / (ring[b + axis] - ring[a + axis]);
      const other = ring[a + 1 - axis] + t * (ring[b + 1 - axis] - ring[a + 1 - axis]);
      kept.push(axis === 0 ? at : other, axis === 0 ? other : at);
    }
    if (inside) kept.push(ring[i], ring[i + 1]);
  }
  return kept;
}

/** Whether the edge between two corners of a ring runs along the box. */
function isBorder(ring: Float64Array, j: number, i: number, box: Box): boolean {
  if (ring[i] === ring[j] && (ring[i] === box[0] || ring[i] === box[2])) return true;
  return ring[i + 1] === ring[j + 1] && (ring[i + 1] === box[1] || ring[i + 1] === box[3]);
}

function isOnBorder(ring: Float64Array, box: Box): boolean {
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) if (!isBorder(ring, j, i, box)) return false;
  return true;
}

/** Counts the edges that pass beneath the point: +1 for each that runs towards +x. NaN on the ring itself. */
function windingOf(ring: Float64Array, x: number, y: number): number {
  let winding = 0;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const from = ring[j] - x;
    const to = ring[i] - x;
    if (from * to > 0) continue;
    const below = ring[j + 1] - y;
    const above = ring[i + 1] - y;
    const side = from * above - to * below;
    if (side === 0 && below * above <= 0) return Number.NaN;
    if (from <= 0 && to > 0 && side > 0) winding++;
    else if (from > 0 && to <= 0 && side < 0) winding--;
  }
  return winding;
}

function fills({ evenOdd }: Rings, winding: number): boolean {
  return evenOdd ? (winding & 1) === 1 : winding !== 0;
}

/** Whether pieces paint a place, given how each one's rings wind around it. An edge belongs to the painted side. */
export function paints(pieces: readonly Piece[], windingAt: (piece: Rings) => number): boolean {
  for (let k = pieces.length - 1; k >= 0; k--) {
    const piece = pieces[k];
    let inside = true;
    if (piece.kind === 'group') inside = paints(piece.pieces, windingAt);
    if (piece.kind === 'rings') {
      const winding = piece.winding + windingAt(piece);
      inside = Number.isNaN(winding) ? piece.mode !== 'clear' : fills(piece, winding);
    }
    if (inside !== (piece.mode === 'clip')) return piece.mode === 'dark';
  }
  return false;
}

export function paintsPoint(pieces: readonly Piece[], x: number, y: number): boolean {
  return paints(pieces, ({ bounds, rings }) => {
    let winding = 0;
    if (boxContains(bounds, x, y)) for (const ring of rings) winding += windingOf(ring, x, y);
    return winding;
  });
}

/** With those in groups. */
export function allPieces(pieces: readonly Piece[]): readonly Piece[] {
  if (!pieces.some(({ kind }) => kind === 'group')) return pieces;
  return pieces.flatMap((piece) => (piece.kind === 'group' ? allPieces(piece.pieces) : piece));
}
