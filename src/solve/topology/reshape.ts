// What drops that touch or tear become.

import { nodeNearest } from './closures/creases.js';
import { creaseAt } from './closures/creases.js';
import { distance } from '../../mesh/vector.js';
import type { Fault } from '../body.js';
import { sinkingOf } from './outlook.js';
import { sizeOf } from '../../mesh/integrals.js';
import { join } from '../../mesh/parts.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import { type Body, NEW_THRESHOLD_PHASE, NumericalFailure, newBody } from '../body.js';
import { beginSharp, continueSharp } from '../implicit/refinement.js';
import { inheritance } from '../inheritance.js';
import type { TopologyEvent } from '../outcome.js';
import type { Problem } from '../problem.js';
import { closingGap, contactGap, finishesSharp, sigmaOf, timeStepOf } from '../resolution.js';
import type { Drop } from '../salvage.js';
import { surveyed } from '../survey.js';
import type { Closure } from './closures/closure.js';
import { creasesOf } from './closures/creases.js';
import { eventsBetween } from './events.js';
import { closeGaps, type Fineness, type Operated } from './local.js';
import { contactsOf, landingsOf } from './meetings.js';
import { clearanceAt, closuresOf, isDue, landingGap, scalesOf } from './outlook.js';
import { contourDrops, contourStep } from './whole.js';

/** In units of σ. Threshold dynamics closes a gap of half σ in a step, and so would undo a finer cut. */
const KERNEL_SCALE = 0.7;
/** A cut leaves gaps of at least this many times the one at which drops merge. */
const PARTING = 1.5;
/** Gaps up to this many times the narrowest are closed in one go with it. */
const TOGETHER = 1.25;

/** A crease that comes straight back is rounded off this many times wider, this often, before the drop is contoured. */
const WIDENING = 1.4;
const MOST_ROUNDINGS = 4;
/** In `closingGap`s: how far from a fault its cause may lie. */
const BLAMED = 4;
/** A rebuild has served if the body then takes this many steps, or this many implicit ones and meets another closure. */
const LASTING = { steps: 20, toAClosure: 2 };

const isOnFlatWall = ({ solid }: Problem): boolean => !solid || solid.flatWall !== null;

/** The resolution, as the body has it, of a piece of its liquid. Only a cut that may part two drops must outdo their merging. */
function fineness(body: Body, volume: number, problem: Problem, mayPart = true): Fineness {
  const scales = { ...scalesOf(body, problem), size: Math.min(body.size, sizeOf(volume, problem.dimension)) };
  const own = finishesSharp(problem) ? closingGap(scales) : KERNEL_SCALE * sigmaOf(timeStepOf(scales, problem));
  const reopens = mayPart ? contactGap(scales.size, problem) : landingGap({ ...body, ...scales }, problem);
  const scale = Math.max(own, PARTING * reopens);
  return { scale, depth: sinkingOf(body, problem).most, smallestDrop: sigmaOf(contourStep({ ...body, ...scales }, problem)) };
}

/** The step saw the gap on a newer mesh, and a drop at rest lands from twice as far. */
const slackOf = ({ kind }: Closure): number => (kind === 'touch' ? 2 * TOGETHER : TOGETHER);

/** The closures that stopped a drop's step, and those that would stop its next few. */
export function troublesOf(drop: Drop, body: Body, fault: Fault, problem: Problem): Closure[] {
  const closures = closuresOf(drop.surface, problem, fineness(body, drop.volume, problem).scale);
  const due = closures.filter((closure) => isDue({ ...closure, width: closure.width / slackOf(closure) ** Math.sign(closure.width) }, body, problem));
  // A wider gap is to blame only for a fault at its own place. Beside a solid's edges the mesh is mended first.
  const isBlamed = (closure: Closure): boolean => {
    if (fault.kind === 'closing') return !(closure.kind === 'touch' && closure.lasting);
    const near = distance(closure.ends[0], 0, fault.at, 0) < BLAMED * closingGap(scalesOf(body, problem));
    return isOnFlatWall(problem) || (near && body.rebuilds > 1);
  };
  const first = due.at(0) ?? closures.find(isBlamed);
  if (!first) return [];
  const widest =
    TOGETHER * Math.max(clearanceAt(first), finishesSharp(problem) ? closingGap(scalesOf(body, problem)) : 0);
  const waits = (closure: Closure): boolean =>
    (closure.kind === 'touch' || closure.kind === 'crease' || closure.lasting === true) && closure !== first;
  return closures.filter((closure) =>
    waits(closure) ? isDue(closure, body, problem) : clearanceAt(closure) <= widest,
  );
}

/** Joins the drops pair by pair, so that each keeps its own volume until its turn. */
function mergeAll(parents: readonly Drop[], body: Body, problem: Problem): Operated | null {
  const waiting = [...parents];
  const merged: Operated = { drops: [], closed: [] };
  for (let drop = waiting.pop(); drop; drop = waiting.pop()) {
    let contacts: Closure[] = [];
    const other = waiting.find((candidate) => {
      contacts = contactsOf(drop, candidate, problem);
      return contacts.length > 0;
    });
    if (!other) {
      merged.drops.push(drop);
      continue;
    }
    const finest = fineness(body, Math.min(drop.volume, other.volume), problem);
    const result = closeGaps([drop, other], contacts, finest, problem);
    if (result?.drops.length !== 1) return null;
    waiting.splice(waiting.indexOf(other), 1);
    waiting.push(...result.drops);
    merged.closed.push(...result.closed);
  }
  return merged;
}

/**
 * Threshold dynamics has its own rule for what comes near the wall. And surgery takes no time, so it must not stand in
 * for a step twice running.
 */
function isForTheKernel(closures: readonly Closure[], { phase, surgeries }: Body, problem: Problem): boolean {
  if (phase.kind !== 'threshold') return false;
  return (
    (phase.steps === 0 && Boolean(surgeries)) ||
    (isOnFlatWall(problem) && closures.some(({ kind }) => kind === 'touch'))
  );
}

function bySurgery(parents: readonly Drop[], body: Body, fault: Fault, problem: Problem): Operated | null {
  if (parents.length > 1) return mergeAll(parents, body, problem);
  const [drop] = parents;
  const landings = landingsOf(drop, problem);
  const closures = landings.length > 0 ? landings : troublesOf(drop, body, fault, problem);
  if (landings.length === 0 && isForTheKernel(closures, body, problem)) return null;
  const finest = fineness(
    body,
    drop.volume,
    problem,
    closures.some(({ kind }) => kind === 'gap'),
  );
const closed = closures.length > 0 ? closeGaps(parents, closures, finest, problem) : null;
  const roundings = body.rebuilds % (MOST_ROUNDINGS + 1);
  if (closed || roundings === MOST_ROUNDINGS || (body.phase.kind === 'threshold' && isOnFlatWall(problem)))
    return closed;
  const scale = finest.scale * WIDENING ** roundings;
  const places = fault.kind === 'closing' ? closures.slice(0, 1).map(({ ends }) => ends[0]) : [fault.at];
  const creases = places.map((at) => creaseAt(drop.surface, nodeNearest(drop.surface, at)));
  return closeGaps(parents, creases.length > 0 ? creases : creasesOf(drop.surface), { ...finest, scale }, problem);
}

export interface Reformed {
  drops: Drop[];
  events: TopologyEvent[];
  heatSteps: number;
  clock: number;
}

/** Merges several drops, or mends one. `body` holds them all, and gives the resolution and the time. */
export async function reform(parents: readonly Drop[], body: Body, fault: Fault,
  problem: Problem,
  diffuser: Diffuser,
): Promise<Reformed> {
  const { clock } = body;
  const local = bySurgery(parents, body, fault, problem);
  const operated = ({ drops, closed }: Operated): Reformed => ({
    drops,
    events: eventsBetween(parents, drops, closed, clock, problem),
    heatSteps: 0,
    clock,
  });
  if (local) return operated(local);
  let contoured: Awaited<ReturnType<typeof contourDrops>>;
  try {
    contoured = await contourDrops(parents, { ...body, ...scalesOf(body, problem) }, problem, diffuser);
  } catch (error) {
    // No lattice may follow a fine solid, so there the roundings begin again.
    const again = error instanceof NumericalFailure && !isOnFlatWall(problem) && body.rebuilds > 0;
    const rounded = again && bySurgery(parents, { ...body, rebuilds: 0 }, fault, problem);
    if (!rounded) throw error;
    return operated(rounded);
  }
  const { drops, heatSteps } = contoured;
  const end = typeof problem.stop === 'string' ? Infinity : problem.stop.time;
  const later = Math.max(clock, Math.min(clock + contourStep(body, problem), end));
  return { drops, events: eventsBetween(parents, drops, [], later, problem), heatSteps, clock: later };
}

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
  const counts = { rebuilds: events.length > 0 ? 0 : parent.rebuilds + 1, surgeries: (parent.surgeries ?? 0) + 1 };
  const counted = { ...body, ...counts, justLeft: events.some(({ kind }) => kind === 'leave') };
  if (!finishesSharp(problem)) return { ...counted, phase: { ...NEW_THRESHOLD_PHASE, seamed: heatSteps === 0 } };
  return events.length > 0 ? beginSharp(counted, null) : continueSharp(counted, parent);
}

export function withRebuildsSettled(body: Body, fault?: Fault): Body {
  const lasting = body.phase.kind === 'sharp' && fault?.kind === 'closing' ? LASTING.toAClosure : LASTING.steps;
  return body.phase.kind !== 'rest' && body.phase.steps >= lasting ? { ...body, rebuilds: 0 } : body;
}

/** Reshapes whole bodies, each a single drop, into the drops that they become. */
export async function reshapeDrops(parents: readonly Body[], fault: Fault, problem: Problem, diffuser: Diffuser): Promise<Reshaped> {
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
  const whole = parents.length === 1 ? withRebuildsSettled(parents[0], fault) : surveyed(together(), problem);
  const reformed = await reform(parents, whole, fault, problem, diffuser);
  const { drops, events, heatSteps, clock } = reformed;
  const bodies = drops.map(({ surface, volume }): Body => {
    const goal = total('goal') === total('volume') ? volume : (volume * total('goal')) / total('volume');
    // A drop that is still itself keeps its anchor and its symmetries.
    const same = parents.length === 1 && drops.length === 1;
    const body = same ? { ...whole, surface, volume, clock } : newBody(surface, volume, clock, problem.solid);
    return restarted({ ...body, goal, ...inheritance(parents, events) }, whole, reformed, problem);
  });
  return { bodies, events, heatSteps };
}
