// Remeshing a surface that stands on a solid: new nodes of the line lie on it, and each edge stays within one face.

import { needsRemesh, type RimRules, remesh } from '../../mesh/remesh.js';
import type { Sizing } from '../../mesh/sizing.js';
import type { Surface } from '../../mesh/surface.js';
import { cross, lengthOf, meeting, plus, type Triple, tripleAt } from '../../mesh/triple.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { COPLANAR, facesUnder } from '../../solid/tracks.js';
import { surfaced } from './motion.js';

/** Newton's method doubles the digits each time, from a point within the mesh's own error. */
const PROJECTIONS = 3;

const probe = new Float64Array(PROBE_LENGTH);

/** The nearest point of a face, or of the edge between two. */
function onto([first, second]: readonly Face[], from: Triple): Triple {
  let at = from;
  for (let i = 0; i < (second ? PROJECTIONS : 1); i++) {
    first.project(at[0], at[1], at[2], probe);
    at = tripleAt(probe, 0);
    if (!second) break;
    const normal = tripleAt(probe, 1);
    const height = second.project(at[0], at[1], at[2], probe);
    const other = tripleAt(probe, 1);
    if (lengthOf(cross(normal, other)) > COPLANAR) at = plus(at, meeting(normal, 0, other, -height));
  }
  return at;
}

/** A vertex stays wherever the faces under the line change, unless the line only touches an edge and turns back. */
function fixedVertices({ mesh }: Surface, under: readonly Face[][]): Uint8Array {
  const { rim, loopStarts } = mesh;
  const fixed = new Uint8Array(mesh.nodeCount);
  for (let loop = 1; loop < loopStarts.length; loop++) {
    const [first, count] = [loopStarts[loop - 1], loopStarts[loop] - loopStarts[loop - 1]];
    const at = (k: number): Face[] => under[first + ((k + count) % count)];
    for (let k = 0; k < count; k++) {
      const [before, after] = [at(k - 1), at(k)];
      const shared = before.filter((face) => after.includes(face));
      if (shared.length === after.length) continue;
      let next = k;
      while (next < k + count && after.every((face) => at(next).includes(face))) next++;
      const turnsBack = before.length === 1 && shared.length === 1 && at(next).includes(before[0]);
      if (!turnsBack) fixed[rim[3 * (first + k)]] = 1;
    }
  }
  return fixed;
}

export function rulesOn(surface: Surface, solid: Solid | null, size: number): RimRules | undefined {
  if (!solid || solid.flatWall || surface.mesh.element.dimension === 2) return undefined;
  const under = facesUnder(surface, solid, size);
  return {
    fixed: fixedVertices(surface, under),
    placeOnRim(point, edge) {
      const [x, y, z] = onto(under[edge], tripleAt(point, 0));
      // A parabola near an edge of its face may bulge over it.
      solid.nearest(x, y, z, probe);
      point.set(probe.subarray(0, 3));
    },
  };
}

function remeshedBy(rules: RimRules | undefined, surface: Surface, sizing: Sizing, solid: Solid | null): Surface {
  const fresh = remesh(surface, sizing, rules);
  return rules ? surfaced(fresh, solid) : fresh;
}

export function remeshedOn(surface: Surface, sizing: Sizing, solid: Solid | null, size: number): Surface {
  return remeshedBy(rulesOn(surface, solid, size), surface, sizing, solid);
}

/** The same surface, if its mesh will do. */
export function remeshedIfNeeded(surface: Surface, sizing: Sizing, solid: Solid | null, size: number): Surface {
  const rules = rulesOn(surface, solid, size);
  return needsRemesh(surface, sizing, rules) ? remeshedBy(rules, surface, sizing, solid) : surface;
}
