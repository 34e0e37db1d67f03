// A surface prepared for searches. Several may be in memory at once.

import { Bytes, Ints, nones, Reals, record, take } from './memory';

@unmanaged
export class Patches {
  /** Nodes per element; and for panels, the parameter of each. Triangles have no `abscissae`. */
  order: i32;
  abscissae: Reals;
  elementCount: i32;
  nodeCount: i32;
  elements: Ints;
  onRim: Bytes;
  points: Reals;
  /** The elements around each node, as a linked list of its slots in `elements`. */
  firstSlot: Ints;
  nextSlot: Ints;

  @inline
  get isCurve(): bool {
    return this.abscissae.address != 0;
  }

  @inline
  elementOf(slot: i32): i32 {
    return this.isCurve ? slot / this.order : slot / 6;
  }
}

export function makePatches(
  order: i32, abscissae: Reals, elementCount: i32, nodeCount: i32, elements: Ints, onRim: Bytes, points: Reals,
): Patches {
  const patches = record<Patches>();
  patches.order = order;
  patches.abscissae = abscissae;
  patches.elementCount = elementCount;
  patches.nodeCount = nodeCount;
  patches.elements = elements;
  patches.onRim = onRim;
  patches.points = points;
  const firstSlot = patches.firstSlot = nones(nodeCount), nextSlot = patches.nextSlot = take<i32>(order * elementCount);
  for (let slot = order * elementCount - 1; slot >= 0; slot--) {
    nextSlot[slot] = firstSlot[elements[slot]];
    firstSlot[elements[slot]] = slot;
  }
  return patches;
}

export function elementAt(patches: Patches, node: i32): i32 {
  return patches.elementOf(patches.firstSlot[node]);
}
