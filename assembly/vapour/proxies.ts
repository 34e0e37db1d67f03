// The proxies of a cluster: a few point charges with the same low moments as its panels.

import { add, all, dot, mul, sub } from './lanes';
import { doubleArea } from './panels';
import { Block, clusterAt, rowAt } from './records';

/** In the cluster's radii: a dipole is two charges this far to either side. */
const DIPOLE_STEP: f32 = 0.02;

/** Adds to `weights` each proxy's Lagrange polynomial at a point, times `scale`. */
function addWeights(weights: usize, lagrange: usize, degree: i32, x: f32, y: f32, z: f32, scale: f32): void {
  const stride = <usize>((degree + 1) * (degree + 1)) << 2;
  for (let at: usize = 0; at < stride; at += 16) {
    let sum = v128.load(weights + at), entry = lagrange + at;
    for (let a = 0, ofX = scale; a <= degree; a++, ofX *= x) {
      for (let b = a, ofY = ofX; b <= degree; b++, ofY *= y) {
        for (let c = b, ofZ = ofY; c <= degree; c++, ofZ *= z, entry += stride) {
          sum = add(sum, mul(all(ofZ), v128.load(entry)));
        }
      }
    }
    v128.store(weights + at, sum);
  }
}

/** Fills a cluster's `toProxies` and `fromProxies`. `lagrange` is as in src/vapour/proxies.ts. */
export function weighProxies(task: i32, _thread: i32, clusters: usize, lagrange: usize, degree: i32): void {
  const cluster = clusterAt(clusters, task), proxies = (degree + 1) * (degree + 1), scale = <f32>(1 / cluster.radius);
  const stride = <usize>cluster.height << 2;
  memory.fill(cluster.fromProxies, 0, stride * proxies);
  for (let j = 0; j < cluster.count; j++) {
    const weights = <usize>cluster.toProxies + 4 * proxies * j, target = <usize>cluster.targets + 4 * j;
    for (let k = 0; k < proxies; k += 4) v128.store(weights + 4 * k, all(0));
    const tx = load<f32>(target), ty = load<f32>(target + stride), tz = load<f32>(target + 2 * stride);
    addWeights(weights, lagrange, degree, scale * tx, scale * ty, scale * tz, 1);
    for (let k = 0; k < proxies; k++) store<f32>(cluster.fromProxies + stride * k + 4 * j, load<f32>(weights + 4 * k));
    // A charge's target is its centroid, so the same weights serve both ways.
    if (!cluster.dipoles) continue;
    for (let k = 0; k < proxies; k += 4) v128.store(weights + 4 * k, all(0));
    const first = <usize>cluster.corners + 48 * j;
    const x0 = load<f32>(first), y0 = load<f32>(first, 4), z0 = load<f32>(first, 8);
    for (let next = first + 12; next <= first + 24; next += 12) {
      const twice = doubleArea(first, next);
      if (twice == 0) continue;
      const ux = load<f32>(next) - x0, uy = load<f32>(next, 4) - y0, uz = load<f32>(next, 8) - z0;
      const vx = load<f32>(next, 12) - x0, vy = load<f32>(next, 16) - y0, vz = load<f32>(next, 20) - z0;
      const x = scale * (x0 + (ux + vx) / 3), y = scale * (y0 + (uy + vy) / 3), z = scale * (z0 + (uz + vz) / 3);
      const step = DIPOLE_STEP / twice, charge = scale / (4 * step);
      const dx = step * (uy * vz - uz * vy), dy = step * (uz * vx - ux * vz), dz = step * (ux * vy - uy * vx);
      addWeights(weights, lagrange, degree, x + dx, y + dy, z + dz, charge);
      addWeights(weights, lagrange, degree, x - dx, y - dy, z - dz, -charge);
    }
  }
}

/** What the grid gives for a unit charge: a Chebyshev series in r² up to `reach`², and 1/r beyond. */
@inline
function smoothPart(squared: v128, inverse: v128, series: usize, terms: i32, reach: f32): v128 {
  const twice = sub(mul(f32x4.pmin(squared, all(reach * reach)), all(4 / (reach * reach))), all(2));
  let next = all(0), later = all(0);
  for (let at = series + 4 * (terms - 1); at > series; at -= 4) {
    const term = add(sub(v128.load32_splat(at), later), mul(twice, next));
    later = next;
    next = term;
  }
  const value = add(sub(v128.load32_splat(series), later), mul(mul(twice, all(0.5)), next));
  return v128.bitselect(value, inverse, f32x4.lt(squared, all(reach * reach)));
}

/**
 * Fills one cluster's row of the potentials between proxies, less what the grid gives. Its first `closeCounts[task]`
 * blocks are of clusters that act through their panels, and only take the grid's part back. `places` holds all x, all y
 * and all z of the proxies of a unit cluster.
 */
export function fillProxyBlocks(
  task: i32, _thread: i32, clusters: usize, rows: usize, closeCounts: usize, places: usize, mirrored: bool,
  series: usize, terms: i32, reach: f32,
): void {
  const to = clusterAt(clusters, task), row = rowAt(rows, task), stride = <usize>row.height << 2;
  const radius = all(<f32>to.radius), firstApart = row.first + load<u32>(closeCounts + 4 * task) * offsetof<Block>();
  for (let at = row.first; at < row.end; at += offsetof<Block>()) {
    const block = changetype<Block>(at), from = block.source!;
    const gridded = to.onGrid != 0 && from.onGrid != 0, apart = at >= firstApart;
    for (let j: usize = 0, entry = <usize>block.matrix; j < stride; j += 4) {
      const dx = all(<f32>(to.x - from.x - from.radius * load<f32>(places + j)));
      const dy = all(<f32>(to.y - from.y - from.radius * load<f32>(places + stride + j)));
      const height = from.z + from.radius * load<f32>(places + 2 * stride + j);
      for (let i: usize = 0; i < stride; i += 16, entry += 16) {
        const x = add(dx, mul(radius, v128.load(places + i)));
        const y = add(dy, mul(radius, v128.load(places + stride + i)));
        const up = mul(radius, v128.load(places + 2 * stride + i));
        let sum = all(0);
        for (let image = 0; image <= <i32>mirrored; image++) {
          const z = add(up, all(<f32>(image ? to.z + height : to.z - height))), squared = dot(x, y, z, x, y, z);
          const inverse = f32x4.div(all(1), f32x4.sqrt(squared));
          if (apart) sum = add(sum, inverse);
          if (gridded) sum = sub(sum, smoothPart(squared, inverse, series, terms, reach));
        }
        v128.store(entry, sum);
      }
    }
  }
}
