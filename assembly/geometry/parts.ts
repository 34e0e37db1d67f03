// The connected parts of the mesh in hand.

import { Ints } from './memory';
import { elementCount, elements, nodeCount, order } from './surface';

/** The root of a node's tree in a forest of disjoint sets, whose path it halves. */
@inline
export function rootOf(parents: Ints, node: i32): i32 {
  while (parents[node] != node) {
    parents[node] = parents[parents[node]];
    node = parents[node];
  }
  return node;
}

/** Writes each node's part, numbered by their first nodes. Returns how many there are. */
export function labelParts(labels: Ints): i32 {
  for (let node = 0; node < nodeCount; node++) labels[node] = node;
  for (let first = 0; first < order * elementCount; first += order) {
    let root = rootOf(labels, elements[first]);
    for (let slot = first + 1; slot < first + order; slot++) {
      const other = rootOf(labels, elements[slot]);
      labels[max(root, other)] = min(root, other);
      root = min(root, other);
    }
  }
  // A parent comes before its children, and so has its label by then.
  let count = 0;
  for (let node = 0; node < nodeCount; node++) labels[node] = labels[node] == node ? count++ : labels[labels[node]];
  return count;
}
