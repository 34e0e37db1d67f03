// Remeshing in either dimension: rounds of edits, each sized anew on the last one's mesh, until no fault is left.

import { dipsUnderWall, standsOnWall } from '../soundness.js';
import type { Surface } from '../surface.js';
import { remeshPanels } from './remesh-panels.js';
import { type Edited, remeshPatches } from './remesh-patches.js';
import type { Wishes } from './sizing.js';
import { FOLDED_FAULT, findFaults, type Sizing } from './sizing.js';

/** What a shaped solid asks of a 3D surface. A curve's ends stay where they are in any case. */
export interface Ground {
  /**
   * Four numbers for each node, ascending, and then zeros. A corner of the rim has the faces that it lies on, and a middle
   * node those that hold all of its edge. No edit leaves an edge without one.
   */
  faces: Uint16Array;
  /** Puts a new or moved node exactly onto its faces; or, if it has none, out of the solid. */
  place(point: Float64Array, faces: Uint16Array): void;
}

/** A round has gained if it leaves this share of the faults, and a search gives up after so many in a row that have not. */
const GAIN = 0.8;
const RUNAWAY = 1.5;
const PATIENCE = { sound: 1, folded: 5 };

interface Round {
  surface: Surface;
  ground?: Ground;
  wishes: Wishes;
  faults: number;
  /** What `improve` found from here. */
  best?: Round;
}

function inspect(surface: Surface, sizing: Sizing, ground?: Ground, always = true): Round {
  const walled = standsOnWall(surface) && !((ground || sizing.shaped) && dipsUnderWall(surface));
  const faces = ground && new Int32Array(ground.faces.buffer);
  return { surface, ground, ...findFaults(surface, sizing, { faces, walled }, always) };
}

/** Places the new nodes, before any kernel has seen them. */
function grounded({ place }: Ground, edited: Edited): Ground {
  const { mesh, points } = edited.surface;
  const faces = new Uint16Array(edited.faces.buffer);
  for (let node = 0; node < mesh.nodeCount; node++) {
    if (!mesh.onRim[node]) faces.fill(0, 4 * node, 4 * node + 4);
    if (edited.sources[node] < 0)
      place(points.subarray(3 * node, 3 * node + 3), faces.subarray(4 * node, 4 * node + 4));
  }
  return { faces, place };
}

function nextRound({ surface, wishes, ground }: Round, sizing: Sizing, thorough: boolean): Round | null {
  if (surface.mesh.element.dimension === 2) return inspect(remeshPanels(surface, wishes.sizes), sizing);

  const edited = remeshPatches(surface, wishes, thorough);
  return edited && inspect(edited.surface, sizing, ground && grounded(ground, edited));
}

/** The round with the fewest faults among those that follow `start`; or `start`, if there is nothing to edit. */
function improve(start: Round, sizing: Sizing): Round {
  if (start.best) return start.best;
  let last = nextRound(start, sizing, true);
  let best = last ?? start;
  const first = best.surface.mesh.nodeCount;
  for (let idle = 0; last && best.faults > 0; idle++) {
    if (idle >= (best.faults < FOLDED_FAULT ? PATIENCE.sound : PATIENCE.folded)) break;
    // Around a fold that is not mended, the curvature calls for ever more nodes.
    if (last.faults >= FOLDED_FAULT && last.surface.mesh.nodeCount > RUNAWAY * first) break;
    last = nextRound(last, sizing, false);
    if (last && last.faults < best.faults) [best, idle] = [last, last.faults < GAIN * best.faults ? -1 : idle];
  }
  start.best = best;
  return best;
}

/** `needsRemesh` is usually followed by `remesh`, which takes over its work. */
let asked: { sizing: Sizing; start: Round } | null = null;

function firstRound(surface: Surface, sizing: Sizing, ground?: Ground): Round {
  const known = asked?.sizing === sizing ? asked.start : null;
  asked = null;
  return known?.surface === surface && known.ground === ground ? known : inspect(surface, sizing, ground);
}

/** Null where the edits leave a fold. */
function lastRound(start: Round, sizing: Sizing): Round | null {
  let round = improve(start, sizing);
  if (round.faults >= FOLDED_FAULT && round.faults >= start.faults) return null;
  while (round.faults > 0 && improve(round, sizing).faults < GAIN * round.faults) round = improve(round, sizing);
  return round;
}

/**
 * Whether edges have strayed far from their wanted sizes or patches have lost their shape, in a way that remeshing can
 * mend. It cannot widen a needle of the contact line, for one. Never true of what `remesh` returns.
 */
export function needsRemesh(surface: Surface, sizing: Sizing, ground?: Ground): boolean {
  const checked = inspect(surface, sizing, ground, false);
  const start = checked.faults > 0 ? checked : null;
  asked = start && improve(start, sizing).faults < GAIN * start.faults ? { sizing, start } : null;
  return asked !== null;
}

/**
 * The same shape on elements sized by its curvature. In 3D only the elements that are out of size or shape change, and
 * a surface that has none is returned as it is.
 */
export function remesh(surface: Surface, sizing: Sizing, ground?: Ground): Surface {
  return tryRemesh(surface, sizing, ground) ?? surface;
}

/** As `remesh`, but null where it has to give up. */
export function tryRemesh(surface: Surface, sizing: Sizing, ground?: Ground): Surface | null {
  return lastRound(firstRound(surface, sizing, ground), sizing)?.surface ?? null;
}

/** Curved elements of one size for a contour, whose facets say nothing reliable about curvature. */
export function remeshEvenly(contour: Surface, size: number): Surface {
  if (contour.mesh.element.dimension === 2) {
    return remeshPanels(contour, new Float64Array(contour.mesh.nodeCount).fill(size));
  }
  return remesh(contour, { longest: size, longestOnRim: () => size, shortest: size, turn: 1 });
}
