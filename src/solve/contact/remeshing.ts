// Remeshing a surface that stands on a solid: new nodes of the line lie on it, and each edge stays within one face.

import { needsRemesh, type RimRules, remesh } from '../../mesh/remesh.js';
import type { Sizing } from '../../mesh/sizing.js';
import type { Surface } from '../../mesh/surface.js';
import { inner, lengthOf, plus, type Triple, times, tripleAt } from '../../mesh/triple.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { facesUnder, TOUCHING } from '../../solid/tracks.js';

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
    const across = plus(tripleAt(probe, 1), normal, -inner(tripleAt(probe, 1), normal));
    if (lengthOf(across) > 1e-3) at = plus(at, times(across, 1 / inner(across, across)), -height);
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
      point.set([x, y, z]);
      // A parabola near an edge of its face may bulge over it.
      if (Math.abs(solid.nearest(x, y, z, probe)) > TOUCHING * size) point.set(probe.subarray(0, 3));
    },
  };
}

export function remeshedOn(surface: Surface, sizing: Sizing, solid: Solid | null, size: number): Surface {
  return remesh(surface, sizing, rulesOn(surface, solid, size));
}

/** The same surface, if its mesh will do. */
export function remeshedIfNeeded(surface: Surface, sizing: Sizing, solid: Solid | null, size: number): Surface {
  const rules = rulesOn(surface, solid, size);
  return needsRemesh(surface, sizing, rules) ? remesh(surface, sizing, rules) : surface;
}
