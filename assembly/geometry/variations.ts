// First and second variations of area + weight − pressure·volume, as each node moves along its own direction μ.
//
// At a point, split μ into ν along the normal and m in the tangent plane, and let g be the gradient of the node's shape
// function φ. With P the potential less the pressure, and X_ab = m_a·g_b, the integrands are
//   first:   X_aa + P·φ_a·ν_a
//   second:  ν_a·ν_b·g_a·g_b + X_aa·X_bb − X_ab·X_ba + ½·(φ_a·(ν_a·(P·X_bb + φ_b·μ_b·∇P) − P·ν_b·X_ab) + a ↔ b)

import { MOST_RANGES, rangeLength, sumOver } from './loops';
import { Ints, ownPart, Pairs, Reals, record, takeForEach, unset, zeros } from './memory';
import { add, both, bothAt, cross2, div, dot2, dot3, first, gather, mul, norm3, second, sub, total } from './pairs';
import { closeSeams, seams, sumsAt } from './seams';
import { elementCount, findFrames, frameAt, left, live, nodeCount, order, right, shapesInside, weights } from './surface';

@unmanaged
export class Load {
  pressure: f64;
  alongX: f64;
  alongZ: f64;
  originX: f64;
  /** Moments are about this point, in lengths of `unit`. */
  x: f64;
  y: f64;
  z: f64;
  unit: f64;
}

export function makeLoad(pressure: f64, alongX: f64, alongZ: f64, originX: f64, x: f64, y: f64, z: f64, unit: f64): Load {
  const load = record<Load>();
  load.pressure = pressure; load.alongX = alongX; load.alongZ = alongZ; load.originX = originX;
  load.x = x; load.y = y; load.z = z; load.unit = unit;
  return load;
}

/** One node's part at one quadrature point. All but m and ν carry √dA, so that their products need no weight. */
@unmanaged
class Term {
  g1: v128; g2: v128;
  m1: v128; m2: v128;
  normal: v128;
  /** X_aa */
  stretch: v128;
  /** φ·ν */
  lift: v128;
  /** ½·P·φ */
  push: v128;
  /** ½·(P·X_aa + φ·μ·∇P) */
  climb: v128;
}

const MOMENT_TERMS = 5;

@unmanaged
class Assembly {
  directions: Reals;
  load: Load;
  moments: Reals;
  momentCount: i32;
  matrices: Pairs;
  scratch: Pairs;
  /** The gradients in turn, at the nodes and at their copies; and the constraints' values of each range in turn. */
  gradients: Reals;
  copies: Reals;
  values: Reals;
  targets: Ints;
  copyCount: i32;
}

let terms = unset<v128>();
/** √dA at each point, and μ and the gradient at each node, of the elements in hand. */
let roots = unset<v128>();
let mu = unset<v128>();
let forces = unset<v128>();
let shares = unset<v128>();

@inline
function termAt(a: i32, q: i32): Term {
  return changetype<Term>(terms.address + <usize>(a * order + q) * offsetof<Term>());
}

/** Adds to a gradient at one node of the elements e and e + 1. */
@inline
function addTo(job: Assembly, gradient: i32, e: i32, a: i32, pair: v128): void {
  const ofNodes = job.gradients.from(gradient * nodeCount), ofCopies = job.copies.from(gradient * job.copyCount);
  const slot = e * order + a;
  sumsAt(ofNodes, ofCopies, job.targets[slot], 1)[0] += first(pair);
  if (e + 1 < elementCount) sumsAt(ofNodes, ofCopies, job.targets[slot + order], 1)[0] += second(pair);
}

function findTerms(q: i32, load: Load): void {
  const f = frameAt(q), half = both(0.5);
  const jacobian = norm3(f.nx, f.ny, f.nz), length = norm3(f.ux, f.uy, f.uz);
  const perArea = div(both(1), jacobian), perLength = div(both(1), length);
  const nx = mul(f.nx, perArea), ny = mul(f.ny, perArea), nz = mul(f.nz, perArea);
  // The tangent plane's axes: along u, and across it.
  const ax = mul(f.ux, perLength), ay = mul(f.uy, perLength), az = mul(f.uz, perLength);
  const bx = cross2(ny, az, nz, ay), by = cross2(nz, ax, nx, az), bz = cross2(nx, ay, ny, ax);
  const root = f64x2.sqrt(mul(mul(live, bothAt(weights, q)), jacobian));
  const alongU = mul(root, perLength), acrossV = mul(mul(root, perArea), length);
  const acrossU = mul(mul(root, perArea), dot3(f.vx, f.vy, f.vz, ax, ay, az));
  const alongX = both(load.alongX), alongZ = both(load.alongZ);
  const excess = sub(dot2(alongX, sub(f.x, both(load.originX)), alongZ, f.z), both(load.pressure));
  roots[q] = root;
  for (let a = 0, shape = shapesInside.from(3 * order * q); a < order; a++, shape = shape.from(3)) {
    const t = termAt(a, q), mx = mu[3 * a], my = mu[3 * a + 1], mz = mu[3 * a + 2];
    const phi = mul(root, bothAt(shape, 0)), byU = bothAt(shape, 1);
    const g1 = mul(byU, alongU), g2 = cross2(bothAt(shape, 2), acrossV, byU, acrossU);
    const m1 = dot3(mx, my, mz, ax, ay, az), m2 = dot3(mx, my, mz, bx, by, bz), normal = dot3(mx, my, mz, nx, ny, nz);
    const stretch = dot2(m1, g1, m2, g2), lift = mul(phi, normal);
    t.g1 = g1; t.g2 = g2; t.m1 = m1; t.m2 = m2;
    t.normal = normal;
    t.stretch = stretch;
    t.lift = lift;
    t.push = mul(mul(half, excess), phi);
    t.climb = mul(half, dot2(excess, stretch, phi, dot2(alongX, mx, alongZ, mz)));
    forces[a] = add(forces[a], mul(root, add(stretch, mul(excess, lift))));
  }
}

function writeMatrices(out: Pairs): void {
  const count = order;
  for (let a = 0; a < count; a++) {
    for (let b = 0; b <= a; b++, out = out.from(2)) {
      let hessian = both(0), mass = both(0);
      let s = termAt(a, 0), t = termAt(b, 0);
      for (let q = 0; q < count; q++) {
        const ab = dot2(s.m1, t.g1, s.m2, t.g2), ba = dot2(t.m1, s.g1, t.m2, s.g2);
        let sum = dot2(mul(s.normal, t.normal), dot2(s.g1, t.g1, s.g2, t.g2), s.stretch, t.stretch);
        sum = add(sum, dot2(s.lift, t.climb, t.lift, s.climb));
        sum = sub(sum, dot2(ab, add(ba, mul(s.push, t.normal)), ba, mul(t.push, s.normal)));
        hessian = add(hessian, sum);
        mass = add(mass, mul(s.lift, t.lift));
        s = changetype<Term>(changetype<usize>(s) + offsetof<Term>());
        t = changetype<Term>(changetype<usize>(t) + offsetof<Term>());
      }
      out[0] = hessian;
      out[1] = mass;
    }
  }
}

/** The integral of a density over columns that stand on z = 0, with its gradient. The first is the volume. */
function addConstraint(job: Assembly, m: i32, e: i32): f64 {
  const load = job.load, moment = m > 0 ? job.moments.from(MOMENT_TERMS * (m - 1)) : unset<f64>();
  const scale = both(1 / load.unit);
  let value = both(0);
  for (let q = 0; q < order; q++) {
    const f = frameAt(q);
    let density = both(1), mean = both(1);
    if (moment.address) {
      const x = mul(sub(f.x, both(load.x)), scale), y = mul(sub(f.y, both(load.y)), scale);
      const level = add(
        dot2(bothAt(moment, 0), x, bothAt(moment, 1), y),
        dot2(bothAt(moment, 2), mul(x, y), bothAt(moment, 3), cross2(x, x, y, y)),
      );
      const rise = mul(bothAt(moment, 4), scale);
      density = add(level, mul(rise, sub(f.z, both(load.z))));
      mean = add(level, mul(rise, sub(mul(both(0.5), f.z), both(load.z))));
    }
    value = add(value, mul(mul(bothAt(weights, q), mean), mul(f.nz, f.z)));
    shares[q] = mul(roots[q], density);
  }
  for (let a = 0; a < order; a++) {
    let sum = both(0);
    for (let q = 0; q < order; q++) sum = add(sum, mul(shares[q], termAt(a, q).lift));
    addTo(job, m + 1, e, a, sum);
  }
  return total(mul(live, value));
}

function addElements(job: Assembly, e: i32): void {
  const directions = job.directions, load = job.load;
  findFrames(e, shapesInside);
  for (let a = 0; a < order; a++) {
    for (let c = 0; c < 3; c++) mu[3 * a + c] = gather(directions, 3 * left[a] + c, 3 * right[a] + c);
    forces[a] = both(0);
  }
  for (let q = 0; q < order; q++) findTerms(q, load);
  for (let a = 0; a < order; a++) addTo(job, 0, e, a, forces[a]);
}

@inline
function scratchCount(): i32 {
  return 6 * order + (order * order * <i32>offsetof<Term>()) / 16;
}

function assembleRange(from: i32, to: i32, job: Assembly): f64 {
  roots = ownPart<v128>(job.scratch, scratchCount());
  shares = roots.from(order);
  forces = shares.from(order);
  mu = forces.from(order);
  terms = mu.from(3 * order);
  const values = job.values.from((job.momentCount + 1) * (from / rangeLength(elementCount)));
  for (let e = from; e < to; e += 2) {
    addElements(job, e);
    if (job.matrices.address) writeMatrices(job.matrices.from((e >> 1) * order * (order + 1)));
    for (let m = 0; m <= job.momentCount; m++) values[m] += addConstraint(job, m, e);
  }
  return 0;
}

/**
 * `matrices`, unless 0, gets for each two elements and each entry of the lower triangle the Hessian's pair and then the mass's.
 * `out` gets the energy's gradient, the volume's and each moment's; then the values of the volume and the moments.
 */
export function assemble(directions: Reals, load: Load, moments: Reals, momentCount: i32, matrices: Pairs, out: Reals): void {
  const job = record<Assembly>(), constraints = momentCount + 1, values = out.from((constraints + 1) * nodeCount);
  job.directions = directions;
  job.load = load;
  job.moments = moments;
  job.momentCount = momentCount;
  job.matrices = matrices;
  job.gradients = out;
  job.copies = zeros<f64>((constraints + 1) * seams.copyCount);
  job.values = zeros<f64>(constraints * MOST_RANGES);
  job.targets = seams.targets;
  job.copyCount = seams.copyCount;
  job.scratch = takeForEach<v128>(scratchCount());
  memory.fill(out.address, 0, values.from(constraints).address - out.address);
  sumOver(elementCount, 400, job, assembleRange);
  for (let g = 0; g <= constraints; g++) closeSeams(out.from(g * nodeCount), job.copies.from(g * seams.copyCount), 1);
  for (let i = 0; i < constraints * MOST_RANGES; i++) values[i % constraints] += job.values[i];
}
