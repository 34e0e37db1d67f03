// Shapes put in place. An array makes each of its copies only when something comes near it.

import { BoundsTree, distanceToBounds } from '../mesh/bounds-tree.js';
import type { Bounds } from '../mesh/vector.js';
import type { Coating } from './coating.js';
import type { Row } from './pattern/region.js';
import type { Chart, Flank, Shape, Sheet } from './shapes/shape.js';
import { type Face, PROBE_LENGTH, type Virtual } from './solid.js';

/** The wall, the cover, or one entry of a scene's solids. */
export interface Piece {
  name: string;
  shape: Shape;
  /** Takes the shape out of the wall and of earlier pieces. */
  cut: boolean;
  rows: readonly [Row, Row];
  coating: Coating;
  virtual?: Virtual;
  /** It is all that lies outside its shape, which then bounds the liquid's room. */
  outside?: boolean;
}

function shifted({ low, high }: Bounds, dx: number, dy: number): Bounds {
  return { low: [low[0] + dx, low[1] + dy, low[2]], high: [high[0] + dx, high[1] + dy, high[2]] };
}

export class BlockFace implements Face {
  readonly owner: number;
  readonly virtual: Virtual | undefined;
  readonly coating: Coating;
  readonly bounds: Bounds;
  /** −1 where the solid is outside the shape, as it is around a cut. */
  readonly sign: number;

  constructor(
    readonly block: Block,
    readonly sheet: Sheet,
    /** Where the face is one, it has creases of its own. */
    readonly flank?: Flank,
  ) {
    const { piece, owner } = block.array;
    this.owner = piece.virtual ? -1 : owner;
    this.virtual = piece.virtual;
    this.coating = piece.coating;
    this.sign = piece.cut || piece.outside ? -1 : 1;
    this.bounds = shifted(sheet.bounds, block.dx, block.dy);
  }

  project(x: number, y: number, z: number, probe: Float64Array): number {
    const { dx, dy } = this.block;
    const distance = this.sheet.project(x - dx, y - dy, z, probe);
    probe[0] += dx;
    probe[1] += dy;
    if (this.sign < 0) for (let i = 3; i < PROBE_LENGTH; i++) probe[i] = 0 - probe[i];
    return this.sign * distance;
  }

  holds(x: number, y: number, z: number, slack: number): boolean {
    return this.sheet.holds(x - this.block.dx, y - this.block.dy, z, slack);
  }

  chartFor(points: readonly number[]): Chart | null {
    const { dx, dy } = this.block;
    if (dx === 0 && dy === 0) return this.sheet.chartFor(points);
    const own = this.sheet.chartFor(points.map((value, i) => value - (i % 3 === 0 ? dx : i % 3 === 1 ? dy : 0)));
    if (!own) return null;
    return {
      ...own,
      flatten: (x, y, z, out) => own.flatten(x - dx, y - dy, z, out),
      lift(u, v, out) {
        own.lift(u, v, out);
        out[0] += dx;
        out[1] += dy;
      },
    };
  }
}

/** One copy of a piece. */
export class Block {
  readonly bounds: Bounds;
  /** Without its flanks. */
  readonly faces: readonly BlockFace[];
  private flanks: Map<Flank, BlockFace> | undefined;

  constructor(
    readonly array: BlockArray,
    readonly dx: number,
    readonly dy: number,
  ) {
    const { shape } = array.piece;
    this.bounds = shifted(shape.bounds, dx, dy);
    this.faces = shape.sheets.map((sheet) => new BlockFace(this, sheet));
  }

  contains(x: number, y: number, z: number): boolean {
    const { shape, outside = false } = this.array.piece;
    return shape.contains(x - this.dx, y - this.dy, z) !== outside;
  }

  /** The bounds of each of its separate bodies. */
  get bodies(): Bounds[] {
    return this.array.piece.shape.bodies?.map((body) => shifted(body, this.dx, this.dy)) ?? [this.bounds];
  }

  /** As `BoundsTree.near`. */
  overFaces(x: number, y: number, z: number, reach: number, visit: (face: BlockFace) => number): number {
    const left = this.array.sheets.near(x - this.dx, y - this.dy, z, reach, (i) => visit(this.faces[i]));
    return this.overFlanks(x, y, z, left, visit);
  }

  overFlanks(x: number, y: number, z: number, reach: number, visit: (face: BlockFace) => number): number {
    const { flanks } = this.array.piece.shape;
    return flanks ? flanks.near(x - this.dx, y - this.dy, z, reach, (flank) => visit(this.faceOf(flank))) : reach;
  }

  facesIn(box: Bounds): BlockFace[] {
    return this.array.piece.shape.flanks ? [...this.sheetsIn(box), ...this.flanksIn(box)] : this.sheetsIn(box);
  }

  sheetsIn(box: Bounds): BlockFace[] {
    return this.array.sheets.meeting(shifted(box, -this.dx, -this.dy)).map((i) => this.faces[i]);
  }

  flanksIn(box: Bounds): BlockFace[] {
    const { flanks } = this.array.piece.shape;
    return flanks ? flanks.meeting(shifted(box, -this.dx, -this.dy)).map((flank) => this.faceOf(flank)) : [];
  }

  private faceOf(flank: Flank): BlockFace {
    this.flanks ??= new Map();
    let face = this.flanks.get(flank);
    if (!face) {
      face = new BlockFace(this, flank.sheet, flank);
      this.flanks.set(flank, face);
    }
    return face;
  }

  /** The order in which blocks are laid down. */
  isAfter(other: Block): boolean {
    return (this.array.rank - other.array.rank || this.dx - other.dx || this.dy - other.dy) > 0;
  }
}

/** A search that has found nothing in this many rings of copies gives up: the array is buried. */
const MOST_EMPTY_RINGS = 16;

export class BlockArray {
  readonly sheets: BoundsTree;
  readonly bounds: Bounds;
  private readonly single: Block | null;
  private readonly copies = new Map<number, Map<number, Block>>();

  constructor(
    readonly piece: Piece,
    readonly owner: number,
    /** Its place in the order in which arrays are laid down. */
    readonly rank: number,
  ) {
    const { shape, rows } = piece;
    const [x, y] = rows;
    this.sheets = new BoundsTree(shape.sheets.map((sheet) => sheet.bounds));
    this.bounds = {
      low: shifted(shape.bounds, x.first * x.pitch, y.first * y.pitch).low,
      high: shifted(shape.bounds, x.last * x.pitch, y.last * y.pitch).high,
    };
    this.single = rows.every(({ first, last }) => first === 0 && last === 0) ? new Block(this, 0, 0) : null;
  }

  /** In the order in which they are laid down. */
  collect({ low, high }: Bounds, found: Block[]): void {
    for (let c = 0; c < 3; c++) {
      if ((low[c] > this.bounds.high[c] || high[c] < this.bounds.low[c]) && !this.piece.outside) return;
    }
    if (this.single) {
      found.push(this.single);
      return;
    }
    const lastX = this.lastBefore(0, high[0]);
    const lastY = this.lastBefore(1, high[1]);
    const firstY = this.firstAfter(1, low[1]);
    for (let i = this.firstAfter(0, low[0]); i <= lastX; i++)
      for (let j = firstY; j <= lastY; j++) found.push(this.copy(i, j));
  }

  private firstAfter(c: number, place: number): number {
    const { shape, rows } = this.piece;
    return Math.max(rows[c].first, Math.ceil((place - shape.bounds.high[c]) / rows[c].pitch));
  }

  private lastBefore(c: number, place: number): number {
    const { shape, rows } = this.piece;
    return Math.min(rows[c].last, Math.floor((place - shape.bounds.low[c]) / rows[c].pitch));
  }

  /** As `BoundsTree.near`, in rings around the nearest copy. */
  near(x: number, y: number, z: number, reach: number, visit: (block: Block) => number): number {
    if (distanceToBounds(this.bounds, x, y, z) > reach) return reach;
    if (this.single) return visit(this.single);
    const { shape, rows } = this.piece;
    const i0 = this.nearestIndex(0, x);
    const j0 = this.nearestIndex(1, y);
    let left = reach;
    for (let ring = 0, within = true; within && (left < Infinity || ring < MOST_EMPTY_RINGS); ring++) {
      within = false;
      for (let i = Math.max(rows[0].first, i0 - ring); i <= Math.min(rows[0].last, i0 + ring); i++) {
        for (let j = j0 - ring; j <= j0 + ring; j += Math.abs(i - i0) === ring ? 1 : 2 * ring) {
          if (j < rows[1].first || j > rows[1].last) continue;
          if (distanceToBounds(shape.bounds, x - i * rows[0].pitch, y - j * rows[1].pitch, z) > left) continue;
          within = true;
          left = visit(this.copy(i, j));
        }
      }
    }
    return left;
  }

  private nearestIndex(c: number, place: number): number {
    const { low, high } = this.piece.shape.bounds;
    const { pitch, first, last } = this.piece.rows[c];
    return Math.max(first, Math.min(last, Math.round((place - (low[c] + high[c]) / 2) / pitch)));
  }

  private copy(i: number, j: number): Block {
    const known = this.copies.get(i)?.get(j);
    if (known) return known;
    const { rows } = this.piece;
    const block = new Block(this, i * rows[0].pitch, j * rows[1].pitch);
    this.copies.set(i, (this.copies.get(i) ?? new Map<number, Block>()).set(j, block));
    return block;
  }
}
