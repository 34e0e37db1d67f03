// Concus and Finn: where the two contact angles at a concave edge add up to less than the angle between its faces'
// normals, no meniscus fits the corner, and liquid runs along it.

import { nodeNormals } from '../mesh/directions.js';
import { apart, cross, inner, type Triple, times, tripleAt } from '../mesh/triple.js';
import { type Face, PROBE_LENGTH } from '../solid/solid.js';
import { TOUCHING } from '../solid/tracks.js';
import type { Body } from './body.js';
import type { Problem } from './problem.js';

/** In sizes of the drop. A corner that ends sooner fills, as that of a square well does. A longer one drains the drop. */
const ENDLESS = 4;
/** Radians. At the limit itself the tip is a cusp, and still at rest. */
const MARGIN = 1e-6;

export interface Wicking {
  endless: boolean;
  message: string;
}

const degrees = (radians: number): string => `${Number(((radians * 180) / Math.PI).toFixed(1))}°`;

/** The corner along which liquid is running, if any: an endless one before others. */
export function wickingOf({ surface, size }: Body, { solid, dimension }: Problem): Wicking | null {
  if (!solid || solid.flatWall || dimension === 2) return null;
  const { rim } = surface.mesh;
  const [probe, end] = [new Float64Array(PROBE_LENGTH), new Float64Array(3)];
  let found: Wicking | null = null;
  for (let i = 0; i < rim.length && !found?.endless; i += 3) {
    for (const { left, right, point, tangent } of solid.creasesAt(
      ...tripleAt(surface.points, rim[i]),
      TOUCHING * size,
    )) {
      const normalOf = (face: Face): Triple => {
        face.project(...point, probe);
        return tripleAt(probe, 1);
      };
      const [m, n] = [normalOf(left), normalOf(right)];
      // Negative on a convex edge.
      const turn = Math.atan2(inner(cross(m, tangent), n), inner(m, n));
      const angles = [left, right].map(({ coating }) => Math.acos(coating.advancing.cosineAt(point[0], point[1])));
      if (!(angles[0] + angles[1] < turn - MARGIN)) continue;
      const onwards = times(tangent, Math.sign(inner(tangent, tripleAt(nodeNormals(surface), rim[i]))));
      const gone = solid.walk([left, right], Float64Array.from(point), Float64Array.from(onwards), ENDLESS * size, end);
      if (gone === 0 || found?.endless) continue;
      const place = point.map((value) => Number(value.toPrecision(3)) + 0).join(', ');
      const names = [...new Set([left, right].map(({ owner }) => solid.names[owner]))].join(' and ');
      found = {
        endless: apart(end, point) > 0.95 * ENDLESS * size,
        message:
          `liquid wicks along the corner of ${names} at (${place}): its angles ${angles.map(degrees).join(' and ')} ` +
          `add up to less than ${degrees(turn)} (Concus and Finn)`,
      };
    }
  }
  return found;
}
