// The last stretch to an equilibrium: the same flow as threshold dynamics, in its limit δt → 0, stepped implicitly.
// Each refinement sharpens the pattern's edges and the mesh, and the change that it makes estimates the error.

import { directionsOf, largestMove, nodeNormals } from '../../geometry/directions.js';
import { integralsOf } from '../../geometry/integrals.js';
import { clearanceOf, separation } from '../../geometry/proximity.js';
import { remesh } from '../../geometry/remesh.js';
import { withVolume } from '../../geometry/rescale.js';
import { needsRemesh } from '../../geometry/sizing.js';
import { isSound } from '../../geometry/soundness.js';
import { displaced, makeSurface, type Surface } from '../../geometry/surface.js';
import { dot } from '../../geometry/vector.js';
import { bisectionOrder } from '../../numerics/frontal.js';
import {
  type Advanced,
  type Body,
  extentOf,
  ledTowardsGoal,
  NEW_THRESHOLD_PHASE,
  resting,
  type SharpPhase,
} from '../body.js';
import { pressureOf } from '../measure/energy.js';
import type { Problem } from '../problem.js';
import { closingGap, edgeWidth, MOST_SHARP_NODES, probeSpacing, sharpSizing } from '../resolution.js';
import { localFeatures, potentialOf, smoothedFor } from '../setting.js';
import { forbiddenMoments, independent, lastingSymmetries, type Moment, neutralDipoles } from '../symmetry.js';
import { ontoSharperEdges } from './edges.js';
import { forgetSolver, type ImplicitStep, implicitStep } from './implicit.js';
import { downhillPart, partBeforeBarrier, safePart } from './stride.js';
import { Variations } from './variations.js';
import { Wetting } from './wetting.js';

/**
 * Implicit time steps, in units of area/2π: a hemisphere's radius squared. A motion that grows more slowly than the
 * longest one counts as neutral. Below the third, a matrix that is not positive owes that to the pattern's edges.
 */
const FIRST_PACE = 0.1;
const LONGEST_PACE = 100;
const LOCAL_PACE = 0.5;
/** Steps this long show that the drop has all but arrived. */
const SETTLING_PACE = 3;
/** In units of the drop's size. */
const FURTHEST_STEP = 0.2;
const NUDGE = 0.02;
/** A change of cos θ across the drop by less than this part of the tolerance does not move it. */
const FAINT = 0.01;
/** The factor by which a ramp changes the volume once the drop has caught up with it. */
const VOLUME_STEP = 1.15;
const MOST_STEPS = [1500, 400];
/** A drop whose edge is nowhere steeper than 0.4° is on its way to becoming a film. */
const FILM_COSINE = Math.cos((0.4 * Math.PI) / 180);
const MOST_REFINEMENTS = 7;
/** Shapes further apart than this many sizes are not the same equilibrium. */
const SAME_BASIN = 0.5;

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
function healthyMesh(body: Sharp, problem: Problem): Surface | null {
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

/** A small, smooth displacement with no symmetry, from which any instability can grow. */
function nudged({ surface, anchor, size }: Body): Surface {
  const normals = nodeNormals(surface);
  const directions = directionsOf(surface);
  const { points, mesh } = surface;
  const offsets = new Float64Array(mesh.nodeCount).map((_, i) => {
    const [x, y] = [(points[3 * i] - anchor[0]) / size, (points[3 * i + 1] - anchor[1]) / size];
    return NUDGE * size * dot(directions, i, normals, i) * Math.sin(0.9 * x + 0.6 * y + 0.3 * x * y + 0.2 * x * x);
  });
  const moved = displaced(surface, directions, offsets);
  return isSound(moved) ? moved : surface;
}

/** An audit that cannot be completed leaves the fixed point that it was to check, with nothing said of it. */
function giveUp(body: Sharp, reason: string, errorEstimate?: number): Body {
  const { audited } = body.phase;
  if (audited) return resting({ ...body, surface: audited }, 'equilibrium');
  return resting(body, 'not-converged', { reason, errorEstimate });
}

function finishAudit(body: Sharp, audited: Surface, stable: boolean, estimate: number, problem: Problem): Body {
  const apart = separation(audited, body.surface, body.size) / body.size;
  if (apart > SAME_BASIN && problem.stop === 'minimum' && body.rebuilds++ < 3) {
    return { ...body, phase: NEW_THRESHOLD_PHASE };
  }
  const details = { stable: stable && apart <= SAME_BASIN, errorEstimate: apart + estimate };
  return resting({ ...body, surface: audited }, 'equilibrium', details);
}

/** The body has come to rest at its present refinement. */
function refine(body: Sharp, stable: boolean, problem: Problem): Body {
  const { phase, surface, size } = body;
  if (!stable && problem.stop === 'minimum') {
    return beginSharp({ ...body, surface: nudged(body), symmetries: [] }, phase.audited);
  }
  const estimate = phase.coarser ? separation(phase.coarser, surface, size) / size : Infinity;
  if (estimate <= problem.tolerance) {
    forgetSolver(surface.mesh);
    if (phase.audited) return finishAudit({ ...body }, phase.audited, stable, estimate, problem);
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

function isFilm(surface: Surface): boolean {
  const { rim } = surface.mesh;
  const normals = nodeNormals(surface);
  return rim.length > 0 && rim.every((node, i) => i % 3 === 2 || normals[3 * node + 2] > FILM_COSINE);
}

function hasSlipped(from: Surface, to: Surface, size: number): boolean {
  const [before, after] = [from, to].map((surface) => [...extentOf(surface).low, ...extentOf(surface).high]);
  return before.some((value, i) => Math.abs(after[i] - value) > SAME_BASIN * size);
}

/** The longest step, up to `pace`, whose matrix is positive. */
function longestStep(
  pace: number,
  attempt: (pace: number, convex: boolean) => ImplicitStep | null,
): [ImplicitStep, number] | null {
  for (let tried = pace, convex = false; tried > 1e-7; ) {
    const step = attempt(tried, convex);
    if (step) return [step, tried];
    if (!convex && tried <= LOCAL_PACE) convex = true;
    else tried /= 4;
  }
  return null;
}

export function sharpStep(before: Sharp, problem: Problem): Advanced {
  const { phase, size, anchor } = before;
  const stuck = (): Advanced => (phase.audited ? { body: giveUp(before, '') } : { body: before, rebuild: true });
  if (phase.steps > MOST_STEPS[Math.min(phase.refinement, 1)]) {
    return { body: giveUp(before, `a drop still moved after ${phase.steps} implicit steps`) };
  }
  const surface = healthyMesh(before, problem);
  if (!surface) return stuck();
  if (phase.steps > 0 && isFilm(surface)) {
    return { body: giveUp(before, 'a drop spreads without end: the wall is wetted completely') };
  }
  const clearance = phase.slack > 0 ? phase.clearance : clearanceOf(surface, 2 * FURTHEST_STEP * size);
  if (clearance < closingGap(before)) return stuck();

  const width = edgeWidth(before, phase.refinement, problem);
  const pattern = smoothedFor(before, problem, width);
  const potential = potentialOf(problem, anchor[0]);
  const symmetries = lastingSymmetries(before, pattern, potential);
  const integrals = integralsOf(surface);
  const { centroid } = integrals;
  const pressure = phase.pressure ?? pressureOf(surface, integrals, potential);
  const directions = directionsOf(surface);
  const settling = phase.refinement > 0 || phase.pace > SETTLING_PACE;
  const neutral = settling ? neutralDipoles(surface, pattern, potential, (FAINT * problem.tolerance) / size) : [];
  const moments = independent(neutral, forbiddenMoments(symmetries, problem.dimension));
  const variations = new Variations(surface, directions, {
    pressure,
    potential,
    moments,
    origin: centroid,
    unit: size,
  });
  const spacing = probeSpacing(before);
  const wetting = new Wetting(surface, directions, pattern, 2 * spacing);
  wetting.addGradient(variations.gradient);
  const timeScale = problem.dimension === 3 ? integrals.area / (2 * Math.PI) : (integrals.area / Math.PI) ** 2;
  // Moments are taken about the centroid, so a dipole's goal is the way back to the anchor.
  const drift = ([x, y]: Moment): number => (x * (anchor[0] - centroid[0]) + y * (anchor[1] - centroid[1])) / size;
  const values = [1, ...moments.map((moment, i) => (i < neutral.length ? 0 : drift(moment)))];
  const goal = { values: values.map((value) => value * before.volume), neutral: neutral.length };
  const found = longestStep(phase.pace, (pace, convex) =>
    implicitStep(surface.mesh, variations, wetting, goal, pace * timeScale, convex),
  );
  if (!found) return stuck();

  const [step, pace] = found;
  const furthest = Math.min(FURTHEST_STEP * size, clearance / 2);
  const safe = safePart(surface, directions, step.offsets, furthest);
  let part = downhillPart(wetting, step, partBeforeBarrier(surface, directions, step.offsets, pattern, spacing, safe));
  const take = (): Surface => withVolume(displaced(surface, directions, step.offsets, part), before.volume);
  let moved = take();
  for (let halvings = 0; !isSound(moved); halvings++) {
    if (halvings === 4) return stuck();
    part /= 2;
    moved = take();
  }
  const move = largestMove(surface, directions, step.offsets);
  const still = move < Math.max(0.05 * problem.tolerance * size, 0.15 * width);
  const eager = Math.max(4, Math.min(still ? Infinity : 30, (0.4 * furthest) / move));
  const growth = pace < phase.pace ? 1 : safe < 1 ? Math.max(0.25, Math.min(1, 2 * safe)) : eager;
  const body: Sharp = {
    ...before,
    surface: moved,
    symmetries,
    clock: before.clock + (phase.audited || phase.refinement > 0 ? 0 : part * Math.min(pace, LOCAL_PACE) * timeScale),
    phase: {
      ...phase,
      steps: phase.steps + 1,
      pace: Math.min(LONGEST_PACE, growth * pace),
      pressure: pressure + part * step.pressureChange,
      clearance,
      slack: (phase.slack > 0 ? phase.slack : clearance / 10) - part * move,
    },
  };

  if (body.volume !== body.goal) {
    const led = safe === 1 && pace > LOCAL_PACE ? ledTowardsGoal(body, VOLUME_STEP) : body;
    return { body: { ...led, surface: withVolume(led.surface, led.volume) } };
  }
  // A drop that slips on a fine mesh travels more cheaply on a coarse one.
  if (phase.coarser && hasSlipped(phase.coarser, moved, size)) {
    return { body: beginSharp({ ...body, rebuilds: body.rebuilds + 1 }, phase.audited) };
  }
  if (still && pace === LONGEST_PACE) return { body: refine(body, step.stable, problem) };
  // Still, yet not at a minimum: only rounding would move it off this saddle.
  if (pace < phase.pace && move < 1e-6 * size) return { body: { ...body, surface: nudged(body) } };
  return { body };
}
