// How near a body is to a change of its own topology.

import type { Surface } from '../../mesh/surface.js';
import type { Body } from '../body.js';
import type { Problem } from '../problem.js';
import { closingGap, contactGap } from '../resolution.js';
import type { Closure } from './closures/closure.js';
import { lineClosures } from './closures/lines.js';
import { sheetClosures } from './closures/sheets.js';
import { touchClosures } from './closures/touches.js';
import { surfacesOfDrops } from './drops.js';

/** As a part of `closingGap`: the height of a wedge of 2° at the far side of a cut. */
const THINNEST_FILM = 1 / 16;

export interface Outlook {
  /** The narrowest gap that may close, up to the reach. A step of half this length closes none. */
  clearance: number;
  /** Whether a gap is so narrow that the sharp interface should stop and have it closed. */
  closing: boolean;
}

/** Only one side of a touch moves, so it counts as the gap to the surface's mirror image. */
export function clearanceAt({ kind, width }: Closure): number {
  return kind === 'touch' ? 2 * width : width;
}

/**
 * Liquid does not feel a solid that it has not touched. So it lands no sooner than the tolerance allows, and a dip in
 * a film, which more often fills than tears, is followed further down than a neck.
 */
export function isDue({ kind, liquid, width }: Closure, body: Body, problem: Problem): boolean {
  if (kind !== 'touch') return width < closingGap(body);
  return width < (liquid ? THINNEST_FILM * closingGap(body) : contactGap(body.size, problem));
}

/** All of one drop's closures with a clearance below `reach`. */
export function closuresOf(drop: Surface, { solid }: Problem, reach: number): Closure[] {
  return [
    ...touchClosures(drop, solid, reach / 2),
    ...lineClosures(drop, solid, reach),
    ...sheetClosures(drop, solid, reach),
  ].sort((a, b) => clearanceAt(a) - clearanceAt(b));
}

export function outlookOf(body: Body, problem: Problem, reach: number): Outlook {
  const { solid } = problem;
  const outlook = { clearance: reach, closing: false };
  const note = (closure: Closure | undefined): void => {
    if (!closure) return;
    // An implicit step keeps its nodes above the solid by itself, and a film that dips needs no more than that.
    const isDip = closure.kind === 'touch' && closure.liquid && body.phase.kind === 'sharp';
    if (!isDip) outlook.clearance = Math.min(outlook.clearance, clearanceAt(closure));
    outlook.closing ||= isDue(closure, body, problem);
  };
  for (const drop of surfacesOfDrops(body.surface, solid)) {
    // The kernel of threshold dynamics does not see a solid from a free drop.
    if (drop.mesh.rim.length > 0 || body.phase.kind !== 'threshold')
      touchClosures(drop, solid, reach / 2).forEach(note);
    for (const find of [lineClosures, sheetClosures]) {
      const [narrowest] = find(drop, solid, Math.max(outlook.clearance, closingGap(body)));
      note(narrowest);
    }
  }
  return outlook;
}
