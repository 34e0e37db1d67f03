// The way to a fixed point of threshold dynamics at the scene's own δt: changes of volume, Anderson mixing, and rest.

import type { Surface } from '../../mesh/surface.js';
import { andersonJump, type Iterate } from '../../numerics/anderson.js';
import { inner, largestMagnitude } from '../../numerics/dense.js';
import { type Body, ledTowardsGoal, resting, type ThresholdPhase } from '../body.js';
import { beginSharp } from '../implicit/refinement.js';
import type { Problem } from '../problem.js';
import { sigmaOf } from '../resolution.js';
import { pinsAtAnyPlace } from './surroundings.js';
import type { ThresholdStep } from './task.js';

/** Anderson mixing starts after this many plain steps, once they are shorter than this many σ. */
const PLAIN_STEPS = 10;
const GENTLE = 0.12;
const DEPTH = 10;
/** In units of σ. Short leaps meet every barrier that plain steps would. */
const LONGEST_LEAP = 0.35;
/** Hysteresis would keep a line where a leap had overshot, so leaps go this part of the way. */
const CAUTIOUS_SHARE = 0.5;
/** At rest, the speed is below this many times tolerance/size: then even a soft mode is within the tolerance. */
const AT_REST = 0.1;
/** A symmetric drop this slow, in units of 1/size, is being tipped off a saddle by its mesh, and may leap back. */
const MESH_BIAS = 0.1;
/** Moves of about this many σ are the heat step's own error. The longer they last, the more of it is allowed for. */
const NOISE = 3e-6;
const MOST_NOISE = 5e-5;
/**
 * In 3D a shaped solid's field, and the mesh where the line crosses an edge, push a drop that is free to slide, as along
 * a groove. Once mixing has had this many steps, a speed under tolerance/size is taken for that.
 */
const CREEPING_AFTER = 40;
/** A free line takes a change of volume in steps that move the surface by about a fifteenth of σ. */
const VOLUME_STEP = 0.2;
/** A pinned line takes it in portions of this factor, and the drop slows to this speed, in 1/size, after each. */
const PORTION = 1.25;
const NEARLY_AT_REST = 0.3;

type Led = Body<ThresholdPhase>;

function leap(
  { from, footing }: ThresholdStep,
  to: Surface,
  history: Iterate[],
  sigma: number,
  share: number,
  mayClimb: boolean,
): Surface {
  if (history.length < 3) return to;
  const jump = andersonJump(history);
  const { residual } = history[history.length - 1];
  // A leap against the flow heads for a saddle that the drop is leaving. Turned round, it speeds the drop on its way.
  const way = mayClimb || inner(jump, residual) > 0 ? 1 : -1;
  const scale = way * Math.min(share, (LONGEST_LEAP * sigma) / largestMagnitude(jump));
  const surface = footing.leapt(
    to,
    jump.map((value) => scale * value),
    from,
  );
  return footing.isSound(surface) ? surface : to;
}

function accelerated(body: Led, step: ThresholdStep, speed: number, problem: Problem): Led {
  const { surface, phase } = body;
  const sigma = sigmaOf(step.timeStep);
  const residual = surface.points.map((value, c) => value - step.from.points[c]);
  const history = [...phase.history.slice(-DEPTH), { image: surface.points, residual }];
  const share = pinsAtAnyPlace(problem.solid) && !phase.lineFrozen ? CAUTIOUS_SHARE : 1;
  const leapt = leap(step, surface, history, sigma, share, body.symmetries.length > 0 && speed < MESH_BIAS);
  if (leapt === surface) return { ...body, phase: { ...phase, history } };
  return {
    ...body,
    surface: leapt,
    phase: { ...phase, history, travelSinceMeshCheck: 0, safeTravel: phase.safeTravel - 2 * LONGEST_LEAP * sigma },
  };
}

function afresh(body: Led, lineFrozen: boolean): Led {
  return { ...body, phase: { ...body.phase, steps: 0, history: [], lineFrozen } };
}

/**
 * Liquid that comes in faster than the surface can relax would steepen the angle, and push the line past the place
 * where it should be held, for good. So the line is frozen until the surface has relaxed.
 */
function withNextPortion(body: Led, { footing, around }: ThresholdStep): Led {
  const led = ledTowardsGoal(body, PORTION, around.solid);
  const surface = footing.withVolume(body.surface, led.volume);
  return afresh({ ...led, surface, phase: { ...led.phase, travelSinceMeshCheck: 0, safeTravel: 0 } }, true);
}

/** `move` is the step's longest. `plain` turns acceleration off. */
export function converge(body: Led, step: ThresholdStep, move: number, problem: Problem, plain: boolean): Body {
  const { surface, phase, size } = body;
  const sigma = sigmaOf(step.timeStep);
  const speed = (move / step.timeStep) * size;
  const underWay = body.volume !== body.goal;
  if (underWay && !pinsAtAnyPlace(problem.solid)) {
    return afresh(
      move < GENTLE * sigma ? ledTowardsGoal(body, 1 + (VOLUME_STEP * sigma) / size, problem.solid) : body,
      false,
    );
  }
  const noise = Math.min(MOST_NOISE, NOISE * (1 + phase.steps / 20));
  const shaped = problem.dimension === 3 && problem.solid !== null && !problem.solid.flatWall;
  const creeps = move < noise * sigma || (shaped && phase.steps > CREEPING_AFTER && speed < problem.tolerance);
  if (speed < (underWay ? NEARLY_AT_REST : AT_REST * problem.tolerance) || creeps) {
    if (phase.lineFrozen) return afresh(body, false);
    return underWay ? withNextPortion(body, step) : beginSharp(body, surface);
  }
  if (phase.steps > 2000 + (plain ? 400 : 20) * (size / sigma) ** 2) {
    return resting(body, 'not-converged', { reason: `a drop still moved after ${phase.steps} steps` });
  }
  const mixes = !plain && problem.conserve !== 'none' && step.from.mesh === surface.mesh;
  if (mixes && phase.steps >= PLAIN_STEPS && move <= GENTLE * sigma) return accelerated(body, step, speed, problem);
  return { ...body, phase: { ...phase, history: [] } };
}
