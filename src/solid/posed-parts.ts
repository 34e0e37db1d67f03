// The pieces of a shaped solid one by one: where each is, how it moves, and how far it is from a point.

import { apart, plus, type Triple, tripleAt } from '../mesh/triple.js';
import { type Bounds, boundsWithin } from '../mesh/vector.js';
import type { Assembly } from './assembly.js';
import { type BlockFace, boundsOfPiece, type Piece } from './block.js';
import { SINGLE } from './pattern/lattice.js';
import { type Face, type Move, type Parts, PROBE_LENGTH, type Solid } from './solid.js';

/** As a share of a move: two that differ by less are one. */
const SAME_MOVE = 1e-12;

const probe = new Float64Array(PROBE_LENGTH);

function moveBetween({ pose: from }: Piece, { pose: to }: Piece): Move {
  return (point) => {
    const place = Float64Array.from(from?.back(...point) ?? point);
    to?.point(place);
    return tripleAt(place);
  };
}

const keyOf = ({ pose }: Piece): string => String(pose && [pose.frame, pose.to]);

/** Whether it is one smooth sheet, which then gives the distance to all of it. */
const isSmooth = ({ shape, rows }: Piece): boolean =>
  shape.sheets.length === 1 && !shape.flanks && rows.every(({ first, last }) => first === last);

export class PosedParts implements Parts {
  readonly count: number;
  private readonly distances = new Map<string, (point: Triple) => number>();
  private latest: { after: Solid; moves: (Move | null)[] } | undefined;

  constructor(
    readonly pieces: readonly Piece[],
    private readonly assembly: Assembly,
    private readonly gap: number,
    private readonly solidOf: (pieces: Piece[]) => Solid,
  ) {
    this.count = pieces.length;
  }

  centerOf(owner: number): Triple | undefined {
    const { center, pose } = this.pieces[owner];
    if (!center || !pose) return center;
    const place = Float64Array.from(center);
    pose.point(place);
    return tripleAt(place);
  }

  boundsOf(owner: number): Bounds {
    return boundsOfPiece(this.pieces[owner]);
  }

  copyOf(owner: number): Bounds {
    return boundsOfPiece({ ...this.pieces[owner], rows: [SINGLE, SINGLE] });
  }

  grainOf(owner: number): number {
    return this.pieces[owner].shape.grain;
  }

  isCut(owner: number): boolean {
    return this.pieces[owner].cut;
  }

  carrierOf(owner: number): number {
    const { host } = this.pieces[owner];
    return host === undefined ? owner : this.pieces.findIndex(({ name }) => name === host);
  }

  ownerOf(face: Face): number {
    return (face as BlockFace).block.array.owner;
  }

  movesTo(after: Solid): (Move | null)[] {
    if (this.latest?.after === after) return this.latest.moves;
    const { pieces, gap } = after.parts as PosedParts;
    const known: Move[] = [];
    const moves = this.pieces.map((piece, owner): Move | null => {
      const rises = !piece.center && piece.name === 'cover' && gap !== this.gap;
      if (!rises && keyOf(piece) === keyOf(pieces[owner])) return null;
      const move: Move = rises ? (point) => plus(point, [0, 0, gap - this.gap]) : moveBetween(piece, pieces[owner]);
      const marks = [0, 1, 2].map(
        (c): Triple => plus(piece.center ?? [0, 0, 0], [0, 0, 0].with(c, this.assembly.grain)),
      );
      const slack = SAME_MOVE * marks.reduce((most, mark) => Math.max(most, apart(move(mark), [0, 0, 0])), 0);
      const same = known.find((other) => marks.every((mark) => apart(other(mark), move(mark)) <= slack));
      if (!same) known.push(move);
      return same ?? move;
    });
    this.latest = { after, moves };
    return moves;
  }

  distanceTo(owners: readonly number[], before = this.count): (point: Triple) => number {
    const key = `${owners} ${before}`;
    const distance = this.distances.get(key) ?? this.measure(owners, before);
    this.distances.set(key, distance);
    return distance;
  }

  private measure(owners: readonly number[], before: number): (point: Triple) => number {
    const bodies = owners.filter((owner) => !this.pieces[owner].cut);
    const cutsOne = (cut: number): boolean =>
      bodies.some((owner) => owner < cut && boundsWithin(this.boundsOf(owner), this.boundsOf(cut), 0));
    // A cut without what it is cut from counts as the shape that it takes out.
    const pieces = this.pieces.flatMap((piece, owner) =>
      piece.cut && owner < before && cutsOne(owner)
        ? [piece]
        : owners.includes(owner)
          ? [{ ...piece, cut: false }]
          : [],
    );
    if (pieces.length > 1 || !isSmooth(pieces[0]) || pieces[0].outside) {
      const solid = this.solidOf(pieces);
      return ([x, y, z]) => solid.nearest(x, y, z, probe);
    }
    const [{ shape, pose }] = pieces;
    return (point) => shape.sheets[0].project(...(pose ? tripleAt(pose.back(...point)) : point), probe);
  }

  faceLike(face: Face): Face | undefined {
    const { block, flank } = face as BlockFace;
    const { owner, piece } = block.array;
    const arrays = this.assembly.arrays.filter((array) => array.owner === owner);
    const copy = (arrays.find((array) => array.piece.shape === piece.shape) ?? arrays.at(0))?.like(block);
    return flank ? copy?.faceOf(flank) : copy?.faces[block.faces.indexOf(face as BlockFace)];
  }
}
