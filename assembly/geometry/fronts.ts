// Which nodes each front of a dissection holds, and where they sit in its parent. All of it is one block of integers,
// which the host keeps with the mesh. The tree is cut into a trunk and branches, which threads take on their own.

import { dissect } from './clusters';
import { Ints, nones, take, unset, zeros } from './memory';
import { elementCount, elements, nodeCount, order } from './surface';

@unmanaged
export class Front {
  /** Its pivots are the nodes of consecutive ranks from this one. */
  firstRank: i32;
  pivots: i32;
  /** The nodes that it passes to its parent, by ascending rank, start here in `passedRanks` and `passedPlaces`. */
  firstPassed: i32;
  passed: i32;
  parent: i32;
  firstChild: i32;
  nextSibling: i32;
  firstElement: i32;
  /** 1 in the trunk. */
  inTrunk: i32;
}

/** A whole subtree, whose fronts follow one another. Those ranks that it passes to the trunk are copies of its own. */
@unmanaged
export class Branch {
  first: i32;
  top: i32;
}

const HEADER = 8;
/** A branch has at most this part of the nodes, or this many. The trunk holds most of the work of finer cuts. */
const BRANCH_SHARE = 16;
const SMALL_BRANCH = 256;
const FRONT_INTS = <i32>offsetof<Front>() / 4;

export let frontCount = 0;
export let rankCount = 0;
export let elementOrder = 0;
/** The node of each rank in the order of elimination. */
export let nodeOfRank = unset<i32>();
export let nextElement = unset<i32>();
/** Where each node of each element sits in the element's front. */
export let elementPlaces = unset<i32>();
export let passedRanks = unset<i32>();
export let passedPlaces = unset<i32>();
export let branchCount = 0;
/** Copies are numbered on from the ranks. */
export let copyCount = 0;
export let copiedRanks = unset<i32>();
export let frontsInHand = unset<i32>();
let branches = unset<i32>();
let records = unset<i32>();

@inline
export function branchAt(b: i32): Branch {
  return changetype<Branch>(branches.from(2 * b));
}

@inline
export function frontAt(f: i32): Front {
  return changetype<Front>(records.from(f * FRONT_INTS));
}

/**
 * Takes a block in hand. It opens with its length, and the counts of fronts, nodes, elements, their nodes, passed nodes,
 * branches and copies.
 */
export function useFronts(block: Ints): void {
  frontsInHand = block;
  frontCount = block[1];
  rankCount = block[2];
  elementOrder = block[4];
  branchCount = block[6];
  copyCount = block[7];
  records = block.from(HEADER);
  nodeOfRank = records.from(frontCount * FRONT_INTS);
  nextElement = nodeOfRank.from(rankCount);
  elementPlaces = nextElement.from(block[3]);
  passedRanks = elementPlaces.from(block[3] * elementOrder);
  passedPlaces = passedRanks.from(block[5]);
  branches = passedPlaces.from(block[5]);
  copiedRanks = branches.from(2 * branchCount);
}

/** The lowest front that holds all of each node's elements. */
function findHomes(frontOf: Ints, parents: Ints): Ints {
  const homes = nones(nodeCount);
  for (let e = 0, slot = 0; e < elementCount; e++) {
    for (let a = 0; a < order; a++, slot++) {
      let f = frontOf[e], g = homes[elements[slot]];
      while (g >= 0 && f != g) {
        if (f < g) f = parents[f];
        else g = parents[g];
      }
      homes[elements[slot]] = f;
    }
  }
  return homes;
}

export function findFronts(): Ints {
  const frontOf = take<i32>(elementCount), parents = take<i32>(elementCount + 1);
  const count = dissect(frontOf, parents);
  const homes = findHomes(frontOf, parents);

  // Each node's slots in `elements`, as a linked list.
  const firstSlot = nones(nodeCount), nextSlot = take<i32>(elementCount * order);
  const frontOfSlot = take<i32>(elementCount * order);
  for (let e = 0, slot = 0; e < elementCount; e++) {
    for (let a = 0; a < order; a++, slot++) {
      nextSlot[slot] = firstSlot[elements[slot]];
      firstSlot[elements[slot]] = slot;
      frontOfSlot[slot] = frontOf[e];
    }
  }

  // A node passes through every front between its elements' and its home.
  const pivots = zeros<i32>(count), passed = zeros<i32>(count);
  let seen = nones(count), passedTotal = 0;
  for (let node = 0; node < nodeCount; node++) {
    if (homes[node] < 0) homes[node] = count - 1;
    pivots[homes[node]]++;
    for (let slot = firstSlot[node]; slot >= 0; slot = nextSlot[slot]) {
      for (let f = frontOfSlot[slot]; f != homes[node] && seen[f] != node; f = parents[f]) {
        seen[f] = node;
        passed[f]++;
        passedTotal++;
      }
    }
  }

  // A front is in the trunk if its subtree is too large for a branch.
  const below = zeros<i32>(count), largest = max(SMALL_BRANCH, nodeCount / BRANCH_SHARE), inTrunk = zeros<bool>(count);
  for (let f = 0; f < count; f++) {
    inTrunk[f] = below[f] > 0 && below[f] + pivots[f] > largest;
    if (parents[f] >= 0) below[parents[f]] += max(1, below[f] + pivots[f]);
  }
  let tops = 0, copies = 0;
  for (let f = 0; f < count; f++) {
    if (inTrunk[f] || (parents[f] >= 0 && !inTrunk[parents[f]])) continue;
    tops++;
    copies += passed[f];
  }

  const length = HEADER + count * FRONT_INTS + nodeCount + elementCount * (order + 1) + 2 * (passedTotal + tops) + copies;
  const block = nones(length);
  block[0] = length;
  block[1] = count;
  block[2] = nodeCount;
  block[3] = elementCount;
  block[4] = order;
  block[5] = passedTotal;
  block[6] = tops;
  block[7] = copies;
  useFronts(block);
  for (let f = 0, rank = 0, at = 0; f < count; rank += pivots[f], at += passed[f], f++) {
    const front = frontAt(f);
    front.firstRank = rank;
    front.firstPassed = at;
    front.pivots = front.passed = 0;
    front.parent = parents[f];
    front.inTrunk = <i32>inTrunk[f];
    if (parents[f] < 0) continue;
    front.nextSibling = frontAt(parents[f]).firstChild;
    frontAt(parents[f]).firstChild = f;
  }
  for (let e = elementCount - 1; e >= 0; e--) {
    nextElement[e] = frontAt(frontOf[e]).firstElement;
    frontAt(frontOf[e]).firstElement = e;
  }
  for (let node = 0; node < nodeCount; node++) {
    const home = frontAt(homes[node]);
    nodeOfRank[home.firstRank + home.pivots++] = node;
  }

  seen = nones(count);
  const places = take<i32>(count);
  for (let rank = 0; rank < nodeCount; rank++) {
    const node = nodeOfRank[rank];
    seen[homes[node]] = rank;
    places[homes[node]] = rank - frontAt(homes[node]).firstRank;
    for (let slot = firstSlot[node]; slot >= 0; slot = nextSlot[slot]) {
      elementPlaces[slot] = pass(rank, frontOfSlot[slot], seen, places);
    }
  }
  cutBranches();
  return block;
}

function cutBranches(): void {
  const copyOfRank = take<i32>(rankCount);
  for (let f = 0, first = 0, b = 0, copies = 0; f < frontCount; f++) {
    const top = frontAt(f);
    if (top.inTrunk) first = f + 1;
    if (top.inTrunk || (top.parent >= 0 && !frontAt(top.parent).inTrunk)) continue;
    branchAt(b).first = first;
    branchAt(b++).top = f;
    const end = top.firstPassed + top.passed, beyond = top.firstRank + top.pivots;
    for (let at = top.firstPassed; at < end; at++, copies++) {
      copiedRanks[copies] = passedRanks[at];
      copyOfRank[passedRanks[at]] = rankCount + copies;
    }
    for (let at = frontAt(first).firstPassed; at < end; at++) {
      if (passedRanks[at] >= beyond) passedRanks[at] = copyOfRank[passedRanks[at]];
    }
    first = f + 1;
  }
}

/** Enters a rank in a front, and in those above it that lack it. Returns its place in the first. */
function pass(rank: i32, start: i32, seen: Ints, places: Ints): i32 {
  for (let f = start; seen[f] != rank; ) {
    const front = frontAt(f), parent = frontAt(front.parent), at = front.firstPassed + front.passed;
    seen[f] = rank;
    places[f] = front.pivots + front.passed++;
    f = front.parent;
    passedRanks[at] = rank;
    passedPlaces[at] = seen[f] == rank ? places[f] : parent.pivots + parent.passed;
  }
  return places[start];
}
