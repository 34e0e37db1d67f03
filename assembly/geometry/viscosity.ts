// A viscosity against the strain of patches: ∫ |∇δ|² for the displacement δ = Σ offset·φ·μ, along the surface or not.
//
// Beside a solid's edges, small parts of a surface are far from rest while the whole drop hardly moves, as a foot is
// that shrinks. So each patch resists its own strain, by as much as the forces on it are unbalanced. All such parts then
// move at the pace that their patches allow, within one long step of the whole drop. No resting place moves.

import { Pairs, Reals } from './memory';
import { add, both, bothAt, div, dot2, dot3, gather, mul, norm3, sub } from './pairs';
import { distance, greater, lesser, pointAt } from './points';
import { elementCount, elements, findFrames, frameAt, left, live, onRim, points, right, shapesInside, weights } from './surface';

/** Per unit of the unbalanced force over the patch's shortest edge. */
const PER_IMBALANCE: f64 = 2;
/** Of a patch at the line, over the time step. A line at 180° moves within its own surface, and has no other mass. */
const AT_THE_LINE = 0.02;
/** Less is not worth adding. */
const LEAST = 0.01;

/** The 21 entries of a patch's lower triangle, for two patches. */
const sums = changetype<Pairs>(memory.data(21 * 16, 16));

function integrate(): void {
  memory.fill(sums.address, 0, 21 * 16);
  for (let q = 0; q < 6; q++) {
    const f = frameAt(q), shapes = shapesInside.from(18 * q);
    const scale = div(mul(live, bothAt(weights, q)), norm3(f.nx, f.ny, f.nz));
    const uu = mul(scale, dot3(f.ux, f.uy, f.uz, f.ux, f.uy, f.uz));
    const uv = mul(scale, dot3(f.ux, f.uy, f.uz, f.vx, f.vy, f.vz));
    const vv = mul(scale, dot3(f.vx, f.vy, f.vz, f.vx, f.vy, f.vz));
    for (let a = 0, k = 0; a < 6; a++) {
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

function viscosityOf(e: i32, unbalanced: Reals, jacobians: Reals): f64 {
  const nodes = elements.from(6 * e);
  let force: f64 = 0, length: f64 = Infinity;
  for (let i = 0; i < 3; i++) {
    force = greater(force, greater(abs(unbalanced[nodes[i]]), abs(unbalanced[nodes[3 + i]])));
    length = lesser(length, distance(pointAt(points, nodes[i]), pointAt(points, nodes[(i + 1) % 3])));
  }
  const viscosity = (PER_IMBALANCE * force) / (length * jacobians[e]);
  return viscosity > LEAST ? viscosity : 0;
}

@inline
function massOf(e: i32, timeScale: f64): f64 {
  return onRim[elements[6 * e]] | onRim[elements[6 * e + 1]] | onRim[elements[6 * e + 2]] ? AT_THE_LINE * timeScale : 0;
}

/** `unbalanced` is the force on each node. `matrices` is as `assemble` left it. */
export function addViscosity(directions: Reals, unbalanced: Reals, jacobians: Reals, timeScale: f64, matrices: Pairs): void {
  for (let e = 0; e < elementCount; e += 2) {
    const other = min(e + 1, elementCount - 1);
    const toHessian = f64x2(viscosityOf(e, unbalanced, jacobians), viscosityOf(other, unbalanced, jacobians));
    const toMass = f64x2(massOf(e, timeScale), massOf(other, timeScale));
    if (!v128.any_true(f64x2.gt(add(toHessian, toMass), both(0)))) continue;
    findFrames(e, shapesInside);
    integrate();
    for (let a = 0, k = 0, out = matrices.from(21 * e); a < 6; a++) {
      const x = directionAt(directions, a, 0), y = directionAt(directions, a, 1), z = directionAt(directions, a, 2);
      for (let b = 0; b <= a; b++, out = out.from(2)) {
        const aligned = dot3(x, y, z, directionAt(directions, b, 0), directionAt(directions, b, 1), directionAt(directions, b, 2));
        const entry = mul(aligned, sums[k++]);
        out[0] = add(out[0], mul(toHessian, entry));
        out[1] = add(out[1], mul(toMass, entry));
      }
    }
  }
}
