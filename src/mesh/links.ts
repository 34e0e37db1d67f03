// Values on the graph that links each node of a surface to its neighbours.

import { withMesh, withSurface } from './scope.js';
import type { Mesh, Surface } from './surface.js';

/** For each node: how far it is, over the mesh, from the nearest of some nodes, and which that is. −1 for none. */
export interface Nearest {
  distances: Float64Array;
  sources: Int32Array;
}

export function nearestOf(surface: Surface, isSource: (node: number) => boolean): Nearest {
  const { nodeCount } = surface.mesh;
  const seeds = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) seeds[node] = isSource(node) ? node : -1;
  return withSurface(surface, (memory) => {
    const sources = memory.pushInts(seeds);
    const distances = memory.takeReals(nodeCount);
    memory.kernels.findNearestSources(sources, distances);
    return { distances: memory.readReals(distances, nodeCount), sources: memory.readInts(sources, nodeCount) };
  });
}

/** The nodes with a finite value that no neighbour undercuts. Of equal neighbours, only the first counts. */
export function localMinima(mesh: Mesh, values: Float64Array): number[] {
  return withMesh(mesh, (memory) => {
    const list = memory.takeInts(mesh.nodeCount);
    return Array.from(memory.readInts(list, memory.kernels.findLocalMinima(memory.pushReals(values), list)));
  });
}

/** The nodes off the rim that are lower than their neighbours, and no higher than `height`. */
export function dipsOf(surface: Surface, height: number): number[] {
  return withSurface(surface, (memory) => {
    const list = memory.takeInts(surface.mesh.nodeCount);
    return Array.from(memory.readInts(list, memory.kernels.findDips(height, list)));
  });
}
