// Boxes around points.

import { MOST_RANGES, rangeLength, sumOver } from './loops';
import { local, Reals } from './memory';
import { add, both, first, sub, total } from './pairs';
import { greater, lesser } from './points';
import { nodeCount, onRim, points } from './surface';

@unmanaged
class Enclosing {
  points: Reals;
  spans: Reals;
  count: i32;
  /** Of each range in turn. */
  boxes: Reals;
}

const enclosing = local<Enclosing>();
const boxes = local<Reals>(48 * MOST_RANGES);

function encloseRange(from: i32, to: i32, job: Enclosing): f64 {
  const xyz = job.points, spans = job.spans;
  let low = both(Infinity), lowZ = low, high = both(-Infinity), highZ = high, sum = both(0);
  for (let i = 3 * from; i < 3 * to; i += 3) {
    const xy = v128.load(xyz.from(i).address), z = v128.load64_splat(xyz.from(i).address, 16);
    const reach = spans.address ? f64x2.abs(v128.load(spans.from(i).address)) : both(0);
    const rise = spans.address ? f64x2.abs(v128.load64_splat(spans.from(i).address, 16)) : both(0);
    low = f64x2.pmin(low, sub(xy, reach));
    high = f64x2.pmax(high, add(xy, reach));
    lowZ = f64x2.pmin(lowZ, sub(z, rise));
    highZ = f64x2.pmax(highZ, add(z, rise));
    sum = add(sum, add(add(xy, reach), add(z, rise)));
  }
  const box = job.boxes.from(6 * (from / rangeLength(job.count)));
  v128.store(box.address, low);
  box[2] = first(lowZ);
  v128.store(box.address, high, 24);
  box[5] = first(highZ);
  return total(sum);
}

/**
 * The least x, y and z and the greatest, of points or, unless `spans` is 0, of the lines point ± span. Then a sum that
 * is not finite if any number is not. Good until the next call.
 */
export function enclosePoints(xyz: Reals, spans: Reals, count: i32): Reals {
  enclosing.points = xyz;
  enclosing.spans = spans;
  enclosing.count = count;
  enclosing.boxes = boxes;
  for (let c = 0; c < 6; c++) boxes[c] = c < 3 ? Infinity : -Infinity;
  const sum = sumOver(count, 1, enclosing, encloseRange);
  for (let from = rangeLength(count), box = boxes.from(6); from < count; from += rangeLength(count), box = box.from(6)) {
    for (let c = 0; c < 6; c++) boxes[c] = c < 3 ? lesser(boxes[c], box[c]) : greater(boxes[c], box[c]);
  }
  boxes[6] = sum;
  return boxes;
}

/** The least z of the nodes in hand that are off the rim. NaN if any is. */
export function lowestInland(): f64 {
  let lowest: f64 = Infinity, sum: f64 = 0;
  for (let node = 0; node < nodeCount; node++) {
    const z = points[3 * node + 2];
    lowest = lesser(lowest, onRim[node] ? Infinity : z);
    sum += z;
  }
  return isNaN(sum) ? sum : lowest;
}
