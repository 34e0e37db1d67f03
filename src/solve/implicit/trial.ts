// A part of a proposal, carried out: the new surface, and how far the energy fell beside what the model foretold.

import { type Content, contentOf, underMovedBase, weightOf } from '../../energy/liquid.js';
import { JUMP_WIDTH } from '../../energy/wetting.js';
import { integralsOf } from '../../mesh/integrals.js';
import type { Reals } from '../../mesh/kernel-memory.js';
import type { Surface } from '../../mesh/mesh.js';
import { movedWithVolume } from '../../mesh/rescale.js';
import { withScratch } from '../../mesh/scope.js';
import type { Solid } from '../../solid/solid.js';
import { travel } from '../../solid/tracks.js';
import { inflated, isPlain } from '../contact/motion.js';
import type { Proposal } from './proposal.js';
import type { System } from './system.js';

export interface Trial {
  surface: Surface;
  /** Its base's share of the content. */
  base: Content;
  /** What it gains. */
  increment: number;
  /** The actual decrease, and that over the predicted one. */
  actual: number;
  ratio: number;
}

/** The energy is known to this part of the area: what a held line loses within the width of its jumps. */
const ROUNDING = 10 * JUMP_WIDTH;
/** An increment of the volume changes the energy to second order by about this much area, times its share squared. */
const INCREMENT_SCALE = 0.05;

/** With the nodes of the line taken along their tracks instead, and the base's share of the content after that. */
function withLineOn(
  { surface: from, base, wetting }: System,
  solid: Solid,
  points: Float64Array,
  lengthAt: (node: number) => number,
): [Surface, Content] {
  const { room } = wetting;
  if (room) {
    const { onRim } = from.mesh;
    for (let node = onRim.indexOf(1); node >= 0; node = onRim.indexOf(1, node + 1))
      for (let c = 0; c < 3; c++)
        points[3 * node + c] = Math.max(room.low[c], Math.min(room.high[c], points[3 * node + c]));
    return [{ mesh: from.mesh, points }, base];
  }
  for (const track of wetting.tracks) points.set(travel(from, solid, track, lengthAt(track.node))[1], 3 * track.node);
  const shifted = { mesh: from.mesh, points };
  return [shifted, underMovedBase(base, from, shifted)];
}

/** At a held pressure no volume is to be made up. */
function movedFreely(system: System, solid: Solid | null, part: number): [Surface, Content] {
  const { surface: from, base, directions, offsets } = system;
  return withScratch((memory) => {
    const moved = memory.takeReals(from.points.length);
    memory.kernels.displace(directions, offsets, part, moved);
    const points = memory.readReals(moved, from.points.length);
    return !solid || isPlain(from, solid)
      ? [{ mesh: from.mesh, points }, base]
      : withLineOn(system, solid, points, (node) => part * memory.real(offsets, node));
  });
}

/**
 * The volume's error of second order is made up as a change of pressure would do it. Were it not shared with the line, a
 * narrow meniscus would have to bulge for all of it.
 */
function movedOverSolid(system: System, solid: Solid, lengths: Reals, volume: number): [Surface, Content] {
  const { surface: from, base, directions, response, energy, size } = system;
  return withScratch((memory) => {
    const { kernels } = memory;
    const moved = memory.takeReals(from.points.length);
    kernels.displace(directions, lengths, 1, moved);
    const [rate, most] = [kernels.sumProducts(response, energy.constraints), kernels.largestOffset(lengths)];
    const share = kernels.fillTo(
      moved,
      directions,
      response,
      rate,
      volume - base[0],
      1e-5 * volume,
      (0.3 * most) / kernels.largestOffset(response),
    );
    const points = memory.readReals(moved, from.points.length);
    const lengthAt = (node: number): number => memory.real(lengths, node) + share * memory.real(response, node);
    const [shifted, movedBase] = withLineOn(system, solid, points, lengthAt);
    return [inflated(shifted, solid, movedBase, volume, size), movedBase];
  });
}

export function tryPart(system: System, solid: Solid | null, proposal: Proposal, part: number): Trial {
  const { surface: from, base, directions, offsets, wetting, energy, potential } = system;
  const [before, asked] = [contentOf(from, base), part * proposal.volumeIncrement];
  const volume = before[0] + asked;
  const [surface, movedBase] = withScratch((memory): [Surface, Content] => {
    if (system.released) return movedFreely(system, solid, part);
    if (!solid || isPlain(from, solid))
      return [movedWithVolume(from, directions, offsets, part, volume - base[0]), base];
    const lengths = memory.pushCopy(offsets, from.mesh.nodeCount);
    memory.kernels.scaleAll(lengths, from.mesh.nodeCount, part);
    return movedOverSolid(system, solid, lengths, volume);
  });
  const { kernels } = system.memory;
  const { area } = integralsOf(from);
  // Both are of the Lagrangian, with the proposal's multipliers.
  const rowWork = part * proposal.rowWork;
  const foreseen = kernels.foreseenWork(wetting.line, offsets, part);
  const predicted = (foreseen + rowWork - part * kernels.sumProducts(energy.gradient, offsets)) * (1 - part / 2);
  const after = contentOf(surface, movedBase);
  const increment = system.released ? after[0] - before[0] : asked;
  const weight = weightOf(after, potential) - weightOf(before, potential);
  const actual =
    wetting.workTo(surface, offsets, part) +
    rowWork +
    system.pressure * increment -
    (integralsOf(surface).area - area) -
    weight;
  const doubt = area * (ROUNDING + INCREMENT_SCALE * (asked / volume) ** 2);
  return {
    surface,
    base: movedBase,
    increment,
    actual,
    ratio: 1 + (actual - predicted) / (Math.abs(predicted) + doubt),
  };
}
