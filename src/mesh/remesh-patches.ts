// One round of local edits to a 3D surface, which the kernels in assembly/geometry/remesh make.

import { elementJacobians, nodeNormals } from './normals.js';
import type { Edited } from './origins.js';
import { resident } from './resident.js';
import { makeSurface, type Surface } from './surface.js';

export interface PatchEdits {
  /** The wanted edge length at each corner. */
  sizes: Float64Array;
  fixed?: Uint8Array;
  /** Whether new nodes must lie above z = 0. */
  walled: boolean;
  /** Whether all edges are brought close to their sizes, or only the faults mended. */
  thorough: boolean;
}

/** The first word of the kernel's result. */
const UNCHANGED = 0;
const MOVED = 1;

/** Null if there is nothing to do. */
export function remeshPatches(surface: Surface, { sizes, fixed, walled, thorough }: PatchEdits): Edited | null {
  const { mesh } = surface;
  const normals = nodeNormals(surface);
  const jacobians = elementJacobians(surface);
  const memory = resident().load(surface);
  const result = memory.kernels.remesh(
    memory.pushReals(sizes),
    memory.pushReals(normals),
    memory.pushReals(jacobians),
    memory.pushInts(mesh.rim),
    memory.pushInts(mesh.loopStarts),
    mesh.loopStarts.length - 1,
    fixed ? memory.pushBytes(fixed) : 0,
    walled,
    thorough,
  );
  const [change, nodeCount, elementCount, elementsAt, pointsAt, ...origins] = memory.readInts(result, 9);
  if (change === UNCHANGED) return null;
  const points = memory.readReals(pointsAt, 3 * nodeCount);
  return {
    sources: memory.readInts(origins[0], nodeCount),
    holders: memory.readInts(origins[1], nodeCount),
    places: memory.readReals(origins[2], 2 * nodeCount),
    rimEdges: memory.readInts(origins[3], nodeCount),
    surface:
      change === MOVED
        ? { mesh, points }
        : makeSurface(mesh.element, memory.readInts(elementsAt, 6 * elementCount), points),
  };
}
