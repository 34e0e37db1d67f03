// The mesh on which an implicit step is taken.

import { remesh } from '../../mesh/remesh.js';
import { needsRemesh } from '../../mesh/sizing.js';
import { isSound } from '../../mesh/soundness.js';
import { makeSurface, type Surface } from '../../mesh/surface.js';
import { bisectionOrder } from '../../numerics/frontal.js';
import type { Body, SharpPhase } from '../body.js';
import type { Problem } from '../problem.js';
import { edgeWidth, sharpSizing } from '../resolution.js';
import { localFeatures, smoothedFor } from '../setting.js';
import { ontoSharperEdges } from './edges.js';
import { forgetSolver } from './implicit.js';

function inSolverOrder({ mesh, points }: Surface): Surface {
  const { element, elements, elementCount } = mesh;
  const count = element.nodeCount;
  const centres = new Float64Array(3 * elementCount);
  for (let i = 0; i < elements.length; i++) {
    for (let c = 0; c < 3; c++) centres[3 * Math.floor(i / count) + c] += points[3 * elements[i] + c];
  }
  const order = bisectionOrder(centres);
  return makeSurface(
    element,
    elements.map((_, i) => elements[order[Math.floor(i / count)] * count + (i % count)]),
    points,
  );
}

/** The body's surface, on a new mesh if it needs one. Null if no sound mesh can be had. */
export function healthyMesh(body: Body<SharpPhase>, problem: Problem): Surface | null {
  const { surface, phase } = body;
  const sizing = sharpSizing(body, phase.refinement, problem, localFeatures(body, problem));
  if (phase.steps > 0 && !needsRemesh(surface, sizing)) return surface;
  forgetSolver(surface.mesh);
  let fresh = remesh(surface, sizing);
  if (phase.steps === 0 && phase.refinement > 0) {
    const [wide, narrow] = [1, 0].map((back) =>
      smoothedFor(body, problem, edgeWidth(body, phase.refinement - back, problem)),
    );
    if (wide && narrow) fresh = ontoSharperEdges(fresh, wide, narrow);
  }
  const sound = [fresh, surface].find(isSound);
  return sound ? inSolverOrder(sound) : null;
}
