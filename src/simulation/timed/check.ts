// The check of a timed run: its twin keeps in step, the two are compared at the end, and where the engine chooses δt,
// a run that misses the tolerance starts again with a narrower kernel.

import type { Diffuser } from '../../nufft/diffuser.js';
import { type Body, nodesOf } from '../../solve/body.js';
import type { Neighbours } from '../../solve/neighbours.js';
import type { Problem, Setting, StartShape } from '../../solve/problem.js';
import { pooled, startBodies } from '../../solve/start.js';
import type { RunState, TimedCheck } from '../run-state.js';
import { caughtUp, changedTwin, startTwin } from './twin.js';
import { blurOf, verdictOn } from './verdict.js';

/** A finer run's kernel is this part of the one that should just do. */
const AIM = 0.8;
/** The error goes as σ at edges, and as its square elsewhere. */
const ORDER = 1.5;
/** Bounds on the ratio of its kernel to the last run's. */
const NARROWING = { most: 0.25, least: 0.75 };
/** Nodes times steps of a finer run: about a minute on one core. A step costs as much as so many nodes besides. */
const MOST_WORK = 2e7;
const NODES_PER_STEP = 500;
/** A node costs about so many times as much among shaped solids. */
const ON_SOLIDS = 8;

export interface CheckPlace {
  /** As it is now. */
  problem: Problem;
  diffuser: Diffuser;
  /** The twin's own. */
  neighbours: Neighbours;
  /** Brings their surfaces to the host. */
  fetch(bodies: readonly Body[]): Promise<void>;
}

/** Undefined where the problem has none. */
export async function beginCheck(problem: Problem): Promise<TimedCheck | undefined> {
  const { stop, estimate, fineness = 1 } = problem;
  if (typeof stop === 'string' || !estimate) return undefined;
  const check = { fineness, twin: null, work: 0, changed: false };
  if (stop.time === 0) return { ...check, verdict: { errorEstimate: 0, forceError: 0 } };
  return { ...check, twin: await startTwin(problem) };
}

/** For a run that goes on after a change from outside. `changed` is its problem from then on. */
export async function changedCheck(
  state: RunState,
  change: Setting,
  add: readonly StartShape[],
  changed: Problem,
): Promise<TimedCheck | undefined> {
  if (!state.check) return undefined;
  const { verdict, twin, ...check } = state.check;
  return { ...check, changed: true, twin: twin && (await changedTwin(twin, state, change, add, changed)) };
}

async function startedAgain(state: RunState, problem: Problem): Promise<RunState> {
  const bodies = pooled(await startBodies(problem.drops, problem, 0), problem);
  return { ...state, bodies, time: 0, events: [], check: await beginCheck(problem), done: false };
}

async function concluded(state: RunState, check: TimedCheck, problem: Problem): Promise<RunState> {
  const verdict = verdictOn(state, check.twin, problem);
  const ended = { ...state, check: { ...check, twin: state.bodies.length > 0 ? null : check.twin, verdict } };
  if (problem.timeStep !== null || check.changed) return ended;
  const error = Math.max(verdict.errorEstimate, verdict.forceError) / problem.tolerance;
  const excess = Math.max(error ** (1 / ORDER), blurOf(state.bodies, problem).blur);
  if (excess <= 1) return ended;
  const affordable = (check.work / MOST_WORK) ** (1 / (problem.dimension + 1));
  if (affordable > NARROWING.least) {
    const doubt = verdict.doubt ?? { cause: 'costly', at: [0, 0] };
    return { ...ended, check: { ...ended.check, verdict: { ...verdict, doubt } } };
  }
  const narrowing = Math.min(NARROWING.least, Math.max(AIM / excess, NARROWING.most, affordable));
  return startedAgain(state, { ...problem, fineness: check.fineness * narrowing });
}

/** After a round of the run itself. */
export async function checked(state: RunState, { fetch, ...place }: CheckPlace): Promise<RunState> {
  if (!state.check) return state;
  const { twin, work } = state.check;
  const check = {
    ...state.check,
    twin: twin && (await caughtUp(twin, state, place)),
    work: work + (nodesOf(state.bodies) + NODES_PER_STEP) * (place.problem.solid?.flatWall === null ? ON_SOLIDS : 1),
  };
  if (!state.done) return { ...state, check };
  await fetch(state.bodies);
  return concluded(state, check, place.problem);
}
