// The potentials of flat panels at targets: of a unit charge spread evenly, or of a unit double layer.

import { add, all, atan2, dot, logRatio, mul, sub } from './lanes';
import { Block, Cluster, clusterAt, rowAt } from './records';

/** Twice the area of the triangle of a panel's first corner and the two at `next`. */
export function doubleArea(first: usize, next: usize): f32 {
  const ax = load<f32>(first), ay = load<f32>(first, 4), az = load<f32>(first, 8);
  const ux = load<f32>(next) - ax, uy = load<f32>(next, 4) - ay, uz = load<f32>(next, 8) - az;
  const vx = load<f32>(next, 12) - ax, vy = load<f32>(next, 16) - ay, vz = load<f32>(next, 20) - az;
  const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
  return sqrt(x * x + y * y + z * z);
}

/**
 * An edge's share of ∫ dA/r: the foot's distance from it times ∫ ds/r. (x, y, z) leads from the target to its start, and
 * `ends` is the sum of the distances to its ends.
 */
@inline
function edgeTerm(x: v128, y: v128, z: v128, ends: v128, length: f32, outX: f32, outY: f32, outZ: f32): v128 {
  const log = logRatio(add(ends, all(length)), f32x4.pmax(sub(ends, all(length)), all(1e-7 * length)));
  return mul(dot(x, y, z, all(outX), all(outY), all(outZ)), log);
}

/**
 * Adds to a column ∫ dA/r times `density`, or with `dipoles` the solid angle. The targets' z is multiplied by `flip`,
 * and they are then moved by (dx, dy, dz). Beyond `near` times its longest edge, the triangle is a point.
 */
function addTriangle(
  column: usize, to: Cluster, first: usize, next: usize, dx: f32, dy: f32, dz: f32, flip: f32, dipoles: bool,
  density: f32, near: f32,
): void {
  const x0 = load<f32>(first), y0 = load<f32>(first, 4), z0 = load<f32>(first, 8);
  const ux = load<f32>(next) - x0, uy = load<f32>(next, 4) - y0, uz = load<f32>(next, 8) - z0;
  const vx = load<f32>(next, 12) - x0, vy = load<f32>(next, 16) - y0, vz = load<f32>(next, 20) - z0;
  const wx = vx - ux, wy = vy - uy, wz = vz - uz;
  const crossX = uy * vz - uz * vy, crossY = uz * vx - ux * vz, crossZ = ux * vy - uy * vx;
  const twice = sqrt(crossX * crossX + crossY * crossY + crossZ * crossZ);
  if (twice == 0) return;
  const nx = crossX / twice, ny = crossY / twice, nz = crossZ / twice;
  const u = sqrt(ux * ux + uy * uy + uz * uz), v = sqrt(vx * vx + vy * vy + vz * vz);
  const w = sqrt(wx * wx + wy * wy + wz * wz);
  const ofU = <f32>1 / u, ofV = <f32>-1 / v, ofW = <f32>1 / w;
  const outUx = (uy * nz - uz * ny) * ofU, outUy = (uz * nx - ux * nz) * ofU, outUz = (ux * ny - uy * nx) * ofU;
  const outVx = (vy * nz - vz * ny) * ofV, outVy = (vz * nx - vx * nz) * ofV, outVz = (vx * ny - vy * nx) * ofV;
  const outWx = (wy * nz - wz * ny) * ofW, outWy = (wz * nx - wx * nz) * ofW, outWz = (wx * ny - wy * nx) * ofW;
  // A double layer's errors add up to a leak, which a deep well magnifies.
  const reach = (dipoles ? near + near : near) * max(u, max(v, w));
  const midX = all((ux + vx) / 3), midY = all((uy + vy) / 3), midZ = all((uz + vz) / 3);
  const stride = <usize>to.height << 2, targets = <usize>to.targets;
  for (let at: usize = 0; at < stride; at += 16) {
    const ax = sub(all(x0 - dx), v128.load(targets + at));
    const ay = sub(all(y0 - dy), v128.load(targets + stride + at));
    const az = sub(all(z0 - dz), mul(all(flip), v128.load(targets + 2 * stride + at)));
    const x = add(ax, midX), y = add(ay, midY), z = add(az, midZ), squared = dot(x, y, z, x, y, z);
    let value: v128;
    if (!v128.any_true(f32x4.lt(squared, all(reach * reach)))) {
      value = dipoles
        ? f32x4.div(dot(x, y, z, all(-crossX / 2), all(-crossY / 2), all(-crossZ / 2)), mul(squared, f32x4.sqrt(squared)))
        : f32x4.div(all(density * twice / 2), f32x4.sqrt(squared));
    } else {
      const bx = add(ax, all(ux)), by = add(ay, all(uy)), bz = add(az, all(uz));
      const cx = add(ax, all(vx)), cy = add(ay, all(vy)), cz = add(az, all(vz));
      const a = f32x4.sqrt(dot(ax, ay, az, ax, ay, az)), b = f32x4.sqrt(dot(bx, by, bz, bx, by, bz));
      const c = f32x4.sqrt(dot(cx, cy, cz, cx, cy, cz));
      const height = dot(ax, ay, az, all(-nx), all(-ny), all(-nz));
      // Van Oosterom and Strackee's solid angle.
      const ab = dot(ax, ay, az, bx, by, bz), bc = dot(bx, by, bz, cx, cy, cz), ca = dot(cx, cy, cz, ax, ay, az);
      const half = atan2(mul(height, all(twice)), add(mul(mul(a, b), c), dot(ab, bc, ca, c, a, b)));
      value = add(half, half);
      if (!dipoles) {
        const alongU = edgeTerm(ax, ay, az, add(a, b), u, outUx, outUy, outUz);
        const alongV = edgeTerm(ax, ay, az, add(a, c), v, outVx, outVy, outVz);
        const alongW = edgeTerm(bx, by, bz, add(b, c), w, outWx, outWy, outWz);
        value = mul(all(density), sub(add(add(alongU, alongV), alongW), mul(height, value)));
      }
    }
    v128.store(column + at, add(v128.load(column + at), value));
  }
}

/** Fills one cluster's row. With `mirrored`, each panel has an image under z = 0. */
export function fillPanelBlocks(task: i32, _thread: i32, clusters: usize, rows: usize, mirrored: bool, near: f32): void {
  const to = clusterAt(clusters, task), row = rowAt(rows, task), stride = <usize>row.height << 2;
  for (let at = row.first; at < row.end; at += offsetof<Block>()) {
    const block = changetype<Block>(at), from = block.source;
    if (!from) continue;
    memory.fill(block.matrix, 0, stride * from.count);
    const dx = <f32>(to.x - from.x), dy = <f32>(to.y - from.y), dipoles = from.dipoles != 0;
    for (let j = 0; j < from.count; j++) {
      const column = block.matrix + stride * j, first = <usize>from.corners + 48 * j;
      const second = doubleArea(first, first + 24), density = <f32>2 / (doubleArea(first, first + 12) + second);
      for (let next = first + 12; next <= first + (second > 0 ? 24 : 12); next += 12) {
        addTriangle(column, to, first, next, dx, dy, <f32>(to.z - from.z), 1, dipoles, density, near);
        if (mirrored) addTriangle(column, to, first, next, dx, dy, <f32>(-to.z - from.z), -1, dipoles, density, near);
      }
    }
  }
}
