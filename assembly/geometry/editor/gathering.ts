// The edited patches, numbered anew.

import { Ints, nones, Reals, record, Span, take } from '../memory';
import { pointAt } from '../points';
import { nodeCount } from '../surface';
import { corners, isRemoved, middles, nodeAt, nodeTotal, reconnected, triangleTotal } from './editor';
import { Faces } from './faces';

@unmanaged
export class Edited {
  /** 0 if nothing has changed, 1 if nodes have moved, and 2 if the elements are new as well. */
  change: i32;
  nodeCount: i32;
  elementCount: i32;
  elements: Ints;
  points: Reals;
  /** The old node that each one is, bit for bit, or −1; and its faces. */
  sources: Ints;
  faces: Ints;
}

export function gather(): Edited {
  const result = record<Edited>();
  const numbers = nones(nodeTotal), elements = take<i32>(6 * triangleTotal);
  let slots = 0, count = 0, change = reconnected ? 2 : 0;
  for (let first = 0; first < 4 * triangleTotal; first += 4) {
    if (isRemoved(first)) continue;
    for (let i = 0; i < 3; i++) {
      elements[slots + i] = corners[first + i];
      elements[slots + 3 + i] = middles[first + i];
      numbers[corners[first + i]] = numbers[middles[first + i]] = 0;
    }
    slots += 6;
  }
  result.points = take<f64>(3 * nodeTotal);
  result.sources = take<i32>(nodeTotal);
  result.faces = take<i32>(2 * nodeTotal);
  for (let i = 0; i < nodeTotal; i++) {
    if (numbers[i] < 0) continue;
    const node = nodeAt(i);
    if (node.moved) change = max(change, 1);
    pointAt(result.points, count).copy(node);
    result.sources[count] = node.moved ? -1 : i;
    changetype<Span<Faces>>(result.faces)[count] = node.faces;
    numbers[i] = count++;
  }
  for (let slot = 0; slot < slots; slot++) elements[slot] = numbers[elements[slot]];
  result.change = count == nodeCount ? change : 2;
  result.nodeCount = count;
  result.elementCount = slots / 6;
  result.elements = elements;
  return result;
}
