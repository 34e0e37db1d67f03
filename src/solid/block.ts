// Shapes put in place. An array makes each of its copies only when something comes near it.

import { BoundsTree, distanceToBounds } from '../mesh/bounds-tree.js';
import { type Triple, tripleAt } from '../mesh/triple.js';
import type { Bounds } from '../mesh/vector.js';
import { type Coating, movedCoating } from './coating.js';
import type { Row } from './pattern/region.js';
import type { Chart, Curve, Flank, Shape, Sheet } from './shapes/shape.js';
import { Turn, UPRIGHT } from './shapes/turned.js';
import { type Face, PROBE_LENGTH, type Virtual } from './solid.js';

/** The wall, the cover, or one entry of a scene's solids. */
export interface Piece {
  name: string;
  shape: Shape;
  /** Takes the shape out of the wall and of earlier pieces. */
  cut: boolean;
  rows: readonly [Row, Row];
  coating: Coating;
  /** The point about which it turns. Only a scene's solids have one. */
  center?: Triple;
  /** Of a cut that lies in one solid: the name of that, whose pose it shares unless it has its own. */
  host?: string;
  /** What takes it, with all its copies, from where the scene has it to its pose. */
  pose?: Turn;
  virtual?: Virtual;
  /** It is all that lies outside its shape, which then bounds the liquid's room. */
  outside?: boolean;
}

/** The point of a shape that a block has just located. */
const own = new Float64Array(3);

function shifted({ low, high }: Bounds, dx: number, dy: number): Bounds {
  return { low: [low[0] + dx, low[1] + dy, low[2]], high: [high[0] + dx, high[1] + dy, high[2]] };
}

/** With all its copies. */
export function boundsOfPiece({ shape, rows: [x, y], pose }: Piece): Bounds {
  const bounds = {
    low: shifted(shape.bounds, x.first * x.pitch, y.first * y.pitch).low,
    high: shifted(shape.bounds, x.last * x.pitch, y.last * y.pitch).high,
  };
  return pose?.bounds(bounds) ?? bounds;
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
    this.coating = block.coating;
    this.sign = piece.cut || piece.outside ? -1 : 1;
    this.bounds = block.boundsOf(sheet.bounds);
  }

  project(x: number, y: number, z: number, probe: Float64Array): number {
    const { block } = this;
    block.locate(x, y, z);
    const distance = this.sheet.project(own[0], own[1], own[2], probe);
    probe[0] += block.dx;
    probe[1] += block.dy;
    block.pose?.probe(probe);
    if (this.sign < 0) for (let i = 3; i < PROBE_LENGTH; i++) probe[i] = 0 - probe[i];
    return this.sign * distance;
  }

  holds(x: number, y: number, z: number, slack: number): boolean {
    this.block.locate(x, y, z);
    return this.sheet.holds(own[0], own[1], own[2], slack);
  }

  chartFor(points: readonly number[]): Chart | null {
    const { block, sheet } = this;
    const { motion } = block;
    if (!motion) return sheet.chartFor(points);
    const chart = sheet.chartFor(points.flatMap((_, i) => (i % 3 ? [] : block.ownPoint(tripleAt(points, i / 3)))));
    return chart && motion.chart(chart);
  }
}

/** One copy of a piece. */
export class Block {
  readonly bounds: Bounds;
  readonly coating: Coating;
  readonly pose: Turn | undefined;
  /** Without its flanks. */
  readonly faces: readonly BlockFace[];
  private flanks: Map<Flank, BlockFace> | undefined;
  private turn: Turn | undefined;

  constructor(
    readonly array: BlockArray,
    readonly dx: number,
    readonly dy: number,
  ) {
    const { shape, coating, pose } = array.piece;
    this.pose = pose;
    this.bounds = this.boundsOf(shape.bounds);
    // Each copy has its own patches, but a formula alone runs on over all of them.
    this.coating = coating.easel ? movedCoating(coating, this.motion) : array.coating;
    this.faces = shape.sheets.map((sheet) => new BlockFace(this, sheet));
  }

  /** What takes its shape to this copy's place, if anything does. */
  get motion(): Turn | undefined {
    const { dx, dy, pose } = this;
    if (dx === 0 && dy === 0) return pose;
    const [x, y, z] = pose?.pivot ?? [0, 0, 0];
    this.turn ??= new Turn([x - dx, y - dy, z], pose?.frame ?? UPRIGHT, pose?.to ?? [0, 0, 0]);
    return this.turn;
  }

  /** Writes to `own` the point of its shape that is here. */
  locate(x: number, y: number, z: number): void {
    const back = this.pose?.back(x, y, z);
    own[0] = (back ? back[0] : x) - this.dx;
    own[1] = (back ? back[1] : y) - this.dy;
    own[2] = back ? back[2] : z;
  }

  ownPoint([x, y, z]: Triple): Triple {
    this.locate(x, y, z);
    return tripleAt(own);
  }

  /** Where a point of its shape is. */
  placed(point: Triple): Triple {
    own.set(point);
    this.motion?.point(own);
    return tripleAt(own);
  }

  curveOf(curve: Curve): Curve {
    return this.motion?.curve(curve) ?? curve;
  }

  boundsOf(bounds: Bounds): Bounds {
    const copy = shifted(bounds, this.dx, this.dy);
    return this.pose?.bounds(copy) ?? copy;
  }

  private ownBox(box: Bounds): Bounds {
    return shifted(this.pose?.bounds(box, true) ?? box, -this.dx, -this.dy);
  }

  contains(x: number, y: number, z: number): boolean {
    const { shape, outside = false } = this.array.piece;
    this.locate(x, y, z);
    return shape.contains(own[0], own[1], own[2]) !== outside;
  }

  /** The bounds of each of its separate bodies. */
  get bodies(): Bounds[] {
    return this.array.piece.shape.bodies?.map((body) => this.boundsOf(body)) ?? [this.bounds];
  }

  /** As `BoundsTree.near`. */
  overFaces(x: number, y: number, z: number, reach: number, visit: (face: BlockFace) => number): number {
    this.locate(x, y, z);
    const left = this.array.sheets.near(own[0], own[1], own[2], reach, (i) => visit(this.faces[i]));
    return this.overFlanks(x, y, z, left, visit);
  }

  overFlanks(x: number, y: number, z: number, reach: number, visit: (face: BlockFace) => number): number {
    const { flanks } = this.array.piece.shape;
    if (!flanks) return reach;
    this.locate(x, y, z);
    return flanks.near(own[0], own[1], own[2], reach, (flank) => visit(this.faceOf(flank)));
  }

  facesIn(box: Bounds): BlockFace[] {
    return this.array.piece.shape.flanks ? [...this.sheetsIn(box), ...this.flanksIn(box)] : this.sheetsIn(box);
  }

  sheetsIn(box: Bounds): BlockFace[] {
    return this.array.sheets.meeting(this.ownBox(box)).map((i) => this.faces[i]);
  }

  flanksIn(box: Bounds): BlockFace[] {
    const { flanks } = this.array.piece.shape;
    return flanks ? flanks.meeting(this.ownBox(box)).map((flank) => this.faceOf(flank)) : [];
  }

  faceOf(flank: Flank): BlockFace {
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

/** Each pose makes new arrays of the same shapes. */
const trees = new WeakMap<Shape, BoundsTree>();

export class BlockArray {
  readonly sheets: BoundsTree;
  readonly coating: Coating;
  readonly bounds: Bounds;
  private readonly single: Block | null;
  private readonly copies = new Map<number, Map<number, Block>>();

  constructor(
    readonly piece: Piece,
    readonly owner: number,
    /** Its place in the order in which arrays are laid down. */
    readonly rank: number,
  ) {
    const { shape, rows, coating, pose } = piece;
    this.sheets = trees.get(shape) ?? new BoundsTree(shape.sheets.map((sheet) => sheet.bounds));
    trees.set(shape, this.sheets);
    this.coating = movedCoating(coating, pose);
    this.bounds = boundsOfPiece(piece);
    this.single = rows.every(({ first, last }) => first === 0 && last === 0) ? new Block(this, 0, 0) : null;
  }

  /** In the order in which they are laid down. */
  collect(box: Bounds, found: Block[]): void {
    for (let c = 0; c < 3; c++) {
      if ((box.low[c] > this.bounds.high[c] || box.high[c] < this.bounds.low[c]) && !this.piece.outside) return;
    }
    if (this.single) {
      found.push(this.single);
      return;
    }
    const { low, high } = this.piece.pose?.bounds(box, true) ?? box;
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
    const back = this.piece.pose?.back(x, y, z);
    return back ? this.inRings(back[0], back[1], back[2], reach, visit) : this.inRings(x, y, z, reach, visit);
  }

  private inRings(x: number, y: number, z: number, reach: number, visit: (block: Block) => number): number {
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

  /** The same copy as one of this piece in another pose. */
  like({ dx, dy }: Block): Block {
    const [x, y] = this.piece.rows;
    return this.single ?? this.copy(Math.round(dx / x.pitch), Math.round(dy / y.pitch));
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
