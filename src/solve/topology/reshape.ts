// What drops that touch or tear become.

import { sizeOf } from '../../mesh/integrals.js';
import { join } from '../../mesh/parts.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import type { Fault } from '../body.js';
import { type Body, NEW_THRESHOLD_PHASE, newBody } from '../body.js';
import { withRebuildNoted } from '../headway.js';
import { beginSharp, continueSharp } from '../implicit/refinement.js';
import { inheritance } from '../inheritance.js';
import type { TopologyEvent } from '../outcome.js';
import type { Problem } from '../problem.js';
import { finishesSharp } from '../resolution.js';
import { surveyed } from '../survey.js';
import { withTimingOf } from '../timing.js';
import type { Reformed } from './remedies.js';
import { isNear, reform } from './remedies.js';

/** A remedy has served if the body then takes this many steps, or this many implicit ones to a fault elsewhere. */
const LASTING = { steps: 20, elsewhere: 2 };

export interface Reshaped {
  bodies: Body[];
  events: TopologyEvent[];
  heatSteps: number;
}

/** On the way to rest no kernel leads again: it might shake loose a contact line that is held. */
export function restarted(
  body: Body,
  parent: Body,
  { events, heatSteps }: Pick<Reformed, 'events' | 'heatSteps'>,
  problem: Problem,
): Body {
  const counts = {
    rebuilds: events.length > 0 ? 0 : parent.rebuilds + 1,
    surgeries: (parent.surgeries ?? 0) + 1,
    changes: (parent.changes ?? 0) + Math.sign(events.length),
  };
  const counted = { ...body, ...counts, justLeft: events.some(({ kind }) => kind === 'leave') };
  if (!finishesSharp(problem)) return { ...counted, phase: { ...NEW_THRESHOLD_PHASE, seamed: heatSteps === 0 } };
  return events.length > 0 ? beginSharp(counted, null) : continueSharp(counted, parent);
}

export function withRebuildsSettled(body: Body, fault: Fault | undefined, problem: Problem): Body {
  const { phase, circling } = body;
  const isNew = !fault || fault.kind === 'closing' || !circling || !isNear(circling.at, fault.at, body, problem);
  const served =
    phase.kind !== 'rest' && phase.steps >= (phase.kind === 'sharp' && isNew ? LASTING.elsewhere : LASTING.steps);
  return { ...body, rebuilds: served ? 0 : body.rebuilds };
}

/** Reshapes whole bodies, each a single drop, into the drops that they become. */
export async function reshapeDrops(
  parents: readonly Body[],
  fault: Fault,
  problem: Problem,
  diffuser: Diffuser,
): Promise<Reshaped> {
  const total = (key: 'volume' | 'goal'): number => parents.reduce((sum, parent) => sum + parent[key], 0);
  const most = (key: 'surgeries' | 'clock'): number => Math.max(...parents.map((parent) => parent[key] ?? 0));
  // A drop that lay at rest has waited for the others.
  const together = (): Body => ({
    ...parents[0],
    surface: join(parents.map((parent) => parent.surface)),
    volume: total('volume'),
    clock: most('clock'),
    feature: Math.min(...parents.map((parent) => parent.feature)),
    surveyed: null,
    rebuilds: 0,
    surgeries: most('surgeries'),
    size: sizeOf(total('volume'), problem.dimension),
  });
  const whole = parents.length === 1 ? withRebuildsSettled(parents[0], fault, problem) : surveyed(together(), problem);
  const reformed = await reform(parents, whole, fault, problem, diffuser);
  const { drops, events, heatSteps, clock } = reformed;
  const bodies = drops.map(({ surface, volume }): Body => {
    const goal = total('goal') === total('volume') ? volume : (volume * total('goal')) / total('volume');
    // A drop that is still itself keeps its anchor and its symmetries.
    const same = parents.length === 1 && drops.length === 1;
    const body = same
      ? withRebuildNoted({ ...whole, surface, volume, clock }, reformed.at ?? whole.anchor, problem.solid)
      : newBody(surface, volume, clock, problem.solid);
    return restarted(
      {
        ...withTimingOf({ ...body, goal }, parents),
        ...inheritance(parents, events, reformed.blurred && finishesSharp(problem)),
      },
      whole,
      reformed,
      problem,
    );
  });
  return { bodies, events, heatSteps };
}
