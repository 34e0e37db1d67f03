// From one equilibrium of the sharp interface to the next, finer one. The change between them estimates the error.

import { directionsOf, nodeNormals } from '../../mesh/directions.js';
import { separation } from '../../mesh/proximity.js';
import { withVolume } from '../../mesh/rescale.js';
import { isSound } from '../../mesh/soundness.js';
import { displaced, type Surface } from '../../mesh/surface.js';
import { dot } from '../../mesh/vector.js';
import { type Body, extentOf, NEW_THRESHOLD_PHASE, resting, type SharpPhase } from '../body.js';
import type { Problem } from '../problem.js';
import { MOST_SHARP_NODES } from '../resolution.js';
import { forgetSolver } from './implicit.js';
import { FIRST_PACE } from './pace.js';

/** In units of the drop's size. */
const NUDGE = 0.02;
const MOST_REFINEMENTS = 7;
/** Shapes further apart than this many sizes are not the same equilibrium. */
const SAME_BASIN = 0.5;
/** How often a fixed point at a given δt may be sought again, from the minimum that its audit found. */
const MOST_RETRIES = 3;

type Sharp = Body<SharpPhase>;

export function beginSharp(body: Body, audited: Surface | null): Sharp {
  const phase: SharpPhase = {
    kind: 'sharp',
    steps: 0,
    refinement: 0,
    pace: FIRST_PACE,
    pressure: null,
    clearance: 0,
    slack: 0,
    coarser: null,
    audited,
  };
  return { ...body, phase };
}

/** A small, smooth displacement with no symmetry, from which any instability can grow. */
export function nudged({ surface, anchor, size, volume }: Body): Surface {
  const normals = nodeNormals(surface);
  const directions = directionsOf(surface);
  const { points, mesh } = surface;
  const offsets = new Float64Array(mesh.nodeCount).map((_, i) => {
    const [x, y] = [(points[3 * i] - anchor[0]) / size, (points[3 * i + 1] - anchor[1]) / size];
    return NUDGE * size * dot(directions, i, normals, i) * Math.sin(0.9 * x + 0.6 * y + 0.3 * x * y + 0.2 * x * x);
  });
  const moved = withVolume(displaced(surface, directions, offsets), volume);
  return isSound(moved) ? moved : surface;
}

/** An audit that cannot be completed leaves the fixed point that it was to check, with nothing said of it. */
export function giveUp(body: Sharp, reason: string, errorEstimate?: number): Body {
  const { audited } = body.phase;
  if (audited) return resting({ ...body, surface: audited }, 'equilibrium');
  return resting(body, 'not-converged', { reason, errorEstimate });
}

function finishAudit(body: Sharp, audited: Surface, stable: boolean, estimate: number, problem: Problem): Body {
  const apart = separation(audited, body.surface, body.size) / body.size;
  if (apart > SAME_BASIN && problem.stop === 'minimum' && body.rebuilds < MOST_RETRIES) {
    return { ...body, rebuilds: body.rebuilds + 1, phase: NEW_THRESHOLD_PHASE };
  }
  const details = { stable: stable && apart <= SAME_BASIN, errorEstimate: apart + estimate };
  return resting({ ...body, surface: audited }, 'equilibrium', details);
}

/** The body has come to rest at its present refinement. */
export function refine(body: Sharp, stable: boolean, problem: Problem): Body {
  const { phase, surface, size } = body;
  if (!stable && problem.stop === 'minimum') {
    return beginSharp({ ...body, surface: nudged(body), symmetries: [] }, phase.audited);
  }
  const estimate = phase.coarser ? separation(phase.coarser, surface, size) / size : Infinity;
  if (estimate <= problem.tolerance) {
    forgetSolver(surface.mesh);
    if (phase.audited) return finishAudit(body, phase.audited, stable, estimate, problem);
    return resting(body, 'equilibrium', {
      stable,
      errorEstimate: estimate,
    });
  }
  if (phase.refinement === MOST_REFINEMENTS || (phase.coarser && 2 * surface.mesh.nodeCount > MOST_SHARP_NODES)) {
    const reason = `the finest mesh leaves an estimated error of ${estimate.toPrecision(2)}, above the tolerance`;
    return giveUp(body, reason, estimate);
  }
  return { ...body, phase: { ...phase, steps: 0, refinement: phase.refinement + 1, coarser: surface } };
}

export function hasSlipped(from: Surface, to: Surface, size: number): boolean {
  const [before, after] = [from, to].map((surface) => [...extentOf(surface).low, ...extentOf(surface).high]);
  return before.some((value, i) => Math.abs(after[i] - value) > SAME_BASIN * size);
}
