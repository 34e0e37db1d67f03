import { type Body, isDense, type SharpBody, sizeOfBody } from '../body.js';
import type { Problem } from '../problem.js';
import type { Proposal } from './newton.js';
import { type Plan, TIME_STEP_RATIO } from './plan.js';
import { WIDEST_TRUST } from './refinement.js';
import type { Descent } from './search.js';
import type { System } from './system.js';

/** In the drop's own time scale. A motion that grows more slowly than this counts as neutral. */
export const LONGEST_TIME_STEP = 100;
/** From this time step on, the drop's shape relaxes within a step. */
const RELAXING = 0.5;
/** In units of the drop's size: the least trust radius, which keeps edges just beside the line in sight. */
export const NARROWEST_TRUST = 0.005;
/** A step of length d is off by less than this many times d², both in units of the drop's size. */
const OVERSHOOT = 2;
/** A drop keeps up with a ramp if most of a step this long was taken, and the step was no longer than this many sizes. */
export const KEEPING_UP = { timeStep: 2, part: 0.7, move: 0.1 };

/** In units of the drop's size. Each passage over a dense pattern halves it. No gap closes unseen within half the clearance. */
function furthestOf({ phase, size }: SharpBody, { shortSteps }: Problem): number {
  return Math.min(
    shortSteps && !phase.audited ? NARROWEST_TRUST : WIDEST_TRUST / 2 ** (phase.following ? phase.refinement : 0),
    phase.clearance / (2 * size),
  );
}

export function isIrreversible({ wetting }: System, body: Body): boolean {
  return wetting.hysteretic || isDense(body);
}

/**
 * Straightening a patch is a small error, which the flow undoes. But it could take a node off a shaped solid or over an
 * edge for good, and would unsettle the long steps that are Newton's method.
 */
export function mayBeMended(system: System, { timeStep }: Plan, body: Body, { dimension, solid }: Problem): boolean {
  return dimension === 3 && solid?.flatWall !== null && timeStep < RELAXING && !isIrreversible(system, body);
}

/**
 * The line goes no further than it has looked. Where a line that overshot would not come back, the step also stops
 * short by more than its own error of second order.
 */
export function trustedPart(system: System, proposal: Proposal, body: SharpBody, problem: Problem): number {
  const { phase, size } = body;
  const [alongLine, longest] = [proposal.alongLine / size, proposal.longest / size];
  const short = isIrreversible(system, body) ? 1 / (1 + OVERSHOOT * longest) : 1;
  return Math.min(short, phase.trustRadius / alongLine, furthestOf(body, problem) / longest);
}

/** The next time step, which aims at a move of half the furthest. `room` is how many times this one's would fit in that. */
function nextTimeStep({ timeStep, gain }: Plan, wanted: number, room: number): number {
  if (room < 1 && gain === 0) return Math.min(LONGEST_TIME_STEP, timeStep * Math.max(1 / TIME_STEP_RATIO, 2 * room));
  return timeStep < wanted ? timeStep : Math.min(LONGEST_TIME_STEP, timeStep * Math.max(TIME_STEP_RATIO, room));
}

/** The body after a step, with the lengths for its next. `move` is the whole proposal's, in units of the size. */
export function stepped(
  before: SharpBody,
  system: System,
  plan: Plan,
  { surface, part }: Descent,
  move: number,
  problem: Problem,
): SharpBody {
  const { phase, size } = before;
  const gain = part * plan.gain;
  const timed = !phase.audited && phase.refinement === 0;
  return {
    ...before,
    surface,
    ...(gain === 0
      ? {}
      : { volume: before.volume + gain, size: sizeOfBody(surface, before.volume + gain, problem.solid) }),
    symmetries: system.holds.symmetries,
    clock: before.clock + (timed ? part * Math.min(plan.timeStep, RELAXING) * system.timeScale : 0),
    phase: {
      ...phase,
      steps: phase.steps + 1,
      work: phase.work + surface.mesh.nodeCount,
      timeStep: nextTimeStep(plan, phase.timeStep, furthestOf(before, problem) / (2 * move)),
      trustRadius: Math.max(
        NARROWEST_TRUST,
        Math.min(WIDEST_TRUST, 3 * Math.min(move, phase.trustRadius, 2 * part * move)),
      ),
      easing: plan.easing < phase.easing ? plan.easing : Math.min(1, phase.easing + 0.25),
      pressure: system.pressure + part * plan.proposal.pressureChange,
      safeTravel: phase.safeTravel - part * move * size,
      travel: phase.travel + move,
      lastMove: part * move,
      nudged: false,
      refusals: part < 0.5 ? phase.refusals : 0,
      keepsUp:
        plan.timeStep >= KEEPING_UP.timeStep &&
        (part > KEEPING_UP.part || move < NARROWEST_TRUST) &&
        move < KEEPING_UP.move,
    },
  };
}
