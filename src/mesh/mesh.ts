// A drop's free surface: curved elements over shared nodes. Its only boundary is the contact line, on the solid.
// A 2D curve is a surface of unit depth along y, so one set of formulas serves both dimensions.

import type { Element } from './element.js';

/** Connectivity, shared by a surface and its moved copies. */
export interface Mesh {
  readonly element: Element;
  readonly elements: Int32Array;
  readonly elementCount: number;
  readonly nodeCount: number;
  readonly onRim: Uint8Array;
  /**
   * The contact line, in triples. 3D: (start, middle, end) of each edge, loop by loop, with the liquid on the left.
   * 2D: (node, node, side), where side is the sign of the outward direction along x.
   */
  readonly rim: Int32Array;
  /** The index of each loop's first triple, and the number of triples last. In 2D a loop is one point. */
  readonly loopStarts: readonly number[];
}

export interface Surface {
  readonly mesh: Mesh;
  /** (x, y, z) of each node. Never written to once the surface is made. */
  readonly points: Float64Array;
}
