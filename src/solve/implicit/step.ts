// The way to an equilibrium: the same flow as threshold dynamics, in its limit δt → 0, stepped implicitly.

import { underBase } from '../../energy/liquid.js';
import { largestMove, nodeNormals } from '../../mesh/directions.js';
import { largestMagnitude } from '../../numerics/dense.js';
import { type Advanced, type Body, type SharpPhase, sizeOfBody, towardsGoal } from '../body.js';
import { inflated } from '../contact/motion.js';
import type { Problem } from '../problem.js';
import { outlookOf } from '../topology/outlook.js';
import { DENSE_FEATURE, wellMeshed } from './meshing.js';
import { type Attempt, type Proposal, propose } from './newton.js';
import { atRest, giveUp, WIDEST_TRUST } from './refinement.js';
import { type Descent, descend } from './search.js';
import { type System, systemOf } from './system.js';

type Sharp = Body<SharpPhase>;

/** Time steps, in the drop's own time scale. A motion that grows more slowly than the longest counts as neutral. */
const LONGEST_TIME_STEP = 100;
const SHORTEST_TIME_STEP = 1e-7;
/** From this time step on, the drop's shape relaxes within a step. */
const RELAXING = 0.5;
/** The factor by which a time step grows or shrinks. */
const TIME_STEP_RATIO = 4;
/** In units of the drop's size: the least trust radius, which keeps edges just beside the line in sight. */
const NARROWEST_TRUST = 0.005;
/** A step of length d is off by less than this many times d², both in units of the drop's size. */
const OVERSHOOT = 2;
/** A node swings if it goes back by this part of its last move. Then its drag rises by a factor, and otherwise falls. */
const DRAG = { swing: 0.3, least: 0.02, most: 20, rise: 4, fall: 0.5 };
/**
 * A step is no motion if it is shorter than this part of the tolerance, and this part of the pattern's features.
 * So is one of up to `most` times that, if steps are `shrinking` so fast that all after it add up to no more.
 */
const STILL = { tolerance: 0.05, feature: 0.01, shrinking: 0.5, most: 4 };
/** A step of a ramp changes the volume by at most this factor. The last remainder, below the second, is simply added. */
const VOLUME_STEP = 1.15;
const VOLUME_REMAINDER = 1.002;
/** Where the resting shape ends, this part of the volume takes the drop past the end. */
const GAIN_AT_A_FOLD = 0.01;
/** A drop keeps up with a ramp if most of a step this long was taken, and the step was no longer than this many sizes. */
const KEEPING_UP = { timeStep: 2, part: 0.7, move: 0.1 };
/** The pressure, in units of 1/size, with which a drop is pushed off a saddle. */
const NUDGE = 0.05;
/** A drop that comes back this often is stable: what would let it go is a node's release, which the law does not allow. */
const MOST_NUDGES = 4;
/** A mesh on which this many steps are refused, with no good one between them, has given way. */
const MOST_REFUSALS = 8;
const MOST_STEPS = 20_000;
/** A drop whose edge is nowhere steeper than 0.4° is on its way to becoming a film. */
const FILM_COSINE = Math.cos((0.4 * Math.PI) / 180);

export function implicitStep(before: Sharp, problem: Problem): Advanced {
  if (before.phase.steps > MOST_STEPS)
    return { body: giveUp(before, `a drop still moved after ${MOST_STEPS} implicit steps`) };
  const meshed = wellMeshed(before, problem);
  const watched = meshed && withClearance(meshed, problem);
  if (!watched) return handOver(before);
  const base = underBase(watched.surface, problem.solid);
  const body = { ...watched, surface: inflated(watched.surface, problem.solid, base, watched.volume, watched.size) };
  const system = systemOf(body, base, problem);
  const planned = longestPositiveStep(system, body);
  if (!planned) return handOver(before);
  const descent = descend(
    system,
    problem.solid,
    planned.proposal,
    trustedPart(system, planned.proposal, body, problem),
  );
  return whatNext(body, system, planned, descent, problem);
}

/** The mesh can go no further, as at a change of topology. */
function handOver(body: Sharp): Advanced {
  return body.phase.audited ? { body: giveUp(body, 'its mesh gave way') } : { body, rebuild: true };
}

/** Null where a gap is about to close. */
function withClearance(body: Sharp, problem: Problem): Sharp | null {
  if (body.phase.safeTravel > 0) return body;
  const { clearance, closing } = outlookOf(body, problem, 2 * WIDEST_TRUST * body.size);
  return closing ? null : { ...body, phase: { ...body.phase, clearance, safeTravel: clearance / 10 } };
}

interface Plan extends Attempt {
  proposal: Proposal;
}

/** A smooth pressure with no symmetry, from which any instability can grow. */
function nudgeOn({ surface: { points }, energy }: System, { anchor, size }: Body): Float64Array {
  return energy.constraints[0].gradient.map((area, node) => {
    const [x, y, z] = [0, 1, 2].map((c) => (points[3 * node + c] - anchor[c]) / size);
    return ((NUDGE * area) / size) * Math.sin(0.9 * x + 0.6 * y + 0.5 * z + 0.3 * x * y + 0.2 * x * x);
  });
}

/** Where the matrix is not positive, the pattern's easing gives way first, then a ramp's gain, and then the time step. */
function longestPositiveStep(system: System, body: Sharp): Plan | null {
  const eases = system.line.some(({ resistance }) => resistance.easing < 0);
  const attempt = {
    timeStep: body.phase.timeStep,
    easing: body.phase.easing,
    gain: body.phase.keepsUp ? towardsGoal(body, VOLUME_STEP) - body.volume : 0,
    drags: body.phase.drags,
    push: body.phase.nudged ? nudgeOn(system, body) : undefined,
  };
  while (attempt.timeStep > SHORTEST_TIME_STEP) {
    const proposal = propose(system, attempt);
    if (proposal) return { ...attempt, proposal: attempt.push ? { ...proposal, allowance: Infinity } : proposal };
    if (eases && attempt.easing > 0) attempt.easing = attempt.easing > 0.5 ? 0.5 : 0;
    else if (Math.abs(attempt.gain) > GAIN_AT_A_FOLD * body.volume) attempt.gain /= TIME_STEP_RATIO;
    else attempt.timeStep /= TIME_STEP_RATIO;
  }
  return null;
}

/** In units of the drop's size. Each passage over a dense pattern halves it. No gap closes unseen within half the clearance. */
function furthestOf({ phase, size }: Sharp, { shortSteps }: Problem): number {
  return Math.min(
    shortSteps ? NARROWEST_TRUST : WIDEST_TRUST / 2 ** (phase.following ? phase.refinement : 0),
    phase.clearance / (2 * size),
  );
}

function isIrreversible({ wetting }: System, { feature, size }: Body): boolean {
  return wetting?.hysteretic === true || feature < DENSE_FEATURE * size;
}

/**
 * The line goes no further than it has looked. Where
 * a line that overshot would not come back, the step also stops short by more than its own error of second order.
 */
function trustedPart(system: System, { offsets }: Proposal, body: Sharp, problem: Problem): number {
  const { phase, size } = body;
  const alongLine = system.tracks.reduce((most, { node }) => Math.max(most, Math.abs(offsets[node])), 0) / size;
  const longest = largestMagnitude(offsets) / size;
  const short = isIrreversible(system, body) ? 1 / (1 + OVERSHOOT * longest) : 1;
  return Math.min(short, phase.trustRadius / alongLine, furthestOf(body, problem) / longest);
}

function isFilm({ surface }: Body, { solid }: Problem): boolean {
  const { rim } = surface.mesh;
  const normals = nodeNormals(surface);
  return (
    Boolean(solid?.flatWall) &&
    rim.length > 0 &&
    rim.every((node, i) => i % 3 === 2 || normals[3 * node + 2] > FILM_COSINE)
  );
}

/** The next time step, which aims at a move of half the furthest. `room` is how many times this one's would fit in that. */
function nextTimeStep({ timeStep, gain }: Plan, wanted: number, room: number): number {
  if (room < 1 && gain === 0) return Math.min(LONGEST_TIME_STEP, timeStep * Math.max(1 / TIME_STEP_RATIO, 2 * room));
  return timeStep < wanted ? timeStep : Math.min(LONGEST_TIME_STEP, timeStep * Math.max(TIME_STEP_RATIO, room));
}

/**
 * A node's strips move with it in the model, but turn a little in truth, so the force that it meets may change sign
 * within a step. It then swings about that place. Each swing adds to a spring that holds it, as bisection would.
 */
function dragsAfter({ lastOffsets, drags }: SharpPhase, offsets: number[]): Pick<SharpPhase, 'lastOffsets' | 'drags'> {
  const next = offsets.map((offset, i) => {
    const swings = offset * (lastOffsets[i] ?? 0) < -DRAG.swing * (lastOffsets[i] ?? 0) ** 2;
    const drag = swings ? Math.max(DRAG.least, DRAG.rise * (drags[i] ?? 0)) : DRAG.fall * (drags[i] ?? 0);
    return drag < DRAG.least / 4 ? 0 : Math.min(DRAG.most, drag);
  });
  return { lastOffsets: offsets, drags: next };
}

/** The body after a step, with the lengths for its next. `move` is the whole proposal's, in units of the size. */
function stepped(
  before: Sharp,
  system: System,
  plan: Plan,
  { surface, part }: Descent,
  move: number,
  problem: Problem,
): Sharp {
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
      keepsUp:
        plan.timeStep >= KEEPING_UP.timeStep &&
        (part > KEEPING_UP.part || move < NARROWEST_TRUST) &&
        move < KEEPING_UP.move,
      ...dragsAfter(
        phase,
        plan.timeStep < RELAXING ? [] : system.tracks.map(({ node }) => part * plan.proposal.offsets[node]),
      ),
    },
  };
}

function whatNext(before: Sharp, system: System, plan: Plan, descent: Descent | null, problem: Problem): Advanced {
  const { phase, size, feature } = before;
  const { timeStep, proposal } = plan;
  const move = largestMove(system.surface, system.directions, proposal.offsets) / size;
  const negligible = Math.min(STILL.tolerance * problem.tolerance, (STILL.feature * feature) / size);
  // Steps that shrink by a ratio leave a geometric series to go, unless a barrier is about to give way.
  const converges = !isIrreversible(system, before) && descent?.part === 1 && move < STILL.shrinking * phase.lastMove;
  const left = converges ? Math.max(move / STILL.most, (move * move) / (phase.lastMove - move)) : move;
  const still = left < negligible && !phase.nudged;
  const body = stepped(before, system, plan, descent ?? { surface: before.surface, part: 0 }, move, problem);
  const changed = (changes: Partial<SharpPhase>): Advanced => ({
    body: { ...body, phase: { ...body.phase, ...changes } },
  });
  if (isFilm(body, problem)) return { body: giveUp(body, 'a drop spreads without end: the wall is wetted completely') };
  if (!descent && !still) {
    if (phase.refusals === MOST_REFUSALS) return handOver(body);
    return changed({ timeStep: timeStep / TIME_STEP_RATIO, easing: 0, refusals: phase.refusals + 1 });
  }
  if (before.volume !== before.goal) {
    const led = towardsGoal(body, VOLUME_REMAINDER) === body.goal ? { ...body, volume: body.goal } : body;
    if (!body.phase.keepsUp) return { body: led };
    return {
      body: {
        ...led,
        phase: {
          ...led.phase,
          trustRadius: Math.max(led.phase.trustRadius, KEEPING_UP.move),
          lastOffsets: [],
          drags: [],
        },
      },
    };
  }
  if (still && (timeStep === LONGEST_TIME_STEP || phase.nudges === MOST_NUDGES))
    return { body: atRest(body, proposal.stable, system.wetting?.averagedAt ?? null, problem) };
  // Still, yet not at a minimum: only rounding would move it off this saddle.
  const nudged = still && timeStep < phase.timeStep;
  const nudges = nudged ? phase.nudges + 1 : move > KEEPING_UP.move ? 0 : phase.nudges;
  return changed({ nudged, nudges, refusals: still || (descent?.part ?? 0) < 0.5 ? phase.refusals : 0 });
}
