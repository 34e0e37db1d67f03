// Surfaces prepared for searches, in an instance of the kernels that holds the last few at once.

import type { Pointer } from '../generated/geometry.js';
import { KernelMemory, NONE } from './kernel-memory.js';
import type { Surface } from './surface.js';

/** All are dropped once they take this many bytes more than three of the largest would. */
const SPARE_BYTES = 2 ** 20;

export interface Searched {
  patches: Pointer<'Patches'>;
  /** Once it is needed. */
  corners?: Pointer<'Corners'>;
}

class Searches extends KernelMemory {
  private readonly bottom = this.kernels.mark();
  private known = new WeakMap<Surface, Searched>();
  private largest = 0;

  /** It may drop what earlier calls gave; but of two calls in a row, only one does. */
  prepare(surface: Surface): Searched {
    const known = this.known.get(surface);
    if (known) return known;
    const { kernels } = this;
    if (kernels.mark() - this.bottom > SPARE_BYTES + 3 * this.largest) {
      kernels.release(this.bottom);
      this.known = new WeakMap();
      this.largest = 0;
    }
    const start = kernels.mark();
    const { element, elements, elementCount, nodeCount, onRim } = surface.mesh;
    const abscissae = element.dimension === 2 ? this.pushReals(element.nodes.map(([u]) => u)) : NONE;
    const points = this.pushReals(surface.points);
    const [nodes, flags] = [this.pushInts(elements), this.pushBytes(onRim)];
    const patches = kernels.makePatches(element.nodeCount, abscissae, elementCount, nodeCount, nodes, flags, points);
    const searched = { patches };
    this.known.set(surface, searched);
    this.largest = Math.max(this.largest, kernels.mark() - start);
    return searched;
  }

  /** The tree over a surface's corners. */
  cornersOf(searched: Searched): Pointer<'Corners'> {
    searched.corners ??= this.kernels.makeCorners(searched.patches, NONE);
    return searched.corners;
  }
}

let shared: Searches | undefined;

export function searches(): Searches {
  shared ??= new Searches();
  return shared;
}
