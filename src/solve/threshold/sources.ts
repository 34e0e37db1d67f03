// A surface as sources for the heat step: quadrature points, weighted by the z component of the normal.

import { FRAME_LENGTH, quadrature } from '../../mesh/element.js';
import { framesAt } from '../../mesh/frames.js';
import { withSurface } from '../../mesh/scope.js';
import type { Surface } from '../../mesh/surface.js';
import type { Diffusion } from '../../nufft/diffuser.js';
import type { Solid } from '../../solid/solid.js';
import { type Arena, FRESH_ARRAYS } from './arena.js';
import { withReflections } from './reflections.js';

/** The longest piece of an element, in units of σ, over which its rule integrates the kernel to about 1e-5. */
export const LONGEST_PIECE = 2.2;
/** Points of a base this many σ apart do as well. */
const BASE_SPACING = 0.6;

/** (element, pieces) for the elements that one rule does not resolve. */
function longElements(surface: Surface, sigma: number): Int32Array {
  const { element, elementCount } = surface.mesh;
  // A panel of higher order has a rule to match.
  const longest = LONGEST_PIECE * sigma * (element.dimension === 2 ? Math.max(1, (element.nodeCount / 7) ** 2) : 1);
  return withSurface(surface, (memory) => {
    const list = memory.takeInts(2 * elementCount);
    return memory.readInts(list, 2 * memory.kernels.findLongElements(longest, list));
  });
}

/** The liquid's field at the targets. Without a `solid`, a surface that has a rim stands on the flat wall. */
export function diffusionOf(
  surface: Surface,
  sigma: number,
  targets: Float64Array,
  solid: Solid | null = null,
  arena: Arena = FRESH_ARRAYS,
): Diffusion {
  const { element, elementCount, rim } = surface.mesh;
  const base = solid && !solid.flatWall && rim.length > 0 ? solid.baseOf(surface, BASE_SPACING * sigma) : null;
  const long = longElements(surface, sigma);
  const whole = quadrature(element);
  let next = elementCount * whole.count;
  let total = next + (base?.areas.length ?? 0);
  for (let i = 1; i < long.length; i += 2) total += quadrature(element, long[i]).count;
  const [sources, weights] = [arena.take(3 * total), arena.take(total)];

  withSurface(surface, (memory) => {
    const [points, shadows] = [memory.roomFor(sources), memory.roomFor(weights)];
    memory.kernels.findSources(points, shadows);
    memory.copyReals(points, sources.subarray(0, 3 * next));
    memory.copyReals(shadows, weights.subarray(0, next));
  });

  for (let i = 0; i < long.length; i += 2) {
    const table = quadrature(element, long[i + 1]);
    weights.fill(0, long[i] * whole.count, (long[i] + 1) * whole.count);
    framesAt(surface, long[i], table.places, table.frames);
    for (let q = 0, f = 0; q < table.count; q++, next++, f += FRAME_LENGTH) {
      for (let c = 0; c < 3; c++) sources[3 * next + c] = table.frames[f + c];
      weights[next] = table.weights[q] * table.frames[f + 11];
    }
  }
  if (base) {
    sources.set(base.points, 3 * next);
    for (let j = 0; j < base.areas.length; j++) weights[next + j] = base.vectorAreas[3 * j + 2];
  }
  const own = {
    dimension: element.dimension,
    sigma,
    sources,
    weights,
    floor: rim.length > 0 && !base ? 0 : null,
    targets,
  };
  return solid?.cell ? withReflections(own, solid.cell) : own;
}
