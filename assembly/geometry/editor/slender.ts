// Sizes along the contact line and across it, for a 3D surface that may be a narrow ribbon: a meniscus between close
// plates, or a thread in a corner. Each corner takes its axis from the nearest place on the line.

import { copyOf, Ints, local, Pairs, Reals, take, zeros } from '../memory';
import { distance, dot, greater, lesser, Point, pointAt, twiceArea } from '../points';
import { elementCount, elements, inHand, nodeCount, onRim, points } from '../surface';
import { edgeAt, grade, GRADING } from './grading';
import { stretchAt } from './stretch';

/** The most that an element is longer than it is wide. */
const SLENDEREST: f64 = 10;
/** A surface is a ribbon if this share of the line's corners could have elements this slender. */
const LEAST_SHARE = 0.4;
const WORTHWHILE: f64 = 2;
/** In a ribbon's width: the widest elements, which make two layers. */
const WIDEST = 0.58;
/** The line strays from an edge's chord by at most this part of the elements' width. More would fold them. */
const MOST_BULGE = 0.15;
/** Two stretches of the line lie across a ribbon from each other if their directions' cosine is below this. */
const OPPOSED = -0.5;

const first = local<Point>();
const second = local<Point>();
const normal = local<Point>();
const axis = local<Point>();
const change = local<Point>();
const zero = local<Point>();

@inline
function difference(out: Point, values: Reals, from: i32, to: i32): void {
  out.copy(pointAt(values, to));
  out.addScaled(-1, pointAt(values, from));
}

/** At a tip the two edges run opposite ways, and the axis is along both. */
function findAxes(): Reals {
  const axes = zeros<f64>(3 * nodeCount), rim = inHand.rim;
  for (let i = 0; i < 3 * inHand.rimEdges; i += 3) {
    difference(first, points, rim[i], rim[i + 2]);
    first.normalise();
    for (let end = 0; end < 3; end += 2) {
      const own = pointAt(axes, rim[i + end]);
      own.addScaled(dot(own, first) < 0 ? -1 : 1, first);
      own.normalise();
    }
  }
  return axes;
}

/** Each corner's nearest on the line, or −1. */
function findSources(edges: Pairs, count: i32): Ints {
  const sources = take<i32>(nodeCount), distances = take<f64>(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    sources[node] = onRim[node] ? node : -1;
    distances[node] = onRim[node] ? 0 : Infinity;
  }
  for (let changed = true, forward = true; changed; forward = !forward) {
    changed = false;
    for (let i = 0; i < count; i++) {
      const edge = edgeAt(edges, forward ? i : count - 1 - i), swap = distances[edge.a] > distances[edge.b];
      const near = swap ? edge.b : edge.a, far = swap ? edge.a : edge.b;
      if (!(distances[near] + edge.length < distances[far])) continue;
      distances[far] = distances[near] + edge.length;
      sources[far] = sources[near];
      changed = true;
    }
  }
  return sources;
}

/** How far two nodes are apart, as seen along `axis`. */
function across(a: i32, b: i32): f64 {
  difference(first, points, a, b);
  return sqrt(greater(0, dot(first, first) - dot(first, axis) * dot(first, axis)));
}

/** At each corner: the width of the surface from line to line, by way of the edges at which their shares of it meet. */
function findWidths(edges: Pairs, count: i32, sources: Ints, axes: Reals): Reals {
  const widths = take<f64>(nodeCount);
  for (let node = 0; node < nodeCount; node++) widths[node] = Infinity;
  for (let i = 0; i < count; i++) {
    const edge = edgeAt(edges, i), a = sources[edge.a], b = sources[edge.b];
    if (a < 0 || b < 0 || dot(pointAt(axes, a), pointAt(axes, b)) > OPPOSED) continue;
    difference(axis, axes, a, b);
    axis.normalise();
    // A tip's own axis may run either way, and its neighbours lie along it.
    if (across(a, b) < 0.1 * distance(pointAt(points, a), pointAt(points, b))) continue;
    const width = across(a, edge.a) + across(edge.a, edge.b) + across(edge.b, b);
    widths[a] = lesser(widths[a], width);
    widths[b] = lesser(widths[b], width);
  }
  for (let node = 0; node < nodeCount; node++) {
    if (onRim[node] || sources[node] < 0) continue;
    axis.copy(pointAt(axes, sources[node]));
    widths[node] = greater(widths[sources[node]], 1.5 * across(node, sources[node]));
  }
  return widths;
}

/** How fast the normal turns along a unit vector in the plane of the flat triangle, whose sides are `first` and `second`. */
function turning(nodes: Ints, normals: Reals, along: Point): f64 {
  const uu = dot(first, first), uv = dot(first, second), vv = dot(second, second), p = dot(along, first), q = dot(along, second);
  const u = (p * vv - q * uv) / (uu * vv - uv * uv), v = (q * uu - p * uv) / (uu * vv - uv * uv);
  change.set(0, 0, 0);
  change.addScaled(-u - v, pointAt(normals, nodes[0]));
  change.addScaled(u, pointAt(normals, nodes[1]));
  change.addScaled(v, pointAt(normals, nodes[2]));
  return sqrt(dot(change, change));
}

/**
 * `longest` holds the longest edge that each corner allows. `sizes` holds what its curvature allows too, and gets the size
 * across its axis wherever the surface is narrower than `ribbon`. Returns false, with nothing changed, if too little is.
 */
export function findSlenderSizes(
  edges: Pairs, count: i32, normals: Reals, shortest: f64, mostTurn: f64, ribbon: f64, longest: Reals, sizes: Reals, stretches: Pairs,
): bool {
  const axes = findAxes(), sources = findSources(edges, count), widths = findWidths(edges, count, sources, axes);
  const along = copyOf(sizes, nodeCount, nodeCount), slenderness = take<f64>(nodeCount), rim = inHand.rim;
  let narrow = 0;
  for (let node = 0; node < nodeCount; node++) {
    const narrowness = ribbon / widths[node];
    slenderness[node] = greater(1, lesser(SLENDEREST, narrowness * narrowness));
    if (slenderness[node] > WORTHWHILE && onRim[node]) narrow++;
    if (slenderness[node] > 1) along[node] = longest[node];
  }
  if (narrow < LEAST_SHARE * inHand.rimEdges) return false;
  for (let e = 0; e < elementCount; e++) {
    const nodes = elements.from(6 * e);
    difference(first, points, nodes[0], nodes[1]);
    difference(second, points, nodes[0], nodes[2]);
    normal.normalOf(zero, first, second);
    normal.normalise();
    axis.set(0, 0, 0);
    for (let i = 0; i < 3; i++) {
      const own = sources[nodes[i]] < 0 ? first : pointAt(axes, sources[nodes[i]]);
      axis.addScaled(dot(axis, own) < 0 ? -1 : 1, own);
    }
    axis.addScaled(-dot(axis, normal), normal);
    axis.normalise();
    const lengthwise = greater(shortest, mostTurn / turning(nodes, normals, axis));
    
    for (let i = 0; i < 3; i++) {
      const node = nodes[i];
      
      along[node] = lesser(along[node], lengthwise);
      sizes[node] = lesser(sizes[node], greater(shortest, WIDEST * widths[node]));
    }
  }
  grade(edges, count, sizes, GRADING);
  for (let i = 0; i < 3 * inHand.rimEdges; i += 3) {
    const a = pointAt(points, rim[i]), b = pointAt(points, rim[i + 2]), length = distance(a, b);
    const radius = (length * length * length) / (8 * twiceArea(a, pointAt(points, rim[i + 1]), b));
    for (let end = 0; end < 3; end += 2) {
      const node = rim[i + end], unfolded = sqrt(8 * radius * MOST_BULGE * sizes[node]);
      along[node] = lesser(along[node], lesser(greater(shortest, mostTurn * radius), greater(sizes[node], unfolded)));
    }
  }
  for (let node = 0; node < nodeCount; node++) along[node] = lesser(along[node], slenderness[node] * sizes[node]);
  grade(edges, count, along, GRADING);
  for (let node = 0; node < nodeCount; node++) {
    const stretch = stretchAt(stretches, node), own = sources[node] < 0 ? zero : pointAt(axes, sources[node]);
    sizes[node] = lesser(sizes[node], along[node]);
    stretch.x = <f32>own.x; stretch.y = <f32>own.y; stretch.z = <f32>own.z;
    stretch.share = own == zero ? 1 : <f32>(sizes[node] / along[node]);
  }
  return true;
}
