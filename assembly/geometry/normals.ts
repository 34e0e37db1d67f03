// Normals at the nodes of the surface in hand, and how far each element is from folding.

import { mostOver, sumOver } from './loops';
import { Ints, mark, Reals, record, release, Span, take, zeros } from './memory';
import { both, cross2, div, dot3, first, mul, norm3, second } from './pairs';
import { pointAt } from './points';
import { closeSeams, seams, sumsAt } from './seams';
import { dimension, elementCount, elements, onRim, findFrames, frameAt, live, nodeCount, offsets, order, shapesAtNodes } from './surface';

/** About a vertex of the line a surface may wind, as at a solid's corner, until its normals are this far from their mean. */
const WINDING = -0.7;

@unmanaged class Orienting {
  targets: Ints;
  normals: Reals;
  copies: Reals;
  own: Span<f32>;
  jacobians: Reals;
}

@inline
function addTo(sum: Reals, xy: v128, z: f64): void {
  v128.store(sum.address, f64x2.add(v128.load(sum.address), xy));
  sum[2] += z;
}

/** Adds the unit normals of two elements to their nodes', and keeps them: x, y and z, each in both lanes. */
function addElements(e: i32, job: Orienting): void {
  const normals = job.normals, copies = job.copies, own = job.own, jacobians = job.jacobians;
  const left = job.targets.from(e * order), right = e + 1 < elementCount ? left.from(order) : left;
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
    addTo(sumsAt(normals, copies, left[a], 3), f64x2.shuffle(x, y, 0, 2), first(z));
    addTo(sumsAt(normals, copies, right[a], 3), f64x2.shuffle(x, y, 1, 3), second(z));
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
    const node = elements[e * order + a], n = pointAt(normals, node), least = a < 3 && onRim[node] ? WINDING : 0;
    if (!(n.x * at[0] + n.y * at[2] + n.z * at[4] > least)) return false;
  }
  return true;
}

function addRange(from: i32, to: i32, job: Orienting): f64 {
  for (let e = from; e < to; e += 2) addElements(e, job);
  return 0;
}

function normaliseRange(from: i32, to: i32, normals: Reals): f64 {
  for (let node = from; node < to; node++) pointAt(normals, node).normalise();
  return 0;
}

/** Returns minus the least Jacobian. */
function judgeRange(from: i32, to: i32, job: Orienting): f64 {
  const jacobians = job.jacobians;
  let least: f64 = Infinity;
  for (let e = from; e < to; e++) {
    if (!facesWith(e, job.normals, job.own) || isNaN(jacobians[e])) jacobians[e] = -1;
    if (jacobians[e] < least) least = jacobians[e];
  }
  return -least;
}

/**
 * Writes the mean of the elements' unit normals at each node. Writes each element's least Jacobian at its nodes,
 * relative to that of the flat element through its corners; or −1 where it faces against its neighbours, or is NaN.
 * Returns the least of these.
 */
export function findNormals(normals: Reals, jacobians: Reals): f64 {
  const start = mark(), job = record<Orienting>();
  job.targets = seams.targets;
  job.normals = normals;
  job.copies = zeros<f64>(3 * seams.copyCount);
  job.own = take<f32>(3 * order * (elementCount + 1));
  job.jacobians = jacobians;
  memory.fill(normals.address, 0, 24 * <usize>nodeCount);
  sumOver(elementCount, 50, job, addRange);
  closeSeams(normals, job.copies, 3);
  sumOver(nodeCount, 3, normals, normaliseRange);
  const least = -mostOver(elementCount, 10, job, judgeRange);
  release(start);
  return least;
}
