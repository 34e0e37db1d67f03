// How much of a proposed step is taken: no more than the mesh can follow, and only what lowers the energy.

import { type Content, contentOf, underMovedBase, weightOf } from '../../energy/liquid.js';
import { JUMP_WIDTH } from '../../energy/wetting.js';
import { integralsOf } from '../../mesh/integrals.js';
import { movedWithVolume } from '../../mesh/rescale.js';
import { isRightWayOut, unfolded } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import type { Solid } from '../../solid/solid.js';
import { inflated, isPlain, isSoundOn, movedOn, surfaced } from '../contact/motion.js';
import type { Proposal } from './newton.js';
import type { System } from './system.js';

export interface Descent {
  surface: Surface;
  /** The part of the proposal that was taken. */
  part: number;
}

/** The most that a step may shear or stretch an edge. Within it, area and volume are close to quadratic. */
const MOST_STRAIN = 0.4;
/**
 * Where a step may be mended, the finest edges would otherwise hold back a whole drop. There a move of up to this many
 * sizes may strain them so much.
 */
const MENDED = { move: 0.1, strain: 1 };
const MOST_HALVINGS = 5;
/** The energy may rise by this part of the area: what a held line loses within the width of its jumps. */
const ROUNDING = 10 * JUMP_WIDTH;

/** The part of the offsets that keeps the mesh in shape. */
function unstrainedPart({ strain, longest }: Proposal, size: number, mends: boolean): number {
  const mended = mends ? Math.min(MENDED.strain / strain, (MENDED.move * size) / longest) : 0;
  return Math.min(1, Math.max(MOST_STRAIN / strain, mended));
}

/** The surface after a part of the proposed move, with that volume, and its base's share of the content. */
function movedBy(system: System, solid: Solid | null, part: number, volume: number): [Surface, Content] {
  const { surface: from, base, directions, offsets, size } = system;
  if (isPlain(from, solid)) return [movedWithVolume(from, directions, offsets, part, volume - base[0]), base];
  const { memory } = system;
  const lengths = memory.view(offsets, from.mesh.nodeCount).map((offset) => part * offset);
  const along = memory.readReals(directions, from.points.length);
  const moved = surfaced(movedOn(from, solid, system.wetting.tracks, along, lengths), solid);
  const movedBase = underMovedBase(base, from, moved);
  return [inflated(moved, solid, movedBase, volume, size), movedBase];
}

/**
 * The surface after a move, with `gain` more volume, and the rise of its energy with what hysteresis has cost. A gain is
 * charged to the surface before the move as well, by swelling it about its contact line.
 */
function trial(
  system: System,
  solid: Solid | null,
  part: number,
  gain: number,
  mends: boolean,
): { surface: Surface; rise: number } {
  const { surface: from, base, wetting, potential, size } = system;
  const volume = contentOf(from, base)[0] + gain;
  const unmoved = inflated(from, solid, base, volume, size);
  const [areaBefore, weightBefore] = [integralsOf(unmoved).area, weightOf(contentOf(unmoved, base), potential)];
  const [moved, movedBase] = movedBy(system, solid, part, volume);
  const surface = mends && !isRightWayOut(moved) ? inflated(unfolded(moved), solid, movedBase, volume, size) : moved;
  const area = integralsOf(surface).area - areaBefore;
  const weight = weightOf(contentOf(surface, movedBase), potential) - weightBefore;
  return { surface, rise: area + weight - wetting.workTo(surface, system.offsets, part) };
}

/** Backtracks from the part `most`. Null where no part will do. If it `mends`, it straightens patches that fold. */
export function descend(
  system: System,
  solid: Solid | null,
  proposal: Proposal,
  most: number,
  mends: boolean,
): Descent | null {
  const allowed = proposal.allowance + ROUNDING * integralsOf(system.surface).area;
  let part = Math.min(most, unstrainedPart(proposal, system.size, mends));
  for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++, part /= 2) {
    const { surface, rise } = trial(system, solid, part, part * proposal.gain, mends);
    if (rise <= allowed && isSoundOn(surface, solid, system.size)) return { surface, part };
  }
  return null;
}
