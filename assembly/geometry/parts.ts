// The connected parts of the mesh in hand.

import { copyOf, Ints, take } from './memory';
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

/**
 * Writes the nodes part by part, and the elements in each part's own numbers. `starts` gets two for each part and for
 * the end: where its nodes begin, and its elements' slots.
 */
export function groupParts(labels: Ints, count: i32, starts: Ints, nodes: Ints, own: Ints): void {
  for (let i = 0; i < 2 * count + 2; i++) starts[i] = 0;
  for (let node = 0; node < nodeCount; node++) starts[2 * labels[node] + 2] += 1;
  for (let e = 0; e < elementCount; e++) starts[2 * labels[elements[e * order]] + 3] += order;
  for (let i = 2; i < 2 * count + 2; i++) starts[i] += starts[i - 2];
  const next = copyOf(starts, 2 * count, 2 * count), numbers = take<i32>(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const at = 2 * labels[node];
    numbers[node] = next[at] - starts[at];
    nodes[next[at]] = node;
    next[at] += 1;
  }
  for (let slot = 0; slot < order * elementCount; slot++) {
    const at = 2 * labels[elements[slot]] + 1;
    own[next[at]] = numbers[elements[slot]];
    next[at] += 1;
  }
}
