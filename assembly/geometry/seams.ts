// Sums from elements into their nodes, by many threads at once. A node belongs to the first range of elements that has
// it. Any later range adds to a copy of its own, and `closeSeams` then adds the copies to the node in a fixed order.

import { rangeLength } from './loops';
import { Ints, local, mark, nones, Reals, release, take } from './memory';
import { elementCount, elements, nodeCount, order } from './surface';

@unmanaged
export class Seams {
  /** As `elements`, but with copies numbered on from the nodes. */
  targets: Ints;
  copyCount: i32;
  originals: Ints;
}

/** Of the mesh in hand. */
export const seams = local<Seams>();

/** `room` has one integer, and two for each slot of `elements`. `findSeams` fills it, for this mesh. */
export function useSeams(room: Ints): void {
  const slots = order * elementCount;
  seams.copyCount = room[0];
  seams.targets = room[0] > 0 ? room.from(1) : elements;
  seams.originals = room.from(1 + slots);
}

export function findSeams(room: Ints): void {
  const slots = order * elementCount, each = order * rangeLength(elementCount);
  room[0] = 0;
  if (slots <= each) return;
  const start = mark(), targets = room.from(1), originals = targets.from(slots);
  const lastRange = nones(nodeCount), lastTarget = take<i32>(nodeCount);
  let copies = 0;
  for (let first = 0; first < slots; first += each) {
    for (let slot = first, end = min(first + each, slots); slot < end; slot++) {
      const node = elements[slot];
      if (lastRange[node] < 0) lastTarget[node] = node;
      else if (lastRange[node] != first) {
        lastTarget[node] = nodeCount + copies;
        originals[copies++] = node;
      }
      lastRange[node] = first;
      targets[slot] = lastTarget[node];
    }
  }
  room[0] = copies;
  release(start);
}

/** The sums of a target, where each node and each copy has `width`. */
@inline
export function sumsAt(ofNodes: Reals, ofCopies: Reals, target: i32, width: i32): Reals {
  return changetype<Reals>(select(ofNodes.from(width * target).address, ofCopies.from(width * (target - nodeCount)).address, target < nodeCount));
}

export function closeSeams(ofNodes: Reals, ofCopies: Reals, width: i32): void {
  for (let copy = 0; copy < seams.copyCount; copy++) {
    const sums = ofNodes.from(width * seams.originals[copy]);
    for (let c = 0; c < width; c++) sums[c] += ofCopies[width * copy + c];
  }
}
