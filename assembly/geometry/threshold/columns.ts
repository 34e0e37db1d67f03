// The surface in hand as vertical columns, one at each quadrature point: the sources of a heat step, and its volume.

import { sumOver } from '../loops';
import { Ints, Reals, record } from '../memory';
import { add, both, bothAt, first, mul, second, sub, total } from '../pairs';
import { distance, longestSquared, pointAt } from '../points';
import {
  dimension, elementCount, elements, findFrames, frameAt, live, order, points, shapesInside, weights,
} from '../surface';

@unmanaged
class Columns {
  floor: f64;
  sources: Reals;
  shadows: Reals;
}

export function volumeAbove(floor: f64): f64 {
  const job = record<Columns>();
  job.floor = floor;
  return sumOver(elementCount, 20, job, volumeOfRange);
}

function volumeOfRange(from: i32, to: i32, job: Columns): f64 {
  const floor = job.floor;
  let volume = both(0);
  for (let e = from; e < to; e += 2) {
    findFrames(e, shapesInside);
    let sum = both(0);
    for (let q = 0; q < order; q++) {
      sum = add(sum, mul(mul(bothAt(weights, q), frameAt(q).nz), sub(frameAt(q).z, both(floor))));
    }
    volume = add(volume, mul(live, sum));
  }
  return total(volume);
}

/** Writes the points and weights of each element in turn. */
export function findSources(sources: Reals, shadows: Reals): void {
  const job = record<Columns>();
  job.sources = sources;
  job.shadows = shadows;
  sumOver(elementCount, 30, job, sourcesOfRange);
}

function sourcesOfRange(from: i32, to: i32, job: Columns): f64 {
  const count = order, sources = job.sources, shadows = job.shadows;
  for (let e = from; e < to; e += 2) {
    findFrames(e, shapesInside);
    for (let q = 0, j = e * count; q < count; q++, j++) {
      const f = frameAt(q), shadow = mul(bothAt(weights, q), f.nz);
      pointAt(sources, j).set(first(f.x), first(f.y), first(f.z));
      shadows[j] = first(shadow);
      if (e + 1 == elementCount) continue;
      pointAt(sources, j + count).set(second(f.x), second(f.y), second(f.z));
      shadows[j + count] = second(shadow);
    }
  }
  return 0;
}

/** Lists (element, pieces) for those that are longer than `longest`, and returns how many there are. */
export function findLongElements(longest: f64, list: Ints): i32 {
  let count = 0;
  for (let e = 0; e < elementCount; e++) {
    const nodes = elements.from(e * order), a = pointAt(points, nodes[0]);
    const length = dimension == 2
      ? distance(a, pointAt(points, nodes[order - 1]))
      : sqrt(longestSquared(a, pointAt(points, nodes[1]), pointAt(points, nodes[2])));
    if (!(length > longest)) continue;
    list[2 * count] = e;
    list[2 * count++ + 1] = <i32>ceil(length / longest);
  }
  return count;
}
