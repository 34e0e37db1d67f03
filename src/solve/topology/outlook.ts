// How near a body is to a change of its own topology.

import { grown } from '../../mesh/bounds-tree.js';
import { extentOf } from '../../mesh/extent.js';
import type { Surface } from '../../mesh/surface.js';
import { distance } from '../../mesh/vector.js';
import { dropsOf } from '../../solid/base/drops.js';
import type { Body } from '../body.js';
import type { Problem } from '../problem.js';
import { closingGap, contactGap, editsLocally, finishesSharp } from '../resolution.js';
import type { Closure } from './closures/closure.js';
import { cornerCuts } from './closures/creases.js';
import { lineClosures } from './closures/lines.js';
import { pocketsOf } from './closures/pockets.js';
import { sheetClosures } from './closures/sheets.js';
import { slitsOf } from './closures/slits.js';
import { rimTouches, touchClosures } from './closures/touches.js';

/** As a part of `closingGap`. A dip in a film more often fills than tears, so it is followed further than a neck. */
const THINNEST_FILM = 1 / 16;
/** As a part of `closingGap`: a surface this deep in a solid has met it. */
const SUNK = 1 / 4;
/** As a part of `contactGap`. On a wall of 180° the foot shrinks for ever, and counts as still before it is this small. */
export const SMALLEST_FOOT = 1 / 4;
/** As a part of `contactGap`. Liquid that has just left a solid must come nearer than that to land again. */
const RETURN = 1 / 8;
/** In sizes: solids this near a drop may be what it lands on next. */
const AROUND = 0.1;
/** In sizes: finer solids do not make surgery finer. */
const FINEST_GRAIN = 0.01;
/** In the solid's grains. Over a wider gap the foot that surgery makes would not hold, or would reach the next post. */
const WIDEST_LANDING = 0.08;
/** As a part of `closingGap`: a line this near a corner of the solid has reached it. */
const AT_A_CORNER = 1 / 6;
/** A body's implicit steps have stalled if they are still this short after so many. */
const STALLED = { steps: 6, timeStep: 0.01 };
/** A mesh may give way at a gap of up to this many times the scale of surgery. */
const SUSPECT = 3;

export interface Outlook {
  /** The narrowest gap that may close, up to the reach. A step of half this length closes none. */
  clearance: number;
  /** Whether a gap is so narrow that the sharp interface should stop and have it closed. */
  closing: boolean;
}

/** Only one side of a touch moves, so it counts as the gap to the surface's mirror image. */
export function clearanceAt({ kind, width }: Closure): number {
  return kind === 'touch' ? 2 * width : kind === 'slit' ? 0 : width;
}

/** The body's size and finest feature, counting the shapes and gaps of the solid around it. */
export function scalesOf(body: Body, problem: Problem): Pick<Body, 'size' | 'feature'> {
  return { size: body.size, feature: Math.min(body.feature, grainAround(body, problem)) };
}

function grainAround({ surface, size }: Pick<Body, 'surface' | 'size'>, { solid }: Problem): number {
  return Math.max(FINEST_GRAIN * size, solid?.grainIn(grown(extentOf(surface), AROUND * size)) ?? Infinity);
}

/** A line may as well rest just beside a corner, and then its steps grow long. */
function isStalled({ phase }: Body): boolean {
  return phase.kind === 'sharp' && phase.steps >= STALLED.steps && phase.timeStep < STALLED.timeStep;
}

/** Liquid does not feel a solid that it has not touched, so it lands no sooner than the tolerance allows. */
export function landingGap(body: Pick<Body, 'surface' | 'size' | 'justLeft'>, problem: Problem): number {
  const gap = Math.min(contactGap(body.size, problem), WIDEST_LANDING * grainAround(body, problem));
  return gap * (body.justLeft ? RETURN : 1);
}

/**
 * How deep the sharp interface may lie in a shaped solid before it is cut there, and at most. Beside a line or an edge
 * a mesh's own error takes it in, and a cut would be undone at once.
 */
export function sinkingOf(body: Body, problem: Problem): { due: number; most: number } {
  const sinks = problem.solid?.flatWall === null && (body.phase.kind === 'sharp' || finishesSharp(problem));
  const most = sinks ? closingGap(scalesOf(body, problem)) : 0;
  return { due: Math.min(contactGap(body.size, problem), SUNK * most), most };
}

export function isDue({ kind, liquid, width, lasting, mirror }: Closure, body: Body, problem: Problem): boolean {
  if (mirror) return true;
  const gap = closingGap(scalesOf(body, problem));
  if (kind === 'crease') return isStalled(body);
  if (kind !== 'touch') return width < (lasting ? Math.min(gap, SMALLEST_FOOT * contactGap(body.size, problem)) : gap);
  const { due } = sinkingOf(body, problem);
  if (due > 0 && (liquid || lasting || body.justLeft)) return width < -due;
  return !lasting && width < (liquid ? THINNEST_FILM * gap : landingGap(body, problem));
}

/** All of one drop's closures that might stop a step, narrowest first. */
export function closuresOf(drop: Surface, { solid }: Problem, scale: number): Closure[] {
  const reach = SUSPECT * scale;
  return [
    ...touchClosures(drop, solid, reach / 2),
    ...rimTouches(drop, solid),
    ...lineClosures(drop, solid, reach),
    ...cornerCuts(drop, solid, AT_A_CORNER * scale),
    ...slitsOf(drop, solid, scale),
    ...pocketsOf(drop, solid, scale),
    ...sheetClosures(drop, solid, reach),
  ].sort((a, b) => clearanceAt(a) - clearanceAt(b));
}

export function outlookOf(body: Body, problem: Problem, reach: number): Outlook {
  const { solid } = problem;
  const outlook = { clearance: reach, closing: false };
  const gap = body.phase.kind === 'sharp' ? closingGap(scalesOf(body, problem)) : 0;
  /** Returns whether the closure limits a step. An implicit one stays above the solid by itself, and keeps a foot open. */
  const note = (closure: Closure): boolean => {
    const { kind, liquid, lasting } = closure;
    const limits =
      body.phase.kind === 'sharp' ? !(lasting || (kind === 'touch' && liquid)) : !(kind === 'touch' && lasting);
    // A landing may overshoot by what its surgery cuts away, so a solid that stays near does not slow every step. A neck may not.
    const room = kind === 'touch' ? Math.max(2 * gap, clearanceAt(closure)) : closure.width - gap / 2;
    if (limits) outlook.clearance = Math.min(outlook.clearance, room);
    outlook.closing ||= isDue(closure, body, problem);
    return limits;
  };
  for (const drop of problem.conserve === 'total' ? dropsOf(body.surface, solid) : [body.surface]) {
    // The kernel of threshold dynamics does not see a solid from a free drop, and a step may see to its own touches.
    if (body.phase.kind !== 'threshold' || (drop.mesh.rim.length > 0 && !editsLocally(problem)))
      touchClosures(drop, solid, reach / 2).forEach(note);
    outlook.closing ||=
      isStalled(body) && cornerCuts(drop, solid, AT_A_CORNER * closingGap(scalesOf(body, problem))).length > 0;
    outlook.closing ||= [slitsOf, pocketsOf].some(
      (find) => find(drop, solid, closingGap(scalesOf(body, problem))).length > 0,
    );
    for (const find of [lineClosures, sheetClosures]) {
      for (const closure of find(drop, solid, Math.max(outlook.clearance, closingGap(body)), 1))
        if (note(closure)) break;
    }
  }
  return outlook;
}

/**
 * Whether a body that is still should land, or lose a pocket. The search for a limit sets out again from such a shape, so there
 * it keeps twice the distance from a solid at which a moving one lands.
 */
export function isOnTheBrink(body: Body, problem: Problem): boolean {
  if (body.phase.kind === 'sharp' && body.phase.audited) return false;
  if (rimTouches(body.surface, problem.solid).length > 0) return true;
  const gap = landingGap(body, problem) * (problem.limit ? 2 : 1);
  if (pocketsOf(body.surface, problem.solid, closingGap(scalesOf(body, problem))).length > 0) return true;
  return touchClosures(body.surface, problem.solid, gap).some(
    (touch) => !touch.liquid && isDue({ ...touch, width: Math.min(0, touch.width) }, body, problem),
  );
}

/** In `closingGap`s: how far from a fault its cause may lie. */
const BLAMED = 4;

export function isNear(a: ArrayLike<number>, b: ArrayLike<number>, body: Body, problem: Problem): boolean {
  return distance(a, 0, b, 0) < BLAMED * closingGap(scalesOf(body, problem));
}
