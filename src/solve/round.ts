// One round of the dynamics: the bodies that are due take a step, and then those that touch or tear are rebuilt.

import type { Diffuser } from '../nufft/diffuser.js';
import { type Advanced, type Body, resting, type SharpPhase, type ThresholdPhase } from './body.js';
import { isFed } from './feed.js';
import { beginSharp } from './implicit/refinement.js';
import { implicitStep } from './implicit/step.js';
import { frictionLawOf } from './implicit/system.js';
import type { Neighbours } from './neighbours.js';
import type { TopologyEvent } from './outcome.js';
import type { Problem } from './problem.js';
import { finishesSharp, timeStepOf } from './resolution.js';
import { turnOf } from './schedule.js';
import { whyUnheld } from './sliding.js';
import type { Stopwatch } from './stopwatch.js';
import { surveyed } from './survey.js';
import { idlersAmong } from './threshold/idling.js';
import type { Residence } from './threshold/resident/residence.js';
import { isMoving } from './timing.js';
import { changeTopology } from './topology/change.js';
import { inQuestion } from './topology/in-question.js';
import { whyDrained } from './wicking.js';

export interface Round {
  bodies: Body[];
  events: TopologyEvent[];
  heatSteps: number;
  sharpSteps: number;
  /** The shortest that threshold dynamics took, or Infinity. */
  timeStep: number;
}

/** Those in hand will be due soon, and the others later. */
export type Waiting = Record<'due' | 'inHand' | 'all', readonly Body[]>;

export interface ImplicitSteps {
  /** `stepAlone` of each body that is due. */
  take(bodies: Waiting, problem: Problem): Promise<Advanced[]>;
}

export const ONE_BY_ONE: ImplicitSteps = {
  take: async ({ due }, problem) => due.map((body) => stepAlone(body, problem) as Advanced),
};

export interface Workplace {
  problem: Problem;
  diffuser: Diffuser;
  implicit: ImplicitSteps;
  watch: Stopwatch;
  neighbours: Neighbours;
  /**
   * With it, surfaces may come and go that are away on a device. It serves one list of bodies.
   * @internal
   */
  residence?: Residence;
  /** Turns acceleration off. */
  plain: boolean;
}

/** A drop that has been rebuilt this often on its way to rest is going round in circles. */
const MOST_REBUILDS = { sharp: 400, threshold: 2000 };

const inThreshold = (body: Body): body is Body<ThresholdPhase> => body.phase.kind === 'threshold';
const inSharp = (body: Body): body is Body<SharpPhase> => body.phase.kind === 'sharp';
const isAudit = (body: Body): boolean => inSharp(body) && body.phase.audited !== null;

/** A body that has just been set moving takes up the method that its problem asks for. */
function prepared(body: Body, problem: Problem): Body {
  if (!inThreshold(body)) return body;
  return finishesSharp(problem) ? beginSharp(body, null) : surveyed(body, problem);
}

/** A body's next step, if that is an implicit one. Other threads call this too, so it must stay a pure function. */
export function stepAlone(body: Body, problem: Problem): Advanced | null {
  const ready = prepared(body, problem);
  return inSharp(ready) && isMoving(ready) ? implicitStep(ready, problem) : null;
}

/** Puts a body to rest if its time is up, or if it never would be. */
function judged(body: Body, problem: Problem): Body {
  const { stop } = problem;
  if (typeof stop !== 'string') return body.clock >= stop.time * (1 - 1e-9) ? resting(body, 'finished') : body;
  if (isAudit(body)) return body;
  // Against friction a drop takes time to slide or to wick, and the clock ends its way.
  const takesTime = frictionLawOf(body, problem) !== null;
  const reason = !takesTime && whyUnheld(body, problem);
  if (reason) return resting(body, 'sliding', { reason });
  const drained = !takesTime && whyDrained(body, problem);
  if (drained) return resting(body, 'not-converged', { reason: drained });
  if ((body.surgeries ?? 0) <= MOST_REBUILDS[finishesSharp(problem) ? 'sharp' : 'threshold']) return body;
  return resting(body, 'not-converged', { reason: `a drop was rebuilt ${body.surgeries} times and did not settle` });
}

export async function playRound(before: readonly Body[], place: Workplace): Promise<Round> {
  const { problem, diffuser, watch, residence } = place;
  await residence?.keep(before);
  const bodies = [...before];
  const { due, inHand } = turnOf(bodies, problem, place.neighbours);
  for (const i of due) bodies[i] = prepared(bodies[i], problem);

  const idlers = idlersAmong(bodies, due, problem);
  for (const [i, body] of idlers) bodies[i] = body;

  const stepped = new Map<number, Advanced>();
  const batch = due.flatMap((i) => {
    const body = bodies[i];
    return inThreshold(body) && !idlers.has(i) ? [{ i, body }] : [];
  });
  if (batch.length > 0) {
    const [{ thresholdSteps }, { afterThreshold }] = await Promise.all([
      import('./threshold/step.js'),
      import('./threshold/settle.js'),
    ]);
    const moving = batch.map(({ body }) => body);
    const steps = await thresholdSteps(moving, problem, diffuser, watch, residence);
    watch.start();
    for (const [k, { i, body }] of batch.entries()) stepped.set(i, await afterThreshold(body, steps[k], place));
    watch.lap('threshold');
  }
  watch.start();
  const sharp = due.filter((i) => inSharp(bodies[i]));
  const waiting = { due: sharp.map((i) => before[i]), inHand: inHand.map((i) => before[i]), all: before };
  const taken = sharp.length > 0 ? await place.implicit.take(waiting, problem) : [];
  for (const [k, i] of sharp.entries()) stepped.set(i, taken[k]);
  watch.lap('sharp');
  const met = problem.solid?.cell
    ? (await import('./topology/at-mirrors.js')).eventsAtMirrors(before, stepped, problem)
    : [];
  for (const [i, { body }] of stepped) bodies[i] = body;

  await residence?.site?.fetch(inQuestion(bodies, stepped, place));
  const reshaped = await changeTopology(bodies, stepped, place);
  // Only a change of topology moves a body to another index.
  const unchanged = new Set(reshaped.bodies === bodies ? [] : before);
  const { fedOn } = reshaped.bodies.some(isFed) ? await import('./fed-course.js') : { fedOn: (body: Body) => body };
  const after = reshaped.bodies.map((body, i) =>
    body === before[i] || unchanged.has(body) ? body : fedOn(judged(body, problem), problem),
  );
  watch.lap('topology');
  return {
    bodies: after,
    events: [...met, ...reshaped.events],
    heatSteps: Math.min(batch.length, 1) + reshaped.heatSteps,
    sharpSteps: sharp.length,
    timeStep: Math.min(...batch.map(({ body }) => timeStepOf(body, problem))),
  };
}
