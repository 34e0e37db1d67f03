// What drops that touch or tear become.

import { centroidOf, contentOn } from '../../energy/liquid.js';
import { integralsOf, sizeOf } from '../../mesh/integrals.js';
import { join } from '../../mesh/parts.js';
import { distance } from '../../mesh/vector.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import { isAloft } from '../../solid/virtual.js';
import { middleOfBath, shownVolume } from '../bath.js';
import type { Fault } from '../body.js';
import { type Body, NEW_THRESHOLD_PHASE, newBody } from '../body.js';
import { gone, withFeedOf } from '../feed.js';
import { withRebuildNoted } from '../headway.js';
import { beginSharp, continueSharp } from '../implicit/refinement.js';
import { inheritance } from '../inheritance.js';
import type { TopologyEvent } from '../outcome.js';
import type { Problem } from '../problem.js';
import { closingGap, finishesSharp } from '../resolution.js';
import { surveyed } from '../survey.js';
import { withTimingOf } from '../timing.js';
import { isNear, scalesOf } from './outlook.js';
import type { Reformed } from './remedies.js';

/** A remedy has served if the body then takes this many steps, or this many implicit ones to a fault elsewhere. */
const LASTING = { steps: 20, elsewhere: 2 };

/** Of the area that it set out with, and its mean breadth in closing gaps. */
const SPENT = { share: 0.5, breadth: 8 };

export interface Reshaped {
  bodies: Body[];
  events: TopologyEvent[];
  heatSteps: number;
}

/** On the way to rest no kernel leads again: it might shake loose a contact line that is held. */
export function restarted(
  body: Body,
  parent: Body,
  { events, heatSteps, served }: Pick<Reformed, 'events' | 'heatSteps' | 'served'>,
  problem: Problem,
): Body {
  const counts = {
    rebuilds: events.length > 0 || served ? 0 : parent.rebuilds + 1,
    surgeries: (parent.surgeries ?? 0) + 1,
    changes: (parent.changes ?? 0) + Math.sign(events.length),
  };
  const counted = { ...body, ...counts, justLeft: events.some(({ kind }) => kind === 'leave') };
  if (!finishesSharp(problem)) {
    // A body that has most of its parent's liquid has about its level too, and after a local edit its pace.
    const like =
      parent.phase.kind === 'threshold' && 2 * body.volume > parent.volume ? parent.phase : NEW_THRESHOLD_PHASE;
    const { lastMove } = served && events.length === 0 ? like : NEW_THRESHOLD_PHASE;
    return { ...counted, phase: { ...NEW_THRESHOLD_PHASE, level: like.level, lastMove, seamed: heatSteps === 0 } };
  }
  return events.length > 0 ? beginSharp(counted, null) : continueSharp(counted, parent);
}

export function withRebuildsSettled(body: Body, fault: Fault | undefined, problem: Problem): Body {
  const { phase, circling } = body;
  const isNew = !fault || fault.kind === 'closing' || !circling || !isNear(circling.at, fault.at, body, problem);
  const served =
    phase.kind !== 'rest' && phase.steps >= (phase.kind === 'sharp' && isNew ? LASTING.elsewhere : LASTING.steps);
  return { ...body, rebuilds: served ? 0 : body.rebuilds };
}

const totalOf = (bodies: readonly Body[], key: 'volume' | 'goal'): number =>
  bodies.reduce((sum, body) => sum + body[key], 0);

/** The bodies of the drops that have come of some parents. `whole` is those together. */
export function offspring(parents: readonly Body[], whole: Body, reformed: Reformed, problem: Problem): Body[] {
  const total = (key: 'volume' | 'goal'): number => totalOf(parents, key);
  const { drops, events, clock } = reformed;
  const drag = parents.every((parent) => parent.drag)
    ? [0, 1, 2].map((c) => parents.reduce((sum, parent) => sum + (parent.drag?.[c] ?? 0), 0))
    : undefined;
  return drops.map(({ surface, volume, bath }): Body => {
    const goal = total('goal') === total('volume') ? volume : (volume * total('goal')) / total('volume');
    // A drop that is still itself keeps its anchor and its symmetries.
    const same = parents.length === 1 && drops.length === 1;
    const body = same
      ? withRebuildNoted({ ...whole, surface, volume, clock }, reformed.at ?? whole.anchor, problem.solid)
      : bath
        ? { ...whole, surface, volume, clock, circling: undefined }
        : newBody(surface, volume, clock, problem.solid);
    return restarted(
      {
        ...withTimingOf(
          {
            ...(whole.bath ? body : withFeedOf(body, parents, problem)),
            goal,
            drag: drag?.map((part) => (part * volume) / total('volume')),
          },
          parents,
        ),
        ...inheritance(parents, events, reformed.blurred && finishesSharp(problem)),
      },
      whole,
      reformed,
      problem,
    );
  });
}

/**
 * A bath's centroid and its whole volume depend on its far faces, so its events have their own place and what was gained.
 * A line around a ring that it lets go of was no hole.
 */
function inBath(
  parents: readonly Body[],
  bath: Body,
  { drops, at, events }: Pick<Reformed, 'drops' | 'at' | 'events'>,
  { dimension, solid }: Problem,
): TopologyEvent[] {
  const place = (at ?? middleOfBath(bath.surface, solid, bath.size)).filter((_, c) => dimension === 3 || c !== 1);
  const leaves = events.some(({ kind }) => kind === 'leave');
  return events
    .filter(({ kind }) => !(leaves && kind === 'hole-closes'))
    .map((event) => ({ ...event, at: place, before: parents.map(shownVolume), after: drops.map(shownVolume) }));
}

/** Drops that hold on to no solid leave nothing in a bath but their volume, however small they are beside its mesh. */
function takenIn(bath: Body, aloft: readonly Body[], parents: readonly Body[], problem: Problem): Reshaped {
  const clock = Math.max(...parents.map((parent) => parent.clock));
  const goal = bath.goal + totalOf(aloft, 'goal');
  const after = bath.pressure === undefined ? beginSharp({ ...bath, goal, clock }, null) : { ...bath, clock };
  const merge: TopologyEvent = { kind: 'merge', time: clock, at: [], before: [], after: [] };
  const merged = { drops: [{ ...bath, volume: goal }], at: centroidOf(contentOn(aloft[0].surface, problem.solid)) };
  const others = parents.filter((parent) => parent !== bath && !aloft.includes(parent));
  return {
    bodies: [after, ...others],
    events: inBath([bath, ...aloft], bath, { ...merged, events: [merge] }, problem),
    heatSteps: 0,
  };
}

/** Whether all that is left of a fed bath's surface is so narrow that a cut would leave nothing. */
function isSpent(body: Body, problem: Problem): boolean {
  if (!body.bath || !body.outset) return false;
  const { points, mesh } = body.surface;
  const { area } = integralsOf(body.surface);
  let ends = 0;
  for (let i = 0; i < mesh.rim.length; i += 3)
    ends += problem.dimension === 3 ? distance(points, mesh.rim[i], points, mesh.rim[i + 2]) : 1;
  return (
    area < SPENT.share * body.outset.area && (2 * area) / ends < SPENT.breadth * closingGap(scalesOf(body, problem))
  );
}

/** Reshapes whole bodies, each a single drop, into the drops that they become. */
export async function reshapeDrops(
  parents: readonly Body[],
  fault: Fault,
  problem: Problem,
  diffuser: Diffuser,
): Promise<Reshaped> {
  const bath = parents.find((parent) => parent.bath);
  const aloft = bath ? parents.filter((parent) => parent !== bath && isAloft(parent.surface, problem.solid)) : [];
  if (bath && aloft.length > 0) return takenIn(bath, aloft, parents, problem);
  const most = (key: 'surgeries' | 'clock'): number => Math.max(...parents.map((parent) => parent[key] ?? 0));
  // A drop that lay at rest has waited for the others.
  const together = (): Body => ({
    ...(bath ?? parents[0]),
    surface: join(parents.map((parent) => parent.surface)),
    volume: totalOf(parents, 'volume'),
    clock: most('clock'),
    feature: Math.min(...parents.map((parent) => parent.feature)),
    surveyed: null,
    rebuilds: 0,
    surgeries: most('surgeries'),
    size: bath?.size ?? sizeOf(totalOf(parents, 'volume'), problem.dimension),
  });
  const whole = parents.length === 1 ? withRebuildsSettled(parents[0], fault, problem) : surveyed(together(), problem);
  const { reform } = await import('./remedies.js');
  const reformed = await reform(parents, whole, fault, problem, diffuser).catch((error) => {
    if (parents.length > 1 || !isSpent(whole, problem)) throw error;
  });
  if (!reformed) return { bodies: [gone(whole)], events: [], heatSteps: 0 };
  return {
    bodies: offspring(parents, whole, reformed, problem),
    events: bath ? inBath(parents, bath, reformed, problem) : reformed.events,
    heatSteps: reformed.heatSteps,
  };
}
