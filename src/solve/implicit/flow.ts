// The last stretch to an equilibrium: the same flow as threshold dynamics, in its limit δt → 0, stepped implicitly.

import { largestMove, nodeNormals } from '../../mesh/directions.js';
import { clearanceOf } from '../../mesh/proximity.js';
import { withVolume } from '../../mesh/rescale.js';
import { isSound } from '../../mesh/soundness.js';
import { displaced, type Surface } from '../../mesh/surface.js';
import { type Advanced, type Body, ledTowardsGoal, type SharpPhase } from '../body.js';
import type { Problem } from '../problem.js';
import { closingGap, probeSpacing } from '../resolution.js';
import { implicitStep } from './implicit.js';
import { healthyMesh } from './meshing.js';
import { LOCAL_PACE, LONGEST_PACE, longestStep, nextPace } from './pace.js';
import { beginSharp, giveUp, hasSlipped, nudged, refine } from './refinement.js';
import { downhillPart, partBeforeBarrier, safePart } from './stride.js';
import { systemOf } from './system.js';

/** In units of the drop's size. */
const FURTHEST_STEP = 0.2;
/** A step shorter than this part of the tolerance is no motion. */
const STILL = 0.05;
/** Newton's method needs far fewer steps than this. Short ones after it are the noise of the line's quadrature. */
const STALLED = { steps: 30, still: 0.25 };
/** The factor by which a ramp changes the volume once the drop has caught up with it. */
const VOLUME_STEP = 1.15;
/** On the first mesh, where a drop does its travelling, and on each later one. */
const MOST_STEPS = [2500, 400];
const MOST_HALVINGS = 4;
/** A drop whose edge is nowhere steeper than 0.4° is on its way to becoming a film. */
const FILM_COSINE = Math.cos((0.4 * Math.PI) / 180);

type Sharp = Body<SharpPhase>;

function isFilm(surface: Surface): boolean {
  const { rim } = surface.mesh;
  const normals = nodeNormals(surface);
  return rim.length > 0 && rim.every((node, i) => i % 3 === 2 || normals[3 * node + 2] > FILM_COSINE);
}

/** What a step showed. */
interface Taken {
  body: Sharp;
  pace: number;
  /** How far the whole step would have moved the surface, and whether the mesh could take all of it. */
  move: number;
  whole: boolean;
  stable: boolean;
}

/** Null where the mesh can go no further. */
function takeStep(before: Sharp, problem: Problem): Taken | null {
  const { phase, size } = before;
  const surface = healthyMesh(before, problem);
  if (!surface) return null;
  const clearance = phase.slack > 0 ? phase.clearance : clearanceOf(surface, 2 * FURTHEST_STEP * size);
  if (clearance < closingGap(before)) return null;

  const { directions, pattern, symmetries, pressure, timeScale, variations, wetting, goal } = systemOf(
    before,
    surface,
    problem,
  );
  const found = longestStep(phase.pace, (pace, convex) =>
    implicitStep(surface.mesh, variations, wetting, goal, pace * timeScale, convex),
  );
  if (!found) return null;

  const [step, pace] = found;
  const furthest = Math.min(FURTHEST_STEP * size, clearance / 2);
  const safe = safePart(surface, directions, step.offsets, furthest);
  let part = downhillPart(
    wetting,
    step,
    partBeforeBarrier(surface, directions, step.offsets, pattern, probeSpacing(before), safe),
  );
  const take = (): Surface => withVolume(displaced(surface, directions, step.offsets, part), before.volume);
  let moved = take();
  for (let halvings = 0; !isSound(moved); halvings++) {
    if (halvings === MOST_HALVINGS) return null;
    part /= 2;
    moved = take();
  }

  const move = largestMove(surface, directions, step.offsets);
  const body: Sharp = {
    ...before,
    surface: moved,
    symmetries,
    clock: before.clock + (phase.audited || phase.refinement > 0 ? 0 : part * Math.min(pace, LOCAL_PACE) * timeScale),
    phase: {
      ...phase,
      steps: phase.steps + 1,
      pace: pace < phase.pace ? pace : nextPace(pace, safe, (0.4 * furthest) / move),
      pressure: pressure + part * step.pressureChange,
      clearance,
      slack: (phase.slack > 0 ? phase.slack : clearance / 10) - part * move,
    },
  };
  return { body, pace, move, whole: safe === 1, stable: step.stable };
}

export function sharpStep(before: Sharp, problem: Problem): Advanced {
  const { phase, size } = before;
  if (phase.steps > MOST_STEPS[Math.min(phase.refinement, 1)]) {
    return { body: giveUp(before, `a drop still moved after ${phase.steps} implicit steps`) };
  }
  const taken = takeStep(before, problem);
  if (!taken) return phase.audited ? { body: giveUp(before, 'its mesh gave way') } : { body: before, rebuild: true };

  const { body, pace, move, whole, stable } = taken;
  if (isFilm(body.surface)) return { body: giveUp(body, 'a drop spreads without end: the wall is wetted completely') };
  if (body.volume !== body.goal) {
    const led = whole && pace > LOCAL_PACE ? ledTowardsGoal(body, VOLUME_STEP) : body;
    return { body: { ...led, surface: withVolume(led.surface, led.volume) } };
  }
  // A drop that slips on a fine mesh travels more cheaply on a coarse one.
  if (phase.coarser && hasSlipped(phase.coarser, body.surface, size)) {
    return { body: beginSharp({ ...body, rebuilds: body.rebuilds + 1 }, phase.audited) };
  }
  const still = phase.steps > STALLED.steps ? STALLED.still : STILL;
  if (pace === LONGEST_PACE && move < still * problem.tolerance * size) return { body: refine(body, stable, problem) };
  // Still, yet not at a minimum: only rounding would move it off this saddle.
  if (pace < phase.pace && move < 1e-6 * size) return { body: { ...body, surface: nudged(body) } };
  return { body };
}
