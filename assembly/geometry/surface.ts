// The surface in hand, and the frames of its elements, two at a time: one in each lane.

import { Bytes, Ints, Reals, take, unset } from './memory';
import { add, both, cross2, gather, mul, sub } from './pairs';

export let dimension = 3;
/** Nodes per element. */
export let order = 6;
/** The quadrature has as many points as an element has nodes. Shapes are laid out as in src/mesh/element.ts. */
export let weights = unset<f64>();
export let shapesInside = unset<f64>();
export let shapesAtNodes = unset<f64>();

export let elementCount = 0;
export let nodeCount = 0;
export let elements = unset<i32>();
export let onRim = unset<u8>();
export let points = unset<f64>();

/** The position, the tangents along u and v, and their outward cross product. */
@unmanaged
export class Frame {
  x: v128; y: v128; z: v128;
  ux: v128; uy: v128; uz: v128;
  vx: v128; vy: v128; vz: v128;
  nx: v128; ny: v128; nz: v128;
}

/** The nodes of the two elements in hand. */
export let left = unset<i32>();
export let right = unset<i32>();
/** 1 in each lane; but 0 in the second where it only repeats the first, at the end of an odd count. */
export let live = both(1);
/** Each node's position, less the first node's. */
export let offsets = unset<v128>();
let frames = unset<v128>();

export function setElement(dimensions: i32, nodes: i32, rule: Reals, inside: Reals, atNodes: Reals): void {
  dimension = dimensions;
  order = nodes;
  weights = rule;
  shapesInside = inside;
  shapesAtNodes = atNodes;
  offsets = take<v128>(3 * nodes);
  frames = take<v128>(12 * nodes);
}

export function setMesh(elementTotal: i32, nodeTotal: i32, nodes: Ints, rimFlags: Bytes, positions: Reals): void {
  elementCount = elementTotal;
  nodeCount = nodeTotal;
  elements = nodes;
  onRim = rimFlags;
  points = positions;
}

@inline
export function frameAt(q: i32): Frame {
  return changetype<Frame>(frames.from(12 * q));
}

/** Takes elements e and e + 1 in hand, and finds their frames at the points of `shapes`. */
export function findFrames(e: i32, shapes: Reals): void {
  const count = order, xyz = points, local = offsets;
  const paired = e + 1 < elementCount;
  const l = elements.from(e * count), r = paired ? l.from(count) : l;
  left = l;
  right = r;
  live = f64x2(1, paired ? 1 : 0);
  const x0 = gather(xyz, 3 * l[0], 3 * r[0]);
  const y0 = gather(xyz, 3 * l[0] + 1, 3 * r[0] + 1);
  const z0 = gather(xyz, 3 * l[0] + 2, 3 * r[0] + 2);
  for (let a = 1; a < count; a++) {
    const i = 3 * l[a], j = 3 * r[a];
    local[3 * a] = sub(gather(xyz, i, j), x0);
    local[3 * a + 1] = sub(gather(xyz, i + 1, j + 1), y0);
    local[3 * a + 2] = sub(gather(xyz, i + 2, j + 2), z0);
  }
  const zero = both(0);
  // A curve is a surface of unit depth along y.
  const depth = both(dimension == 2 ? 1 : 0);
  for (let q = 0; q < count; q++) {
    let x = zero, y = zero, z = zero, ux = zero, uy = zero, uz = zero, vx = zero, vy = depth, vz = zero;
    let shape = shapes.from(3 * count * q + 3).address;
    for (let at = local.from(3).address, end = local.from(3 * count).address; at < end; at += 48, shape += 24) {
      const px = v128.load(at), py = v128.load(at, 16), pz = v128.load(at, 32);
      let s = v128.load64_splat(shape);
      x = add(x, mul(s, px)); y = add(y, mul(s, py)); z = add(z, mul(s, pz));
      s = v128.load64_splat(shape, 8);
      ux = add(ux, mul(s, px)); uy = add(uy, mul(s, py)); uz = add(uz, mul(s, pz));
      s = v128.load64_splat(shape, 16);
      vx = add(vx, mul(s, px)); vy = add(vy, mul(s, py)); vz = add(vz, mul(s, pz));
    }
    const f = frameAt(q);
    f.x = add(x, x0); f.y = add(y, y0); f.z = add(z, z0);
    f.ux = ux; f.uy = uy; f.uz = uz;
    f.vx = vx; f.vy = vy; f.vz = vz;
    f.nx = cross2(uy, vz, uz, vy);
    f.ny = cross2(uz, vx, ux, vz);
    f.nz = cross2(ux, vy, uy, vx);
  }
}
