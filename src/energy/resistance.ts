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

/** (distance, force against the motion) at the corners of the graph, for one way from where the node is. */
function oneWay(pulls: readonly Pull[], way: number, width: number): [number[], number[]] {
  let force = 0;
  const bends: [at: number, slope: number][] = [];
  for (const { profile, length } of pulls) {
    force -= way * length * profile.first;
    const { changes } = profile;
    for (let i = 0; i < changes.length; i += 3) {
      const half = Math.max(width, (changes[i + 1] - changes[i]) / 2);
      const middle = (way * (changes[i] + changes[i + 1])) / 2;
      const rise = -length * changes[i + 2];
      // Going back, every change has been passed to begin with, and is undone on the way.
      if (way < 0) force -= rise;
      force += rise * Math.max(0, Math.min(1, (half - middle) / (2 * half)));
      if (middle + half <= 0) continue;
      bends.push([Math.max(0, middle - half), rise / (2 * half)], [middle + half, -rise / (2 * half)]);
    }
  }
  const [places, forces] = [[0], [force]];
  let slope = 0;
  for (const [at, change] of bends.sort((a, b) => a[0] - b[0])) {
    const gone = at - places[places.length - 1];
    if (gone > 0) {
      force += slope * gone;
      places.push(at);
      forces.push(force);
    }
    slope += change;
  }
  return [places, forces];
}

/** The hardest that the way has been so far, up to its end. */
function hardestSoFar([places, forces]: [number[], number[]], end: number, noise: number): [number[], number[]] {
  const [at, most] = [[0], [forces[0]]];
  for (let i = 1; i < places.length && places[i - 1] < end; i++) {
    const hardest = most[most.length - 1];
    if (forces[i] <= hardest + noise) continue;
    const slope = (forces[i] - forces[i - 1]) / (places[i] - places[i - 1]);
    const from = Math.max(places[i - 1], places[i] - (forces[i] - hardest) / slope);
    if (from >= end) break;
    if (from > at[at.length - 1]) {
      at.push(from);
      most.push(hardest);
    }
    const to = Math.min(end, places[i]);
    if (to <= from) continue;
    at.push(to);
    most.push(forces[i] - slope * (places[i] - to));
  }
  return [at, most];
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
  readonly easing: { slope: number; from: number; to: number } | null = null;

  /** `room` is how far the track goes back and ahead. Jumps are `width` wide to each side, which is next to nothing. */
  constructor(back: readonly Pull[], ahead: readonly Pull[], room: readonly [number, number], width: number) {
    const scale = ahead.reduce((sum, { length }) => sum + Math.abs(length), 0) + width;
    const graphs = [oneWay(back, -1, width), oneWay(ahead, 1, width)];
    // Under hysteresis the two ways start from different forces, with a jump between them.
    const play = graphs[0][1][0] + graphs[1][1][0] > ROUNDING * scale ? width : 0;
    for (const [side, graph] of graphs.entries()) {
      const way = 2 * side - 1;
      const [at, most] = hardestSoFar(graph, room[side], ROUNDING * scale);
      if (room[side] < Infinity) {
        const hardest = most[most.length - 1];
        if (room[side] > at[at.length - 1]) {
          at.push(room[side]);
          most.push(hardest);
        }
        at.push(room[side] + WALL * width);
        most.push(hardest + WALL * scale);
      }
      for (let k = 0; k < at.length; k++) {
        const i = side === 0 ? at.length - 1 - k : k;
        if (i === 0 && side === 1 && play === 0) continue;
        this.offsets.push(way * (at[i] + play));
        this.forces.push(Math.max(way * most[i], this.forces.at(-1) ?? -Infinity));
      }
    }
    const [slopes, lengths] = [
      graphs.map(([places, forces]) => (forces[1] - forces[0]) / places[1]),
      graphs.map(([places]) => places[1]),
    ];
    if (slopes[0] < 0 && slopes[1] < 0 && Math.min(...lengths) > 2 * width) {
      this.easing = { slope: Math.max(...slopes), from: -lengths[0], to: lengths[1] };
    }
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
