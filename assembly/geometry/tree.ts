// Nested boxes around some of a surface's nodes, and around a direction at each, for finding the nearest that faces a
// place.

import { Ints, Reals, record } from './memory';
import { dot, lesser, Point, pointAt, squaredDistance } from './points';

const LEAF = 8;

@unmanaged
class Box {
  lowX: f64; lowY: f64; lowZ: f64;
  highX: f64; highY: f64; highZ: f64;
  /** Of the directions. */
  leastX: f64; leastY: f64; leastZ: f64;
  mostX: f64; mostY: f64; mostZ: f64;
  first: i32;
  end: i32;
  firstHalf: Box;
  secondHalf: Box | null;
}

@unmanaged
export class Tree {
  points: Reals;
  directions: Reals;
  members: Ints;
  count: i32;
  root: Box;
}

/** Writes the least (x, y, z), then the greatest. */
function enclose(values: Reals, members: Ints, first: i32, end: i32, out: usize): void {
  let low = f64x2.splat(Infinity), lowZ = low, high = f64x2.splat(-Infinity), highZ = high;
  for (let i = first; i < end; i++) {
    const at = values.from(3 * members[i]).address, xy = v128.load(at), z = v128.load64_splat(at, 16);
    low = f64x2.pmin(low, xy);
    high = f64x2.pmax(high, xy);
    lowZ = f64x2.pmin(lowZ, z);
    highZ = f64x2.pmax(highZ, z);
  }
  v128.store(out, low);
  v128.store64_lane(out, lowZ, 0, 16);
  v128.store(out, high, 24);
  v128.store64_lane(out, highZ, 0, 40);
}

/** Parts a box's members at the middle of its longest side. Returns where the second part starts. */
function partition(tree: Tree, box: Box): i32 {
  const x = box.highX - box.lowX, y = box.highY - box.lowY, z = box.highZ - box.lowZ;
  const axis = x >= y && x >= z ? 0 : y >= z ? 1 : 2, bounds = changetype<Reals>(box), members = tree.members;
  const middle = (bounds[axis] + bounds[3 + axis]) / 2, values = tree.points.from(axis);
  let cut = box.first;
  for (let i = box.first; i < box.end; i++) {
    const member = members[i];
    members[i] = members[cut];
    members[cut] = member;
    cut += <i32>(values[3 * member] < middle);
  }
  return cut;
}

function grow(tree: Tree, first: i32, end: i32, inOrder: bool): Box {
  const box = record<Box>();
  box.first = first;
  box.end = end;
  box.secondHalf = null;
  enclose(tree.points, tree.members, first, end, changetype<usize>(box));
  if (tree.directions.address) enclose(tree.directions, tree.members, first, end, changetype<usize>(box) + 48);
  if (end - first <= LEAF) return box;
  let cut = inOrder ? first : partition(tree, box);
  if (cut == first || cut == end) cut = (first + end) >> 1;
  box.firstHalf = grow(tree, first, cut, inOrder);
  box.secondHalf = grow(tree, cut, end, inOrder);
  return box;
}

/** `members` is reordered, unless it is `inOrder`: those near each other in it are near in space. `directions` may be 0. */
export function makeTree(points: Reals, directions: Reals, members: Ints, count: i32, inOrder: bool): Tree {
  const tree = record<Tree>();
  tree.points = points;
  tree.directions = directions;
  tree.members = members;
  tree.count = count;
  tree.root = grow(tree, 0, count, inOrder);
  return tree;
}

/** Whether to pass over the members from `first` to `last`, of which none is nearer than the root of `squared`. */
export type Skip = (first: i32, last: i32, squared: f64) => bool;

let place = changetype<Point>(0);
let facing = changetype<Point>(0);
let mostCosine: f64 = 0;
let skips: Skip | null = null;
let best = -1;
let least: f64 = 0;

@inline
function gapTo(box: Box): f64 {
  const at = changetype<usize>(box), zero = f64x2.splat(0), xy = v128.load(changetype<usize>(place));
  const z = f64x2.splat(place.z);
  const flat = f64x2.pmax(zero, f64x2.pmax(f64x2.sub(v128.load(at), xy), f64x2.sub(xy, v128.load(at, 24))));
  const up = f64x2.pmax(zero, f64x2.pmax(f64x2.sub(v128.load64_splat(at, 16), z), f64x2.sub(z, v128.load64_splat(at, 40))));
  const squares = f64x2.mul(flat, flat), rise = f64x2.extract_lane(up, 0);
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) + rise * rise;
}

@inline
function leastCosine(box: Box): f64 {
  return lesser(facing.x * box.leastX, facing.x * box.mostX) + lesser(facing.y * box.leastY, facing.y * box.mostY)
    + lesser(facing.z * box.leastZ, facing.z * box.mostZ);
}

function descend(tree: Tree, box: Box, squared: f64): void {
  const directed = tree.directions.address != 0, skip = skips;
  if (!(squared < least) || (directed && leastCosine(box) > mostCosine)) return;
  if (skip && skip(box.first, box.end - 1, squared)) return;
  const second = box.secondHalf;
  if (second) {
    const toFirst = gapTo(box.firstHalf), toSecond = gapTo(second);
    if (toSecond < toFirst) descend(tree, second, toSecond);
    descend(tree, box.firstHalf, toFirst);
    if (toSecond >= toFirst) descend(tree, second, toSecond);
    return;
  }
  for (let i = box.first; i < box.end; i++) {
    const node = tree.members[i], apart = squaredDistance(pointAt(tree.points, node), place);
    if (!(apart < least) || (directed && dot(pointAt(tree.directions, node), facing) > mostCosine)) continue;
    if (skip && skip(i, i, apart)) continue;
    least = apart;
    best = i;
  }
}

/** The index among the members of the nearest within reach, or −1. The tree must have no directions. */
export function nearest(tree: Tree, to: Point, reach: f64): i32 {
  place = to;
  best = -1;
  least = reach * reach;
  descend(tree, tree.root, gapTo(tree.root));
  return best;
}

/** Likewise, of the members whose direction has at most `cosine` with that of `node`. */
export function nearestFacing(tree: Tree, node: i32, reach: f64, cosine: f64, skip: Skip | null): i32 {
  facing = pointAt(tree.directions, node);
  mostCosine = cosine;
  skips = skip;
  const found = nearest(tree, pointAt(tree.points, node), reach);
  skips = null;
  return found;
}
