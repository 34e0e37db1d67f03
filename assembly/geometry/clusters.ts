// A dissection of the mesh in hand, from the bottom up: neighbouring clusters of elements merge, those that add the
// least fill for each node they enclose first. It reads no position, so a mesh has one order whatever its shape, and a
// resumed run rounds as an unbroken one does.

import { copyOf, Ints, nones, take, unset, zeros } from './memory';
import { rootOf } from './parts';
import { dimension, elementCount, elements, nodeCount, order } from './surface';

/** Passing on a Schur complement costs about as much as this many pivots, so a front waits until it has them. */
const FEWEST_PIVOTS = 8;
/** Costs are sorted into this many buckets. */
const BUCKETS = 2048;

/** A side is an edge of a triangle or an end of a panel. Each cluster links the sides that it shares with others. */
let across = unset<i32>();
let nextSide = unset<i32>();
let firstSide = unset<i32>();
let sideCount = unset<i32>();
/** The cluster that each has merged into, or itself. */
let leader = unset<i32>();
let shared = unset<i32>();
let neighbours = unset<i32>();
/** Enclosed nodes that no front has taken yet. */
let pending = unset<i32>();

let firstInBucket = unset<i32>();
let nextInBucket = unset<i32>();
let lowest = 0;

let partner = 0;
let sharedWithPartner = 0;

function linkSides(): void {
  const seenBy = nones(nodeCount);
  for (let e = 0; e < elementCount; e++) {
    leader[e] = e;
    for (let i = 0; i < dimension; i++) {
      const node = elements[e * order + (dimension == 3 ? 3 + i : i * (order - 1))];
      const side = e * dimension + i, other = seenBy[node];
      seenBy[node] = side;
      if (other < 0) continue;
      link(side, e, other / dimension);
      link(other, other / dimension, e);
    }
  }
  for (let e = 0; e < elementCount; e++) pending[e] = dimension == 3 ? 2 * (3 - sideCount[e]) : order - 2;
}

@inline
function link(side: i32, e: i32, other: i32): void {
  across[side] = other;
  nextSide[side] = firstSide[e];
  firstSide[e] = side;
  sideCount[e]++;
}

/** Finds the neighbour that is cheapest to merge with. Returns that cost's bucket, or −1 if there is none. */
function findPartner(cluster: i32): i32 {
  let count = 0;
  for (let side = firstSide[cluster]; side >= 0; side = nextSide[side]) {
    const other = rootOf(leader, across[side]);
    across[side] = other;
    if (other != cluster && shared[other]++ == 0) neighbours[count++] = other;
  }
  let least: f64 = Infinity;
  for (let i = 0; i < count; i++) {
    const other = neighbours[i], common = shared[other];
    shared[other] = 0;
    const cost = (<f64>(sideCount[cluster] - common) * <f64>(sideCount[other] - common)) / <f64>common;
    if (cost >= least) continue;
    least = cost;
    partner = other;
    sharedWithPartner = common;
  }
  return count == 0 ? -1 : min(<i32>(4 * sqrt(least)), BUCKETS - 1);
}

@inline
function enqueue(cluster: i32, bucket: i32): void {
  if (bucket < 0) return;
  nextInBucket[cluster] = firstInBucket[bucket];
  firstInBucket[bucket] = cluster;
  lowest = min(lowest, bucket);
}

function merge(cluster: i32, other: i32): void {
  leader[other] = cluster;
  let head = -1, count = 0;
  for (let list = 0; list < 2; list++) {
    for (let side = firstSide[list ? other : cluster], next = 0; side >= 0; side = next) {
      next = nextSide[side];
      if (rootOf(leader, across[side]) == cluster) continue;
      nextSide[side] = head;
      head = side;
      count++;
    }
  }
  firstSide[cluster] = head;
  sideCount[cluster] = count;
}

/**
 * Writes the front that takes in each element, and each front's parent, in postorder. The last front joins the
 * mesh's parts. Returns the number of fronts, at most one more than that of the elements.
 */
export function dissect(frontOf: Ints, parents: Ints): i32 {
  const count = elementCount;
  across = take<i32>(count * dimension);
  nextSide = take<i32>(count * dimension);
  firstSide = nones(count);
  sideCount = zeros<i32>(count);
  leader = take<i32>(count);
  shared = zeros<i32>(count);
  neighbours = take<i32>(count);
  pending = take<i32>(count);
  firstInBucket = nones(BUCKETS);
  nextInBucket = take<i32>(count);
  lowest = BUCKETS;
  linkSides();

  // The tree of merges: elements first. `newest` is each cluster's top in it.
  const above = nones(2 * count), fronts = nones(2 * count), newest = take<i32>(count);
  let merges = count, frontCount = 0;
  for (let e = count - 1; e >= 0; e--) {
    newest[e] = e;
    enqueue(e, findPartner(e));
  }
  while (lowest < BUCKETS) {
    const cluster = firstInBucket[lowest];
    if (cluster < 0) {
      lowest++;
      continue;
    }
    firstInBucket[lowest] = nextInBucket[cluster];
    if (leader[cluster] != cluster) continue;
    let bucket = findPartner(cluster);
    if (bucket >= 0 && bucket <= lowest) {
      merge(cluster, partner);
      above[newest[cluster]] = above[newest[partner]] = merges;
      newest[cluster] = merges;
      pending[cluster] += pending[partner] + 2 * sharedWithPartner - 1;
      if (pending[cluster] >= FEWEST_PIVOTS || sideCount[cluster] == 0) {
        fronts[merges] = frontCount++;
        pending[cluster] = 0;
      }
      merges++;
      bucket = findPartner(cluster);
    }
    enqueue(cluster, bucket);
  }

  parents[frontCount] = -1;
  for (let m = merges - 1; m >= 0; m--) {
    const taker = above[m] < 0 ? frontCount : fronts[above[m]];
    if (fronts[m] >= 0) parents[fronts[m]] = taker;
    else fronts[m] = taker;
    if (m < count) frontOf[m] = taker;
  }
  putInPostorder(frontOf, parents, frontCount + 1);
  return frontCount + 1;
}

function putInPostorder(frontOf: Ints, parents: Ints, count: i32): void {
  const old = copyOf(parents, count, count), below = zeros<i32>(count), numbers = take<i32>(count), free = take<i32>(count);
  for (let f = 0; f < count - 1; f++) below[old[f]] += below[f] + 1;
  numbers[count - 1] = free[count - 1] = count - 1;
  for (let f = count - 2; f >= 0; f--) {
    numbers[f] = free[f] = free[old[f]] - 1;
    free[old[f]] -= below[f] + 1;
    parents[numbers[f]] = numbers[old[f]];
  }
  for (let e = 0; e < elementCount; e++) frontOf[e] = numbers[frontOf[e]];
}
