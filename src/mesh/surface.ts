// Making surfaces: from elements, from flat triangles, from a chain of nodes, and by moving another.

import { readBoundary } from '../generated/geometry.js';
import { type Element, TRIANGLE } from './element.js';
import type { Mesh, Surface } from './mesh.js';
import { withScratch } from './scope.js';

export type { Mesh, Surface };

export function makeMesh(element: Element, elements: Int32Array, nodeCount: number): Mesh {
  const { onRim, rim, loopStarts } =
    element.dimension === 3 ? rimLoops(elements, nodeCount) : rimPoints(elements, nodeCount, element.nodeCount);
  return { element, elements, elementCount: elements.length / element.nodeCount, nodeCount, onRim, rim, loopStarts };
}

export function makeSurface(element: Element, elements: Int32Array, points: Float64Array): Surface {
  return { mesh: makeMesh(element, elements, points.length / 3), points };
}

type Rim = Pick<Mesh, 'onRim' | 'rim' | 'loopStarts'>;

function rimLoops(elements: Int32Array, nodeCount: number): Rim {
  return withScratch((memory) => {
    const found = memory.kernels.findBoundary(memory.pushInts(elements), elements.length, nodeCount);
    const { rim, edges, loopStarts: starts, loops, onRim } = readBoundary(memory, found);
    return {
      onRim: memory.readBytes(onRim, nodeCount),
      rim: memory.readInts(rim, 3 * edges),
      loopStarts: Array.from(memory.readInts(starts, loops + 1)),
    };
  });
}

/** Curves run clockwise in (x, z), so one starts where the liquid is to its right. */
function rimPoints(elements: Int32Array, nodeCount: number, order: number): Rim {
  const uses = new Uint8Array(nodeCount);
  for (let i = 0; i < elements.length; i++) uses[elements[i]]++;
  const rim: number[] = [];
  for (let e = 0; e < elements.length; e += order) {
    const [first, last] = [elements[e], elements[e + order - 1]];
    if (uses[first] === 1) rim.push(first, first, -1);
    if (uses[last] === 1) rim.push(last, last, 1);
  }
  const onRim = uses.fill(0);
  for (let i = 0; i < rim.length; i += 3) onRim[rim[i]] = 1;
  return { onRim, rim: Int32Array.from(rim), loopStarts: Array.from({ length: rim.length / 3 + 1 }, (_, i) => i) };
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
