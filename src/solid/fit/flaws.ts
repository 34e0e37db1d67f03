// Where a surface beside a solid is unfit to go on with.

import { withSurface } from '../../mesh/scope.js';
import type { Surface } from '../../mesh/surface.js';
import { apart, cross, lengthOf, minus, type Triple, tripleAt } from '../../mesh/triple.js';
import { OpenBaseError } from '../base/ground.js';
import type { Solid } from '../solid.js';

/** The quality of an element: its least Jacobian over a flat one's, or its width over SLENDER times its length. */
export const [FAIR, SLENDER] = [0.3, 0.3];

/** No sound mesh could be made at a place. */
export class FitFailure extends Error {
  override name = 'FitFailure';

  constructor(readonly place: Triple) {
    super(`no sound mesh at (${place.map((value) => Number(value.toPrecision(4))).join(', ')})`);
  }
}

interface Flaw {
  at: Triple;
  quality: number;
}

function widthOf({ points, mesh: { elements, element } }: Surface, e: number): number {
  if (element.dimension === 2) return 1;
  const [a, b, c] = [0, 1, 2].map((k) => tripleAt(points, elements[6 * e + k]));
  return lengthOf(cross(minus(b, a), minus(c, a))) / Math.max(apart(a, b), apart(b, c), apart(c, a)) ** 2;
}

/** The places where a surface is less than fair, the worst first. A quality of 0 or less is not sound. */
export function flawsOf(surface: Surface, solid: Solid): Flaw[] {
  const flaws: Flaw[] = [];
  const { points, mesh } = surface;
  const jacobians = withSurface(surface, (memory) => memory.readReals(memory.jacobians, mesh.elementCount));
  for (const [e, jacobian] of jacobians.entries()) {
    const quality = Math.min(jacobian, widthOf(surface, e) / SLENDER) || 0;
    if (quality < FAIR) flaws.push({ at: tripleAt(points, mesh.elements[e * mesh.element.nodeCount + 3]), quality });
  }
  for (const [node, onRim] of mesh.onRim.entries()) {
    if (!onRim && solid.contains(...tripleAt(points, node))) flaws.push({ at: tripleAt(points, node), quality: 0 });
  }
  try {
    // An open base would be found far from the fold that causes it.
    if (flaws.every(({ quality }) => quality > 0)) solid.baseOf(surface);
  } catch (error) {
    if (!(error instanceof OpenBaseError)) throw error;
    flaws.push({ at: tripleAt(error.place), quality: 0 });
  }
  return flaws.sort((a, b) => a.quality - b.quality);
}
