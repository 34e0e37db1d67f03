// An artwork, cut into ever smaller boxes as they are asked about. What nobody looks at is never flattened, and within
// an array one period stands for all.

import { InputError } from '../../../errors.js';
import { type Axis, type Box, withRange } from '../region.js';
import { IDENTITY } from './affine.js';
import { filled } from './artwork.js';
import { areaOf, encloses, grown, intersection } from './boxes.js';
import { copiesMeeting, copiesWithoutEnd, isEndlessIn } from './copies.js';
import { Leaf } from './leaf.js';
import { Path } from './path.js';
import { Period } from './period.js';
import {
  type Accuracy,
  allPieces,
  isBorder,
  narrow,
  type Pending,
  type Piece,
  pending,
  placed,
  unfold,
} from './pieces.js';

/** With more edges, figures or copies of one figure than these, a tile is halved. */
const [MOST_EDGES, MOST_FIGURES, MOST_COPIES] = [96, 16, 16];
/** Pieces reach beyond their tile by this part of its sides, so that an edge along its border is seen. */
const MARGIN = 1e-3;
/** Edges that coincide cannot be parted. Halving ends after this many cuts that left this share in both halves. */
const [MOST_STALLS, STALLED] = [4, 0.85];
/** No side is shorter than this part of its coordinates, which keeps the margin clear of rounding. */
const THINNEST = 1e-9;
/** Edges in all the leaves of an artwork: about 2 GB. */
export const MOST_OPENED = 3e7;

export class Halves {
  constructor(
    readonly axis: Axis,
    readonly cut: number,
    readonly low: Tile,
    readonly high: Tile,
  ) {}
}

/** The inside of arrays that share one lattice. */
export class Repetition {
  constructor(
    readonly period: Period,
    /** What is painted in the period's surroundings, and in its parallelogram alone. */
    readonly around: Tile,
    readonly alone: Tile,
  ) {}
}

/** What the tiles of one artwork share. */
export class Tiling {
  opened = 0;
  /** With the pieces that each was made of, under the first of its arrays. */
  readonly repetitions = new WeakMap<Piece, [readonly Piece[], Repetition][]>();

  constructor(
    readonly accuracy: Accuracy,
    /** Of the whole artwork. */
    readonly size: number,
  ) {}
}

export class Tile {
  /** Of the edges and figures in it, when it was made. */
  readonly load: number;
  private opened: Leaf | Halves | Repetition | undefined;
  private pieces: readonly Piece[];
  private whole: number | undefined;

  constructor(
    private readonly tiling: Tiling,
    readonly box: Box,
    pieces: readonly Piece[],
    private stalls = 0,
  ) {
    const reach = withMargin(box);
    this.pieces = narrow(pieces, reach);
    this.load = survey(this.pieces, reach).edges;
  }

  get content(): Leaf | Halves | Repetition {
    if (!this.opened) [this.opened, this.pieces] = [this.open(), []];
    return this.opened;
  }

  /** What is painted of a box. */
  area(box: Box): number {
    const own = this.box;
    if (box[0] >= own[2] || box[2] <= own[0] || box[1] >= own[3] || box[3] <= own[1]) return 0;
    if (!encloses(box, own)) return this.measure(box);
    this.whole ??= this.measure(own);
    return this.whole;
  }

  private measure(box: Box): number {
    const { content, box: own } = this;
    if (content instanceof Halves) return content.low.area(box) + content.high.area(box);
    const part = intersection(box, own);
    if (content instanceof Leaf) return content.area(part[0], part[1], part[2], part[3]);
    return content.period.sum(part, (moved) => content.alone.area(moved));
  }

  private open(): Leaf | Halves | Repetition {
    const { box, tiling } = this;
    const reach = withMargin(box);
    const thinnest = THINNEST * Math.max(tiling.size / 1000, -box[0], -box[1], box[2], box[3]);
    const thin = Math.min(box[2] - box[0], box[3] - box[1]) < thinnest;
    for (let changed = true; changed; ) {
      const figures = allPieces(this.pieces).filter((piece) => piece.kind === 'pending');
      if (figures.length === 0) break;
      const repetition = this.repetition(reach);
      if (repetition) return repetition;
      changed = false;
      this.pieces = narrow(this.pieces, reach, (piece) => {
        const few = figures.length <= MOST_FIGURES && !hasManyCopies(piece, reach);
        if (!few && !thin && !outgrows(piece.first, box)) return undefined;
        changed = true;
        return unfold(piece, reach, tiling.accuracy);
      });
    }
    const { edges, figures, axis } = survey(this.pieces, reach);
    if (figures > 0 || (edges > MOST_EDGES && !thin && this.stalls < MOST_STALLS))
      return this.halve(axis, edges, figures);
    tiling.opened += edges;
    if (tiling.opened > MOST_OPENED) {
      const remedy = 'Crop it, or draw what repeats as one array with columns and rows.';
      throw new InputError(`A layout has more than the limit of ${MOST_OPENED} edges around the liquid. ${remedy}`);
    }
    return new Leaf(box, this.pieces);
  }

  private halve(axis: Axis, edges: number, figures: number): Halves {
    const { box, tiling, pieces, stalls } = this;
    const cut = (box[axis] + box[axis + 2]) / 2;
    const low = new Tile(tiling, withRange(box, axis, box[axis], cut), pieces, stalls);
    const high = new Tile(tiling, withRange(box, axis, cut, box[axis + 2]), pieces, stalls);
    const stalled = figures === 0 && Math.min(low.load, high.load) > STALLED * edges;
    if (stalled) low.stalls = high.stalls = stalls + 1;
    return new Halves(axis, cut, low, high);
  }

  /** Undefined unless the tile lies deep within arrays of one lattice, and holds nothing else. */
  private repetition(reach: Box): Repetition | undefined {
    const { pieces, tiling } = this;
    const lead = pieces.find((piece) => piece.kind !== 'whole');
    if (lead?.kind !== 'pending' || !lead.copies) return undefined;
    const { across, up } = lead.copies;
    const repeats = (piece: Piece): boolean => {
      if (piece.kind !== 'pending' || !piece.copies) return piece.kind === 'whole';
      const steps = [...piece.copies.across, ...piece.copies.up];
      return [...across, ...up].every((step, k) => step === steps[k]) && isEndlessIn(piece.first, piece.copies, reach);
    };
    if (!pieces.every(repeats)) return undefined;
    const made = tiling.repetitions.get(lead) ?? [];
    const same = made.find(([from]) => from.length === pieces.length && from.every((piece, k) => piece === pieces[k]));
    if (same) return same[1];
    const period = new Period([lead.first[0], lead.first[1]], across, up);
    if (areaOf(this.box) < MOST_COPIES * areaOf(period.cell)) return undefined;
    const near = withMargin(period.surroundings);
    const copies = pieces.flatMap((piece): Piece | Piece[] =>
      piece.kind === 'pending' && piece.copies
        ? placed(piece, copiesWithoutEnd(piece.first, piece.copies, near))
        : piece,
    );
    const frame = pending({ figure: filled(Path.polygon(period.corners)), mode: 'clip' }, IDENTITY);
    const around = new Tile(tiling, period.surroundings, copies);
    const repetition = new Repetition(period, around, new Tile(tiling, period.cell, [...copies, frame]));
    tiling.repetitions.set(lead, [...made, [pieces, repetition]]);
    return repetition;
  }
}

function withMargin(box: Box): Box {
  return grown(box, MARGIN * (box[2] - box[0]), MARGIN * (box[3] - box[1]));
}

function hasManyCopies({ first, copies }: Pending, box: Box): boolean {
  return copies !== undefined && copiesMeeting(first, copies, box, MOST_COPIES).length > MOST_COPIES;
}

/** Halving a box would hardly part it from a figure this large. */
function outgrows(figure: Box, box: Box): boolean {
  return 2 * (figure[2] - figure[0]) > box[2] - box[0] && 2 * (figure[3] - figure[1]) > box[3] - box[1];
}

/** How much a box holds, and the axis whose halving would cut the least of it. */
function survey(pieces: readonly Piece[], box: Box): { edges: number; figures: number; axis: Axis } {
  let [edges, figures, runX, runY] = [0, 0, 0, 0];
  const [width, height] = [box[2] - box[0], box[3] - box[1]];
  for (const piece of allPieces(pieces)) {
    if (piece.kind === 'pending') {
      const { first, copies } = piece;
      const count = copies ? copies.columns * copies.rows : 1;
      figures++;
      runX += count * Math.min(width, first[2] - first[0]);
      runY += count * Math.min(height, first[3] - first[1]);
    }
    for (const ring of piece.kind === 'rings' ? piece.rings : []) {
      for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
        if (isBorder(ring, j, i, box)) continue;
        edges++;
        runX += Math.abs(ring[i] - ring[j]);
        runY += Math.abs(ring[i + 1] - ring[j + 1]);
      }
    }
  }
  return { edges: edges + figures, figures, axis: runX * height <= runY * width ? 0 : 1 };
}
