// Normals at the nodes of the surface in hand, and how far each element is from folding.

import { mark, Reals, release, Span, take } from './memory';
import { both, cross2, div, dot3, first, mul, norm3, scatterAdd, second } from './pairs';
import { pointAt } from './points';
import {
  dimension, elementCount, elements, findFrames, frameAt, left, live, nodeCount, offsets, order, right, shapesAtNodes,
} from './surface';

/** Adds the unit normals of two elements to their nodes', and keeps them: x, y and z, each in both lanes. */
function addElements(e: i32, normals: Reals, own: Span<f32>, jacobians: Reals): void {
  findFrames(e, shapesAtNodes);
  const p = offsets, curve = dimension == 2;
  const flatX = curve ? f64x2.neg(p[2]) : cross2(p[1], p[5], p[2], p[4]);
  const flatY = curve ? both(0) : cross2(p[2], p[3], p[0], p[5]);
  const flatZ = curve ? p[0] : cross2(p[0], p[4], p[1], p[3]);
  let least = both(Infinity);
  for (let a = 0; a < order; a++) {
    const f = frameAt(a);
    const scale = div(live, f64x2.pmax(norm3(f.nx, f.ny, f.nz), both(f64.MIN_NORMAL_VALUE)));
    const x = mul(scale, f.nx), y = mul(scale, f.ny), z = mul(scale, f.nz);
    const i = 3 * left[a], j = 3 * right[a];
    scatterAdd(normals, i, j, x);
    scatterAdd(normals, i + 1, j + 1, y);
    scatterAdd(normals, i + 2, j + 2, z);
    const at = own.from(3 * (e * order + 2 * a)).address;
    v128.store64_lane(at, f32x4.demote_f64x2_zero(x), 0);
    v128.store64_lane(at, f32x4.demote_f64x2_zero(y), 0, 8);
    v128.store64_lane(at, f32x4.demote_f64x2_zero(z), 0, 16);
    least = f64x2.pmin(least, dot3(f.nx, f.ny, f.nz, flatX, flatY, flatZ));
  }
  least = div(least, dot3(flatX, flatY, flatZ, flatX, flatY, flatZ));
  jacobians[e] = first(least);
  if (e + 1 < elementCount) jacobians[e + 1] = second(least);
}

function facesWith(e: i32, normals: Reals, own: Span<f32>): bool {
  for (let a = 0, at = own.from(3 * (e & ~1) * order + (e & 1)); a < order; a++, at = at.from(6)) {
    const n = pointAt(normals, elements[e * order + a]);
    if (!(n.x * at[0] + n.y * at[2] + n.z * at[4] > 0)) return false;
  }
  return true;
}

/**
 * Writes the mean of the elements' unit normals at each node. Writes each element's least Jacobian at its nodes,
 * relative to that of the flat element through its corners; or −1 where it faces against its neighbours, or is NaN.
 * Returns the least of these.
 */
export function findNormals(normals: Reals, jacobians: Reals): f64 {
  const start = mark();
  const own = take<f32>(3 * order * (elementCount + 1));
  memory.fill(normals.address, 0, 24 * <usize>nodeCount);
  for (let e = 0; e < elementCount; e += 2) addElements(e, normals, own, jacobians);
  for (let i = 0; i < nodeCount; i++) pointAt(normals, i).normalise();
  let least: f64 = Infinity;
  for (let e = 0; e < elementCount; e++) {
    if (!facesWith(e, normals, own) || isNaN(jacobians[e])) jacobians[e] = -1;
    if (jacobians[e] < least) least = jacobians[e];
  }
  release(start);
  return least;
}
