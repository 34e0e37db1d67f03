// Pieces laid down in order, each adding to the solid or cutting it. Tells what is solid, and which faces are bare.

import { grown } from '../mesh/bounds-tree.js';
import type { Bounds } from '../mesh/vector.js';
import { type Block, BlockArray, type BlockFace, type Piece } from './block.js';

/** In grains. Faces closer than this coincide, and the one that was laid down last shows. */
const COINCIDENT = 1e-11;
/** Rounding errors of coordinates, as a share of their size. */
const ROUNDING = 4e-15;
/** In grains: points this close are one. */
const SAME_PLACE = 1e-7;
/** In grains: a step beside an edge. Where faces meet at a tangent, they have parted by far more than COINCIDENT. */
const BESIDE = 1e-4;

/** With only those copies that reach into the room. */
function cutBy(whole: Bounds | undefined, piece: Piece): Piece[] {
  if (!whole) return [piece];
  const room = piece.pose?.bounds(whole, true) ?? whole;
  const { low, high } = piece.shape.bounds;
  const [x, y] = piece.rows.map(({ pitch, first, last }, c) => ({
    pitch,
    first: Math.max(first, Math.ceil((room.low[c] - high[c]) / pitch)),
    last: Math.min(last, Math.floor((room.high[c] - low[c]) / pitch)),
  }));
  return x.first <= x.last && y.first <= y.last ? [{ ...piece, rows: [x, y] }] : [];
}

export class Assembly {
  readonly arrays: readonly BlockArray[];
  readonly samePlace: number;
  /** Edges that end this near to each other meet in a corner. */
  readonly cornerSize: number;
  readonly beside: number;
  private readonly spot = { low: [0, 0, 0], high: [0, 0, 0] };

  /** `grain` is the narrowest width of a piece or a gap. No cut reaches above `ceiling`. */
  constructor(
    pieces: readonly Piece[],
    readonly grain: number,
    private readonly ceiling: number,
  ) {
    const room = pieces.find(({ outside }) => outside)?.shape.bounds;
    this.arrays = pieces
      .flatMap((whole, owner) =>
        (whole.shape.members ?? [whole.shape])
          .flatMap((shape) => cutBy(room, { ...whole, shape }))
          .map((piece) => ({ piece, owner })),
      )
      .map(({ piece, owner }, rank) => new BlockArray(piece, owner, rank));
    this.samePlace = SAME_PLACE * grain;
    this.cornerSize = 30 * this.samePlace;
    this.beside = BESIDE * grain;
  }

  /** Those whose bounds reach the box, in the order in which they are laid down. */
  blocksIn(box: Bounds): Block[] {
    const found: Block[] = [];
    const wider = grown(box, this.samePlace);
    for (const array of this.arrays) array.collect(wider, found);
    return found;
  }

  /** As `BoundsTree.near`. */
  overBlocks(x: number, y: number, z: number, reach: number, visit: (block: Block) => number): void {
    let left = reach;
    for (const array of this.arrays) left = array.near(x, y, z, left, visit);
  }

  contains(x: number, y: number, z: number): boolean {
    let inside = false;
    for (const block of this.blocksAt(x, y, z)) {
      const { cut } = block.array.piece;
      if (inside === cut && !(cut && z > this.ceiling) && block.contains(x, y, z)) inside = !cut;
    }
    return inside;
  }

  /** Whether a face shows at the point of a probe that it wrote. On an edge the answer may be either. */
  isBare(face: BlockFace, probe: Float64Array): boolean {
    const x = probe[0];
    const y = probe[1];
    const z = probe[2];
    const step = COINCIDENT * this.grain + ROUNDING * (Math.abs(x) + Math.abs(y) + Math.abs(z));
    if (!face.holds(x, y, z, step)) return false;
    const dx = step * probe[3];
    const dy = step * probe[4];
    const dz = step * probe[5];
    let solidAbove = false;
    let solidBelow = false;
    let maker: Block | null = null;
    for (const block of this.blocksAt(x, y, z)) {
      const { cut } = block.array.piece;
      const above = block === face.block ? cut : block.contains(x + dx, y + dy, z + dz);
      const below = block === face.block ? !cut : block.contains(x - dx, y - dy, z - dz);
      if (!cut) {
        if (below && !above && !solidAbove) maker = block;
        solidAbove ||= above;
        solidBelow ||= below;
        continue;
      }
      const cutsAbove = above && z + dz < this.ceiling;
      if (cutsAbove && !below && solidAbove && solidBelow) maker = block;
      solidAbove &&= !cutsAbove;
      solidBelow &&= !(below && z - dz < this.ceiling);
    }
    return solidBelow && !solidAbove && maker === face.block;
  }

  private blocksAt(x: number, y: number, z: number): Block[] {
    const { spot, samePlace } = this;
    for (let c = 0; c < 3; c++) {
      const place = c === 0 ? x : c === 1 ? y : z;
      spot.low[c] = place - samePlace;
      spot.high[c] = place + samePlace;
    }
    const found: Block[] = [];
    for (const array of this.arrays) array.collect(spot, found);
    return found;
  }
}
