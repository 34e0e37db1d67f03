// The one law of the contact line. A node moves along a track, and meets a force that depends on where it is and on
// which way it goes. A pattern's edge, a solid's edge and hysteresis are all jumps in that force, and the node stays
// at a jump for as long as the liquid's pull lies within it.

import { type Profile, valueAt } from '../solid/pattern/transect.js';

/** Wetting's pull on a node, for each offset: a profile of cos θ times a length of line. */
export interface Pull {
  profile: Profile;
  length: number;
}

/** Beyond the end of a track the force rises by this many times that of a full jump in cos θ. */
const WALL = 1e6;
/** Forces within this part of a node's length of line are equal. */
const ROUNDING = 1e-7;

/** (distance, change of slope) at each bend of the force along one way, in order. Shared, and grown as needed. */
let bends = new Float64Array(256);
let bendCount = 0;

/** Bends come nearly in order, so insertion is quick. */
function addBend(at: number, change: number): void {
  if (2 * bendCount === bends.length) bends = Float64Array.from({ length: 4 * bendCount }, (_, i) => bends[i] ?? 0);
  let i = 2 * bendCount++;
  for (; i > 0 && bends[i - 2] > at; i -= 2) {
    bends[i] = bends[i - 2];
    bends[i + 1] = bends[i - 1];
  }
  bends[i] = at;
  bends[i + 1] = change;
}

/** Finds the bends for one way from where the node is, and returns the force against that motion at its start. */
function findBends(pulls: readonly Pull[], way: number, width: number): number {
  let force = 0;
  bendCount = 0;
  for (let p = 0; p < pulls.length; p++) {
    const { profile, length } = pulls[p];
    const { changes } = profile;
    force -= way * length * profile.first;
    for (let k = 0; k < changes.length; k += 3) {
      const i = way > 0 ? k : changes.length - 3 - k;
      const half = Math.max(width, (changes[i + 1] - changes[i]) / 2);
      const middle = (way * (changes[i] + changes[i + 1])) / 2;
      const rise = -length * changes[i + 2];
      // Going back, every change has been passed to begin with, and is undone on the way.
      force += rise * (Math.max(0, Math.min(1, (half - middle) / (2 * half))) - (way < 0 ? 1 : 0));
      if (middle + half <= 0) continue;
      addBend(Math.max(0, middle - half), rise / (2 * half));
      addBend(middle + half, -rise / (2 * half));
    }
  }
  return force;
}

/**
 * The force against a node's offset, as one step sees it: past any barrier the node still feels that barrier. So the
 * graph never falls, a step has one solution, and it takes no node over an edge that would hold it.
 */
export class Resistance {
  /** The graph's corners. Piece k lies between corners k − 1 and k; the first and last pieces are level. */
  readonly offsets: number[] = [];
  readonly forces: number[] = [];
  /** Where the true force falls as the node moves, as on leaving a barrier: its slope, and between which offsets. */
  easing = -Infinity;
  easesFrom = 0;
  easesTo = 0;

  /** `room` is how far the track goes back and ahead. Jumps are `width` wide to each side, which is next to nothing. */
  constructor(back: readonly Pull[], ahead: readonly Pull[], room: readonly [number, number], width: number) {
    const { offsets, forces } = this;
    let scale = width;
    for (let p = 0; p < ahead.length; p++) scale += Math.abs(ahead[p].length);
    this.easesFrom = -this.follow(findBends(back, -1, width), -1, room[0], scale, width);
    offsets.reverse();
    forces.reverse();
    const behind = offsets.length;
    const start = findBends(ahead, 1, width);
    // Under hysteresis the two ways start from different forces, with a jump between them.
    const jumps = start - forces[behind - 1] > ROUNDING * scale;
    this.easesTo = this.follow(jumps ? start : forces[behind - 1], 1, room[1], scale, width);
    if (jumps) for (let i = 0; i < offsets.length; i++) offsets[i] += i < behind ? -width : width;
    else {
      offsets.splice(behind, 1);
      forces.splice(behind, 1);
    }
    if (jumps || Math.min(-this.easesFrom, this.easesTo) <= 2 * width) this.easing = 0;
  }

  /** Adds the corners of one way, outwards. Returns how far the force falls steadily from the start. */
  private follow(start: number, way: number, room: number, scale: number, width: number): number {
    let at = 0;
    let force = start;
    let slope = 0;
    let hardest = start;
    let last = 0;
    let steady = 0;
    this.addCorner(0, start, way);
    for (let i = 0; i < 2 * bendCount && at < room; i += 2) {
      const to = Math.min(room, bends[i]);
      if (at === 0 && to > 0) {
        this.easing = Math.max(this.easing, Math.min(0, slope));
        steady = to;
      }
      const next = force + slope * (to - at);
      if (next > hardest + ROUNDING * scale && to > at) {
        const from = to - (next - hardest) / slope;
        if (Math.max(at, from) > last && from < to) this.addCorner(Math.max(at, from), hardest, way);
        this.addCorner(to, next, way);
        hardest = next;
        last = to;
      }
      at = to;
      force = next;
      slope += bends[i + 1];
    }
    if (room < Infinity) {
      if (room > last) this.addCorner(room, hardest, way);
      this.addCorner(room + WALL * width, hardest + WALL * scale, way);
    }
    if (steady === 0) this.easing = 0;
    return steady;
  }

  private addCorner(distance: number, force: number, way: number): void {
    this.offsets.push(way * distance);
    this.forces.push(way * force);
  }

  slopeOf(piece: number): number {
    const { offsets, forces } = this;
    if (piece === 0 || piece === offsets.length) return 0;
    return (forces[piece] - forces[piece - 1]) / (offsets[piece] - offsets[piece - 1]);
  }

  /** The force at an offset on the line through a piece. */
  forceOn(piece: number, offset: number): number {
    const corner = Math.max(0, piece - 1);
    return this.forces[corner] + this.slopeOf(piece) * (offset - this.offsets[corner]);
  }

  /** The piece on which a node would rest, were it tied by a spring that gives `force` at `offset`. */
  pieceFor(offset: number, force: number, stiffness: number): number {
    const { offsets, forces } = this;
    let piece = 0;
    while (piece < offsets.length && forces[piece] + stiffness * (offsets[piece] - offset) < force) piece++;
    return piece;
  }

  /** Where on that piece. */
  restOn(piece: number, offset: number, force: number, stiffness: number): number {
    return offset + (force - this.forceOn(piece, offset)) / (stiffness + this.slopeOf(piece));
  }
}

/** The pull at the node's own place, just to one side of it. */
export function pullAt(pulls: readonly Pull[], offset: number): number {
  return pulls.reduce((sum, { profile, length }) => sum + length * valueAt(profile, offset), 0);
}
