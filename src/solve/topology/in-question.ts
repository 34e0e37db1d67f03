// The surfaces that a search for changes of topology must see, where they may be away on a device.

import { sizeOf } from '../../mesh/integrals.js';
import type { Surface } from '../../mesh/surface.js';
import type { Advanced, Body } from '../body.js';
import type { Neighbours } from '../neighbours.js';
import type { Problem } from '../problem.js';
import { contactGap } from '../resolution.js';
import { mayTouch } from './closures/contacts.js';

/** Of all others, their extents show that nothing happens to them. */
export function inQuestion(
  bodies: readonly Body[],
  stepped: ReadonlyMap<number, Advanced>,
  { problem, neighbours }: { problem: Problem; neighbours: Neighbours },
): Surface[] {
  neighbours.update(bodies);
  return [...stepped].flatMap(([i, { body, fault }]) => {
    const { surface } = body;
    const near = neighbours.of(i).flatMap((j) => {
      const size = sizeOf(Math.max(body.volume, bodies[j].volume), problem.dimension);
      return mayTouch(surface, bodies[j].surface, contactGap(size, problem), size) ? [bodies[j].surface] : [];
    });
    const mayLand = problem.solid !== null && surface.mesh.rim.length === 0;
    return fault || mayLand || near.length > 0 || problem.conserve === 'total' ? [surface, ...near] : [];
  });
}
