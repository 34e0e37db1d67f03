// The connected parts of a surface, and surfaces joined into one.

import { type Ints, intsFrom } from './kernel-memory.js';
import { withMesh } from './scope.js';
import { type Mesh, makeMesh, makeSurface, type Surface } from './surface.js';

export interface Part {
  mesh: Mesh;
  /** The whole surface's index of each of this part's nodes. */
  nodes: Int32Array;
}

const known = new WeakMap<Mesh, Part[]>();

export function partsOf(mesh: Mesh): readonly Part[] {
  const parts = known.get(mesh) ?? findParts(mesh);
  known.set(mesh, parts);
  return parts;
}

function findParts(mesh: Mesh): Part[] {
  const { element, elements, nodeCount } = mesh;
  return withMesh(mesh, (memory) => {
    const { kernels } = memory;
    const labels = memory.takeInts(nodeCount);
    const count = kernels.labelParts(labels);
    const [startsAt, nodes, own] = [2 * count + 2, nodeCount, elements.length].map((ints) => memory.takeInts(ints));
    kernels.groupParts(labels, count, startsAt, nodes, own);
    if (count === 1) return [{ mesh, nodes: memory.readInts(nodes, nodeCount) }];
    const starts = memory.readInts(startsAt, 2 * count + 2);
    const read = (address: Ints, i: number): Int32Array =>
      memory.readInts(intsFrom(address, starts[i]), starts[i + 2] - starts[i]);
    return Array.from({ length: count }, (_, part) => [read(nodes, 2 * part), read(own, 2 * part + 1)]).map(
      ([members, slots]) => ({ mesh: makeMesh(element, slots, members.length), nodes: members }),
    );
  });
}

export function split(surface: Surface): Surface[] {
  const parts = partsOf(surface.mesh);
  if (parts.length === 1) return [surface];
  return parts.map(({ mesh, nodes }) => {
    const points = new Float64Array(3 * nodes.length);
    for (let i = 0; i < nodes.length; i++) {
      for (let c = 0; c < 3; c++) points[3 * i + c] = surface.points[3 * nodes[i] + c];
    }
    return { mesh, points };
  });
}

/** The surfaces must have one kind of element. */
export function join(surfaces: readonly Surface[]): Surface {
  if (surfaces.length === 1) return surfaces[0];
  const points = new Float64Array(surfaces.reduce((sum, each) => sum + each.points.length, 0));
  const elements = new Int32Array(surfaces.reduce((sum, each) => sum + each.mesh.elements.length, 0));
  let [first, slot] = [0, 0];
  for (const { mesh, points: own } of surfaces) {
    points.set(own, 3 * first);
    for (let i = 0; i < mesh.elements.length; i++) elements[slot++] = first + mesh.elements[i];
    first += mesh.nodeCount;
  }
  return makeSurface(surfaces[0].mesh.element, elements, points);
}
