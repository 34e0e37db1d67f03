// How long the elements of the surface in hand should be, and which of them will not do.

import { sumOver } from '../loops';
import { copyOf, local, mark, Ints, Pairs, Reals, record, release, Span, take } from '../memory';
import { distance, greater, lesser, longestSquared, Point, pointAt, squaredDistance, twiceArea } from '../points';
import { dimension, elementCount, elements, inHand, nodeCount, onRim, order, points } from '../surface';
import { common, Faces } from './faces';
import { edgeAt, grade, GRADING } from './grading';
import { findSlenderSizes } from './slender';
import { Stretch, stretchAt } from './stretch';

/** A contact loop needs this many edges to be round. */
const FEWEST_LOOP_EDGES: f64 = 6;
/** An edge that cannot be collapsed has at least this part of its wanted size, for the others shrink to match it. */
const SHORTEST_FIXED = 0.7;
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

/** What is asked of the mesh in hand, by node. All but the sizes may be 0. */
@unmanaged
export class Wishes {
  /** The wanted length of edges at a corner, and how lengths count there. */
  sizes: Reals;
  stretches: Pairs;
  faces: Span<Faces>;
  /** Whether the liquid stands on the plane z = 0, and no new node may lie under it. */
  walled: bool;
}

export function makeWishes(sizes: Reals, stretches: Ints, faces: Ints, walled: bool): Wishes {
  const wishes = record<Wishes>();
  wishes.sizes = sizes;
  wishes.stretches = changetype<Pairs>(stretches);
  wishes.faces = changetype<Span<Faces>>(faces);
  wishes.walled = walled;
  return wishes;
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
      const a = startOf(e, i), middle = middleOf(e, i), b = endOf(e, i), edge = edgeAt(job.edges, side);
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

/** Writes the longest edge at each node. `atRim` has it for the start of each rim edge. */
export function findLongest(longest: f64, atRim: Reals, wishes: Wishes): void {
  const rim = inHand.rim, sizes = wishes.sizes, faces = wishes.faces;
  for (let node = 0; node < nodeCount; node++) sizes[node] = longest;
  for (let edge = 0; edge < inHand.rimEdges; edge++) sizes[rim[3 * edge]] = atRim[edge];
  for (let loop = 0; dimension == 3 && loop < inHand.loops; loop++) {
    const first = 3 * inHand.loopStarts[loop], end = 3 * inHand.loopStarts[loop + 1];
    let perimeter: f64 = 0;
    for (let i = first, before = end - 3; i < end; before = i, i += 3) {
      const a = rim[i], b = rim[i + 2], after = i + 3 < end ? i + 3 : first, length = distance(pointAt(points, a), pointAt(points, b));
      perimeter += length;
      if (!faces.address || common(faces[rim[before + 1]], faces[b]) || common(faces[rim[after + 1]], faces[a])) continue;
      sizes[a] = lesser(sizes[a], length / SHORTEST_FIXED);
      sizes[b] = lesser(sizes[b], length / SHORTEST_FIXED);
    }
    for (let i = first; i < end; i += 3) sizes[rim[i]] = lesser(sizes[rim[i]], perimeter / FEWEST_LOOP_EDGES);
  }
}

/**
 * Lowers the sizes, which hold the longest edge at each corner node, to follow the curvature; then grades them, at
 * `growth` times the usual rate. Where the surface is narrower than `ribbon` it writes stretches, and returns whether it did.
 */
export function findSizes(normals: Reals, shortest: f64, mostTurn: f64, ribbon: f64, growth: f64, wishes: Wishes): bool {
  const start = mark(), sides = (dimension == 3 ? 3 : 1) * elementCount, job = record<Sizing>();
  const edges = job.edges = take<v128>(sides), allowed = job.allowed = take<f64>(sides), sizes = wishes.sizes;
  const longest = ribbon > 0 ? copyOf(sizes, nodeCount, nodeCount) : sizes;
  job.normals = normals;
  job.shortest = shortest;
  job.mostTurn = mostTurn;
  sumOver(elementCount, 25, job, measureRange);
  let count = 0;
  for (let side = 0; side < sides; side++) {
    const edge = edgeAt(edges, side);
    if (edge.a < 0) continue;
    sizes[edge.a] = lesser(sizes[edge.a], allowed[side]);
    sizes[edge.b] = lesser(sizes[edge.b], allowed[side]);
    edges[count++] = edges[side];
  }
  const slender = ribbon > 0 && findSlenderSizes(edges, count, normals, shortest, mostTurn, ribbon, longest, sizes, wishes.stretches);
  if (!slender) {
    grade(edges, count, sizes, growth * GRADING);
    wishes.stretches = changetype<Pairs>(0);
  }
  release(start);
  return slender;
}

const mean = local<Stretch>();

/** 0 for an element that will do. One that is far too long counts as the elements that should stand in its place. */
export function faultOf(e: i32, wishes: Wishes, jacobians: Reals): f64 {
  const sizes = wishes.sizes, stretches = wishes.stretches, walled = wishes.walled;
  if (!(jacobians[e] > 0)) return FOLDED_FAULT;
  let fault: f64 = jacobians[e] < NEARLY_FOLDED ? DISTORTED_FAULT : 0;
  for (let i = 0; i < (dimension == 3 ? 3 : 1); i++) {
    const a = startOf(e, i), middle = middleOf(e, i), b = endOf(e, i);
    const p = pointAt(points, a), m = pointAt(points, middle), q = pointAt(points, b);
    if (walled && !onRim[middle] && !(m.z > 0) && p.z >= 0 && q.z >= 0) return FOLDED_FAULT;
    let squared = squaredDistance(p, q);
    if (abs(squaredDistance(p, m) - squaredDistance(q, m)) > 2 * OFF_CENTRE * squared) fault = greater(fault, DISTORTED_FAULT);
    if (stretches.address) {
      mean.meanOf(stretchAt(stretches, a), stretchAt(stretches, b), null);
      squared = mean.squaredDistance(p, q);
    }
    const size = (sizes[a] + sizes[b]) / 2, wanted = size * size;
    if (squared > TOO_LONG * TOO_LONG * wanted) fault = greater(fault, floor(squared / wanted));
    if (squared < TOO_SHORT * TOO_SHORT * wanted) fault = greater(fault, 1);
  }
  if (dimension == 2 || fault > 0) return fault;
  const a = pointAt(points, startOf(e, 0)), b = pointAt(points, startOf(e, 1)), c = pointAt(points, startOf(e, 2));
  if (!stretches.address) return twiceArea(a, b, c) < THIN * longestSquared(a, b, c) ? 1 : 0;
  mean.meanOf(stretchAt(stretches, startOf(e, 0)), stretchAt(stretches, startOf(e, 1)), stretchAt(stretches, startOf(e, 2)));
  return mean.share * twiceArea(a, b, c) < THIN * mean.longestSquared(a, b, c) ? 1 : 0;
}

@unmanaged
class Inspection {
  wishes: Wishes;
  jacobians: Reals;
}

function faultsOfRange(from: i32, to: i32, job: Inspection): f64 {
  let sum: f64 = 0;
  for (let e = from; e < to; e++) sum += faultOf(e, job.wishes, job.jacobians);
  return sum;
}

/** A weighted count of the elements that are out of size, thin, distorted or folded, or under a flat wall. */
export function sumFaults(wishes: Wishes, jacobians: Reals): f64 {
  const job = record<Inspection>();
  job.wishes = wishes;
  job.jacobians = jacobians;
  return sumOver(elementCount, 25, job, faultsOfRange);
}
