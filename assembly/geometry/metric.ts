// The part of the trust region that sees stretching. It bounds the strain of each element, so each has a multiplier of its
// own, on ∫ |∇δ|² for the displacement δ = Σ offset·φ·μ, along the surface or not.
//
// Small parts of a surface can be far from rest while the whole drop hardly moves, as a foot is that shrinks. With these
// multipliers all of them move at the pace that their elements allow, within one long step of the whole drop.

import { factors } from './factor';
import { mark, Pairs, Reals, release, take } from './memory';
import { add, both, bothAt, div, dot2, dot3, gather, mul, norm3, sub } from './pairs';
import { greater, longestSquared, pointAt, squaredDistance } from './points';
import {
  dimension, elementCount, elements, findFrames, frameAt, left, live, order, points, right, shapesInside, weights,
} from './surface';

/** Beside the surface's own stiffness, which is 1, less is not worth adding. */
const LEAST = 0.01;

function integrate(sums: Pairs): void {
  for (let k = 0; k < (order * (order + 1)) / 2; k++) sums[k] = both(0);
  for (let q = 0; q < order; q++) {
    const f = frameAt(q), shapes = shapesInside.from(3 * order * q);
    const scale = div(mul(live, bothAt(weights, q)), norm3(f.nx, f.ny, f.nz));
    const uu = mul(scale, dot3(f.ux, f.uy, f.uz, f.ux, f.uy, f.uz));
    const uv = mul(scale, dot3(f.ux, f.uy, f.uz, f.vx, f.vy, f.vz));
    const vv = mul(scale, dot3(f.vx, f.vy, f.vz, f.vx, f.vy, f.vz));
    for (let a = 0, k = 0; a < order; a++) {
      const byU = bothAt(shapes, 3 * a + 1), byV = bothAt(shapes, 3 * a + 2);
      const u = sub(mul(vv, byU), mul(uv, byV)), v = sub(mul(uu, byV), mul(uv, byU));
      for (let b = 0; b <= a; b++, k++) sums[k] = add(sums[k], dot2(u, bothAt(shapes, 3 * b + 1), v, bothAt(shapes, 3 * b + 2)));
    }
  }
}

@inline
function directionAt(directions: Reals, a: i32, c: i32): v128 {
  return gather(directions, 3 * left[a] + c, 3 * right[a] + c);
}

/** Adds `more` to each element's multiplier, and so to the Hessians in `matrices`, which are as `assemble` left them. */
function stiffen(directions: Reals, more: Reals, multipliers: Reals, matrices: Pairs): void {
  const entries = (order * (order + 1)) / 2, sums = take<v128>(entries);
  for (let e = 0; e < elementCount; e += 2) {
    const other = min(e + 1, elementCount - 1), added = gather(more, e, other);
    if (!v128.any_true(f64x2.gt(added, both(LEAST)))) continue;
    multipliers[e] += more[e];
    if (other > e) multipliers[other] += more[other];
    findFrames(e, shapesInside);
    integrate(sums);
    for (let a = 0, k = 0, out = matrices.from(entries * e); a < order; a++) {
      const x = directionAt(directions, a, 0), y = directionAt(directions, a, 1), z = directionAt(directions, a, 2);
      for (let b = 0; b <= a; b++, k++) {
        const aligned = dot3(x, y, z, directionAt(directions, b, 0), directionAt(directions, b, 1), directionAt(directions, b, 2));
        out[2 * k] = add(out[2 * k], mul(added, mul(aligned, sums[k])));
      }
    }
  }
  factors.damping = NaN;
}

/** The first multipliers, under which no element's own unbalanced forces would strain it by more than `most`. */
export function foreseeStrain(directions: Reals, unbalanced: Reals, jacobians: Reals, most: f64, multipliers: Reals, matrices: Pairs): void {
  const start = mark(), more = take<f64>(elementCount);
  for (let e = 0; e < elementCount; e++) {
    const nodes = elements.from(order * e);
    let force: f64 = 0, length: f64 = dimension == 3 ? 0 : 1;
    for (let a = 0; a < order; a++) force = greater(force, abs(unbalanced[nodes[a]]));
    if (dimension == 3) length = sqrt(longestSquared(pointAt(points, nodes[0]), pointAt(points, nodes[1]), pointAt(points, nodes[2])));
    more[e] = force / (most * length * jacobians[e]);
  }
  stiffen(directions, more, multipliers, matrices);
  release(start);
}

/** Raises the multipliers of the elements that a step would strain by more than `most`, by as much as that asks. */
export function resistStrain(directions: Reals, strains: Reals, most: f64, multipliers: Reals, matrices: Pairs): void {
  const start = mark(), more = take<f64>(elementCount);
  for (let e = 0; e < elementCount; e++) more[e] = greater(0, (1 + multipliers[e]) * (strains[e] / most - 1));
  stiffen(directions, more, multipliers, matrices);
  release(start);
}

@inline
function squaredStrain(a: i32, b: i32, directions: Reals, offsets: Reals): f64 {
  const p = pointAt(directions, a), q = pointAt(directions, b), s = offsets[a], t = offsets[b];
  const x = s * p.x - t * q.x, y = s * p.y - t * q.y, z = s * p.z - t * q.z;
  return (x * x + y * y + z * z) / squaredDistance(pointAt(points, a), pointAt(points, b));
}

/** Writes the most that a move would shear or stretch each element between two of its nodes, and returns the most of all. */
export function findStrains(directions: Reals, offsets: Reals, strains: Reals): f64 {
  let steepest: f64 = 0;
  for (let e = 0; e < elementCount; e++) {
    const nodes = elements.from(order * e);
    let most: f64 = 0;
    for (let a = 1; a < order && dimension == 2; a++) most = greater(most, squaredStrain(nodes[a - 1], nodes[a], directions, offsets));
    for (let i = 0; i < 3 && dimension == 3; i++) {
      const next = i == 2 ? 0 : i + 1, middle = nodes[3 + i];
      most = greater(most, squaredStrain(nodes[i], middle, directions, offsets));
      most = greater(most, squaredStrain(middle, nodes[next], directions, offsets));
      most = greater(most, squaredStrain(middle, nodes[(i + 2) % 3], directions, offsets));
    }
    steepest = greater(steepest, strains[e] = sqrt(most));
  }
  return steepest;
}
