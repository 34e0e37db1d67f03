// Integrals over the surface in hand, and over the vertical columns that stand between it and a level plane.

import { Pairs, Reals, take, zeros } from './memory';
import { add, both, bothAt, div, dot2, mul, norm3, sub, total } from './pairs';
import { elementCount, findFrames, frameAt, live, order, shapesInside, weights } from './surface';

const SUMS = 10;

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

/** With (x, y, z) from the origin: ∫ n_z·(z, zx, zy, z², 1, x, y) dA. Then ∫ (1, 1 − n_z², z + z0) dA. */
export function integrate(x0: f64, y0: f64, z0: f64): Reals {
  const sums = zeros<v128>(SUMS);
  for (let e = 0; e < elementCount; e += 2) addElements(e, x0, y0, z0, sums);
  const out = take<f64>(SUMS);
  for (let i = 0; i < SUMS; i++) out[i] = total(sums[i]);
  return out;
}
