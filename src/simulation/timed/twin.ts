// A timed run's twin: the same run with a kernel twice as wide, which keeps in step with it. In 3D it has a quarter of the
// nodes and takes a quarter of the steps.

import { InputError } from '../../errors.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import { NumericalFailure, nodesOf } from '../../solve/body.js';
import { awakened } from '../../solve/conditions.js';
import type { Neighbours } from '../../solve/neighbours.js';
import type { Problem, Setting, StartShape } from '../../solve/problem.js';
import { timeStepOf } from '../../solve/resolution.js';
import { ONE_BY_ONE, playRound } from '../../solve/round.js';
import { pooled, startBodies } from '../../solve/start.js';
import { Stopwatch } from '../../solve/stopwatch.js';
import { changedTo } from '../protocol.js';
import type { RunState, Twin } from '../run-state.js';
import { statusOf } from '../stage.js';
import { twinOf } from './verdict.js';

/** A twin with this many more nodes than its run has lost its way. */
const SPARE_NODES = 5000;

/** The wider kernel may fail where the run's does not. The run then goes on alone. */
async function unlessLost(work: () => Promise<Twin | null>): Promise<Twin | null> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof NumericalFailure || error instanceof InputError) return null;
    throw error;
  }
}

export function startTwin(problem: Problem): Promise<Twin | null> {
  const coarse = twinOf(problem);
  return unlessLost(async () => ({
    bodies: pooled(await startBodies(problem.drops, coarse, 0), coarse),
    time: 0,
  }));
}

/** It takes a change at its own time, which is within half its step of the run's. */
export function changedTwin(
  twin: Twin,
  state: RunState,
  setting: Setting,
  add: readonly StartShape[],
  changed: Problem,
): Promise<Twin | null> {
  const coarse = twinOf(changed);
  return unlessLost(async () => {
    const { withDropsAdded } = await import('../../solve/topology/added.js');
    const { bodies } = await withDropsAdded(twin.bodies.map(awakened), add, coarse, state.time);
    return { ...twin, bodies: changedTo({ ...state, bodies, time: twin.time }, setting, coarse).bodies };
  });
}

function isBehind({ bodies }: Twin, { time, done }: RunState, coarse: Problem): boolean {
  if (done) return statusOf(bodies) === 'running';
  return bodies.some((body) => body.phase.kind !== 'rest' && body.clock + timeStepOf(body, coarse) / 2 < time);
}

/** After the rounds that bring it level with the run, or to its end if the run is done. */
export function caughtUp(
  before: Twin,
  state: RunState,
  { problem, ...place }: { problem: Problem; diffuser: Diffuser; neighbours: Neighbours },
): Promise<Twin | null> {
  const coarse = twinOf(problem);
  const workplace = { ...place, problem: coarse, implicit: ONE_BY_ONE, watch: new Stopwatch(), plain: false };
  return unlessLost(async () => {
    let twin = before;
    while (isBehind(twin, state, coarse)) {
      const { bodies, events } = await playRound(twin.bodies, workplace);
      if (nodesOf(bodies) > Math.max(nodesOf(state.bodies) + SPARE_NODES, nodesOf(twin.bodies))) return null;
      const earliest = bodies.reduce((least, { clock }) => Math.min(least, clock), Infinity);
      twin = { bodies, time: bodies.length > 0 ? earliest : (events.at(-1)?.time ?? twin.time) };
    }
    return twin;
  });
}
