// The edits of a remeshing, each with the conditions under which it is made, and the list of the corners that they touch.

import { copyOf, local, take, unset } from '../memory';
import { distance, dot, greater, lesser, longestSquared, Point, squaredDistance } from '../points';
import {
  apexOf, arrivalAt, collapse, copyNode, corners, endOf, flip, middleOf, Node, nodeAt, split, startOf, turn, twins, unsettle,
  valenceOf,
} from './editor';
import { common } from './faces';
import { placeAlong, placeMiddle, placeNear, spanOf, straightenSide, walled } from './placing';
import { nextOf, previousOf } from './sides';
import { Stretch } from './stretch';

/** An edit that is made for the sake of shape must gain this much quality, so that none is undone by rounding. */
export const GAIN = 0.01;

/** The corners that edits have touched, pass by pass. */
export let touched = unset<i32>();
export let touchedCount = 0;
let touchedRoom = 0;
let pass = 0;
let search = 0;

/** Qualities are those of triangles seen along this unit vector. */
export const view = local<Point>();
const normal = local<Point>();
const centre = local<Point>();
const trial = local<Node>();

/** Whether nodes have a stretch; and that of the edge or the triangle last measured. */
export let slender = false;
export const stretch = local<Stretch>();

export function startListing(room: i32, stretched: bool): void {
  slender = stretched;
  touched = take<i32>(room);
  touchedRoom = room;
  touchedCount = search = 0;
  pass = 1;
}

export function startPass(): void {
  pass++;
}

export function touch(corner: i32): void {
  if (nodeAt(corner).listed == pass) return;
  nodeAt(corner).listed = pass;
  if (touchedCount == touchedRoom) {
    touchedRoom *= 2;
    touched = copyOf(touched, touchedCount, touchedRoom);
  }
  touched[touchedCount++] = corner;
}

function touchStar(node: Node): void {
  touch(corners[node.side]);
  for (let side = node.side; side >= 0; side = turn(side, node.side)) {
    touch(corners[nextOf(side)]);
    touch(corners[previousOf(side)]);
  }
}

@inline
export function squaredLength(a: Node, b: Node): f64 {
  if (slender) stretch.meanOf(a.stretch, b.stretch, null);
  return slender ? stretch.squaredDistance(a, b) : squaredDistance(a, b);
}

/** An edge's length over its wanted size. */
@inline
export function ratioOf(a: Node, b: Node): f64 {
  return (2 * sqrt(squaredLength(a, b))) / (a.size + b.size);
}

/** Twice a triangle's area over its longest edge squared. */
@inline
export function shapeOf(a: Node, b: Node, c: Node, twiceArea: f64): f64 {
  if (slender) stretch.meanOf(a.stretch, b.stretch, c.stretch);
  const longest = slender ? stretch.longestSquared(a, b, c) / stretch.share : longestSquared(a, b, c);
  return twiceArea / (longest + f64.MIN_NORMAL_VALUE);
}

/** The same, as seen along `view`. Negative where the triangle is upside down. */
export function qualityOf(a: Node, b: Node, c: Node): f64 {
  const ux = b.x - a.x, uy = b.y - a.y, uz = b.z - a.z, vx = c.x - a.x, vy = c.y - a.y, vz = c.z - a.z;
  return shapeOf(a, b, c, (uy * vz - uz * vy) * view.x + (uz * vx - ux * vz) * view.y + (ux * vy - uy * vx) * view.z);
}

@inline
function addToView(side: i32): void {
  normal.normalOf(startOf(side), endOf(side), apexOf(side));
  view.addScaled(1, normal);
}

/** Along the vector area of the corner's triangles, which no edit among them changes. */
export function viewStar(node: Node): void {
  let x: f64 = 0, y: f64 = 0, z: f64 = 0;
  for (let side = node.side; side >= 0; side = turn(side, node.side)) {
    const b = endOf(side), c = apexOf(side);
    const ux = b.x - node.x, uy = b.y - node.y, uz = b.z - node.z, vx = c.x - node.x, vy = c.y - node.y, vz = c.z - node.z;
    x += uy * vz - uz * vy;
    y += uz * vx - ux * vz;
    z += ux * vy - uy * vx;
  }
  view.set(x, y, z);
  view.normalise();
}

function viewEdge(side: i32): void {
  view.set(0, 0, 0);
  addToView(side);
  addToView(twins[side]);
  view.normalise();
}

/** The least quality of a corner's triangles, were the corner at `at`. */
export function starQuality(node: Node, at: Node): f64 {
  let least: f64 = Infinity;
  for (let side = node.side; side >= 0; side = turn(side, node.side)) {
    least = lesser(least, qualityOf(at, endOf(side), apexOf(side)));
  }
  return least;
}

/** Returns a number that the corner's neighbours, and no others, now have as `seen`. */
function markNeighbours(node: Node): i32 {
  search++;
  for (let side = node.side; side >= 0; side = turn(side, node.side)) endOf(side).seen = apexOf(side).seen = search;
  return search;
}

/** Every triangle keeps a corner off the rim, since one with none would lie flat on the solid. */
@inline
function canLoseTriangle(node: Node): bool {
  return valenceOf(node) > (node.onRim ? 2 : 3);
}

export function splitEdge(side: i32): void {
  const a = startOf(side), b = endOf(side), middle = middleOf(side);
  if (middle.stale) placeMiddle(side);
  if (slender) middle.stretch.meanOf(a.stretch, b.stretch, null);
  if (twins[side] >= 0) {
    const c = apexOf(side), d = apexOf(twins[side]);
    viewEdge(side);
    const before = lesser(qualityOf(a, b, c), qualityOf(b, a, d));
    const left = lesser(qualityOf(a, middle, c), qualityOf(middle, b, c));
    const right = lesser(qualityOf(b, middle, d), qualityOf(middle, a, d));
    // Beside a sliver, a node on the curved surface may turn a triangle over; one on the chord cannot.
    if (before > 0 && !(lesser(left, right) > 0)) straightenSide(side, 0);
  }
  middle.size = (a.size + b.size) / 2;
  touchStar(nodeAt(split(side)));
}

export function tryFlip(side: i32): bool {
  if (twins[side] < 0) return false;
  const a = startOf(side), b = endOf(side), c = apexOf(side), d = apexOf(twins[side]);
  if (c == d || (c.onRim && d.onRim)) return false;
  viewEdge(side);
  const before = lesser(qualityOf(a, b, c), qualityOf(b, a, d));
  if (!(lesser(qualityOf(a, d, c), qualityOf(b, c, d)) > before + GAIN)) return false;
  if (!canLoseTriangle(a) || !canLoseTriangle(b) || markNeighbours(c) == d.seen) return false;
  flip(side);
  touch(corners[side]);
  touch(corners[twins[side]]);
  touch(corners[previousOf(side)]);
  touch(corners[previousOf(twins[side])]);
  return true;
}

function keepsTopology(side: i32, lost: Node, kept: Node): bool {
  const twin = twins[side], left = apexOf(side), right = twin >= 0 ? apexOf(twin) : left;
  if (!canLoseTriangle(left) || !canLoseTriangle(right)) return false;
  const beside = markNeighbours(kept);
  for (let s = lost.side; s >= 0; s = turn(s, lost.side)) {
    for (let i = 0; i < 2; i++) {
      const other = i ? apexOf(s) : endOf(s);
      if (other == kept || other == left || other == right) continue;
      if (other.seen == beside || (!lost.onRim && kept.onRim && other.onRim)) return false;
    }
  }
  return true;
}

/**
 * Slides one end of a side onto the other, if no edge then has a ratio above `longest`, and the triangles' least quality
 * either rises or stays above `enough`.
 */
export function tryCollapse(side: i32, fromStart: bool, longest: f64, enough: f64): bool {
  const lost = fromStart ? startOf(side) : endOf(side), kept = fromStart ? endOf(side) : startOf(side);
  if (lost.onRim && twins[side] >= 0) return false;
  // The line's other edge at the lost corner must stay within a face.
  const other = lost.onRim ? middleOf(fromStart ? arrivalAt(lost) : lost.side) : lost, faces = common(other.faces, kept.faces);
  if (lost.onRim && faces == 0) return false;
  for (let s = lost.side; s >= 0; s = turn(s, lost.side)) {
    if (ratioOf(kept, endOf(s)) > longest || (lost.onRim && ratioOf(kept, apexOf(s)) > longest)) return false;
  }
  viewStar(lost);
  const least = lesser(starQuality(lost, lost) + GAIN, enough);
  for (let s = lost.side; s >= 0; s = turn(s, lost.side)) {
    if (endOf(s) != kept && apexOf(s) != kept && !(qualityOf(kept, endOf(s), apexOf(s)) > least)) return false;
  }
  if (!keepsTopology(side, lost, kept)) return false;
  touchStar(lost);
  collapse(side, fromStart);
  other.faces = faces;
  if (lost.onRim) kept.fixed = middleOf(kept.side).faces != middleOf(arrivalAt(kept)).faces;
  if (kept.fixed) kept.sharp = true;
  return true;
}

/** The size at a point among a corner's triangles, by the mean gradient over them. `view` must be the star's. */
function sizeNear(node: Node, at: Point): f64 {
  let change: f64 = 0, area: f64 = 0, low = node.size, high = node.size;
  for (let side = node.side; side >= 0; side = turn(side, node.side)) {
    const b = endOf(side), c = apexOf(side);
    normal.normalOf(node, b, c);
    const whole = dot(normal, view);
    normal.normalOf(at, b, c);
    change += (whole - dot(normal, view)) * (b.size + c.size);
    area += whole;
    low = lesser(low, b.size);
    high = greater(high, b.size);
  }
  return lesser(high, greater(low, node.size + change / area));
}

@inline
function takeTrial(node: Node): void {
  copyNode(node, trial);
  unsettle(node);
  touch(corners[node.side]);
}

/** Moves a corner that is off the rim to the old patches near `target`, on the terms of `tryCollapse`. */
export function tryMove(node: Node, target: Point, enough: f64): bool {
  viewStar(node);
  const least = lesser(starQuality(node, node) + GAIN, enough);
  copyNode(trial, node);
  centre.copy(target);
  placeNear(trial, centre, distance(node, endOf(node.side)));
  if (!(starQuality(node, trial) > least) || (walled && !(trial.z > 0))) return false;
  trial.size = sizeNear(node, trial);
  takeTrial(node);
  return true;
}

/** Slides a corner along the old rim by a fraction of its next edge; or, if that is negative, of its last one. */
export function trySlide(node: Node, fraction: f64, enough: f64): bool {
  if (node.sharp) return false;
  const other = fraction > 0 ? endOf(node.side) : startOf(arrivalAt(node));
  viewStar(node);
  const least = lesser(starQuality(node, node) + GAIN, enough);
  copyNode(trial, node);
  if (fraction > 0) placeAlong(trial, node, fraction * spanOf(node, other));
  else placeAlong(trial, other, (1 + fraction) * spanOf(other, node));
  if (!(starQuality(node, trial) > least)) return false;
  trial.faces = middleOf(node.side).faces;
  trial.size += abs(fraction) * (other.size - node.size);
  takeTrial(node);
  return true;
}
