// How much of a proposed step is taken: no more than the mesh can follow, and only what lowers the energy.

import { contentOf, underMovedBase, weightOf } from '../../energy/liquid.js';
import { JUMP_WIDTH } from '../../energy/wetting.js';
import { integralsOf } from '../../mesh/integrals.js';
import { steepestStrain } from '../../mesh/sizing.js';
import type { Surface } from '../../mesh/surface.js';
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
const MOST_HALVINGS = 5;
/** The energy may rise by this part of the area: what a held line loses within the width of its jumps. */
const ROUNDING = 10 * JUMP_WIDTH;

/** The part of the offsets that keeps the mesh in shape. */
function unstrainedPart({ surface, directions }: System, offsets: Float64Array): number {
  return Math.min(1, MOST_STRAIN / steepestStrain(surface, directions, offsets));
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
): { surface: Surface; rise: number } {
  const { surface: from, base, tracks, directions, wetting, potential, size } = system;
  const volume = contentOf(from, base)[0] + gain;
  const unmoved = inflated(from, solid, base, volume, size);
  const moved = surfaced(movedOn(from, solid, tracks, directions, offsets), solid);
  const movedBase = solid && !solid.flatWall ? underMovedBase(base, from, moved) : base;
  const surface = inflated(moved, solid, movedBase, volume, size);
  const area = integralsOf(surface).area - integralsOf(unmoved).area;
  const weight = weightOf(contentOf(surface, movedBase), potential) - weightOf(contentOf(unmoved, base), potential);
  return { surface, rise: area + weight - (wetting?.workTo(surface, offsets) ?? 0) };
}

/** Backtracks from the part `most`. Null where no part will do. */
export function descend(
  system: System,
  solid: Solid | null,
  { offsets, allowance, gain }: Proposal,
  most: number,
): Descent | null {
  const allowed = allowance + ROUNDING * integralsOf(system.surface).area;
  let part = Math.min(most, unstrainedPart(system, offsets));
  for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++, part /= 2) {
    const { surface, rise } = trial(
      system,
      solid,
      offsets.map((offset) => part * offset),
      part * gain,
    );
    if (rise <= allowed && isSoundOn(surface, solid, system.size)) return { surface, part };
  }
  return null;
}
