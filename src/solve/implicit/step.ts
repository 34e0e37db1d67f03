// The way to an equilibrium: the same flow as threshold dynamics, in its limit δt → 0, stepped implicitly.

import { type Content, underBase } from '../../energy/liquid.js';
import { withSurface } from '../../mesh/scope.js';
import type { Surface } from '../../mesh/surface.js';
import { unlessOpen } from '../../solid/base/ground.js';
import type { Solid } from '../../solid/solid.js';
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
  return unlessOpen(() => takeStep(body, problem)) ?? handOver(body);
}

function takeStep(before: SharpBody, problem: Problem): Advanced {
  if (before.phase.steps > MOST_STEPS) return { body: giveUp(before, `a drop still moved after ${MOST_STEPS} steps`) };
  const { solid } = problem;
  const meshed = wellMeshed(before, problem);
  const base = meshed && enclosedBase(meshed.surface, solid);
  if (!meshed || !base) return handOver(before);
  const watched = withClearance(meshed, problem);
  if (!watched) return handOver(meshed);
  const body = { ...watched, surface: inflated(watched.surface, solid, base, watched.volume, watched.size) };
  return withSurface(body.surface, (memory) => {
    const system = systemOf(memory, body, base, problem);
    let plan = planStep(system, body);
    for (let tries = 0; plan; tries++) {
      const most = trustedPart(system, plan.proposal, body, problem);
      const found = descend(system, solid, plan.proposal, most, mayBeMended(system, plan, body, problem));
      const descent = found && enclosedBase(found.surface, solid) ? found : null;
      if (descent || plan.gain === 0 || tries === MOST_SMALLER_GAINS)
        return whatNext(body, system, plan, descent, problem);
      // A held line lets go only late in a gain, so a part of that step drags it too early. A smaller gain does not.
      plan = planStep(system, body, plan.gain / TIME_STEP_RATIO);
    }
    return handOver(before);
  });
}

/** Null where the line encloses none. No such state is kept, since it could not be measured. */
function enclosedBase(surface: Surface, solid: Solid | null): Content | null {
  return unlessOpen(() => underBase(surface, solid));
}

/** Null where a gap is about to close. */
function withClearance(body: SharpBody, problem: Problem): SharpBody | null {
  if (body.phase.safeTravel > 0) return body;
  const { clearance, closing } = outlookOf(body, problem, 2 * WIDEST_TRUST * body.size);
  return closing ? null : { ...body, phase: { ...body.phase, clearance, safeTravel: clearance / 10 } };
}
