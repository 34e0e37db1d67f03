// An artwork, cut into ever smaller boxes as they are asked about. What nobody looks at is never flattened, and within
// an array one period stands for all.

import { InputError } from '../../../errors.js';
import { type Axis, type Box, withRange } from '../region.js';
import { IDENTITY } from './affine.js';
import { filled } from './artwork.js';
import { encloses, grown, intersection } from './boxes.js';
import { copiesMeeting } from './copies.js';
import { Leaf } from './leaf.js';
import { Path } from './path.js';
import { type Period, periodOf } from './period.js';
import { type Accuracy, allPieces, narrow, type Pending, type Piece, pending, unfold } from './pieces.js';

/** With more edges, figures or copies of one figure than these, a tile is halved. */
const [MOST_EDGES, MOST_FIGURES, MOST_COPIES] = [128, 16, 16];
/** Pieces reach beyond their tile by this part of its sides, so that an edge along its border is seen. */
const MARGIN = 1e-3;
/** Edges that coincide cannot be parted. Halving ends after this many cuts that left this share in both halves. */
const [MOST_STALLS, STALLED] = [4, 0.85];
/** No side is shorter than this part of its coordinates, which keeps the margin clear of rounding. */
const THINNEST = 1e-9;
/** Edges in all the leaves of an artwork: about 2 GB. */
const MOST_OPENED = 2e7;

interface Survey {
  edges: number;
  /** That have not been looked into. */
  figures: number;
  axis: Axis;
}

export class Halves {
  constructor(
    readonly axis: Axis,
    readonly cut: number,
    readonly low: Tile,
    readonly high: Tile,
  ) {}
}

/** Arrays that repeat alike. */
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

  constructor(
    readonly accuracy: Accuracy,
    /** Of the whole artwork. */
    readonly size: number,
  ) {}
}

export class Tile {
  /** Of the edges and figures in it, when it was made. */
  readonly load: number;
  private readonly held: Survey;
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
    this.held = survey(this.pieces, reach);
    this.load = this.held.edges + this.held.figures;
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
    let { held } = this;
    for (let changed = true; changed && held.figures > 0; ) {
      const repetition = this.repetition(reach);
      if (repetition) return repetition;
      changed = false;
      this.pieces = narrow(this.pieces, reach, (piece) => {
        const few = held.figures <= MOST_FIGURES && !hasManyCopies(piece, reach);
        if (!few && !thin && !outgrows(piece.first, box)) return undefined;
        changed = true;
        return unfold(piece, reach, tiling.accuracy);
      });
      if (changed) held = survey(this.pieces, reach);
    }
    const { edges, figures, axis } = held;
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

  /** Undefined unless the tile holds nothing but arrays, which repeat alike all through it. */
  private repetition(reach: Box): Repetition | undefined {
    const { pieces, tiling } = this;
    const arrays = pieces.filter((piece) => piece.kind === 'pending');
    if (pieces.length > arrays.length + Number(pieces[0].kind === 'whole')) return undefined;
    const period = periodOf(arrays, reach);
    if (!period) return undefined;
    // A tile needs no frame to keep to its own box.
    const frame = period.isUpright
      ? []
      : pending({ figure: filled(Path.polygon(period.corners)), mode: 'clip' }, IDENTITY);
    const around = new Tile(tiling, period.surroundings, pieces);
    return new Repetition(period, around, new Tile(tiling, period.cell, pieces.concat(frame)));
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
function survey(pieces: readonly Piece[], box: Box): Survey {
  const [x0, y0, x1, y1] = box;
  let edges = 0;
  let figures = 0;
  let runX = 0;
  let runY = 0;
  for (const piece of allPieces(pieces)) {
    if (piece.kind === 'pending') {
      const { first, copies } = piece;
      const count = copies ? copies.columns * copies.rows : 1;
      figures++;
      runX += count * Math.min(x1 - x0, first[2] - first[0]);
      runY += count * Math.min(y1 - y0, first[3] - first[1]);
    }
    if (piece.kind !== 'rings') continue;
    for (const ring of piece.rings) {
      for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
        const x = ring[i];
        const y = ring[i + 1];
        const dx = Math.abs(x - ring[j]);
        const dy = Math.abs(y - ring[j + 1]);
        if ((dx === 0 && (x === x0 || x === x1)) || (dy === 0 && (y === y0 || y === y1))) continue;
        edges++;
        runX += dx;
        runY += dy;
      }
    }
  }
  return { edges, figures, axis: runX * (y1 - y0) <= runY * (x1 - x0) ? 0 : 1 };
}
