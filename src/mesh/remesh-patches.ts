// One round of local edits to a 3D surface, which the kernels in assembly/geometry/remesh make.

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

export interface Edited {
  surface: Surface;
  /** The old node that each node is, bit for bit; or −1. */
  sources: Int32Array;
  /** The old rim edge on which each node of the rim lies; −1 for the others. */
  rimEdges: Int32Array;
}

/** The first word of the kernel's result. */
const UNCHANGED = 0;
const MOVED = 1;

/** Null if there is nothing to do. */
export function remeshPatches(surface: Surface, { sizes, fixed, walled, thorough }: PatchEdits): Edited | null {
  const { mesh } = surface;
  const memory = resident().load(surface);
  const result = memory.kernels.remesh(
    memory.pushReals(sizes),
    memory.normals,
    memory.jacobians,
    fixed ? memory.pushBytes(fixed) : 0,
    walled,
    thorough,
  );
  const [change, nodeCount, elementCount, elementsAt, pointsAt, sourcesAt, rimEdgesAt] = memory.readInts(result, 7);
  if (change === UNCHANGED) return null;
  const points = memory.readReals(pointsAt, 3 * nodeCount);
  const [sources, rimEdges] = [memory.readInts(sourcesAt, nodeCount), memory.readInts(rimEdgesAt, nodeCount)];
  const elements = change === MOVED ? null : memory.readInts(elementsAt, 6 * elementCount);
  return {
    sources,
    rimEdges,
    surface: elements ? makeSurface(mesh.element, elements, points) : { mesh, points },
  };
}
