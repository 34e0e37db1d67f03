// The liquid's pull on some nodes of the surface in hand: minus the gradient of area + weight − pressure·volume.

import { Bytes, Ints, Reals } from './memory';
import { add, both, bothAt, cross2, div, dot2, first, mul, norm3, second, sub } from './pairs';
import { pointAt } from './points';
import { elementCount, elements, findFrames, frameAt, left, live, order, right, shapesInside, weights } from './surface';

@inline
function takeFrom(pulls: Reals, node: i32, x: f64, y: f64, z: f64): void {
  const pull = pointAt(pulls, node);
  pull.set(pull.x - x, pull.y - y, pull.z - z);
}

function touches(nodes: Ints, count: i32, marked: Bytes): bool {
  for (let a = 0; a < count; a++) if (marked[nodes[a]]) return true;
  return false;
}

/** Adds to (x, y, z) of the marked nodes. The potential less the pressure is alongX·(x − originX) + alongZ·z − pressure. */
export function addPulls(marked: Bytes, pressure: f64, alongX: f64, alongZ: f64, originX: f64, pulls: Reals): void {
  for (let e = 0; e < elementCount; e++) {
    if (!touches(elements.from(e * order), order, marked)) continue;
    findFrames(e++, shapesInside);
    for (let a = 0; a < order; a++) {
      if (!marked[left[a]] && !marked[right[a]]) continue;
      let x = both(0), y = x, z = x;
      for (let q = 0; q < order; q++) {
        const f = frameAt(q), shape = shapesInside.from(3 * (order * q + a)), weight = mul(live, bothAt(weights, q));
        const excess = sub(dot2(both(alongX), sub(f.x, both(originX)), both(alongZ), f.z), both(pressure));
        const push = mul(mul(weight, excess), bothAt(shape, 0)), scale = div(weight, norm3(f.nx, f.ny, f.nz));
        // The area's gradient is (φ_u·t_v − φ_v·t_u) × n.
        const byU = mul(scale, bothAt(shape, 1)), byV = mul(scale, bothAt(shape, 2));
        const tx = cross2(byU, f.vx, byV, f.ux), ty = cross2(byU, f.vy, byV, f.uy), tz = cross2(byU, f.vz, byV, f.uz);
        x = add(x, add(cross2(ty, f.nz, tz, f.ny), mul(push, f.nx)));
        y = add(y, add(cross2(tz, f.nx, tx, f.nz), mul(push, f.ny)));
        z = add(z, add(cross2(tx, f.ny, ty, f.nx), mul(push, f.nz)));
      }
      if (marked[left[a]]) takeFrom(pulls, left[a], first(x), first(y), first(z));
      if (marked[right[a]]) takeFrom(pulls, right[a], second(x), second(y), second(z));
    }
  }
}
