// A rim on the flat wall and the mirrors of a cell. The room is a box, given as its low and its high corner. Side c of it
// is the low one along axis c, and side 3 + c the high one, so the wall is side 2.

import { Ints, local, mark, Reals, release, take } from '../memory';
import { Texture } from '../pattern/texture';
import { dot, lesser, Point, pointAt } from '../points';
import { dimension, inHand, points } from '../surface';
import { Contact, Line, makeContact, NO_SIDE, Side, workOn } from './contacts';
import { addContact, addSide, addVirtualSide } from './laying';

const WALL = 2;
const zero = local<Point>();
const normal = local<Point>();
const other = local<Point>();
const along = local<Point>();

function setNormal(out: Point, side: i32): void {
  const way: f64 = side < 3 ? 1 : -1;
  out.set(side % 3 == 0 ? way : 0, side % 3 == 1 ? way : 0, side == WALL ? 1 : 0);
}

/** Writes the side under each edge of the rim. False where one lies on two and so has a choice, or none is on the wall. */
export function findSides(room: Reals, within: f64, sides: Ints): bool {
  let stands = false;
  for (let edge = 0; edge < inHand.rimEdges; edge++) {
    let count = 0;
    for (let side = 0; side < 5; side++) {
      let isOn = true;
      for (let k = 0; k < (dimension == 3 ? 3 : 1); k++) if (abs(points[3 * inHand.rim[3 * edge + k] + side % 3] - room[side]) > within) isOn = false;
      if (!isOn) continue;
      sides[edge] = side;
      count++;
    }
    if (count != 1) return false;
    if (sides[edge] == WALL) stands = true;
  }
  return stands;
}

/** ∫ φ·(tangent × normal) along each edge, for its three nodes. They lie half way between two sets of positions. */
function findSweeps(sides: Ints, from: Reals, to: Reals): Reals {
  const sweeps = take<f64>(9 * inHand.rimEdges);
  for (let edge = 0; edge < inHand.rimEdges; edge++) {
    const nodes = inHand.rim.from(3 * edge), out = sweeps.from(9 * edge);
    for (let c = 0; c < 3; c++) {
      if (dimension == 2) {
        out[c] = out[3 + c] = out[6 + c] = c == 1 ? <f64>nodes[2] : 0;
        continue;
      }
      const start = from[3 * nodes[0] + c] + to[3 * nodes[0] + c];
      const middle = (from[3 * nodes[1] + c] + to[3 * nodes[1] + c] - start) / 2, end = (from[3 * nodes[2] + c] + to[3 * nodes[2] + c] - start) / 2;
      out[c] = (4 * middle - end) / 6;
      out[3 + c] = (2 * end) / 3;
      out[6 + c] = (3 * end - 4 * middle) / 6;
    }
    setNormal(normal, sides[edge]);
    for (let place = 0; place < 3; place++) pointAt(out, place).normalOf(zero, pointAt(out, place), normal);
  }
  return sweeps;
}

function addSideOn(side: i32, contact: Contact, texture: Texture, edge: i32, place: i32, sweep: Point): void {
  if (side == WALL) addSide(contact, texture, edge, place, sweep.x, sweep.y, sweep.z);
  else addVirtualSide(contact, edge, place, sweep.x, sweep.y, sweep.z);
}

/** Infinity where that is beyond reach. */
function roomOn(contact: Contact, way: f64, room: Reals, reach: f64): f64 {
  let least: f64 = Infinity;
  for (let c = 0; c < 3; c++) {
    const speed = way * (c == 0 ? contact.x : c == 1 ? contact.y : contact.z);
    if (abs(speed) > 1e-9) least = lesser(least, (room[speed < 0 ? c : 3 + c] - points[3 * contact.node + c]) / speed);
  }
  return least < reach ? max(0, least) : Infinity;
}

function close(contact: Contact, side: i32, room: Reals, reach: f64): void {
  setNormal(normal, side);
  addContact(contact, roomOn(contact, -1, room, reach), roomOn(contact, 1, room, reach), 0, normal.x, normal.y, normal.z);
}

/** Across the rim within one side, or along the edge between two. */
function contactBetween(node: i32, first: Point, last: Point, before: i32, after: i32): Contact {
  along.set(0, 0, 0);
  along.addScaled(1 / sqrt(dot(first, first)), first);
  along.addScaled(1 / sqrt(dot(last, last)), last);
  if (before != after) {
    setNormal(normal, before);
    setNormal(other, after);
    normal.normalOf(zero, normal, other);
    const way: f64 = dot(along, normal) < 0 ? -1 : 1;
    along.set(way * normal.x, way * normal.y, way * normal.z);
  }
  along.normalise();
  return makeContact(node, along.x, along.y, along.z);
}

export function layInCell(texture: Texture, room: Reals, sides: Ints, reach: f64): void {
  const sweeps = findSweeps(sides, points, points), starts = inHand.loopStarts;
  for (let loop = 0; loop < inHand.loops; loop++) {
    for (let edge = starts[loop], before = starts[loop + 1] - 1; edge < starts[loop + 1]; before = edge++) {
      const arriving = pointAt(sweeps, 3 * before + 2), leaving = pointAt(sweeps, 3 * edge), own = pointAt(sweeps, 3 * edge + 1), side = sides[edge];
      if (dimension == 3) {
        const corner = contactBetween(inHand.rim[3 * edge], arriving, leaving, sides[before], side);
        addSideOn(sides[before], corner, texture, before, 2, arriving);
        addSideOn(side, corner, texture, edge, 0, leaving);
        close(corner, side, room, reach);
      }
      const middle = contactBetween(inHand.rim[3 * edge + 1], own, own, side, side);
      addSideOn(side, middle, texture, edge, 1, own);
      close(middle, side, room, reach);
    }
  }
}

@inline
function areaOf(side: Side, sweeps: Reals, move: Point): f64 {
  return side == NO_SIDE ? 0 : dot(pointAt(sweeps, 3 * side.edge + side.place), move);
}

/** As `workOnWall`. */
export function workInCell(line: Line, sides: Ints, offsets: Reals, part: f64): f64 {
  const start = mark(), sweeps = findSweeps(sides, line.points, points);
  let work: f64 = 0;
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], side = contact.sides;
    along.copy(pointAt(points, contact.node));
    along.addScaled(-1, pointAt(line.points, contact.node));
    work += workOn(contact, part * offsets[contact.node], areaOf(side, sweeps, along), areaOf(side.next, sweeps, along));
  }
  release(start);
  return work;
}
