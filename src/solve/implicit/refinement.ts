// From one equilibrium of the sharp interface to the next, finer one. The change between them estimates the error.
// On a dense pattern no finer mesh undoes a slip, so there the whole way is first gone again on a finer mesh.

import { extentOf } from '../../mesh/extent.js';
import { separation } from '../../mesh/proximity.js';
import type { Surface } from '../../mesh/surface.js';
import { isTangent } from '../bath.js';
import {
  type Body,
  DENSE_FEATURE,
  hasDenseLine,
  isDense,
  NEW_THRESHOLD_PHASE,
  type RestPhase,
  resting,
  type SharpBody,
  type SharpPhase,
} from '../body.js';
import { circlingAt } from '../headway.js';
import type { Problem } from '../problem.js';
import { closingGap, MOST_SHARP_NODES } from '../resolution.js';
import { scalesOf } from '../topology/outlook.js';
import { TIME_STEPS, WIDEST_RADIUS } from './bounds.js';
import { MOST_REFINEMENTS } from './meshing.js';
import { misfitsOf } from './misfits.js';

/** In the drop's own time scale. */
const FIRST_TIME_STEP = 0.1;
/** The way is gone on at most this many meshes, and not again once it has cost this many nodes times steps. */
const MOST_PASSAGES = 3;
const MOST_WORK = 3e6;
/** Two lines on a dense pattern hang on the same edges if they are within this many features of each other. */
const SAME_EDGES = 0.25;
/** Shapes further apart than this many sizes are not the same equilibrium. */
const SAME_BASIN = 0.5;
/** From this many changes of topology among small solids on, their order may decide where the drop rests. */
const MANY_CHANGES = 4;
/** A line at a tangent to its solid converges in first order only, and on finer meshes the surface beside it wrinkles. */
const TANGENT_REFINEMENTS = 3;
/** How often a fixed point at a given δt may be sought again, from the minimum that its audit found. */
const MOST_RETRIES = 3;

const RESTART = {
  steps: 0,
  timeStep: FIRST_TIME_STEP,
  longestStep: TIME_STEPS.longest,
  radius: WIDEST_RADIUS,
  pressure: null,
  clearance: 0,
  safeTravel: 0,
  drawn: false,
  nudged: false,
  nudges: 0,
  residual: 0,
  keepsUp: false,
  mark: [],
  idle: 0,
  stiffening: 1,
  travel: 0,
  waiting: undefined,
};

/** `audited` is a fixed point of threshold dynamics that the implicit steps only check. */
export function beginSharp(body: Body, audited: Surface | null): SharpBody {
  const departure = { surface: body.surface, volume: body.volume };
  const phase: SharpPhase = {
    ...RESTART,
    kind: 'sharp',
    refinement: 0,
    work: 0,
    following: true,
    departure,
    coarser: null,
    audited,
  };
  return { ...body, phase };
}

/** After a mending of its mesh, a body goes on with the passage that it was in. */
export function continueSharp(body: Body, { phase }: Body): SharpBody {
  return phase.kind === 'sharp' && phase.following
    ? { ...body, phase: { ...phase, ...RESTART } }
    : beginSharp(body, null);
}

/** Sets a body at rest moving again, so slowly that its shape keeps up. Each of two passages goes on from its own end. */
export function resumeSharp(body: Body): SharpBody {
  const { phase } = beginSharp({ ...body, rebuilds: 0 }, null);
  const surface = (body.phase.kind === 'rest' && body.phase.rival) || body.surface;
  return { ...body, rebuilds: 0, surgeries: 0, changes: 0, circling: undefined, surface, phase };
}

/** An audit that cannot be completed leaves the fixed point that it was to check, with nothing said of it. */
export function giveUp(body: SharpBody, reason: string): Body {
  const { audited } = body.phase;
  return audited ? resting({ ...body, surface: audited }, 'equilibrium') : resting(body, 'not-converged', { reason });
}

function finishAudit(
  body: SharpBody,
  audited: Surface,
  { stable, errorEstimate = 0, doubt }: Partial<RestPhase>,
  problem: Problem,
): Body {
  const apart = separation(audited, body.surface, body.size) / body.size;
  if (apart > SAME_BASIN && problem.stop === 'minimum' && body.rebuilds < MOST_RETRIES) {
    return { ...body, rebuilds: body.rebuilds + 1, phase: NEW_THRESHOLD_PHASE };
  }
  // The audit starts where threshold dynamics ended, so it cannot tell which edges that ran over.
  const blurred = isDense(body)
    ? { cause: 'blurred' as const, at: placeOfDifference(audited, body.surface) }
    : undefined;
  const details = {
    stable: stable && apart <= SAME_BASIN,
    errorEstimate: apart + errorEstimate,
    doubt: doubt ?? blurred,
  };
  return resting({ ...body, surface: audited }, 'equilibrium', details);
}

/** Where on its contact line a surface is furthest from another's. */
function placeOfDifference({ points, mesh }: Surface, other: Surface): number[] {
  let [place, most] = [Array.from(points.subarray(0, 2)), 0];
  for (let i = 0; i < mesh.rim.length; i += 3) {
    const [x, y] = points.subarray(3 * mesh.rim[i]);
    let least = Infinity;
    for (const node of other.mesh.rim)
      least = Math.min(least, (other.points[3 * node] - x) ** 2 + (other.points[3 * node + 1] - y) ** 2);
    if (least > most) [place, most] = [[x, y], least];
  }
  return place;
}

/** What no comparison of meshes can show. */
function standingDoubt(body: Body, averagedAt: number[] | null, { solid, dimension }: Problem): RestPhase['doubt'] {
  if (averagedAt) return { cause: 'too-fine', at: averagedAt };
  if (dimension === 2 || (body.changes ?? 0) < MANY_CHANGES) return undefined;
  // Only what stands at the drop's foot counts: a cover's gap is narrow, but offers no choice of places.
  const { low, high } = extentOf(body.surface);
  const grain = solid?.grainIn({ low, high: [high[0], high[1], low[2]] }) ?? Infinity;
  return grain < DENSE_FEATURE * body.size ? { cause: 'eventful', at: body.anchor.slice(0, 2) } : undefined;
}

/** The body has come to rest on its present mesh. `averagedAt` is a place where its pattern was too fine to follow. */
export function atRest(body: SharpBody, stable: boolean, averagedAt: number[] | null, problem: Problem): Body {
  const { phase, surface, size, feature } = body;
  const { coarser, departure, refinement, audited } = phase;
  if (!stable && problem.stop === 'minimum') {
    const restarted = beginSharp({ ...body, symmetries: [] }, audited);
    return { ...restarted, phase: { ...restarted.phase, timeStep: phase.timeStep, nudged: true } };
  }
  const estimate = coarser ? Math.max(separation(coarser, surface, size) / size, phase.residual) : Infinity;
  const dense = hasDenseLine(body) && !audited;
  const slipped = dense && estimate > Math.max(problem.tolerance, (SAME_EDGES * feature) / size);
  const rest = (doubt = standingDoubt(body, averagedAt, problem)): Body => {
    const errorEstimate =
      doubt?.cause === 'restless'
        ? Math.max(closingGap(scalesOf(body, problem)) / size, phase.residual)
        : coarser
          ? estimate
          : feature / size;
    const rival = slipped && coarser ? coarser : undefined;
    const details = { stable, errorEstimate, doubt, rival, pressure: phase.pressure ?? undefined };
    return audited ? finishAudit(body, audited, details, problem) : resting(body, 'equilibrium', details);
  };
  const doubting = (cause: 'marginal' | 'costly'): Body =>
    rest({ cause, at: placeOfDifference(surface, coarser ?? surface) });

  if (slipped) {
    if (!phase.following || refinement + 1 === MOST_PASSAGES || phase.work > MOST_WORK)
      return doubting(coarser ? 'marginal' : 'costly');
    const { volume } = departure;
    const finer = { ...phase, ...RESTART, refinement: refinement + 1, coarser: surface };
    return { ...ledBackTo(body, volume), surface: departure.surface, phase: finer };
  }
  const finest =
    refinement === MOST_REFINEMENTS ||
    (coarser && 2 * surface.mesh.nodeCount > MOST_SHARP_NODES) ||
    (coarser && body.bath && refinement >= TANGENT_REFINEMENTS && isTangent(surface, problem.solid, size));
  const restless = circlingAt(body);
  if (restless) return rest({ cause: 'restless', at: restless.slice(0, 2) });
  if (problem.passing) return rest();
  if (estimate <= problem.tolerance && (finest || audited || misfitsOf(surface, body, problem).length === 0))
    return rest();
  if (finest) return doubting('costly');
  return onFinerMesh(body);
}

/** Sets a body at rest on its mesh to find that rest again on the next finer one. */
export function onFinerMesh(body: Body): SharpBody {
  const { phase } = body.phase.kind === 'sharp' ? { phase: body.phase } : beginSharp(body, null);
  return {
    ...body,
    phase: {
      ...phase,
      steps: 0,
      refinement: phase.refinement + 1,
      coarser: body.surface,
      following: false,
      idle: 0,
      longestStep: TIME_STEPS.longest,
      residual: 0,
      nudges: 0,
      radius: WIDEST_RADIUS / 4,
    },
  };
}

function ledBackTo(body: SharpBody, volume: number): SharpBody {
  if (body.bath) return { ...body, volume };
  return { ...body, volume, size: body.size * (volume / body.volume) ** (1 / body.surface.mesh.element.dimension) };
}
