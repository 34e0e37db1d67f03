// The one law of the contact line. A node moves along a track, and meets a force that depends on where it is and on
// which way it goes. A pattern's edge, a solid's edge and hysteresis are all jumps in that force, and the node stays
// at a jump for as long as the liquid's pull lies within it.

import { List, makeList } from '../list';
import { copyOf, Reals, record } from '../memory';
import { greater, lesser } from '../points';
import { NO_SIDE, Side } from './contacts';

/** Beyond the end of a track the force rises by this many times that of a full jump in cos θ. */
const WALL = 1e6;
/** Forces within this part of a node's length of line are equal. */
const ROUNDING = 1e-7;

/**
 * The force against a node's offset, as one step sees it: past any barrier the node still feels that barrier. So the
 * graph never falls, a step has one solution, and it takes no node over an edge that would hold it.
 */
@unmanaged
export class Resistance {
  /** Where the true force falls as the node moves, as on leaving a barrier: its slope, and between which offsets. */
  easing: f64;
  easesFrom: f64;
  easesTo: f64;
  /** (offset, force) of the graph's corners. Piece k lies between corners k − 1 and k; the first and last are level. */
  corners: Reals;
  count: i32;
  /** The slope that friction adds to every piece. */
  drag: f64;

  slopeOf(piece: i32): f64 {
    if (piece == 0 || piece == this.count) return this.drag;
    const at = this.corners.from(2 * piece - 2);
    return this.drag + (at[3] - at[1]) / (at[2] - at[0]);
  }

  /** The force at an offset on the line through a piece. */
  forceOn(piece: i32, offset: f64): f64 {
    const at = this.corners.from(2 * max(0, piece - 1));
    return at[1] + this.drag * at[0] + this.slopeOf(piece) * (offset - at[0]);
  }

  /** The force on the graph itself. */
  forceAt(offset: f64): f64 {
    let piece = 0;
    while (piece < this.count && this.corners[2 * piece] < offset) piece++;
    return this.forceOn(piece, offset);
  }

  /** The piece on which a node would rest, were it tied by a spring that gives `force` at `offset`. */
  pieceFor(offset: f64, force: f64, stiffness: f64): i32 {
    let piece = 0;
    for (let at = this.corners; piece < this.count && at[1] + this.drag * at[0] + stiffness * (at[0] - offset) < force; at = at.from(2)) piece++;
    return piece;
  }

  /** Where on that piece. */
  restOn(piece: i32, offset: f64, force: f64, stiffness: f64): f64 {
    return offset + (force - this.forceOn(piece, offset)) / (stiffness + this.slopeOf(piece));
  }
}

export function restUnder(resistance: Resistance, offset: f64, force: f64, stiffness: f64): f64 {
  return resistance.restOn(resistance.pieceFor(offset, force, stiffness), offset, force, stiffness);
}

/** (distance, change of slope) at each bend of the force along one way, in order. */
let bends = changetype<List>(0);
let corners = changetype<List>(0);
/** Jumps are this wide to each side, which is next to nothing. */
let width: f64 = 0;

export function startResistances(halfWidth: f64): void {
  bends = makeList();
  corners = makeList();
  width = halfWidth;
}

/** Bends come nearly in order, so insertion is quick. */
function addBend(at: f64, change: f64): void {
  let i = bends.count;
  bends.push2(at, change);
  const values = bends.values;
  for (; i > 0 && values[i - 2] > at; i -= 2) v128.store(values.from(i).address, v128.load(values.from(i - 2).address));
  values[i] = at;
  values[i + 1] = change;
}

/** Finds the bends for one way from where the node is, and returns the force against that motion at its start. */
function findBends(sides: Side, way: f64): f64 {
  let force: f64 = 0;
  bends.count = 0;
  for (let side = sides; side != NO_SIDE; side = side.next) {
    const profile = side.profileFor(way);
    force -= way * side.length * profile.first;
    for (let k = 0; k < profile.count; k += 3) {
      const ramp = profile.changes.from(way > 0 ? k : profile.count - 3 - k);
      const half = greater(width, (ramp[1] - ramp[0]) / 2), middle = (way * (ramp[0] + ramp[1])) / 2, rise = -side.length * ramp[2];
      // Going back, every change has been passed to begin with, and is undone on the way.
      force += rise * (greater(0, lesser(1, (half - middle) / (2 * half))) - (way < 0 ? 1 : 0));
      if (middle + half <= 0) continue;
      addBend(greater(0, middle - half), rise / (2 * half));
      addBend(middle + half, -rise / (2 * half));
    }
  }
  return force;
}

/** Adds the corners of one way, outwards from its start. Returns how far the force falls steadily from there. */
function follow(resistance: Resistance, start: f64, way: f64, room: f64, scale: f64): f64 {
  let at: f64 = 0, force = start, slope: f64 = 0, hardest = start, last: f64 = 0, steady: f64 = 0;
  for (let i = 0; i < bends.count && at < room; i += 2) {
    const to = lesser(room, bends.values[i]);
    if (at == 0 && to > 0) {
      resistance.easing = greater(resistance.easing, lesser(0, slope));
      steady = to;
    }
    const next = force + slope * (to - at);
    if (next > hardest + ROUNDING * scale && to > at) {
      const from = to - (next - hardest) / slope;
      if (greater(at, from) > last && from < to) corners.push2(way * greater(at, from), way * hardest);
      corners.push2(way * to, way * next);
      hardest = next;
      last = to;
    }
    at = to;
    force = next;
    slope += bends.values[i + 1];
  }
  if (room < Infinity) {
    if (room > last) corners.push2(way * room, way * hardest);
    corners.push2(way * (room + WALL * width), way * (hardest + WALL * scale));
  }
  if (steady == 0) resistance.easing = 0;
  return steady;
}

/** `back` and `ahead` are how far the track goes; Infinity where that is beyond reach. */
export function makeResistance(sides: Side, back: f64, ahead: f64): Resistance {
  const resistance = record<Resistance>();
  let scale = width;
  for (let side = sides; side != NO_SIDE; side = side.next) scale += abs(side.length);
  resistance.easing = -Infinity;
  resistance.drag = 0;
  corners.count = 0;
  const held = -findBends(sides, -1);
  corners.push2(0, held);
  resistance.easesFrom = -follow(resistance, -held, -1, back, scale);
  const behind = corners.count;
  for (let low = corners.values.address, high = corners.values.from(behind - 2).address; low < high; low += 16, high -= 16) {
    const corner = v128.load(low);
    v128.store(low, v128.load(high));
    v128.store(high, corner);
  }
  // Under hysteresis the two ways start from different forces, with a jump between them.
  const start = findBends(sides, 1), jumps = start - held > ROUNDING * scale;
  if (jumps) corners.push2(0, start);
  resistance.easesTo = follow(resistance, jumps ? start : held, 1, ahead, scale);
  for (let i = 0; jumps && i < corners.count; i += 2) corners.values[i] += i < behind ? -width : width;
  if (jumps || lesser(-resistance.easesFrom, resistance.easesTo) <= 2 * width) resistance.easing = 0;
  resistance.corners = copyOf(corners.values, corners.count, corners.count);
  resistance.count = corners.count >> 1;
  return resistance;
}
