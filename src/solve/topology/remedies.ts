// What is done about a fault: the gaps that are due are closed, or else the mesh is mended at its place.

import { sizeOf } from '../../mesh/integrals.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import type { Fault } from '../body.js';
import { type Body, NumericalFailure } from '../body.js';
import type { TopologyEvent } from '../outcome.js';
import type { Problem } from '../problem.js';
import { closingGap, contactGap, editsLocally, finishesSharp, NARROWEST, sigmaOf, timeStepOf } from '../resolution.js';
import type { Drop } from '../salvage.js';
import type { Closure } from './closures/closure.js';
import { creaseAt, creasesOf, foldOf, nodeNearest } from './closures/creases.js';
import { eventsBetween } from './events.js';
import { closeGaps, type Fineness, type Operated } from './local.js';
import { contactsOf, landingsOf } from './meetings.js';
import { clearanceAt, closuresOf, isDue, isNear, landingGap, scalesOf, sinkingOf } from './outlook.js';
import { contourDrops, contourStep } from './whole.js';

/** In units of σ. Threshold dynamics closes a gap of half σ in a step, and so would undo a finer cut. */
const KERNEL_SCALE = 0.7;
/** A cut leaves gaps of at least this many times the one at which drops merge. */
const PARTING = 1.5;
/** Gaps up to this many times the narrowest are closed in one go with it. */
const TOGETHER = 1.25;

/**
 * What is tried in turn where a fault comes straight back: the place is rounded off over so many times the scale of
 * surgery, or the whole drop is contoured. Implicit steps fail after the last.
 */
const LADDER = [1, 1.4, 2, 2.8, 'whole', 1, 2, 4, 'whole', 1.4, 2.8, 'whole'] as const;
const FAULTS: Record<Fault['kind'], string> = {
  closing: 'a gap closed',
  folded: 'the surface folded',
  tangled: 'the contact line crossed itself',
  sunk: 'the surface entered a solid',
  stalled: 'the surface stalled under a force',
};
const isOnFlatWall = ({ solid }: Problem): boolean => !solid || solid.flatWall !== null;

/** Whether a body has taken its step, and could take the next with the gap still open. */
const canWait = ({ phase }: Body, fault: Fault, problem: Problem): boolean =>
  phase.kind === 'threshold' && fault.kind === 'closing' && !fault.blocked && editsLocally(problem);

/** The resolution, as the body has it, of a piece of its liquid. Only a cut that may part two drops must outdo their merging. */
function fineness(body: Body, volume: number, problem: Problem, mayPart = true): Fineness {
  const scales = { ...scalesOf(body, problem), size: Math.min(body.size, sizeOf(volume, problem.dimension)) };
  const own = finishesSharp(problem) ? closingGap(scales) : KERNEL_SCALE * sigmaOf(timeStepOf(scales, problem));
  const reopens = mayPart ? contactGap(scales.size, problem) : landingGap({ ...body, ...scales }, problem);
  const scale = Math.max(own, PARTING * reopens);
  return {
    scale,
    depth: sinkingOf(body, problem).most,
    smallestDrop: sigmaOf(contourStep({ ...body, ...scales }, problem)),
  };
}

/** The step saw the gap on a newer mesh, and a drop at rest lands from twice as far. */
const slackOf = ({ kind }: Closure): number => (kind === 'touch' ? 2 * TOGETHER : TOGETHER);

/** The closures that stopped a drop's step, and those that would stop its next few. */
export function troublesOf(drop: Drop, body: Body, fault: Fault, problem: Problem): Closure[] {
  const closures = closuresOf(drop.surface, problem, fineness(body, drop.volume, problem).scale);
  if (canWait(body, fault, problem)) {
    const widest = TOGETHER * NARROWEST * sigmaOf(timeStepOf(body, problem));
    return closures.filter(({ kind, width }) => kind !== 'touch' && width < widest);
  }
  const due = closures.filter((closure) =>
    isDue({ ...closure, width: closure.width / slackOf(closure) ** Math.sign(closure.width) }, body, problem),
  );
  // A wider gap is to blame only for a fault at its own place. Beside a solid's edges the mesh is mended first.
  const isBlamed = (closure: Closure): boolean => {
    if (fault.kind === 'closing') return !(closure.kind === 'touch' && closure.lasting);
    const isBeside = isNear(closure.ends[0], fault.at, body, problem);
    return isOnFlatWall(problem) ? isBeside || body.phase.kind === 'threshold' : isBeside && body.rebuilds > 1;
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
 * Threshold dynamics has its own rule for what comes near the wall. And surgery takes no time, so where a step has no
 * repairs of its own, it must not stand in for one twice running.
 */
function isForTheKernel(closures: readonly Closure[], { phase, surgeries }: Body, problem: Problem): boolean {
  if (phase.kind !== 'threshold') return false;
  return (
    (phase.steps === 0 && Boolean(surgeries) && !editsLocally(problem)) ||
    (isOnFlatWall(problem) && closures.some(({ kind }) => kind === 'touch'))
  );
}

function bySurgery(
  parents: readonly Drop[],
  body: Body,
  fault: Fault,
  widening: number,
  problem: Problem,
): Operated | null {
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
  if (closed || (body.phase.kind === 'threshold' && isOnFlatWall(problem))) return closed;
  const scale = finest.scale * widening;
  const places = fault.kind === 'closing' ? closures.slice(0, 1).map(({ ends }) => ends[0]) : [fault.at];
  const creases = places.map((at) => creaseAt(drop.surface, nodeNearest(drop.surface, at)));
  return closeGaps(parents, creases.length > 0 ? creases : creasesOf(drop.surface), { ...finest, scale }, problem);
}

export interface Reformed {
  drops: Drop[];
  events: TopologyEvent[];
  heatSteps: number;
  clock: number;
  /** Whether the whole was contoured, and not cut. */
  blurred: boolean;
  /** Where it was done, if that was at one place. */
  at?: readonly number[];
  /** Whether it surely did what was wanted, so that the next fault is a new one. */
  served?: boolean;
}

function failureOf(parents: readonly Drop[], body: Body, fault: Fault, problem: Problem): NumericalFailure {
  const [closure] =
    parents.length > 1 ? contactsOf(parents[0], parents[1], problem) : troublesOf(parents[0], body, fault, problem);
  const at = fault.kind === 'closing' ? (closure?.ends[0] ?? foldOf(parents[0].surface)) : fault.at;
  const place = at
    .filter((_, c) => problem.dimension === 3 || c !== 1)
    .map((value) => Number(value.toPrecision(3)) + 0);
  return new NumericalFailure(
    `${FAULTS[fault.kind]} near (${place.join(', ')}), and no sound mesh could be made there. ` +
      'Move the starting drop or change its volume a little, or give another method.tolerance',
  );
}

/** Merges several drops, or mends one. `body` holds them all, and gives the resolution and the time. */
export async function reform(
  parents: readonly Drop[],
  body: Body,
  fault: Fault,
  problem: Problem,
  diffuser: Diffuser,
): Promise<Reformed> {
  const { clock, rebuilds, phase } = body;
  if (phase.kind === 'sharp' && rebuilds >= LADDER.length) throw failureOf(parents, body, fault, problem);
  const rung = LADDER[rebuilds % LADDER.length];
  const operated = (widening: number, surgeries = body.surgeries): Reformed | null => {
    const result = bySurgery(parents, { ...body, surgeries }, fault, widening, problem);
    return (
      result && {
        drops: result.drops,
        events: eventsBetween(parents, result.drops, result.closed, clock, problem),
        heatSteps: 0,
        blurred: false,
        clock,
        at: result.closed[0]?.ends[0],
      }
    );
  };
  if (canWait(body, fault, problem)) {
    const closed = operated(1);
    if (closed) return { ...closed, served: true };
    // The kernel sees a gap as closed, so surgery can wait for a kinder mesh.
    if (rung !== 'whole' && parents.length === 1)
      return { drops: [...parents], events: [], heatSteps: 0, blurred: false, clock };
  }
  const local = rung !== 'whole' && operated(rung);
  if (local) return local;
  const contoured = await contourDrops(parents, { ...body, ...scalesOf(body, problem) }, problem, diffuser);
  if (!contoured) {
    // No lattice may follow a fine solid, or a hole that is about to close. Surgery may then come twice running.
    const instead = rebuilds < LADDER.length && operated(1, 0);
    if (!instead) throw failureOf(parents, body, fault, problem);
    return instead;
  }
  const { drops, heatSteps } = contoured;
  const end = typeof problem.stop === 'string' ? Infinity : problem.stop.time;
  const later = Math.max(clock, Math.min(clock + contourStep(body, problem), end));
  return {
    drops,
    events: eventsBetween(parents, drops, [], later, problem),
    heatSteps,
    blurred: true,
    clock: later,
    at: 'at' in fault ? fault.at : undefined,
  };
}
