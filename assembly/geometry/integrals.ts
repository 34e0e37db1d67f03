// Integrals over the surface in hand, and over the vertical columns that stand between it and a level plane.

import { MOST_RANGES, rangeLength, sumOver } from './loops';
import { Bytes, local, Pairs, Reals, record, zeros } from './memory';
import { add, both, bothAt, div, dot2, mul, norm3, sub, total } from './pairs';
import { elementCount, findFrames, frameAt, live, nodeCount, order, shapesInside, weights } from './surface';

const SUMS = 10;

@unmanaged
class Integration {
  x: f64; y: f64; z: f64;
  /** Of each range in turn. */
  sums: Reals;
}

const running = local<Pairs>(16 * SUMS);

function addElements(e: i32, x0: f64, y0: f64, z0: f64, sums: Pairs): void {
  findFrames(e, shapesInside);
  for (let q = 0; q < order; q++) {
    const f = frameAt(q);
    const weight = mul(live, bothAt(weights, q));
    const x = sub(f.x, both(x0)), y = sub(f.y, both(y0)), z = sub(f.z, both(z0));
    const jacobian = norm3(f.nx, f.ny, f.nz);
    const area = mul(weight, jacobian), shadow = mul(weight, f.nz), column = mul(shadow, z);
    sums[0] = add(sums[0], column);
    sums[1] = add(sums[1], mul(column, x));
    sums[2] = add(sums[2], mul(column, y));
    sums[3] = add(sums[3], mul(column, z));
    sums[4] = add(sums[4], shadow);
    sums[5] = add(sums[5], mul(shadow, x));
    sums[6] = add(sums[6], mul(shadow, y));
    sums[7] = add(sums[7], area);
    sums[8] = add(sums[8], div(mul(weight, dot2(f.nx, f.nx, f.ny, f.ny)), jacobian));
    sums[9] = add(sums[9], mul(area, f.z));
  }
}

function addRange(from: i32, to: i32, job: Integration): f64 {
  for (let i = 0; i < SUMS; i++) running[i] = both(0);
  for (let e = from; e < to; e += 2) addElements(e, job.x, job.y, job.z, running);
  const sums = job.sums.from(SUMS * (from / rangeLength(elementCount)));
  for (let i = 0; i < SUMS; i++) sums[i] = total(running[i]);
  return 0;
}

/** With (x, y, z) from the origin: ∫ n_z·(z, zx, zy, z², 1, x, y) dA. Then ∫ (1, 1 − n_z², z + z0) dA. */
export function integrate(x0: f64, y0: f64, z0: f64): Reals {
  const job = record<Integration>(), sums = job.sums = zeros<f64>(SUMS * MOST_RANGES);
  job.x = x0;
  job.y = y0;
  job.z = z0;
  sumOver(elementCount, 30, job, addRange);
  for (let first = SUMS; first < SUMS * MOST_RANGES; first += SUMS) for (let i = 0; i < SUMS; i++) sums[i] += sums[first + i];
  return sums;
}

export function sumUnmarked(values: Reals, marked: Bytes): f64 {
  let sum: f64 = 0;
  for (let node = 0; node < nodeCount; node++) if (!marked[node]) sum += values[node];
  return sum;
}

export function sumProducts(a: Reals, b: Reals): f64 {
  let sum: f64 = 0;
  for (let node = 0; node < nodeCount; node++) sum += a[node] * b[node];
  return sum;
}
