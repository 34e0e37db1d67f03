// The way to an equilibrium: one step of a trust-region method on the sharp interface, whose short steps follow the same
// flow as threshold dynamics does.

import type { Friction } from '../../energy/friction.js';
import { potentialOf } from '../../energy/gravity.js';
import { type Content, contentOf, underBase } from '../../energy/liquid.js';
import { withSurface } from '../../mesh/scope.js';
import type { ShapedSolid } from '../../solid/shaped-solid.js';
import type { Advanced, Body, Fault, SharpBody } from '../body.js';
import { CLOSING, isReleased } from '../body.js';
import { inflated } from '../contact/motion.js';
import { circlingAt } from '../headway.js';
import type { Problem } from '../problem.js';
import { isTimed, type Timed } from '../timing.js';
import { isOnTheBrink, outlookOf, sinkingOf } from '../topology/outlook.js';
import { WIDEST_RADIUS } from './bounds.js';
import { foldIn, inspected, stallIn } from './faults.js';
import { glided } from './glide.js';
import { alongLeg, proposeSteady } from './leg.js';
import { wellMeshed } from './meshing.js';
import { type Proposal, partWithin, proposeWithin } from './proposal.js';
import { atRest, giveUp } from './refinement.js';
import { stepped, type Taken, widestRadius } from './region.js';
import { requestOf } from './request.js';
import { judge, LINGERING } from './residual.js';
import { type System, systemOf } from './system.js';
import { timedStep } from './timed-step.js';
import { tryPart } from './trial.js';

const MOST_STEPS = 20_000;
/** A trial is taken if the energy fell by this part of what was foretold, and the region may grow above the second. */
const RATIOS = { enough: 0.05, good: 0.4 };
/** Each trial after the first takes this share of the one before. */
const SHRINKING = 0.4;
const MOST_TRIALS = 4;
/** In sizes. A shorter trial is taken whatever the energy says, which jumps as a node settles onto its track. */
const HARMLESS = 2e-4;
/** A mesh that cannot take a step of this strain has given way. */
const LEAST_STRAIN = 0.004;
/** The most of its volume that a drop loses in a step. A flat one is far thinner than its size, and would turn inside out. */
const MOST_DRAINED = 0.5;
const GLIDES_EVERY = 8;
const SPREADS = 'a drop spreads without end: the wall is wetted completely';

let reactions: typeof import('../free/reaction.js');

/** Steps do not wait, so this comes before the first one of a problem with free solids. */
export async function loadReactions(): Promise<void> {
  reactions = await import('../free/reaction.js');
}

export function implicitStep(before: SharpBody, problem: Problem): Advanced {
  const { volume, goal, pressure, phase } = before;
  if (problem.free && !phase.led && goal !== volume && pressure === undefined) {
    const { body, fault } = implicitStep({ ...before, goal: volume }, problem);
    return { body: { ...body, goal }, fault };
  }
  if (before.phase.steps > MOST_STEPS) return { body: giveUp(before, `a drop still moved after ${MOST_STEPS} steps`) };
  const meshed = wellMeshed(before, problem);
  if (!meshed) return withFault(before, foldIn(before.surface));
  const watched = withClearance(withGlide(meshed, problem), problem);
  if (!watched) return withFault(meshed, CLOSING);
  const base = underBase(watched.surface, problem.solid);
  const body = withVolumeMet(watched, base, problem);
  return withSurface(body.surface, (memory) => {
    const system = systemOf(memory, body, base, problem);
    return system.friction && isTimed(body) && body.timing.until > body.timing.elapsed
      ? stepWithFriction(system, system.friction, body, problem)
      : stepOf(system, body, problem);
  });
}

function withGlide(body: SharpBody, problem: Problem): SharpBody {
  if (!body.bath || !isReleased(body) || body.phase.steps % GLIDES_EVERY > 0) return body;
  const surface = glided(body.surface, problem.solid as ShapedSolid, body.pressure, potentialOf(problem, 0), body.size);
  return surface === body.surface ? body : { ...body, surface, phase: { ...body.phase, safeTravel: 0 } };
}

/** A new mesh holds a slightly different volume. */
function withVolumeMet(body: SharpBody, base: Content, { solid }: Problem): SharpBody {
  if (!isReleased(body)) return { ...body, surface: inflated(body.surface, solid, base, body.volume, body.size) };
  const [volume] = contentOf(body.surface, base);
  return { ...body, volume, goal: volume };
}

/** Time passes once the surface is at rest on its line. Until then the line is frozen, on a leg of no length. */
function stepWithFriction(system: System, friction: Friction, body: Timed<SharpBody>, problem: Problem): Advanced {
  const { timing, phase, goal } = body;
  const sinking = sinkingOf(body, problem);
  const taken = phase.keepsUp ? timedStep(system, body, friction, sinking.most, problem) : null;
  if (taken && 'kind' in taken) return withFault(body, taken);
  if (taken) {
    const { body: after, depth } = taken;
    if (isFilm(after, problem)) return { body: giveUp(after, SPREADS) };
    return { body: depth > sinking.due ? { ...after, phase: { ...after.phase, safeTravel: 0 } } : after };
  }
  friction.freeze();
  const waiting = { ...body, goal: body.volume, timing: { ...timing, until: timing.elapsed } };
  const { body: after, fault } = stepOf(system, waiting, problem);
  const stalls = phase.keepsUp && after.timing?.arrived && phase.idle > 0;
  return { body: { ...after, goal, timing }, fault: stalls ? stallIn(system) : fault };
}

function stepOf(system: System, body: SharpBody, problem: Problem): Advanced {
  const radius = Math.min(body.phase.radius, widestRadius(body, problem));
  const onLeg = problem.passing && isTimed(body);
  const request = requestOf(system, body);
  const proposed = onLeg ? proposeSteady(system, request, radius, problem) : proposeWithin(system, request, radius);
  if (!proposed) return withFault(body, foldIn(body.surface));
  const { proposal, residual, state } = judge(system, body, proposed, problem);
  const sinking = sinkingOf(body, problem);
  const { depth, ...taken } = descend(system, proposal, radius, sinking.most, problem);
  const moved = stepped(body, system, proposal, taken, residual, problem);
  const after = onLeg ? alongLeg(body, moved, proposal, taken, state === 'resting', problem) : moved;
  if (state === 'resting') {
    if (!circlingAt(body) && (depth > sinking.due || isOnTheBrink(after, problem))) return withFault(after, CLOSING);
    const [{ stable }, { averagedAt, hysteretic }] = [proposal, system.wetting];
    if (!problem.free) return { body: onLeg ? after : atRest(after, stable, averagedAt, problem) };
    const waiting = { stable, averagedAt, hysteretic, reaction: reactions.reactionOf(system, after, problem) };
    return { body: { ...after, phase: { ...after.phase, waiting } } };
  }
  if (isFilm(after, problem)) return { body: giveUp(after, SPREADS) };
  if (taken.fault && taken.part * proposal.strain < LEAST_STRAIN) return withFault(after, taken.fault);
  if (body.phase.idle > LINGERING.many) return withFault(after, stallIn(system));
  const { nudges, drawn, safeTravel } = after.phase;
  const phase = {
    ...after.phase,
    nudged: state === 'stuck',
    idle: state === 'moving' ? after.phase.idle : 0,
    nudges: state === 'stuck' ? body.phase.nudges + 1 : nudges,
    drawn: drawn || state === 'drawn',
    safeTravel: depth > sinking.due ? 0 : safeTravel,
  };
  return { body: { ...after, phase } };
}

/** The longest part within the region that lowers the energy and leaves a sound surface, and how deep that lies in the solid. */
function descend(
  system: System,
  proposal: Proposal,
  radius: number,
  deepest: number,
  { solid }: Problem,
): Taken & { depth: number } {
  let part = partWithin(proposal, radius);
  let fault: Fault | undefined;
  for (let trial = 0; trial < MOST_TRIALS; trial++, part *= SHRINKING) {
    const { surface, increment, actual, ratio } = tryPart(system, solid, proposal, part);
    if (!(ratio > RATIOS.enough || proposal.push || part * proposal.length < HARMLESS)) continue;
    if (increment < -MOST_DRAINED * system.volume) continue;
    const found = inspected(surface, system.volume + increment, solid, system.size, deepest);
    const trusted = trial === 0 && ratio > RATIOS.good;
    const excess =
      system.released && actual > 0 && part * proposal.length > HARMLESS ? actual / Math.abs(increment) : undefined;
    if (typeof found === 'number')
      return { surface, increment, excess, part, ratio, trusted, refused: false, fault, depth: found };
    fault = found;
  }
  return { surface: system.surface, increment: 0, part, ratio: 0, trusted: false, refused: true, fault, depth: 0 };
}

/** Null where a gap is about to close. */
function withClearance(body: SharpBody, problem: Problem): SharpBody | null {
  if (body.phase.safeTravel > 0) return body;
  const { clearance, closing } = outlookOf(body, problem, 2 * WIDEST_RADIUS * body.size);
  return closing ? null : { ...body, phase: { ...body.phase, clearance, safeTravel: clearance / 10 } };
}

/** A drop whose edge is nowhere steeper than 0.4° is on its way to becoming a film. */
const FILM_COSINE = Math.cos((0.4 * Math.PI) / 180);

function isFilm({ surface, timing }: Body, { solid }: Problem): boolean {
  const { rim } = surface.mesh;
  // One that dries on a held line grows as flat, and is soon gone.
  if (!solid?.flatWall || rim.length === 0 || (timing && timing.rate < 0)) return false;
  return withSurface(surface, (memory) =>
    rim.every((node, i) => i % 3 === 2 || memory.real(memory.normals, 3 * node + 2) > FILM_COSINE),
  );
}

function withFault(body: SharpBody, fault: Fault): Advanced {
  return body.phase.audited ? { body: giveUp(body, 'its mesh gave way') } : { body, fault };
}
