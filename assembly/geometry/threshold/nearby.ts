// The part of a contact line that is near a point. Neighbours along the line are neighbours in space, so halving the
// list of its nodes again and again gives a tree of balls, each about the middle node of its range.

import { sumOver } from '../loops';
import { Ints, Reals, record, take, unset, zeros } from '../memory';
import { distance, greater, lesser, Point, pointAt, squaredDistance } from '../points';
import { points } from '../surface';

/** A mean leaves out what is this many times as far as the nearest node, and would have had a hundredth of the weight. */
const CUTOFF: f64 = 4;
/** A range this short is quicker to go through than to halve. */
const LEAF = 16;
/**
 * A range counts as one lump at its centroid from the second of these many radii on, and in part from the first.
 * So a node of a film, far from every line, does not have to go through all their nodes.
 */
const LUMPED_FROM = 2.5;
const LUMPED = 3.5;
/** From as far, much of the line is about equally near. A node then counts as the nearest if none is nearer by this factor. */
const FAR_SLACK = 0.8;

let line = unset<f64>();
let radii = unset<f64>();
let values = unset<f64>();
/** Sums of (x, y, z, value) over the line's nodes before each. */
let sums = unset<f64>();
/** Of the point asked about. */
let nearest = 0;
let gap: f64 = 0;
let excess: f64 = 0;
let weight: f64 = 0;

function measure(from: i32, to: i32): void {
  const middle = (from + to) >> 1;
  let radius: f64 = 0;
  for (let i = from; i < to; i++) radius = greater(radius, distance(pointAt(line, i), pointAt(line, middle)));
  radii[middle] = radius;
  if (to - from <= LEAF) return;
  measure(from, middle);
  measure(middle, to);
}

@inline
function isBeyond(point: Point, middle: i32, reach: f64): bool {
  return squaredDistance(point, pointAt(line, middle)) > (reach + radii[middle]) * (reach + radii[middle]);
}

function approach(point: Point, from: i32, to: i32): void {
  const middle = (from + to) >> 1;
  if (isBeyond(point, middle, gap > LUMPED * radii[middle] ? FAR_SLACK * gap : gap)) return;
  if (to - from > LEAF) {
    approach(point, from, middle);
    approach(point, middle, to);
    return;
  }
  let least = squaredDistance(point, pointAt(line, nearest));
  for (let i = from; i < to; i++) {
    const squared = squaredDistance(point, pointAt(line, i));
    if (squared >= least) continue;
    least = squared;
    nearest = i;
  }
  gap = sqrt(least);
}

@inline
function weightAt(squared: f64): f64 {
  const ratio = (CUTOFF * CUTOFF * gap * gap) / squared;
  return greater(0, ratio * ratio - 1);
}

function addLump(point: Point, from: i32, to: i32, share: f64): void {
  const first = sums.from(4 * from), last = sums.from(4 * to), each = 1 / <f64>(to - from);
  const x = each * (last[0] - first[0]) - point.x, y = each * (last[1] - first[1]) - point.y, z = each * (last[2] - first[2]) - point.z;
  const own = share * <f64>(to - from) * weightAt(x * x + y * y + z * z);
  excess += own * (each * (last[3] - first[3]) - values[nearest]);
  weight += own;
}

/** `share` is the part of the range that no lump above it has stood for. */
function addWeights(point: Point, from: i32, to: i32, share: f64): void {
  const middle = (from + to) >> 1, away = distance(point, pointAt(line, middle));
  if (away > CUTOFF * gap + radii[middle]) return;
  const lumped = lesser(1, (away / radii[middle] - LUMPED_FROM) / (LUMPED - LUMPED_FROM));
  if (lumped > 0) addLump(point, from, to, share * lumped);
  if (lumped == 1) return;
  const rest = lumped > 0 ? share * (1 - lumped) : share;
  if (to - from > LEAF) {
    addWeights(point, from, middle, rest);
    addWeights(point, middle, to, rest);
    return;
  }
  let ownExcess: f64 = 0, ownWeight: f64 = 0;
  for (let i = from, base = values[nearest]; i < to; i++) {
    const own = weightAt(squaredDistance(point, pointAt(line, i)));
    ownExcess += own * (values[i] - base);
    ownWeight += own;
  }
  excess += rest * ownExcess;
  weight += rest * ownWeight;
}

@unmanaged
class Query {
  line: Reals; radii: Reals; values: Reals; sums: Reals; rimCount: i32;
  nodes: Ints; distances: Reals; means: Reals;
}

function answerRange(from: i32, to: i32, query: Query): f64 {
  line = query.line;
  radii = query.radii;
  values = query.values;
  sums = query.sums;
  nearest = 0;
  for (let i = from; i < to; i++) {
    const point = pointAt(points, query.nodes[i]);
    gap = distance(point, pointAt(line, nearest));
    approach(point, 0, query.rimCount);
    query.distances[i] = gap;
    if (!values.address) continue;
    excess = weight = 0;
    if (gap > 0) addWeights(point, 0, query.rimCount, 1);
    query.means[i] = values[nearest] + (gap > 0 ? excess / weight : 0);
  }
  return 0;
}

/**
 * For some nodes of the surface in hand: the distance to the nearest node of `rim`. Given `rimValues`, also
 * their mean by 1/distance⁴, which is continuous in the positions, as a fixed point needs.
 */
export function findNearby(
  rim: Ints, rimCount: i32, rimValues: Reals, nodes: Ints, count: i32, distances: Reals, means: Reals,
): void {
  const query = record<Query>();
  line = query.line = take<f64>(3 * rimCount);
  radii = query.radii = take<f64>(rimCount);
  query.values = rimValues;
  query.rimCount = rimCount;
  query.nodes = nodes;
  query.distances = distances;
  query.means = means;
  for (let i = 0; i < rimCount; i++) pointAt(line, i).copy(pointAt(points, rim[i]));
  query.sums = zeros<f64>(4 * rimCount + 4);
  for (let i = 0, sum = query.sums; rimValues.address && i < rimCount; i++, sum = sum.from(4)) {
    for (let c = 0; c < 4; c++) sum[4 + c] = sum[c] + (c < 3 ? line[3 * i + c] : rimValues[i]);
  }
  measure(0, rimCount);
  sumOver(count, 200, query, answerRange);
}
