// The field along each node's target line, as a Chebyshev series in t on [−1, 1].

import { Ints, Reals } from '../memory';
import { pointAt } from '../points';
import { nodeCount, points } from '../surface';

/** By Clenshaw's recurrence. */
export function valueOf(series: Reals, count: i32, t: f64): f64 {
  let next: f64 = 0, later: f64 = 0;
  for (let k = count - 1; k > 0; k--) {
    const term = series[k] + 2 * t * next - later;
    later = next;
    next = term;
  }
  return series[0] + t * next - later;
}

/** Adds `sign` times each of the terms, of `count` coefficients, to its node's series. */
export function addTerms(series: Reals, count: i32, nodes: Ints, members: i32, terms: Reals, sign: f64): void {
  for (let member = 0; member < members; member++, terms = terms.from(count)) {
    const own = series.from(nodes[member] * count);
    for (let k = 0; k < count; k++) own[k] += sign * terms[k];
  }
}

/** Adds alongX·(x − originX) + alongZ·z, which is linear along a line. */
export function addSlope(series: Reals, count: i32, spans: Reals, alongX: f64, alongZ: f64, originX: f64): void {
  for (let node = 0; node < nodeCount; node++, series = series.from(count)) {
    const at = pointAt(points, node), span = pointAt(spans, node);
    series[0] += alongX * (at.x - originX) + alongZ * at.z;
    series[1] += alongX * span.x + alongZ * span.z;
  }
}

export function meanAtNodes(series: Reals, count: i32): f64 {
  let sum: f64 = 0;
  for (let node = 0; node < nodeCount; node++) sum += valueOf(series.from(node * count), count, 0);
  return sum / <f64>nodeCount;
}
