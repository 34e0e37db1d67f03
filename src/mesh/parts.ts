// The connected parts of a surface, and surfaces joined into one.

import { DisjointSets } from '../numerics/disjoint-sets.js';
import { type Mesh, makeSurface, type Surface } from './surface.js';

interface Part {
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
  const sets = new DisjointSets(nodeCount);
  for (let i = 0; i < elements.length; i++) sets.unite(elements[i], elements[i - (i % element.nodeCount)]);
  const groups = sets.groups();
  if (groups.length === 1) return [{ mesh, nodes: Int32Array.from(groups[0]) }];
  const local = new Int32Array(nodeCount);
  const owned = new Map<number, number[]>();
  for (const group of groups) {
    for (const [i, node] of group.entries()) local[node] = i;
    owned.set(sets.find(group[0]), []);
  }
  for (const node of elements) owned.get(sets.find(node))?.push(local[node]);
  return [...owned.values()].map((own, i) => ({
    mesh: makeSurface(element, Int32Array.from(own), new Float64Array(3 * groups[i].length)).mesh,
    nodes: Int32Array.from(groups[i]),
  }));
}

export function split(surface: Surface): Surface[] {
  const parts = partsOf(surface.mesh);
  if (parts.length === 1) return [surface];
  return parts.map(({ mesh, nodes }) => {
    const points = new Float64Array(3 * nodes.length);
    for (let c = 0; c < points.length; c++) points[c] = surface.points[3 * nodes[Math.floor(c / 3)] + (c % 3)];
    return { mesh, points };
  });
}

/** The surfaces must have one kind of element. */
export function join(surfaces: readonly Surface[]): Surface {
  if (surfaces.length === 1) return surfaces[0];
  const points: number[] = [];
  const elements: number[] = [];
  for (const surface of surfaces) {
    const first = points.length / 3;
    for (const node of surface.mesh.elements) elements.push(first + node);
    for (const value of surface.points) points.push(value);
  }
  return makeSurface(surfaces[0].mesh.element, Int32Array.from(elements), Float64Array.from(points));
}
