// One step in real time of a body whose line has friction. The step's drag is scaled to the line's speed half way, which
// makes it of second order. Its distance from the plain backward step tells its error, and so chooses its length.

import type { Friction } from '../../energy/friction.js';
import { type LineLaw, resistanceOf } from '../../energy/line-law.js';
import type { Fault, SharpBody } from '../body.js';
import type { Problem } from '../problem.js';
import { type Timed, volumeAfter } from '../timing.js';
import { MOST_STRAIN, WIDEST_RADIUS } from './bounds.js';
import { inspected } from './faults.js';
import { type Proposal, solve } from './proposal.js';
import { stepped, widestRadius } from './region.js';
import { isDrawn } from './residual.js';
import type { System } from './system.js';
import { tryPart } from './trial.js';

/**
 * A step of second order errs by about the square of the backward step's relative error, so these two go as the root of
 * the tolerance: its move, in sizes, and that relative error. Below the `floor`, a part of the tolerance, an error is none.
 */
const ALLOWED = { move: 0.5, error: 0.8, floor: 0.02 };
/** The next step aims at this part of what is allowed, and grows by no more than a factor. */
const NEXT = { aim: 0.8, growth: 8 };
/** In sizes: a first step would take the line this far under a unit of its law's force. The shortest is the second figure. */
const FIRST_MOVE = 0.01;
const LEAST_MOVE = 1e-7;
/** The line looks this many times as far as a step may move it, for a track may run at a slant. */
const REACH = 3;
/** Of the phase's time step. The surface then keeps up with its line, and drags nothing. */
export const UNDAMPED = 100;

/** In seconds: the length of the next step, before the end of a leg cuts it short. */
export function stepLengthOf({ size, timing }: Timed, law: LineLaw): number {
  return timing.step || FIRST_MOVE * size * resistanceOf(law);
}

interface Attempt {
  proposal: Proposal;
  /** In sizes, as root mean squares along the line: its move, and the error of the backward step. */
  travel: number;
  error: number;
}

/** Null where the surface has no rest on its line. */
function attempt(system: System, body: Timed<SharpBody>, friction: Friction, seconds: number): Attempt | null {
  const { memory, offsets, size, wetting, surface } = system;
  const { kernels } = memory;
  const solveFor = (time: number): Proposal | null =>
    solve(system, { timeStep: UNDAMPED * body.phase.timeStep, volumeIncrement: volumeAfter(body, time) - body.volume });
  const [midwayPulls, none] = [0, 1].map(() => memory.pushZeros(surface.mesh.nodeCount));
  friction.over(seconds / 2);
  if (!solveFor(seconds / 2)) return null;
  kernels.findBalancedPulls(wetting.line, offsets, midwayPulls);
  friction.over(seconds);
  if (!solveFor(seconds)) return null;
  const backward = memory.pushCopy(offsets, surface.mesh.nodeCount);
  friction.centre(seconds, midwayPulls, backward);
  const proposal = solveFor(seconds);
  const [travel, error] = [none, backward].map((from) => kernels.differenceAlong(wetting.line, offsets, from) / size);
  return proposal && { proposal, travel, error };
}

/** How many times as long as it may be. */
function excessOf({ proposal, travel, error }: Attempt, radius: number, tolerance: number): number {
  const root = Math.sqrt(tolerance);
  return Math.max(
    proposal.length / radius,
    proposal.move / (ALLOWED.move * root),
    proposal.strain / MOST_STRAIN,
    error / (ALLOWED.error * root * travel + ALLOWED.floor * tolerance),
  );
}

/**
 * The body a little later, and how deep it lies in the solid. A fault is that of the shortest step that was tried. Null
 * where the surface would move far however short the step, and so must first come to rest on its line.
 */
export function timedStep(
  system: System,
  body: Timed<SharpBody>,
  friction: Friction,
  deepest: number,
  problem: Problem,
): { body: SharpBody; depth: number } | Fault | null {
  const { timing, size, phase } = body;
  const { solid, tolerance } = problem;
  const radius = Math.min(phase.radius, widestRadius(body, problem));
  const [left, wanted] = [timing.until - timing.elapsed, stepLengthOf(body, friction.law)];
  const first = left / Math.max(1, Math.ceil(left / wanted - 1e-9));
  const shortest = Math.min(first, LEAST_MOVE * size * resistanceOf(friction.law));
  let fault: Fault | null = null;
  // A step that outlasts the line's relaxation hardly shrinks with its length, so each try is cut harder than the last.
  for (let [seconds, cut] = [first, 1]; seconds >= shortest; cut *= 2) {
    const tried = attempt(system, body, friction, seconds);
    const excess = tried ? excessOf(tried, radius, tolerance) : 2;
    const volume = volumeAfter(body, seconds);
    const trial = tried && excess <= 1 && tryPart(system, solid, tried.proposal, 1).surface;
    const found = trial && inspected(trial, volume, solid, size, deepest);
    if (!tried || !trial || typeof found !== 'number') {
      fault = typeof found === 'object' ? found : null;
      seconds *= NEXT.aim / (cut * (trial ? 2 : excess));
      continue;
    }
    const { proposal, travel, error } = tried;
    const taken = {
      surface: trial,
      increment: proposal.volumeIncrement,
      part: 1,
      ratio: 1,
      trusted: true,
      refused: false,
    };
    const after = stepped(body, system, { ...proposal, timeStep: phase.timeStep }, taken, proposal.move, problem);
    const grown = seconds * Math.min(NEXT.growth, NEXT.aim / excess);
    // About the share of its way to rest that the line has gone. Earlier errors fade by as much.
    const relaxed = Math.min(1, (2 * error) / travel || 0);
    const [arrived, speed] = [seconds === left, (travel * size) / seconds];
    const next = {
      ...after,
      volume,
      phase: {
        ...after.phase,
        radius: Math.min(WIDEST_RADIUS, REACH * ALLOWED.move * Math.sqrt(tolerance)),
        drawn: phase.drawn || isDrawn(proposal, body, problem),
        idle: 0,
        keepsUp: true,
      },
      timing: {
        ...timing,
        elapsed: arrived ? timing.until : timing.elapsed + seconds,
        arrived,
        // A step that its leg cut short, with ease, says nothing against the longer one.
        step: seconds === first && grown === NEXT.growth * seconds ? Math.max(wanted, grown) : grown,
        speed,
        topSpeed: Math.max(timing.topSpeed, speed),
        lagging: system.memory.kernels.lagOf(system.wetting.line, system.offsets) > tolerance,
        error: (1 - relaxed) * timing.error + relaxed * error,
      },
    };
    return { body: next, depth: found };
  }
  return fault;
}
