// The connected parts of a surface, and surfaces joined into one.

import { resident } from './resident.js';
import { type Mesh, makeSurface, type Surface } from './surface.js';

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
  const memory = resident().loadMesh(mesh);
  const address = memory.kernels.reserve(4 * nodeCount);
  const count = memory.kernels.labelParts(address);
  const local = new Int32Array(nodeCount);
  if (count === 1) {
    for (let node = 0; node < nodeCount; node++) local[node] = node;
    return [{ mesh, nodes: local }];
  }
  const labels = memory.readInts(address, nodeCount);
  const groups = Array.from({ length: count }, () => ({ nodes: [] as number[], own: [] as number[] }));
  for (let node = 0; node < nodeCount; node++) local[node] = groups[labels[node]].nodes.push(node) - 1;
  for (let i = 0; i < elements.length; i++) groups[labels[elements[i]]].own.push(local[elements[i]]);
  return groups.map(({ nodes, own }) => ({
    mesh: makeSurface(element, Int32Array.from(own), new Float64Array(3 * nodes.length)).mesh,
    nodes: Int32Array.from(nodes),
  }));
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
