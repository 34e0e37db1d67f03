// The edges between the corners of the surface in hand, and sizes that change gently along them.

import { Pairs, Reals } from '../memory';

/** Edges may grow by this fraction of their distance from shorter ones. */
export const GRADING = 0.55;
/** Grading leaves a size alone that is within this factor of its limit, which ends its sweeps early. */
const GRADED = 1.02;

@unmanaged
export class Edge {
  /** −1 where a neighbour has this edge. */
  a: i32;
  b: i32;
  length: f64;
}

@inline
export function edgeAt(edges: Pairs, i: i32): Edge {
  return changetype<Edge>(edges.entry(i, 16));
}

export function grade(edges: Pairs, count: i32, sizes: Reals, grading: f64): void {
  for (let changed = true, forward = true; changed; forward = !forward) {
    changed = false;
    for (let i = 0; i < count; i++) {
      const edge = edgeAt(edges, forward ? i : count - 1 - i);
      const atA = sizes[edge.a], atB = sizes[edge.b], growth = grading * edge.length;
      if (atA > GRADED * (atB + growth)) sizes[edge.a] = atB + growth;
      else if (atB > GRADED * (atA + growth)) sizes[edge.b] = atA + growth;
      else continue;
      changed = true;
    }
  }
}
