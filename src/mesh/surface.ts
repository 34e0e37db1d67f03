// A drop's free surface: curved elements over shared nodes. Its only boundary is the contact line, on the solid.
// A 2D curve is a surface of unit depth along y, so one set of formulas serves both dimensions.

import { type Element, TRIANGLE } from './element.js';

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

export function makeSurface(element: Element, elements: Int32Array, points: Float64Array): Surface {
  const nodeCount = points.length / 3;
  const uses = new Uint8Array(nodeCount);
  for (let i = 0; i < elements.length; i++) uses[elements[i]]++;
  const { rim, loopStarts } = (element.dimension === 3 ? rimLoops : rimPoints)(elements, uses, element.nodeCount);
  const onRim = uses.fill(0);
  for (let i = 0; i < rim.length; i += 3) onRim[rim[i]] = onRim[rim[i + 1]] = 1;
  const elementCount = elements.length / element.nodeCount;
  return { mesh: { element, elements, elementCount, nodeCount, onRim, rim, loopStarts }, points };
}

type Rim = Pick<Mesh, 'rim' | 'loopStarts'>;

function rimLoops(elements: Int32Array, uses: Uint8Array): Rim {
  /** The slot in `elements` of the corner from which a rim edge leaves, by that corner's node. */
  const leaving = new Map<number, number>();
  for (let e = 0; e < elements.length; e += 6) {
    for (let slot = e; slot < e + 3; slot++) if (uses[elements[slot + 3]] === 1) leaving.set(elements[slot], slot);
  }
  const rim = new Int32Array(3 * leaving.size);
  const loopStarts = [0];
  let at = 0;
  for (const start of leaving.keys()) {
    for (let slot = leaving.get(start); slot !== undefined; slot = leaving.get(rim[at - 1])) {
      leaving.delete(elements[slot]);
      rim[at++] = elements[slot];
      rim[at++] = elements[slot + 3];
      rim[at++] = elements[slot % 6 === 2 ? slot - 2 : slot + 1];
    }
    loopStarts.push(at / 3);
  }
  return { rim, loopStarts };
}

/** Curves run clockwise in (x, z), so one starts where the liquid is to its right. */
function rimPoints(elements: Int32Array, uses: Uint8Array, order: number): Rim {
  const rim: number[] = [];
  for (let e = 0; e < elements.length; e += order) {
    const [first, last] = [elements[e], elements[e + order - 1]];
    if (uses[first] === 1) rim.push(first, first, -1);
    if (uses[last] === 1) rim.push(last, last, 1);
  }
  return { rim: Int32Array.from(rim), loopStarts: Array.from({ length: rim.length / 3 + 1 }, (_, i) => i) };
}

/** Quadratic patches over flat triangles. Each edge's middle node starts on its chord, and `bend` may move it. */
export function fromTriangles(
  corners: ArrayLike<number>,
  triangles: ArrayLike<number>,
  bend?: (middle: Float64Array, a: number, b: number) => void,
): Surface {
  const cornerCount = corners.length / 3;
  const points = new Float64Array(corners.length + 3 * triangles.length);
  points.set(corners);
  const elements = new Int32Array(2 * triangles.length);
  // The slots in `elements` of the edges that leave each corner, as linked lists; and where each of them ends.
  const leaving = new Int32Array(cornerCount).fill(-1);
  const links = new Int32Array(elements.length);
  const middle = new Float64Array(3);
  let nodeCount = cornerCount;
  for (let t = 0; t < triangles.length; t += 3) {
    for (let i = 0, slot = 2 * t; i < 3; i++, slot++) {
      const a = triangles[t + i];
      const b = triangles[t + ((i + 1) % 3)];
      let twin = leaving[b];
      while (twin >= 0 && links[twin + 3] !== a) twin = links[twin];
      elements[slot] = a;
      elements[slot + 3] = twin >= 0 ? elements[twin + 3] : nodeCount;
      if (twin >= 0) continue;
      links[slot] = leaving[a];
      links[slot + 3] = b;
      leaving[a] = slot;
      for (let c = 0; c < 3; c++) middle[c] = (points[3 * a + c] + points[3 * b + c]) / 2;
      bend?.(middle, a, b);
      for (let c = 0; c < 3; c++) points[3 * nodeCount + c] = middle[c];
      nodeCount++;
    }
  }
  return makeSurface(TRIANGLE, elements, points.slice(0, 3 * nodeCount));
}

/** Panels along nodes in order. A closed curve does not repeat its first node. */
export function fromChain(element: Element, points: Float64Array, closed: boolean): Surface {
  const nodes = points.length / 3;
  const order = element.nodeCount;
  const panels = (closed ? nodes : nodes - 1) / (order - 1);
  const elements = Int32Array.from({ length: panels * order }, (_, i) => (i - Math.floor(i / order)) % nodes);
  return makeSurface(element, elements, points);
}

/** The surface with each node moved by `scale` times its offset along its direction. */
export function displaced(surface: Surface, directions: Float64Array, offsets: Float64Array, scale = 1): Surface {
  const points = new Float64Array(surface.points.length);
  const from = surface.points;
  for (let i = 0, c = 0; i < offsets.length; i++, c += 3) {
    const offset = scale * offsets[i];
    points[c] = from[c] + offset * directions[c];
    points[c + 1] = from[c + 1] + offset * directions[c + 1];
    points[c + 2] = from[c + 2] + offset * directions[c + 2];
  }
  return { mesh: surface.mesh, points };
}
