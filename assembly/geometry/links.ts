// The surface in hand as a graph: each node is linked to its neighbours in the four flat triangles of a patch, or along
// a panel.

import { copyOf, Ints, Reals, Span, take, unset, zeros } from './memory';
import { distance, lesser, pointAt } from './points';
import { dimension, elementCount, elements, nodeCount, onRim, order, points } from './surface';

/** Pairs of nodes. */
let links = unset<i32>();
let linkCount = 0;

@inline
function link(a: i32, b: i32): void {
  links[2 * linkCount] = a;
  links[2 * linkCount++ + 1] = b;
}

function findLinks(): void {
  links = take<i32>(2 * elementCount * (dimension == 3 ? 9 : order));
  linkCount = 0;
  for (let e = 0; e < elementCount; e++) {
    const nodes = elements.from(e * order);
    if (dimension == 2) for (let a = 1; a < order; a++) link(nodes[a - 1], nodes[a]);
    for (let i = 0; i < 3 && dimension == 3; i++) {
      const next = i == 2 ? 0 : i + 1, middle = nodes[3 + i];
      link(middle, nodes[3 + next]);
      if (nodes[i] > nodes[next] && !onRim[middle]) continue;
      link(nodes[i], middle);
      link(middle, nodes[next]);
    }
  }
}

/** `sources` holds each source's own number, and −1 elsewhere. Gives each node the nearest, and the way's length. */
export function findNearestSources(sources: Ints, distances: Reals): void {
  findLinks();
  const lengths = take<f64>(linkCount);
  for (let k = 0; k < linkCount; k++) lengths[k] = distance(pointAt(points, links[2 * k]), pointAt(points, links[2 * k + 1]));
  for (let node = 0; node < nodeCount; node++) distances[node] = sources[node] < 0 ? Infinity : 0;
  for (let forward = true; shorten(lengths, sources, distances, forward); forward = !forward);
}

function shorten(lengths: Reals, sources: Ints, distances: Reals, forward: bool): bool {
  let changed = false;
  for (let n = 0; n < linkCount; n++) {
    const k = forward ? n : linkCount - 1 - n, swap = <i32>(distances[links[2 * k]] > distances[links[2 * k + 1]]);
    const near = links[2 * k + swap], far = links[2 * k + 1 - swap];
    if (!(distances[near] + lengths[k] < distances[far])) continue;
    distances[far] = distances[near] + lengths[k];
    sources[far] = sources[near];
    changed = true;
  }
  return changed;
}

/** Paths over a mesh zigzag, and these many averagings with the neighbours take that out. */
const SMOOTHINGS = 4;

/** Smooths `width` values a node in place, but for those on the rim. */
export function smoothOffRim(values: Reals, width: i32): void {
  findLinks();
  const neighbours = zeros<i32>(nodeCount);
  for (let i = 0; i < 2 * linkCount; i++) neighbours[links[i]]++;
  for (let pass = 0; pass < SMOOTHINGS; pass++) {
    const sums = copyOf(values, width * nodeCount, width * nodeCount);
    for (let i = 0; i < 2 * linkCount; i++) {
      for (let c = 0; c < width; c++) sums[width * links[i] + c] += values[width * links[i ^ 1] + c];
    }
    for (let node = 0; node < nodeCount; node++) {
      if (onRim[node]) continue;
      for (let i = width * node; i < width * (node + 1); i++) values[i] = sums[i] / <f64>(neighbours[node] + 1);
    }
  }
}

@inline
function compare(values: Reals, higher: Span<bool>, a: i32, b: i32): void {
  higher[select(a, b, <i32>(values[a] > values[b]) | (<i32>(values[a] == values[b]) & <i32>(a > b)))] = true;
}

/** Lists the nodes with a finite value that no neighbour undercuts, and returns how many there are. */
export function findLocalMinima(values: Reals, list: Ints): i32 {
  const higher = zeros<bool>(nodeCount);
  for (let e = 0; e < elementCount; e++) {
    const nodes = elements.from(e * order);
    let least: f64 = Infinity;
    for (let a = 0; a < order; a++) least = lesser(least, values[nodes[a]]);
    if (least == Infinity) continue;
    if (dimension == 2) for (let a = 1; a < order; a++) compare(values, higher, nodes[a - 1], nodes[a]);
    for (let i = 0; i < 3 && dimension == 3; i++) {
      const next = i == 2 ? 0 : i + 1, middle = nodes[3 + i];
      compare(values, higher, middle, nodes[3 + next]);
      compare(values, higher, nodes[i], middle);
      compare(values, higher, middle, nodes[next]);
    }
  }
  let count = 0;
  for (let node = 0; node < nodeCount; node++) if (!higher[node] && values[node] < Infinity) list[count++] = node;
  return count;
}

/** Likewise, the nodes off the rim that are lower than their neighbours, and no higher than `height`. */
export function findDips(height: f64, list: Ints): i32 {
  const heights = take<f64>(nodeCount);
  for (let node = 0; node < nodeCount; node++) heights[node] = onRim[node] ? 0 : select(points[3 * node + 2], Infinity, points[3 * node + 2] <= height);
  let count = 0;
  for (let i = 0, minima = findLocalMinima(heights, list); i < minima; i++) if (!onRim[list[i]]) list[count++] = list[i];
  return count;
}
