// How much of a proposed step is taken: no more than the mesh can follow, and only what lowers the energy.

import { contentOf, underMovedBase, weightOf } from '../../energy/liquid.js';
import { JUMP_WIDTH } from '../../energy/wetting.js';
import { integralsOf } from '../../mesh/integrals.js';
import { steepestStrain } from '../../mesh/sizing.js';
import { isRightWayOut, unfolded } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import { largestMagnitude } from '../../numerics/dense.js';
import type { Solid } from '../../solid/solid.js';
import { inflated, isSoundOn, movedOn, surfaced } from '../contact/motion.js';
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
function unstrainedPart({ surface, directions, size }: System, offsets: Float64Array, mends: boolean): number {
  const strain = steepestStrain(surface, directions, offsets);
  const mended = mends ? Math.min(MENDED.strain / strain, (MENDED.move * size) / largestMagnitude(offsets)) : 0;
  return Math.min(1, Math.max(MOST_STRAIN / strain, mended));
}

/**
 * The surface after a move, with `gain` more volume, and the rise of its energy with what hysteresis has cost. A gain is
 * charged to the surface before the move as well, by swelling it about its contact line.
 */
function trial(
  system: System,
  solid: Solid | null,
  offsets: Float64Array,
  gain: number,
  mends: boolean,
): { surface: Surface; rise: number } {
  const { surface: from, base, tracks, directions, wetting, potential, size } = system;
  const volume = contentOf(from, base)[0] + gain;
  const unmoved = inflated(from, solid, base, volume, size);
  let moved = surfaced(movedOn(from, solid, tracks, directions, offsets), solid);
  if (mends && !isRightWayOut(moved)) moved = unfolded(moved);
  const movedBase = solid && !solid.flatWall ? underMovedBase(base, from, moved) : base;
  const surface = inflated(moved, solid, movedBase, volume, size);
  const area = integralsOf(surface).area - integralsOf(unmoved).area;
  const weight = weightOf(contentOf(surface, movedBase), potential) - weightOf(contentOf(unmoved, base), potential);
  return { surface, rise: area + weight - (wetting?.workTo(surface, offsets) ?? 0) };
}

/** Backtracks from the part `most`. Null where no part will do. If it `mends`, it straightens patches that fold. */
export function descend(
  system: System,
  solid: Solid | null,
  { offsets, allowance, gain }: Proposal,
  most: number,
  mends: boolean,
): Descent | null {
  const allowed = allowance + ROUNDING * integralsOf(system.surface).area;
  let part = Math.min(most, unstrainedPart(system, offsets, mends));
  for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++, part /= 2) {
    const { surface, rise } = trial(
      system,
      solid,
      offsets.map((offset) => part * offset),
      part * gain,
      mends,
    );
    if (rise <= allowed && isSoundOn(surface, solid, system.size)) return { surface, part };
  }
  return null;
}
