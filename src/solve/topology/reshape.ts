// Changes of topology: which drops touch, what they become, and what to call it.

import { integralsOf, sizeOf, volumeOf } from '../../mesh/integrals.js';
import { join, split } from '../../mesh/parts.js';
import { gapBetween } from '../../mesh/proximity.js';
import { withVolume } from '../../mesh/rescale.js';
import type { Surface } from '../../mesh/surface.js';
import { boundsWithin } from '../../mesh/vector.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import { type Body, extentOf, NEW_THRESHOLD_PHASE, NumericalFailure, newBody, sizeOfBody } from '../body.js';
import type { TopologyEvent } from '../outcome.js';
import type { Problem } from '../problem.js';
import { contactGap, finishesSharp, sigmaOf, surgerySigma, timeStepOf } from '../resolution.js';
import type { Drop } from '../salvage.js';
import { surveyed } from '../setting.js';
import { rebuild } from '../threshold/rebuild.js';
import { surroundingsOf } from '../threshold/surroundings.js';

/** A contour sees pattern edges over this many σ, which its lattice can follow. */
const CONTOUR_SMOOTHING = 0.4;
/** A drop that lands makes its first contact as on a wall of at most 120°, so that the contact is resolved. */
const LANDING_COSINE = 0.5;
/** Each rebuild that changes nothing, or cannot be meshed, widens the next one's kernel by this factor. */
const WIDENING = 1.2;
const MOST_WIDENINGS = 6;
/** A part smaller than this many σ would not survive a step at the common level. */
const DWINDLED = 2;

/** The δt of a step that contours, before any widening. */
function contourStep(scales: Body, problem: Problem): number {
  return finishesSharp(problem) ? surgerySigma(scales) ** 2 / 2 : timeStepOf(scales, problem);
}

function partSize(part: Surface): number {
  return sizeOf(volumeOf(part), part.mesh.element.dimension);
}

export function touches(a: Surface, b: Surface, largestSize: number, problem: Problem): boolean {
  // A surface may bulge a little beyond the bounds of its nodes.
  if (!boundsWithin(extentOf(a), extentOf(b), contactGap(largestSize, problem) + 0.03 * largestSize)) return false;
  const gap = contactGap(Math.min(partSize(a), partSize(b)), problem);
  return gapBetween(a, b, gap + 0.3 * largestSize) < gap;
}

export function isLanding(part: Surface, problem: Problem): boolean {
  return (
    problem.solid !== null && part.mesh.rim.length === 0 && extentOf(part).low[2] < contactGap(partSize(part), problem)
  );
}

/** The number of dry holes: contact loops that run clockwise. */
function holesIn({ mesh, points }: Surface): number {
  const { rim, loopStarts, element } = mesh;
  return loopStarts.slice(1).filter((end, loop) => {
    let area = 0;
    for (let i = 3 * loopStarts[loop]; element.dimension === 3 && i < 3 * end; i += 3) {
      area +=
        (points[3 * rim[i]] + points[3 * rim[i + 2]] - 2 * points[3 * rim[0]]) *
        (points[3 * rim[i + 2] + 1] - points[3 * rim[i] + 1]);
    }
    return area < 0;
  }).length;
}

function eventsBetween(before: readonly Drop[], after: readonly Drop[], time: number): TopologyEvent[] {
  const count = (drops: readonly Drop[], of: (surface: Surface) => number): number =>
    drops.reduce((sum, { surface }) => sum + of(surface), 0);
  const change = (of: (surface: Surface) => number): number => count(after, of) - count(before, of);
  const aloft = change((surface) => (surface.mesh.rim.length === 0 ? 1 : 0));
  const grounded = [before, after].map((drops) => drops.some(({ surface }) => surface.mesh.rim.length > 0));
  const happened: [TopologyEvent['kind'], boolean][] = [
    ['vanish', after.length === 0],
    ['merge', after.length > 0 && after.length < before.length],
    ['split', after.length > before.length],
    ['hole-opens', change(holesIn) > 0],
    ['hole-closes', after.length > 0 && change(holesIn) < 0],
    ['land', grounded[1] && !grounded[0]],
    ['leave', grounded[0] && aloft > 0],
  ];
  const whole = join(before.map(({ surface }) => surface));
  const at = integralsOf(whole).centroid.filter((_, c) => whole.mesh.element.dimension === 3 || c !== 1);
  const volumes = (drops: readonly Drop[]): number[] => drops.map(({ volume }) => volume);
  return happened
    .filter(([, did]) => did)
    .map(([kind]) => ({ kind, time, at, before: volumes(before), after: volumes(after) }));
}

export interface Reshaped {
  bodies: Body[];
  events: TopologyEvent[];
  heatSteps: number;
}

/** One contouring step for drops that touch. `level` replaces the level that keeps their volume. */
async function reform(
  parents: readonly Drop[],
  scales: Body,
  level: number | null,
  problem: Problem,
  diffuser: Diffuser,
): Promise<{ drops: Drop[]; heatSteps: number }> {
  const surface = join(parents.map((parent) => parent.surface));
  const volume = parents.reduce((sum, parent) => sum + parent.volume, 0);
  const sharp = finishesSharp(problem);
  const narrowest = sigmaOf(contourStep(scales, problem));
  const landing = parents.some((parent) => isLanding(parent.surface, problem));
  for (let attempt = 0; attempt < MOST_WIDENINGS; attempt++) {
    const sigma = narrowest * WIDENING ** (attempt + (sharp ? Math.min(scales.rebuilds, MOST_WIDENINGS) : 0));
    const around = surroundingsOf(scales, problem, sigma, CONTOUR_SMOOTHING);
    around.largestCosine = landing && surface.mesh.rim.length === 0 ? LANDING_COSINE : 1;
    if (surface.mesh.rim.length === 0 && !landing) around.pattern = null;
    const drops = await rebuild({ surface, sigma, around, keep: level === null ? { volume } : { level } }, diffuser);
    if (drops && (drops.length > 0 || level !== null)) return { drops, heatSteps: attempt + 1 };
  }
  throw new NumericalFailure('no sound mesh could be made at a change of topology');
}

function clockAfter(bodies: readonly Body[], scales: Body, problem: Problem): number {
  // A drop that lay at rest has waited for the others.
  const clock = Math.max(...bodies.map((body) => body.clock));
  const next = clock + contourStep(scales, problem);
  return typeof problem.stop === 'string' ? next : Math.max(clock, Math.min(next, problem.stop.time));
}

/** Rebuilds whole bodies, each a single drop, into the drops that they become. */
export async function reshapeDrops(parents: readonly Body[], problem: Problem, diffuser: Diffuser): Promise<Reshaped> {
  const total = (key: 'volume' | 'goal'): number => parents.reduce((sum, parent) => sum + parent[key], 0);
  const rebuilds = Math.max(...parents.map((parent) => parent.rebuilds));
  const scales =
    parents.length === 1
      ? parents[0]
      : surveyed(
          {
            ...newBody(join(parents.map((parent) => parent.surface)), total('volume'), 0),
            rebuilds,
            size: sizeOf(total('volume'), problem.dimension),
          },
          problem,
        );
  const { drops, heatSteps } = await reform(
    parents,
    scales,
    problem.conserve === 'none' ? 0.5 : null,
    problem,
    diffuser,
  );
  const clock = clockAfter(parents, scales, problem);
  const events = eventsBetween(parents, drops, clock);
  const bodies = drops.map(({ surface, volume }): Body => {
    const goal = total('goal') === total('volume') ? volume : (volume * total('goal')) / total('volume');
    // A drop that is still itself keeps its anchor and its symmetries.
    const same = parents.length === 1 && drops.length === 1;
    const body = same
      ? { ...scales, surface, volume, clock, phase: NEW_THRESHOLD_PHASE }
      : newBody(surface, volume, clock);
    return { ...body, goal, rebuilds: rebuilds + 1 };
  });
  return { bodies, events, heatSteps };
}

/** Rebuilds some parts of a body whose drops share one volume. A part that has dwindled gives it to the others. */
export async function reshapeParts(
  body: Body,
  chosen: readonly number[],
  problem: Problem,
  diffuser: Diffuser,
): Promise<Reshaped> {
  const parts = split(body.surface).map((surface) => ({ surface, volume: volumeOf(surface) }));
  const parents = chosen.map((i) => parts[i]);
  const others = parts.filter((part) => !parents.includes(part));
  const size = sizeOf(
    parents.reduce((sum, { volume }) => sum + volume, 0),
    problem.dimension,
  );
  const narrowest = sigmaOf(contourStep(body, problem));
  const { drops, heatSteps } =
    others.length > 0 && size < DWINDLED * narrowest
      ? { drops: [], heatSteps: 0 }
      : await reform(parents, { ...body, size: Math.max(size, body.size) }, null, problem, diffuser);
  const clock = clockAfter([body], body, problem);
  const surface = withVolume(join([...others, ...drops].map((drop) => drop.surface)), body.volume);
  const reshaped = {
    ...body,
    surface,
    clock,
    size: sizeOfBody(surface, body.volume),
    rebuilds: body.rebuilds + 1,
    phase: NEW_THRESHOLD_PHASE,
  };
  return { bodies: [reshaped], events: eventsBetween(parents, drops, clock), heatSteps };
}
