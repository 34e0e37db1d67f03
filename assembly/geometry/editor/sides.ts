// Half-edges. Side i of triangle t runs from its corner i to the next, and has the number 4·t + i.

import { Ints } from '../memory';

@inline
export function nextOf(side: i32): i32 {
  return side + 1 - 3 * ((side >> 1) & 1);
}

@inline
export function previousOf(side: i32): i32 {
  return side - 1 + 3 * <i32>((side & 3) == 0);
}

/** The next side that leaves the same corner, anticlockwise; −1 at the rim, or on coming back to `start`. */
@inline
export function turnOf(twins: Ints, side: i32, start: i32): i32 {
  const turned = twins[previousOf(side)];
  return turned == start ? -1 : turned;
}

/**
 * Writes each side's twin, which is −1 on the rim; and for each node a side that leaves it or holds it in the middle.
 * A corner on the rim gets its rim side, from which `turnOf` visits all the others.
 */
export function linkSides(elements: Ints, elementCount: i32, nodeCount: i32, twins: Ints, sideOf: Ints): void {
  memory.fill(sideOf.address, 255, 4 * <usize>nodeCount);
  for (let t = 0; t < elementCount; t++) {
    for (let i = 0; i < 3; i++) {
      const side = 4 * t + i, middle = elements[6 * t + 3 + i], twin = sideOf[middle];
      twins[side] = twin;
      if (twin >= 0) twins[twin] = side;
      sideOf[middle] = sideOf[elements[6 * t + i]] = side;
    }
  }
  for (let t = 0; t < elementCount; t++) {
    for (let i = 0; i < 3; i++) if (twins[4 * t + i] < 0) sideOf[elements[6 * t + i]] = 4 * t + i;
  }
}
