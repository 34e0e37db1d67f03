// All of a mesh's nodes as the corners of flat cells: four triangles to a patch, and a chain to a panel.

import type { Mesh } from '../../../mesh/surface.js';

const PATCH_CELLS = [
  [0, 3, 5],
  [3, 1, 4],
  [5, 4, 2],
  [3, 4, 5],
];

/** The cells of one element, as places among its nodes. */
export function cellsOf({ element }: Mesh): number[][] {
  return element.dimension === 3 ? PATCH_CELLS : element.nodes.slice(1).map((_, a) => [a, a + 1]);
}

/** The elements around each node. */
export class Stars {
  private readonly starts: Int32Array;
  private readonly members: Int32Array;

  constructor({ elements, element, nodeCount }: Mesh) {
    this.starts = new Int32Array(nodeCount + 1);
    for (const node of elements) this.starts[node]++;
    for (let node = 0; node < nodeCount; node++) this.starts[node + 1] += this.starts[node];
    this.members = new Int32Array(elements.length);
    for (let i = 0; i < elements.length; i++) this.members[--this.starts[elements[i]]] = i / element.nodeCount;
  }

  around(node: number): Int32Array {
    return this.members.subarray(this.starts[node], this.starts[node + 1]);
  }
}
