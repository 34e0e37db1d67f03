// What holds a resting body's contact lines, edge by edge. It is read from the forces that the steps balance, which
// tell a held line from a moving one far more closely than a measured angle does.

import { potentialOf } from '../../energy/gravity.js';
import { meanPressure } from '../../energy/pressure.js';
import { layPulls } from '../../energy/pull.js';
import { Wetting } from '../../energy/wetting.js';
import { withSurface } from '../../mesh/scope.js';
import { type Triple, tripleAt } from '../../mesh/triple.js';
import { virtualFacesUnder } from '../../solid/virtual.js';
import type { Body } from '../body.js';
import { NARROWEST_RADIUS } from '../implicit/bounds.js';
import { textureOf } from '../implicit/system.js';
import type { Problem } from '../problem.js';

/** In sizes: what would stop a line within this length holds it. */
const BESIDE = 2e-4;
/** Radians. Steps take a line a little too far, and hysteresis keeps that, so a smaller margin may be a moving line's. */
const LEAST_MARGIN = 0.01;
/** The sine of the angle below which cosines no longer tell angles apart. */
const FLATTEST = 0.2;

/** Of one edge of the rim, at its middle. In 2D, of a contact point. */
export interface Hold {
  at: Triple;
  /** Along the solid, away from the liquid. */
  outward: Triple;
  /** About the change of its angle, in radians, that would move it. */
  margin: number;
  /** Null where it is not held. */
  by: 'edge' | 'hysteresis' | null;
}

/** Null for an edge on a face that is no solid. */
export function holdsOf(body: Body, problem: Problem): (Hold | null)[] {
  const { surface, phase, size, anchor } = body;
  const { solid, dimension } = problem;
  const { rim, onRim, nodeCount } = surface.mesh;
  if (rim.length === 0) return [];
  const potential = potentialOf(problem, anchor[0]);
  const pressure = (phase.kind === 'rest' ? phase.pressure : undefined) ?? meanPressure(surface, potential);
  const texture = textureOf(body, dimension);
  const virtual = virtualFacesUnder(surface, solid, size);
  return withSurface(surface, (memory) => {
    const pulls = layPulls(memory, onRim, pressure, potential);
    const { line, tracks } = new Wetting(memory, surface, {
      solid,
      texture,
      size,
      reach: NARROWEST_RADIUS * size,
      pulls,
    });
    const found = memory.takeReals(6 * nodeCount);
    memory.kernels.findHolds(line, BESIDE * size, found);
    const onEdges = new Set(tracks.filter(({ onEdge }) => onEdge).map(({ node }) => node));
    return virtual.map((face, edge): Hold | null => {
      if (face) return null;
      const node = rim[3 * edge + 1];
      const [room, cosine, step, x, y, z] = [0, 1, 2, 3, 4, 5].map((k) => memory.real(found, 6 * node + k));
      const margin = room / Math.sqrt(Math.max(FLATTEST ** 2, 1 - cosine * cosine));
      const kind = onEdges.has(node) || step > LEAST_MARGIN ? 'edge' : 'hysteresis';
      return {
        at: tripleAt(surface.points, node),
        outward: [x, y, z],
        margin,
        by: margin > LEAST_MARGIN ? kind : null,
      };
    });
  });
}
