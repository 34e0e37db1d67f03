// How long the elements of the surface in hand should be, and which of them will not do.

import { sumOver } from './loops';
import { Bytes, mark, Pairs, Reals, record, release, take } from './memory';
import { distance, greater, lesser, longestSquared, Point, pointAt, squaredDistance, twiceArea } from './points';
import { dimension, elementCount, elements, inHand, nodeCount, onRim, order, points } from './surface';

/** A contact loop needs this many edges to be round. */
const FEWEST_LOOP_EDGES: f64 = 6;
/** An edge that cannot be collapsed has at least this part of its wanted size, for the others shrink to match it. */
const SHORTEST_FIXED = 0.7;
/** Edges may grow by this fraction of their distance from shorter ones. */
const GRADING = 0.55;
/** Grading leaves a size alone that is within this factor of its limit, which ends its sweeps early. */
const GRADED = 1.02;
/** The remesher leaves edges between about 0.6 and 1.4 of their size. These wider bounds call it again. */
export const TOO_LONG = 1.75;
export const TOO_SHORT = 0.3;
/** A middle node this far along its chord from the centre, as a fraction of the chord, distorts its patch. */
const OFF_CENTRE = 0.1;
/** Twice the area over the longest edge squared: 0.87 for an equilateral triangle. */
export const THIN = 0.28;
/** An element's least Jacobian, relative to that of the flat one through its corners. */
const NEARLY_FOLDED = 0.25;
/** A distorted patch can always be straightened, and must not hide among thin ones that a narrow place forces. */
const DISTORTED_FAULT: f64 = 100;
/** One folded element outweighs all other faults of a mesh. */
const FOLDED_FAULT = 1e9;

@unmanaged
class Edge {
  /** −1 where a neighbour has this edge. */
  a: i32;
  b: i32;
  length: f64;
}

@unmanaged
class Sizing {
  normals: Reals;
  shortest: f64;
  mostTurn: f64;
  /** For each side of each element: its edge, and the size that its curvature allows. */
  edges: Pairs;
  allowed: Reals;
}

/** How far a middle node lies along its chord from the centre, as a fraction of the chord. */
@inline
export function skewOf(a: Point, middle: Point, b: Point): f64 {
  return abs(squaredDistance(a, middle) - squaredDistance(b, middle)) / (2 * squaredDistance(a, b));
}

@inline
function startOf(e: i32, i: i32): i32 {
  return elements[e * order + i];
}

@inline
function middleOf(e: i32, i: i32): i32 {
  return elements[e * order + (dimension == 3 ? 3 + i : order >> 1)];
}

@inline
function endOf(e: i32, i: i32): i32 {
  return elements[e * order + (dimension == 2 ? order - 1 : i == 2 ? 0 : i + 1)];
}

function measureRange(from: i32, to: i32, job: Sizing): f64 {
  const normals = job.normals, sides = dimension == 3 ? 3 : 1;
  for (let e = from, side = sides * from; e < to; e++) {
    for (let i = 0; i < sides; i++, side++) {
      const a = startOf(e, i), middle = middleOf(e, i), b = endOf(e, i), edge = changetype<Edge>(job.edges.from(side));
      edge.a = -1;
      if (dimension == 3 && a > b && !onRim[middle]) continue;
      const length = distance(pointAt(points, a), pointAt(points, b));
      let turn = distance(pointAt(normals, a), pointAt(normals, b));
      if (onRim[middle]) {
        const bulge = twiceArea(pointAt(points, a), pointAt(points, middle), pointAt(points, b));
        turn = greater(turn, (8 * bulge) / (length * length));
      }
      job.allowed[side] = greater((job.mostTurn * length) / turn, job.shortest);
      edge.a = a;
      edge.b = b;
      edge.length = length;
    }
  }
  return 0;
}

/** Writes the longest edge at each node. `atRim` has it for the start of each rim edge. `fixed` may be 0. */
export function findLongest(longest: f64, atRim: Reals, fixed: Bytes, sizes: Reals): void {
  const rim = inHand.rim;
  for (let node = 0; node < nodeCount; node++) sizes[node] = longest;
  for (let edge = 0; edge < inHand.rimEdges; edge++) sizes[rim[3 * edge]] = atRim[edge];
  for (let loop = 0; dimension == 3 && loop < inHand.loops; loop++) {
    const first = 3 * inHand.loopStarts[loop], end = 3 * inHand.loopStarts[loop + 1];
    let perimeter: f64 = 0;
    for (let i = first; i < end; i += 3) {
      const a = rim[i], b = rim[i + 2], length = distance(pointAt(points, a), pointAt(points, b));
      perimeter += length;
      if (!fixed.address || !fixed[a] || !fixed[b]) continue;
      sizes[a] = lesser(sizes[a], length / SHORTEST_FIXED);
      sizes[b] = lesser(sizes[b], length / SHORTEST_FIXED);
    }
    for (let i = first; i < end; i += 3) sizes[rim[i]] = lesser(sizes[rim[i]], perimeter / FEWEST_LOOP_EDGES);
  }
}

/** Lowers `sizes`, which hold the longest edge at each corner node, to follow the curvature; then grades them. */
export function findSizes(normals: Reals, sizes: Reals, shortest: f64, mostTurn: f64): void {
  const start = mark(), sides = (dimension == 3 ? 3 : 1) * elementCount, job = record<Sizing>();
  const edges = job.edges = take<v128>(sides), allowed = job.allowed = take<f64>(sides);
  job.normals = normals;
  job.shortest = shortest;
  job.mostTurn = mostTurn;
  sumOver(elementCount, 25, job, measureRange);
  let count = 0;
  for (let side = 0; side < sides; side++) {
    const edge = changetype<Edge>(edges.from(side));
    if (edge.a < 0) continue;
    sizes[edge.a] = lesser(sizes[edge.a], allowed[side]);
    sizes[edge.b] = lesser(sizes[edge.b], allowed[side]);
    edges[count++] = edges[side];
  }
  for (let changed = true, forward = true; changed; forward = !forward) {
    changed = false;
    for (let i = 0; i < count; i++) {
      const edge = changetype<Edge>(edges.from(forward ? i : count - 1 - i));
      const atA = sizes[edge.a], atB = sizes[edge.b], growth = GRADING * edge.length;
      if (atA > GRADED * (atB + growth)) sizes[edge.a] = atB + growth;
      else if (atB > GRADED * (atA + growth)) sizes[edge.b] = atA + growth;
      else continue;
      changed = true;
    }
  }
  release(start);
}

/** 0 for an element that will do. One that is far too long counts as the elements that should stand in its place. */
export function faultOf(e: i32, sizes: Reals, jacobians: Reals, walled: bool): f64 {
  if (!(jacobians[e] > 0)) return FOLDED_FAULT;
  let fault: f64 = jacobians[e] < NEARLY_FOLDED ? DISTORTED_FAULT : 0;
  for (let i = 0; i < (dimension == 3 ? 3 : 1); i++) {
    const a = startOf(e, i), middle = middleOf(e, i), b = endOf(e, i);
    const p = pointAt(points, a), m = pointAt(points, middle), q = pointAt(points, b);
    if (walled && !onRim[middle] && !(m.z > 0) && p.z >= 0 && q.z >= 0) return FOLDED_FAULT;
    const squared = squaredDistance(p, q), size = (sizes[a] + sizes[b]) / 2, wanted = size * size;
    if (squared > TOO_LONG * TOO_LONG * wanted) fault = greater(fault, floor(squared / wanted));
    const skew = abs(squaredDistance(p, m) - squaredDistance(q, m));
    if (skew > 2 * OFF_CENTRE * squared) fault = greater(fault, DISTORTED_FAULT);
    if (squared < TOO_SHORT * TOO_SHORT * wanted) fault = greater(fault, 1);
  }
  if (dimension == 2 || fault > 0) return fault;
  const a = pointAt(points, startOf(e, 0)), b = pointAt(points, startOf(e, 1)), c = pointAt(points, startOf(e, 2));
  return twiceArea(a, b, c) < THIN * longestSquared(a, b, c) ? 1 : 0;
}

@unmanaged
class Inspection {
  sizes: Reals;
  jacobians: Reals;
  walled: bool;
}

function faultsOfRange(from: i32, to: i32, job: Inspection): f64 {
  let sum: f64 = 0;
  for (let e = from; e < to; e++) sum += faultOf(e, job.sizes, job.jacobians, job.walled);
  return sum;
}

export function sumFaults(sizes: Reals, jacobians: Reals, walled: bool): f64 {
  const job = record<Inspection>();
  job.sizes = sizes;
  job.jacobians = jacobians;
  job.walled = walled;
  return sumOver(elementCount, 25, job, faultsOfRange);
}

@inline
function squaredStrain(a: i32, b: i32, directions: Reals, offsets: Reals): f64 {
  const p = pointAt(directions, a), q = pointAt(directions, b), s = offsets[a], t = offsets[b];
  const x = s * p.x - t * q.x, y = s * p.y - t * q.y, z = s * p.z - t * q.z;
  return (x * x + y * y + z * z) / squaredDistance(pointAt(points, a), pointAt(points, b));
}

/** The most that a move would shear or stretch the half of an edge. */
export function steepestStrain(directions: Reals, offsets: Reals): f64 {
  let most: f64 = 0;
  for (let e = 0; e < elementCount; e++) {
    for (let i = 0; i < (dimension == 3 ? 3 : 1); i++) {
      const a = startOf(e, i), middle = middleOf(e, i), b = endOf(e, i);
      if (dimension == 3 && a > b && !onRim[middle]) continue;
      most = greater(most, greater(squaredStrain(a, middle, directions, offsets), squaredStrain(middle, b, directions, offsets)));
    }
  }
  return sqrt(most);
}
