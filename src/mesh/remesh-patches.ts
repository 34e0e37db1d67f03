// One round of local edits to a 3D surface, which the kernels in assembly/geometry/remesh make.

import { readEdited } from '../generated/geometry.js';
import { NONE } from './kernel-memory.js';
import { withSurface } from './scope.js';
import { makeSurface, type Surface } from './surface.js';

export interface PatchEdits {
  /** The wanted edge length at each corner. */
  sizes: Float64Array;
  fixed?: Uint8Array;
  /** Whether new nodes must lie above z = 0. */
  walled: boolean;
  /** Whether all edges are brought close to their sizes, or only the faults mended. */
  thorough: boolean;
  wantsOrigins: boolean;
}

/** Of a node of the new rim. */
export interface Origin {
  /** The old node that it is, bit for bit; or −1. */
  source: number;
  /** The old rim edge on which it lies. */
  edge: number;
}

export interface Edited {
  surface: Surface;
  /** In the order of the new mesh's `rim`. Empty unless they were asked for. */
  origins: Origin[];
}

/** The first word of the kernel's result. */
const UNCHANGED = 0;
const MOVED = 1;

/** Null if there is nothing to do. */
export function remeshPatches(
  surface: Surface,
  { sizes, fixed, walled, thorough, wantsOrigins }: PatchEdits,
): Edited | null {
  const { mesh } = surface;
  return withSurface(surface, (memory) => {
    const result = memory.kernels.remesh(
      memory.pushReals(sizes),
      memory.normals,
      memory.jacobians,
      fixed ? memory.pushBytes(fixed) : NONE,
      walled,
      thorough,
    );
    const {
      change,
      nodeCount,
      elementCount,
      elements: elementsAt,
      points: pointsAt,
      sources: sourcesAt,
      rimEdges: rimEdgesAt,
    } = readEdited(memory, result);
    if (change === UNCHANGED) return null;
    const points = memory.readReals(pointsAt, 3 * nodeCount);
    const [sources, edges] = [sourcesAt, rimEdgesAt].map((address) =>
      memory.readInts(address, wantsOrigins ? nodeCount : 0),
    );
    const edited =
      change === MOVED
        ? { mesh, points }
        : makeSurface(mesh.element, memory.readInts(elementsAt, 6 * elementCount), points);
    const origins = wantsOrigins
      ? Array.from(edited.mesh.rim, (node) => ({ source: sources[node], edge: edges[node] }))
      : [];
    return { surface: edited, origins };
  });
}
