// The way to an equilibrium: the same flow as threshold dynamics, in its limit δt → 0, stepped implicitly.

import { underBase } from '../../energy/liquid.js';
import { OpenBaseError } from '../../solid/base/ground.js';
import type { Advanced, SharpBody } from '../body.js';
import { inflated } from '../contact/motion.js';
import type { Problem } from '../problem.js';
import { outlookOf } from '../topology/outlook.js';
import { wellMeshed } from './meshing.js';
import { planStep, TIME_STEP_RATIO } from './plan.js';
import { giveUp, WIDEST_TRUST } from './refinement.js';
import { descend } from './search.js';
import { systemOf } from './system.js';
import { mayBeMended, trustedPart } from './trust.js';
import { handOver, whatNext } from './verdict.js';

const MOST_STEPS = 20_000;
const MOST_SMALLER_GAINS = 3;

/** A contact line that has tangled on a shaped solid encloses nothing, and its mesh has given way. */
export function implicitStep(body: SharpBody, problem: Problem): Advanced {
  try {
    return takeStep(body, problem);
  } catch (error) {
    if (error instanceof OpenBaseError) return handOver(body);
    throw error;
  }
}

function takeStep(before: SharpBody, problem: Problem): Advanced {
  if (before.phase.steps > MOST_STEPS) return { body: giveUp(before, `a drop still moved after ${MOST_STEPS} steps`) };
  const { solid } = problem;
  const meshed = wellMeshed(before, problem);
  const watched = meshed && withClearance(meshed, problem);
  if (!watched) return handOver(meshed ?? before);
  const base = underBase(watched.surface, solid);
  const body = { ...watched, surface: inflated(watched.surface, solid, base, watched.volume, watched.size) };
  const system = systemOf(body, base, problem);
  let plan = planStep(system, body);
  for (let tries = 0; plan; tries++) {
    const most = trustedPart(system, plan.proposal, body, problem);
    const descent = descend(system, solid, plan.proposal, most, mayBeMended(system, plan, body, problem));
    if (descent || plan.gain === 0 || tries === MOST_SMALLER_GAINS)
      return whatNext(body, system, plan, descent, problem);
    // A held line lets go only late in a gain, so a part of that step drags it too early. A smaller gain does not.
    plan = planStep(system, body, plan.gain / TIME_STEP_RATIO);
  }
  return handOver(before);
}

/** Null where a gap is about to close. */
function withClearance(body: SharpBody, problem: Problem): SharpBody | null {
  if (body.phase.safeTravel > 0) return body;
  const { clearance, closing } = outlookOf(body, problem, 2 * WIDEST_TRUST * body.size);
  return closing ? null : { ...body, phase: { ...body.phase, clearance, safeTravel: clearance / 10 } };
}
