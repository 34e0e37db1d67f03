// Edits that leave the shape as it is, for the host to steer one by one: edges are split within their own patches, and
// then some corners are dropped with their triangles.

import { Ints, local, Reals, zeros } from '../memory';
import { Point, pointAt, squaredDistance } from '../points';
import { apexOf, corners, endOf, middleOf, Node, nodeAt, nodeTotal, split, startOf, triangleTotal, turn, twins } from './editor';
import { Edited, gather } from './gathering';
import { nextOf, previousOf } from './sides';

/** The edges that may be halved before one. Beside a fold the halves are no shorter, and there would be no end. */
const MOST_BESIDE = 200;

const made = local<Reals>(5 * 24);
let budget = 0;

/** A side between two corners, or −1. */
function sideBetween(a: i32, b: i32): i32 {
  const node = nodeAt(a);
  for (let side = node.side; side >= 0; side = turn(side, node.side)) {
    if (corners[nextOf(side)] == b) return side;
    if (corners[previousOf(side)] == b) return previousOf(side);
  }
  return -1;
}

/** The point of a side's patch with the shares u of its end and v of its apex. In differences, so a plane stays exact. */
function findPoint(side: i32, u: f64, v: f64, out: Point): void {
  const w = 1 - u - v, origin = startOf(side);
  out.set(0, 0, 0);
  for (let k = 0; k < 5; k++) {
    const node = k == 0 ? endOf(side) : k == 1 ? apexOf(side) : middleOf(k == 2 ? side : k == 3 ? nextOf(side) : previousOf(side));
    const share = k == 0 ? u * (2 * u - 1) : k == 1 ? v * (2 * v - 1) : 4 * (k == 2 ? w * u : k == 3 ? u * v : v * w);
    out.set(out.x + share * (node.x - origin.x), out.y + share * (node.y - origin.y), out.z + share * (node.z - origin.z));
  }
  out.addScaled(1, origin);
}

function place(node: Node, at: Point, onRim: bool): void {
  node.copy(at);
  node.onRim = onRim;
  node.stale = false;
  node.moved = true;
}

function splitSide(side: i32, t: f64): i32 {
  const twin = twins[side], first = nodeTotal;
  findPoint(side, t, 0, pointAt(made, 0));
  findPoint(side, t / 2, 0, pointAt(made, 1));
  findPoint(side, (1 + t) / 2, 0, pointAt(made, 2));
  findPoint(side, t / 2, 0.5, pointAt(made, 3));
  if (twin >= 0) findPoint(twin, (1 - t) / 2, 0.5, pointAt(made, 4));
  const corner = split(side);
  place(nodeAt(corner), pointAt(made, 0), twin < 0);
  for (let node = first; node < nodeTotal; node++) place(nodeAt(node), pointAt(made, 1 + node - first), twin < 0 && node < first + 2);
  return corner;
}

/** Puts a corner at the fraction `t` of the edge from a to b, and returns it. */
export function splitBetween(a: i32, b: i32, t: f64): i32 {
  const side = sideBetween(a, b);
  return splitSide(side, corners[side] == a ? t : 1 - t);
}

/** Good until the next call. */
export function pointBetween(a: i32, b: i32, t: f64): Point {
  const side = sideBetween(a, b);
  findPoint(side, corners[side] == a ? t : 1 - t, 0, pointAt(made, 0));
  return pointAt(made, 0);
}

function bisect(a: i32, b: i32): void {
  for (let side = sideBetween(a, b); side >= 0; side = sideBetween(a, b)) {
    let longest = side;
    for (let k = 0; k < (twins[side] < 0 ? 2 : 4); k++) {
      const own = k < 2 ? side : twins[side], other = k & 1 ? nextOf(own) : previousOf(own);
      if (squaredDistance(startOf(other), endOf(other)) > squaredDistance(startOf(longest), endOf(longest))) longest = other;
    }
    if (longest == side || budget-- <= 0) splitSide(side, 0.5);
    else bisect(corners[longest], corners[nextOf(longest)]);
  }
}

/** Longer edges beside it are halved first (Rivara's rule), so that no triangle gets thin. The edge may be gone already. */
export function bisectBetween(a: i32, b: i32): void {
  budget = MOST_BESIDE;
  bisect(a, b);
}

/** Writes as many as there is room for, and returns how many there are. */
export function findNeighbours(corner: i32, list: Ints, room: i32): i32 {
  const node = nodeAt(corner);
  let count = 0;
  for (let side = node.side; side >= 0; side = turn(side, node.side)) {
    if (count++ < room) list[count - 1] = corners[nextOf(side)];
    if (twins[previousOf(side)] < 0 && count++ < room) list[count - 1] = corners[previousOf(side)];
  }
  return count;
}

/** The node itself, or an end of the edge whose middle it is. */
export function cornerNear(node: i32): i32 {
  return corners[nodeAt(node).side];
}

export function placeOf(corner: i32): Point {
  return nodeAt(corner);
}

export function isOnRim(corner: i32): bool {
  return nodeAt(corner).onRim;
}

export function finishCutting(dropped: Ints, count: i32): Edited {
  const gone = zeros<bool>(nodeTotal);
  for (let i = 0; i < count; i++) gone[dropped[i]] = true;
  for (let side = 0; side < 4 * triangleTotal; side += 4) {
    if (gone[corners[side]] || gone[corners[side + 1]] || gone[corners[side + 2]]) corners[side] = -1;
  }
  return gather();
}
