// The surface in hand, and the frames of its elements, two at a time: one in each lane.

import { Bytes, Ints, local, ownPart, Pairs, Reals, takeForEach, unset } from './memory';
import { add, both, bothAt, cross2, gather, mul, sub } from './pairs';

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
/** The second and third corners of a triangle, or the far end of a panel, less the first. */
export let offsets = unset<v128>();
let frames = unset<v128>();
/** The (u, v) of a triangle's quadrature points, and of its nodes. */
let placesInside = unset<f64>();
let placesAtNodes = unset<f64>();

/** The globals above, in memory, where other threads find them. */
@unmanaged
export class InHand {
  dimension: i32; order: i32;
  weights: Reals; shapesInside: Reals; shapesAtNodes: Reals; placesInside: Reals; placesAtNodes: Reals;
  scratch: Pairs;
  elementCount: i32; nodeCount: i32; elements: Ints; onRim: Bytes; points: Reals;
  /** As in a `Mesh` of src/mesh/mesh.ts. */
  rim: Ints; rimEdges: i32; loopStarts: Ints; loops: i32;
}

export const inHand = local<InHand>();
const ownFrames = local<Pairs>(16 * (6 + 12 * 6));

export function useSurface(s: InHand): void {
  dimension = s.dimension; order = s.order;
  weights = s.weights; shapesInside = s.shapesInside; shapesAtNodes = s.shapesAtNodes;
  placesInside = s.placesInside; placesAtNodes = s.placesAtNodes;
  offsets = s.scratch.address ? ownPart<v128>(s.scratch, 6 + 12 * order) : ownFrames;
  frames = offsets.from(6);
  elementCount = s.elementCount; nodeCount = s.nodeCount; elements = s.elements; onRim = s.onRim; points = s.points;
}

/** The frames of an element with more nodes than a triangle are kept on the stack. */
export function setElement(
  dimensions: i32, nodes: i32, rule: Reals, inside: Reals, atNodes: Reals, whereInside: Reals, whereNodes: Reals,
): void {
  inHand.dimension = dimensions;
  inHand.order = nodes;
  inHand.weights = rule;
  inHand.shapesInside = inside;
  inHand.shapesAtNodes = atNodes;
  inHand.placesInside = whereInside;
  inHand.placesAtNodes = whereNodes;
  inHand.scratch = nodes > 6 ? takeForEach<v128>(6 + 12 * nodes) : unset<v128>();
}

export function setMesh(
  elementTotal: i32, nodeTotal: i32, nodes: Ints, rimFlags: Bytes, rim: Ints, loopStarts: Ints, loops: i32,
): void {
  inHand.elementCount = elementTotal;
  inHand.nodeCount = nodeTotal;
  inHand.elements = nodes;
  inHand.onRim = rimFlags;
  inHand.rim = rim;
  inHand.rimEdges = loopStarts[loops];
  inHand.loopStarts = loopStarts;
  inHand.loops = loops;
  inHand.points = unset<f64>();
  useSurface(inHand);
}

export function setPoints(positions: Reals): void {
  inHand.points = positions;
  useSurface(inHand);
}

@inline
export function frameAt(q: i32): Frame {
  return changetype<Frame>(frames.from(12 * q));
}

/** One coordinate over two triangles, and its derivatives. By monomials, which costs a third of a sum over shapes. */
@inline
function findCoordinate(l: Ints, r: Ints, c: i32, places: Reals): void {
  const xyz = points.from(c), origin = gather(xyz, 3 * l[0], 3 * r[0]), four = both(4);
  const p1 = sub(gather(xyz, 3 * l[1], 3 * r[1]), origin), p2 = sub(gather(xyz, 3 * l[2], 3 * r[2]), origin);
  const p3 = sub(gather(xyz, 3 * l[3], 3 * r[3]), origin), p4 = sub(gather(xyz, 3 * l[4], 3 * r[4]), origin);
  const p5 = sub(gather(xyz, 3 * l[5], 3 * r[5]), origin);
  offsets[c] = p1;
  offsets[3 + c] = p2;
  const byU = sub(mul(four, p3), p1), byV = sub(mul(four, p5), p2);
  const byUU = sub(p1, byU), byVV = sub(p2, byV), byUV = mul(four, sub(sub(p4, p3), p5));
  for (let at = places.address, end = at + 96, out = frames.from(c).address; at < end; at += 16, out += offsetof<Frame>()) {
    const u = v128.load64_splat(at), v = v128.load64_splat(at, 8), bendU = mul(byUU, u), bendV = mul(byVV, v);
    const alongU = add(add(byU, bendU), mul(byUV, v)), alongV = add(byV, bendV);
    v128.store(out, add(origin, add(mul(alongU, u), mul(alongV, v))));
    v128.store(out, add(alongU, bendU), offsetof<Frame>('ux'));
    v128.store(out, add(add(alongV, bendV), mul(byUV, u)), offsetof<Frame>('vx'));
  }
}

function findTriangleFrames(l: Ints, r: Ints, places: Reals): void {
  findCoordinate(l, r, 0, places);
  findCoordinate(l, r, 1, places);
  findCoordinate(l, r, 2, places);
  for (let q = 0; q < 6; q++) {
    const f = frameAt(q), ux = f.ux, uy = f.uy, uz = f.uz, vx = f.vx, vy = f.vy, vz = f.vz;
    f.nx = cross2(uy, vz, uz, vy);
    f.ny = cross2(uz, vx, ux, vz);
    f.nz = cross2(ux, vy, uy, vx);
  }
}

/** A curve is a surface of unit depth along y. */
function findPanelFrames(l: Ints, r: Ints, shapes: Reals): void {
  const zero = both(0), x0 = gather(points, 3 * l[0], 3 * r[0]), z0 = gather(points, 3 * l[0] + 2, 3 * r[0] + 2);
  for (let q = 0; q < order; q++, shapes = shapes.from(3 * order)) {
    let x = zero, z = zero, ux = zero, uz = zero;
    for (let a = 1; a < order; a++) {
      const px = sub(gather(points, 3 * l[a], 3 * r[a]), x0);
      const pz = sub(gather(points, 3 * l[a] + 2, 3 * r[a] + 2), z0);
      offsets[0] = px;
      offsets[2] = pz;
      const value = bothAt(shapes, 3 * a), slope = bothAt(shapes, 3 * a + 1);
      x = add(x, mul(value, px)); z = add(z, mul(value, pz));
      ux = add(ux, mul(slope, px)); uz = add(uz, mul(slope, pz));
    }
    const f = frameAt(q);
    f.x = add(x, x0); f.y = gather(points, 3 * l[0] + 1, 3 * r[0] + 1); f.z = add(z, z0);
    f.ux = ux; f.uy = zero; f.uz = uz;
    f.vx = zero; f.vy = both(1); f.vz = zero;
    f.nx = sub(zero, uz); f.ny = zero; f.nz = ux;
  }
}

/** Takes elements e and e + 1 in hand, and finds their frames at the points of `shapesInside` or `shapesAtNodes`. */
export function findFrames(e: i32, shapes: Reals): void {
  const paired = e + 1 < elementCount;
  left = elements.from(e * order);
  right = paired ? left.from(order) : left;
  live = f64x2(1, paired ? 1 : 0);
  if (dimension == 3) findTriangleFrames(left, right, shapes == shapesInside ? placesInside : placesAtNodes);
  else findPanelFrames(left, right, shapes);
}
