// The part of a contact line that is near a point. Neighbours along the line are neighbours in space, so halving the
// list of its nodes again and again gives a tree of balls, each about the middle node of its range.

import { sumOver } from '../loops';
import { Ints, Reals, record, take, unset } from '../memory';
import { distance, greater, Point, pointAt, squaredDistance } from '../points';
import { points } from '../surface';

/** A mean leaves out what is this many times as far as the nearest node, and would have had a hundredth of the weight. */
const CUTOFF: f64 = 4;
/** A range this short is quicker to go through than to halve. */
const LEAF = 16;

let line = unset<f64>();
let radii = unset<f64>();
let values = unset<f64>();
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
  if (isBeyond(point, middle, gap)) return;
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

function addWeights(point: Point, from: i32, to: i32): void {
  const middle = (from + to) >> 1, reach = CUTOFF * gap;
  if (isBeyond(point, middle, reach)) return;
  if (to - from > LEAF) {
    addWeights(point, from, middle);
    addWeights(point, middle, to);
    return;
  }
  for (let i = from, base = values[nearest]; i < to; i++) {
    const ratio = (reach * reach) / squaredDistance(point, pointAt(line, i)), own = greater(0, ratio * ratio - 1);
    excess += own * (values[i] - base);
    weight += own;
  }
}

@unmanaged
class Query {
  line: Reals; radii: Reals; values: Reals; rimCount: i32;
  nodes: Ints; distances: Reals; means: Reals;
}

function answerRange(from: i32, to: i32, query: Query): f64 {
  line = query.line;
  radii = query.radii;
  values = query.values;
  nearest = 0;
  for (let i = from; i < to; i++) {
    const point = pointAt(points, query.nodes[i]);
    gap = distance(point, pointAt(line, nearest));
    approach(point, 0, query.rimCount);
    query.distances[i] = gap;
    if (!values.address) continue;
    excess = weight = 0;
    if (gap > 0) addWeights(point, 0, query.rimCount);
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
  measure(0, rimCount);
  sumOver(count, 200, query, answerRange);
}
