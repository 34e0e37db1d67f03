// One round of local edits to a 3D surface, which the kernels in assembly/geometry/editor make.

import { readEdited } from '../../generated/geometry.js';
import { withSurface } from '../scope.js';
import { makeSurface, type Surface } from '../surface.js';
import { pushWishes, type Wishes } from './sizing.js';

export interface Edited {
  surface: Surface;
  /** The old node that each one is, bit for bit, or −1; and its faces. Empty unless faces were given. */
  sources: Int32Array;
  faces: Int32Array;
}

/** The first word of the kernel's result. */
const UNCHANGED = 0;
const MOVED = 1;

/** If `thorough`, all edges are brought close to their sizes, and else only the faults mended. Null if there is nothing to do. */
export function remeshPatches(surface: Surface, wishes: Wishes, thorough: boolean): Edited | null {
  const { mesh } = surface;
  return withSurface(surface, (memory) => {
    const result = memory.kernels.remesh(pushWishes(memory, wishes), memory.normals, memory.jacobians, thorough);
    const { change, nodeCount, elementCount, elements, ...arrays } = readEdited(memory, result);
    if (change === UNCHANGED) return null;
    const points = memory.readReals(arrays.points, 3 * nodeCount);
    const traced = wishes.faces ? nodeCount : 0;
    return {
      surface:
        change === MOVED
          ? { mesh, points }
          : makeSurface(mesh.element, memory.readInts(elements, 6 * elementCount), points),
      sources: memory.readInts(arrays.sources, traced),
      faces: memory.readInts(arrays.faces, 2 * traced),
    };
  });
}
