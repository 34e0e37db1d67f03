// Where the field along each node's target line crosses a level (the wetting paper's Algorithm 4). The field is a
// Chebyshev series in t on [−1, 1], and falls from the liquid to the gas.

import { volumeAbove } from './columns';
import { mark, Reals, release, take } from './memory';
import { greater, lesser, pointAt } from './points';
import { elementCount, elements, nodeCount, onRim, points, setMesh } from './surface';

const MOST_ITERATIONS = 6;
/** After a step of Newton's method this short, the error is about its square. */
const CONVERGED = 1e-4;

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
 * `offsets` holds the roots at a level nearby, or zeros, and gets the new ones. `limits` holds (node, least, most) for
 * the nodes that may not go just anywhere. Returns the number of lines with no root.
 */
export function findRoots(
  series: Reals, count: i32, at: Reals, level: f64, limits: Reals, limitCount: i32, offsets: Reals,
): i32 {
  const spacing = at[(count >> 1) + 1];
  for (let node = 0; node < nodeCount; node++, series = series.from(count)) {
    const last = offsets[node];
    const root = polished(series, count, level, last, greater(-1, last - spacing), lesser(1, last + spacing));
    offsets[node] = isNaN(root) ? firstCrossing(series, count, at, level) : root;
  }
  for (let i = 0; i < 3 * limitCount; i += 3) {
    const node = <i32>limits[i];
    offsets[node] = greater(limits[i + 1], lesser(limits[i + 2], offsets[node]));
  }
  let missing = 0;
  for (let node = 0; node < nodeCount; node++) missing += <i32>(abs(offsets[node]) == 1);
  return missing;
}

/** Keeps the nodes whose lines have no root where they are. */
export function holdStrays(offsets: Reals): void {
  for (let node = 0; node < nodeCount; node++) if (abs(offsets[node]) == 1) offsets[node] = 0;
}

/** The volume above a floor of the surface in hand, were its nodes moved. */
export function volumeAfter(spans: Reals, offsets: Reals, floor: f64): f64 {
  const start = mark(), still = points, moved = take<f64>(3 * nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const from = pointAt(still, node), span = pointAt(spans, node), t = offsets[node];
    pointAt(moved, node).set(from.x + t * span.x, from.y + t * span.y, from.z + t * span.z);
  }
  setMesh(elementCount, nodeCount, elements, onRim, moved);
  const volume = volumeAbove(floor);
  setMesh(elementCount, nodeCount, elements, onRim, still);
  release(start);
  return volume;
}
