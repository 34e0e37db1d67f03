// The contact line of some patches: the edges whose middle node only one of them has.

import { Bytes, Ints, nones, record, take, zeros } from './memory';

/** As in a `Mesh` of src/mesh/mesh.ts. */
@unmanaged
class Boundary {
  rim: Ints;
  edges: i32;
  loopStarts: Ints;
  loops: i32;
  onRim: Bytes;
}

export function findBoundary(elements: Ints, slots: i32, nodeCount: i32): Boundary {
  const boundary = record<Boundary>(), uses = zeros<u8>(nodeCount), onRim = boundary.onRim = zeros<u8>(nodeCount);
  for (let first = 0; first < slots; first += 6) for (let slot = first + 3; slot < first + 6; slot++) uses[elements[slot]] += 1;
  // The slot of the corner from which a rim edge leaves, by that corner's node; and those nodes.
  const leaving = nones(nodeCount), corners = take<i32>(nodeCount);
  let count = 0;
  for (let first = 0; first < slots; first += 6) {
    for (let slot = first; slot < first + 3; slot++) {
      if (uses[elements[slot + 3]] != 1) continue;
      if (leaving[elements[slot]] < 0) corners[count++] = elements[slot];
      leaving[elements[slot]] = slot;
    }
  }
  const rim = boundary.rim = take<i32>(3 * count), starts = boundary.loopStarts = take<i32>(count + 1);
  let edges = 0, loops = 0;
  starts[0] = 0;
  for (let i = 0; i < count; i++) {
    if (leaving[corners[i]] < 0) continue;
    for (let slot = leaving[corners[i]]; slot >= 0; slot = leaving[rim[3 * edges++ + 2]]) {
      leaving[elements[slot]] = -1;
      onRim[elements[slot]] = onRim[elements[slot + 3]] = 1;
      rim[3 * edges] = elements[slot];
      rim[3 * edges + 1] = elements[slot + 3];
      rim[3 * edges + 2] = elements[slot % 6 == 2 ? slot - 2 : slot + 1];
    }
    starts[++loops] = edges;
  }
  boundary.edges = edges;
  boundary.loops = loops;
  return boundary;
}
