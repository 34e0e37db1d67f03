// Where the field along each node's target line crosses a level (the wetting paper's Algorithm 4). The field is a
// Chebyshev series in t on [−1, 1], and falls from the liquid to the gas.

import { volumeAbove } from './columns';
import { sumOver } from '../loops';
import { Bytes, mark, Reals, record, release, take } from '../memory';
import { displace } from '../moves';
import { greater, lesser } from '../points';
import { nodeCount, points, setPoints } from '../surface';

const MOST_ITERATIONS = 6;
/** After a step of Newton's method this short, the error is about its square. */
const CONVERGED = 1e-4;
/** The two sides of a layer that vanishes go this part of the way to its middle, and so do not pass through each other. */
const SQUEEZE = 0.8;

/** Of the last call to `valueAt`. */
let slope: f64 = 0;

@inline
function valueAt(series: Reals, count: i32, t: f64): f64 {
  let b1: f64 = 0, b2: f64 = 0, d1: f64 = 0, d2: f64 = 0;
  const twice = 2 * t;
  for (let k = count - 1; k > 0; k--) {
    const b = series[k] - b2 + twice * b1, d = 2 * b1 - d2 + twice * d1;
    b2 = b1; b1 = b;
    d2 = d1; d1 = d;
  }
  slope = b1 + t * d1 - d2;
  return series[0] + t * b1 - b2;
}

/** Newton's method, or NaN if it leaves the interval or meets a rising field. */
@inline
function polished(series: Reals, count: i32, level: f64, t: f64, low: f64, high: f64): f64 {
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const step = (level - valueAt(series, count, t)) / slope;
    t += step;
    if (!(slope < 0 && t > low && t < high)) break;
    if (abs(step) < CONVERGED) return t;
  }
  return NaN;
}

/** The first crossing on the way out from the node, from sample to sample; or exactly ±1 where the line has none. */
function firstCrossing(series: Reals, count: i32, at: Reals, level: f64): f64 {
  let near = valueAt(series, count, 0) - level;
  const way = near > 0 ? 1 : -1;
  for (let i = count >> 1; i > 0 && i < count - 1; i += way) {
    const from = at[i], to = at[i + way], far = valueAt(series, count, to) - level;
    if (!(<f64>way * far <= 0)) {
      near = far;
      continue;
    }
    const chord = near == far ? from : from + ((to - from) * near) / (near - far);
    const root = polished(series, count, level, chord, lesser(from, to), greater(from, to));
    return isNaN(root) ? chord : root;
  }
  return way;
}

/**
 * For a line without a root, which was searched towards `way`. If the field heads for the level all along, the line is too
 * short, and this is its end. Else the field has a ridge, in the middle of a layer that is too thin to last.
 */
function nearestApproach(series: Reals, count: i32, at: Reals, way: i32): f64 {
  valueAt(series, count, 0);
  for (let i = count >> 1; i > 0 && i < count - 1; i += way) {
    const near = slope;
    if (!(near < 0)) return 0;
    valueAt(series, count, at[i + way]);
    if (!(slope < 0)) return SQUEEZE * (at[i] + ((at[i + way] - at[i]) * near) / (near - slope));
  }
  return way;
}

@unmanaged
class Search {
  series: Reals;
  count: i32;
  at: Reals;
  level: f64;
  offsets: Reals;
  vanishing: Bytes;
}

function searchRange(from: i32, to: i32, job: Search): f64 {
  const count = job.count, at = job.at, level = job.level, offsets = job.offsets, spacing = at[(count >> 1) + 1];
  const vanishing = job.vanishing;
  let missing = 0;
  for (let node = from, series = job.series.from(from * count); node < to; node++, series = series.from(count)) {
    const last = offsets[node];
    const root = polished(series, count, level, last, greater(-1, last - spacing), lesser(1, last + spacing));
    offsets[node] = isNaN(root) ? firstCrossing(series, count, at, level) : root;
    if (vanishing.address) vanishing[node] = 0;
    if (abs(offsets[node]) != 1) continue;
    missing++;
    if (!vanishing.address) continue;
    const way = <i32>offsets[node];
    offsets[node] = nearestApproach(series, count, at, way);
    vanishing[node] = <u8>(way < 0 && offsets[node] != -1);
  }
  return <f64>missing;
}

/**
 * `offsets` holds the roots at a level nearby, or zeros, and gets the new ones. `limits` holds (node, least, most) for
 * the nodes that may not go just anywhere. Returns the number of lines with no root. Their nodes go to the line's end,
 * or, given `vanishing`, to their `nearestApproach`. That gets a 1 for each node of a layer of liquid which does not last.
 */
export function findRoots(
  series: Reals, count: i32, at: Reals, level: f64, limits: Reals, limitCount: i32, vanishing: Bytes, offsets: Reals,
): i32 {
  const job = record<Search>();
  job.series = series;
  job.count = count;
  job.at = at;
  job.level = level;
  job.offsets = offsets;
  job.vanishing = vanishing;
  let missing = <i32>sumOver(nodeCount, 3 * <f64>count, job, searchRange);
  for (let i = 0; i < 3 * limitCount; i += 3) {
    const node = <i32>limits[i], free = offsets[node];
    offsets[node] = greater(limits[i + 1], lesser(limits[i + 2], free));
    missing += <i32>(abs(offsets[node]) == 1) - <i32>(abs(free) == 1);
  }
  return missing;
}

/** Keeps the nodes whose lines have no root where they are. */
export function holdStrays(offsets: Reals): void {
  for (let node = 0; node < nodeCount; node++) if (abs(offsets[node]) == 1) offsets[node] = 0;
}

export function largestOffset(offsets: Reals): f64 {
  let most: f64 = 0;
  for (let node = 0; node < nodeCount; node++) most = greater(most, abs(offsets[node]));
  return most;
}

/** The volume above a floor of the mesh in hand, on other points. */
export function volumeAt(moved: Reals, floor: f64): f64 {
  const still = points;
  setPoints(moved);
  const volume = volumeAbove(floor);
  setPoints(still);
  return volume;
}

/** Likewise, were its nodes moved. */
export function volumeAfter(spans: Reals, offsets: Reals, part: f64, floor: f64): f64 {
  const start = mark(), moved = take<f64>(3 * nodeCount);
  displace(spans, offsets, part, moved);
  const volume = volumeAt(moved, floor);
  release(start);
  return volume;
}
