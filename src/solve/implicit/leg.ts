// The way along one leg of a clock, for a body that is always at rest: its volume tells its time.

import type { SharpBody } from '../body.js';
import type { Problem } from '../problem.js';
import { type Timed, timeOf } from '../timing.js';
import { type Proposal, proposeWithin, type Request } from './proposal.js';
import type { Taken } from './region.js';
import { isDrawn } from './residual.js';
import type { System } from './system.js';

/**
 * A drop that only swells moves by less than `swelling` sizes for each relative change of its volume, and by `settling`
 * times the tolerance for what the last step left. One that moves further slips, which takes no time.
 */
const STEADY = { swelling: 1.5, settling: 1 };
/** As a part of the tolerance: the relative change of volume within which a slip is placed. */
const AT_A_SLIP = 1;
const NARROWING = 4;
/** In sizes, over the root of the tolerance. A longer step leaves an error of second order that shows in the angles. */
const LAST_MOVE = 0.2;

function isSteady({ move, volumeIncrement }: Proposal, volume: number, { tolerance }: Problem): boolean {
  return move < (STEADY.swelling * Math.abs(volumeIncrement)) / volume + STEADY.settling * tolerance;
}

/** As `proposeWithin`, with an increment that stops short of a slip, or only just passes it. */
export function proposeSteady(system: System, request: Request, radius: number, problem: Problem): Proposal | null {
  const { volume } = system;
  let proposal = proposeWithin(system, request, radius);
  while (
    proposal &&
    !isSteady(proposal, volume, problem) &&
    Math.abs(proposal.volumeIncrement) > AT_A_SLIP * problem.tolerance * volume
  )
    proposal = proposeWithin(system, { ...request, volumeIncrement: proposal.volumeIncrement / NARROWING }, radius);
  return proposal;
}

/**
 * The body after a step, with its time. On the way to a target one short and steady step of Newton's ends a leg, for the next leg
 * makes up its error of second order. Without a target it must be `resting`.
 */
export function alongLeg(
  before: Timed<SharpBody>,
  after: SharpBody,
  proposal: Proposal,
  { trusted, part }: Taken,
  resting: boolean,
  problem: Problem,
): Timed<SharpBody> {
  const { timing } = before;
  const drawn = after.phase.drawn || isDrawn(proposal, before, problem);
  const keepsUp = resting || (after.phase.keepsUp && isSteady(proposal, before.volume, problem));
  const isShort = proposal.move < LAST_MOVE * Math.sqrt(problem.tolerance);
  const ends = keepsUp && isShort && trusted && part === 1 && drawn === before.phase.drawn && timing.target !== null;
  const arrived = after.volume === after.goal && (resting || ends);
  return {
    ...after,
    phase: { ...after.phase, keepsUp, drawn },
    timing: { ...timing, elapsed: arrived ? timing.until : timeOf(before, after.volume), arrived },
  };
}
