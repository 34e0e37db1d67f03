// Remeshing in either dimension: rounds of edits, each sized anew on the last one's mesh, until no fault is left.

import { remeshPanels } from './remesh-panels.js';
import { type Edited, remeshPatches } from './remesh-patches.js';
import { withSurface } from './scope.js';
import { FOLDED_FAULT, laySizes, type Sizing } from './sizing.js';
import { dipsUnderWall, standsOnWall } from './soundness.js';
import type { Surface } from './surface.js';

/** What the solid asks of a 3D contact line. A curve's ends stay where they are in any case. */
export interface RimRules {
  /** 1 at the corner nodes of the rim that must stay where they are, as where it crosses a crease. */
  fixed?: Uint8Array;
  /** Puts a new or moved node, which lies on that edge of the old rim, exactly onto the solid. */
  placeOnRim?(point: Float64Array, oldEdge: number): void;
}

/** A search gives up after this many rounds in a row that leave no fewer faults than its best. */
const PATIENCE = { sound: 2, folded: 6 };

interface Round {
  surface: Surface;
  rules: RimRules;
  walled: boolean;
  sizes: Float64Array;
  faults: number;
  /** What `improve` found from here. */
  best?: Round;
}

/** Its sizes are fetched only if it has faults, or `always`. */
function inspect(surface: Surface, sizing: Sizing, rules: RimRules, always = true): Round {
  const walled = standsOnWall(surface) && !(rules.placeOnRim && dipsUnderWall(surface));
  return withSurface(surface, (memory) => {
    const sizes = laySizes(memory, surface, sizing, rules.fixed);
    const faults = memory.kernels.sumFaults(sizes, memory.jacobians, walled);
    return {
      surface,
      rules,
      walled,
      faults,
      sizes: memory.readReals(sizes, always || faults > 0 ? surface.mesh.nodeCount : 0),
    };
  });
}

/** The rules of the old surface, for the new one, which they also put onto the solid. */
function applyRules({ fixed, placeOnRim }: RimRules, { surface, origins }: Edited): RimRules {
  const { mesh, points } = surface;
  const point = new Float64Array(3);
  for (let i = 0; placeOnRim && i < mesh.rim.length; i++) {
    const node = mesh.rim[i];
    if (i % 3 === 2 || origins[i].source >= 0) continue;
    for (let c = 0; c < 3; c++) point[c] = points[3 * node + c];
    placeOnRim(point, origins[i].edge);
    points.set(point, 3 * node);
  }
  const stillFixed = fixed && new Uint8Array(mesh.nodeCount);
  for (let i = 0; fixed && stillFixed && i < mesh.rim.length; i += 3) {
    if (origins[i].source >= 0) stillFixed[mesh.rim[i]] = fixed[origins[i].source];
  }
  return {
    fixed: stillFixed,
    placeOnRim: placeOnRim && ((at, edge) => placeOnRim(at, origins[3 * edge + 1].edge)),
  };
}

function nextRound({ surface, sizes, rules, walled }: Round, sizing: Sizing, thorough: boolean): Round | null {
  if (surface.mesh.element.dimension === 2) return inspect(remeshPanels(surface, sizes), sizing, {});
  const wantsOrigins = Boolean(rules.fixed || rules.placeOnRim);
  const edits = remeshPatches(surface, { sizes, fixed: rules.fixed, walled, thorough, wantsOrigins });
  return edits && inspect(edits.surface, sizing, applyRules(rules, edits));
}

/** The round with the fewest faults among those that follow `start`; or `start`, if there is nothing to edit. */
function improve(start: Round, sizing: Sizing): Round {
  if (start.best) return start.best;
  let last = nextRound(start, sizing, true);
  let best = last ?? start;
  for (let idle = 0; last && best.faults > 0; idle++) {
    if (idle >= (best.faults < FOLDED_FAULT ? PATIENCE.sound : PATIENCE.folded)) break;
    last = nextRound(last, sizing, false);
    if (last && last.faults < best.faults) [best, idle] = [last, -1];
  }
  start.best = best;
  return best;
}

/** `needsRemesh` is usually followed by `remesh`, which takes over its work. */
let asked: { sizing: Sizing; start: Round } | null = null;

function firstRound(surface: Surface, sizing: Sizing, rules: RimRules): Round {
  const known = asked?.sizing === sizing ? asked.start : null;
  asked = null;
  return known?.surface === surface && known.rules === rules ? known : inspect(surface, sizing, rules);
}

function lastRound(start: Round, sizing: Sizing): Round {
  let round = improve(start, sizing);
  if (round.faults >= FOLDED_FAULT && round.faults >= start.faults) return start;
  while (round.faults > 0 && improve(round, sizing).faults < round.faults) round = improve(round, sizing);
  return round;
}

const NO_RULES: RimRules = {};

/**
 * Whether edges have strayed far from their wanted sizes or patches have lost their shape, in a way that remeshing can
 * mend. It cannot widen a needle of the contact line, for one. Never true of what `remesh` returns.
 */
export function needsRemesh(surface: Surface, sizing: Sizing, rules = NO_RULES): boolean {
  const checked = inspect(surface, sizing, rules, false);
  const start = checked.faults > 0 ? checked : null;
  asked = start && improve(start, sizing).faults < start.faults ? { sizing, start } : null;
  return asked !== null;
}

/**
 * The same shape on elements sized by its curvature. In 3D only the elements that are out of size or shape change, and
 * a surface that has none is returned as it is.
 */
export function remesh(surface: Surface, sizing: Sizing, rules = NO_RULES): Surface {
  return lastRound(firstRound(surface, sizing, rules), sizing).surface;
}

/** Curved elements of one size for a contour, whose facets say nothing reliable about curvature. */
export function remeshEvenly(contour: Surface, size: number): Surface {
  if (contour.mesh.element.dimension === 2) {
    return remeshPanels(contour, new Float64Array(contour.mesh.nodeCount).fill(size));
  }
  return remesh(contour, { longest: size, longestOnRim: () => size, shortest: size, turn: 1 });
}
