// A copy of the patches in hand whose edges can be split, collapsed and flipped. It stays a manifold, and every edge
// keeps a middle node. Nodes keep their numbers and new ones follow, so what no edit touches stays as it was.

import { copyOf, Span, take, unset } from '../memory';
import { Point, pointAt } from '../points';
import { elementCount, elements, nodeCount, onRim, points } from '../surface';
import { Faces } from './faces';
import { linkSides, nextOf, previousOf, turnOf } from './sides';
import { Stretch } from './stretch';

@unmanaged
export class Node extends Point {
  size: f64;
  /** These are a `Stretch`. */
  axisX: f32; axisY: f32; axisZ: f32; share: f32;
  faces: Faces;
  /** On the rim: the index of an old rim edge, plus the fraction of it. */
  along: f64;
  /** An old patch that holds it, from which searches start. */
  element: i32;
  /** Of a corner: a side that leaves it, the rim's if there is one; −1 once it is removed. */
  side: i32;
  /** The last search or pass that listed it. */
  seen: i32;
  listed: i32;
  onRim: bool;
  /** The line changes face here. */
  fixed: bool;
  /** The line turns sharply here, changes face, or stands on a corner of the solid. */
  sharp: bool;
  moved: bool;
  /** A middle node whose edge has changed, and that has yet to be placed. */
  stale: bool;

  @inline
  get stretch(): Stretch {
    return changetype<Stretch>(changetype<usize>(this) + offsetof<Node>('axisX'));
  }
}

const NODE_WORDS = (<i32>offsetof<Node>() + 7) / 8;

let nodes = unset<u64>();
export let nodeTotal = 0;
let nodeRoom = 0;

/** By side. A removed triangle has −1 as its first corner. */
export let corners = unset<i32>();
export let middles = unset<i32>();
export let twins = unset<i32>();
export let triangleTotal = 0;
let triangleRoom = 0;
/** A side of the old patches that leaves each old node, or holds it in the middle. */
export let oldSideOf = unset<i32>();
export let reconnected = false;

@inline
export function nodeAt(i: i32): Node {
  return changetype<Node>(nodes.from(i * NODE_WORDS));
}

/** Word by word, since `memory.copy` leaves the compiled code. */
@inline
export function copyNode(to: Node, from: Node): void {
  for (let i = 0; i < NODE_WORDS; i++) changetype<Span<u64>>(to)[i] = changetype<Span<u64>>(from)[i];
}

@inline export function startOf(side: i32): Node { return nodeAt(corners[side]); }
@inline export function endOf(side: i32): Node { return nodeAt(corners[nextOf(side)]); }
@inline export function apexOf(side: i32): Node { return nodeAt(corners[previousOf(side)]); }
@inline export function middleOf(side: i32): Node { return nodeAt(middles[side]); }
@inline export function turn(side: i32, start: i32): i32 { return turnOf(twins, side, start); }
@inline export function isRemoved(side: i32): bool { return corners[side & ~3] < 0; }

export function startEditing(): void {
  nodeTotal = nodeCount;
  triangleTotal = elementCount;
  nodeRoom = 2 * nodeCount;
  triangleRoom = 2 * elementCount;
  reconnected = false;
  twins = take<i32>(4 * triangleRoom);
  oldSideOf = take<i32>(nodeCount);
  linkSides(elements, elementCount, nodeCount, twins, oldSideOf);
  nodes = take<u64>(nodeRoom * NODE_WORDS);
  memory.fill(nodes.address, 0, 8 * <usize>nodeCount * NODE_WORDS);
  for (let i = 0; i < nodeCount; i++) {
    const node = nodeAt(i);
    node.copy(pointAt(points, i));
    node.side = oldSideOf[i];
    node.element = oldSideOf[i] >> 2;
    node.onRim = onRim[i] != 0;
  }
  corners = take<i32>(4 * triangleRoom);
  middles = take<i32>(4 * triangleRoom);
  for (let t = 0; t < elementCount; t++) {
    v128.store(corners.from(4 * t).address, v128.load(elements.from(6 * t).address));
    v128.store(middles.from(4 * t).address, v128.load(elements.from(6 * t + 3).address));
  }
}

/** Makes room for one split. It may move all nodes in memory. */
function makeRoom(): void {
  if (nodeTotal + 4 > nodeRoom) {
    nodeRoom *= 2;
    nodes = copyOf(nodes, nodeTotal * NODE_WORDS, nodeRoom * NODE_WORDS);
  }
  if (triangleTotal + 2 > triangleRoom) {
    triangleRoom = 2 * triangleRoom + 2;
    corners = copyOf(corners, 4 * triangleTotal, 4 * triangleRoom);
    middles = copyOf(middles, 4 * triangleTotal, 4 * triangleRoom);
    twins = copyOf(twins, 4 * triangleTotal, 4 * triangleRoom);
  }
}

function addMiddle(element: i32): i32 {
  const node = nodeAt(nodeTotal);
  for (let i = 0; i < NODE_WORDS; i++) changetype<Span<u64>>(node)[i] = 0;
  node.element = element;
  node.stale = true;
  return nodeTotal++;
}

@inline
function setSide(side: i32, corner: i32, middle: i32, twin: i32): void {
  corners[side] = corner;
  middles[side] = middle;
  twins[side] = twin;
  if (twin >= 0) twins[twin] = side;
}

/** Gives the corner that a side leaves its own side again. */
function anchor(side: i32): void {
  const node = startOf(side);
  for (let start = side; node.onRim && twins[side] >= 0; ) {
    side = nextOf(twins[side]);
    if (side == start) break;
  }
  node.side = side;
}

/** The side that arrives at a rim corner along the rim. */
export function arrivalAt(node: Node): i32 {
  let side = node.side;
  for (let next = side; next >= 0; next = turn(side, node.side)) side = next;
  return previousOf(side);
}

export function valenceOf(node: Node): i32 {
  let count = 0;
  for (let side = node.side; side >= 0; side = turn(side, node.side)) count++;
  return count;
}

/** Turns a side's triangle (a, b, c) into (a, m, c) and (m, b, c). Returns the side from m to b, still without a twin. */
function splitTriangle(side: i32, m: i32, toA: i32, toB: i32): i32 {
  const onward = nextOf(side), added = 4 * triangleTotal++, across = addMiddle(nodeAt(m).element);
  setSide(added, m, toB, -1);
  setSide(added + 1, corners[onward], middles[onward], twins[onward]);
  setSide(added + 2, corners[previousOf(side)], across, -1);
  setSide(onward, m, across, added + 2);
  middles[side] = toA;
  return added;
}

/** Makes a side's middle node a corner, and returns it. */
export function split(side: i32): i32 {
  makeRoom();
  reconnected = true;
  const twin = twins[side], m = middles[side];
  const toA = addMiddle(nodeAt(m).element), toB = addMiddle(nodeAt(m).element);
  nodeAt(toA).faces = nodeAt(toB).faces = nodeAt(m).faces;
  const onward = splitTriangle(side, m, toA, toB);
  if (twin >= 0) {
    const back = splitTriangle(twin, m, toB, toA);
    setSide(back, m, toA, side);
    setSide(onward, m, toB, twin);
    anchor(back + 1);
  }
  anchor(onward);
  anchor(onward + 1);
  return m;
}

export function flip(side: i32): void {
  reconnected = true;
  const twin = twins[side], bc = nextOf(side), ca = previousOf(side), ad = nextOf(twin), db = previousOf(twin);
  const a = corners[side], b = corners[twin], c = corners[ca], d = corners[db];
  const bcMiddle = middles[bc], bcTwin = twins[bc], adMiddle = middles[ad], adTwin = twins[ad];
  corners[side] = d;
  corners[twin] = c;
  setSide(bc, c, middles[ca], twins[ca]);
  setSide(ca, a, adMiddle, adTwin);
  setSide(ad, d, middles[db], twins[db]);
  setSide(db, b, bcMiddle, bcTwin);
  middleOf(side).stale = true;
  anchor(bc);
  anchor(ca);
  anchor(ad);
  anchor(db);
}

/** Marks the middle nodes of all edges at a corner. */
export function unsettle(node: Node): void {
  for (let side = node.side; side >= 0; side = turn(side, node.side)) {
    middleOf(side).stale = middleOf(previousOf(side)).stale = true;
  }
}

/** Removes a side's triangle by joining its other two edges. Returns a side of the joined edge. */
function closeUp(side: i32, fromStart: bool): i32 {
  const lost = fromStart ? previousOf(side) : nextOf(side), kept = fromStart ? nextOf(side) : previousOf(side);
  const inner = twins[lost], outer = twins[kept];
  corners[side & ~3] = -1;
  if (inner >= 0) setSide(inner, corners[inner], middles[kept], outer);
  else setSide(outer, corners[outer], middles[lost], -1);
  return inner >= 0 ? inner : outer;
}

/** Slides one end of a side onto the other. */
export function collapse(side: i32, fromStart: bool): void {
  reconnected = true;
  const lost = fromStart ? startOf(side) : endOf(side), kept = corners[fromStart ? nextOf(side) : side];
  const twin = twins[side];
  unsettle(lost);
  for (let s = lost.side; s >= 0; s = turn(s, lost.side)) corners[s] = kept;
  lost.side = -1;
  const one = closeUp(side, fromStart), other = twin >= 0 ? closeUp(twin, !fromStart) : one;
  anchor(one);
  anchor(nextOf(one));
  anchor(other);
  anchor(nextOf(other));
}
