// A drop's energy and pressure, from its surface alone.

import { type Integrals, integralsOf } from '../mesh/integrals.js';
import type { Surface } from '../mesh/surface.js';
import { tripleAt } from '../mesh/triple.js';
import { boundsOf, longestSide } from '../mesh/vector.js';
import { cosineOn } from '../solid/coating.js';
import type { PaintedPattern } from '../solid/pattern/painted.js';
import type { Base, Solid } from '../solid/solid.js';
import { isAloft } from '../solid/virtual.js';
import type { Potential } from './gravity.js';
import { contentOn, weightOf } from './liquid.js';
import { wettingIntegral } from './wetted.js';

/**
 * Scaling all heights leaves the contact line alone, so at equilibrium the energy that it costs is the pressure times
 * the volume that it adds. Elsewhere this is a mean curvature. It holds where the potential is zero.
 */
export function pressureOf(
  { mesh }: Surface,
  { volume, steepArea, centroid }: Integrals,
  potential: Potential,
): number {
  const { alongX, alongZ, originX } = potential;
  const weight = (mesh.rim.length > 0 ? 2 : 1) * alongZ * centroid[2] + alongX * (centroid[0] - originX);
  return steepArea / volume + weight;
}

/** `fineness` is as for `wettingIntegral`. */
export function energyOf(
  surface: Surface,
  integrals: Integrals,
  pattern: PaintedPattern | null,
  potential: Potential,
  fineness: number,
): number {
  const { area, volume, wettedArea, centroid } = integrals;
  const wetting = pattern && surface.mesh.rim.length > 0 ? wettingIntegral(surface, wettedArea, pattern, fineness) : 0;
  return (
    area - wetting + volume * (potential.alongX * (centroid[0] - potential.originX) + potential.alongZ * centroid[2])
  );
}

/** ∫ cos θ over what is wet. Patterns are sampled at about 8 × `fineness` points across the drop. */
function wettingOn(surface: Surface, solid: Solid, fineness: number): number {
  if (solid.onlyWall && !isAloft(surface, solid))
    return wettingIntegral(surface, integralsOf(surface).wettedArea, solid.onlyWall.mean, fineness);
  const cosinesOn = ({ points, faces }: Base): number[] =>
    faces.map(({ coating }, q) => cosineOn(coating, 'mean', tripleAt(points, q)));
  const rough = solid.baseOf(surface);
  const cosines = cosinesOn(rough);
  const first = new Map(rough.faces.map((face, q) => [face, cosines[q]]));
  const plain =
    [...first.keys()].every(({ coating }) => coating.mean.features.length === 0) &&
    rough.faces.every((face, q) => first.get(face) === cosines[q]);
  const across = (8 * fineness) ** (surface.mesh.element.dimension === 3 ? 1 : 2);
  const base = plain ? rough : solid.baseOf(surface, longestSide(boundsOf(surface.points)) / across);
  return (plain ? cosines : cosinesOn(base)).reduce((sum, cosine, q) => sum + cosine * base.areas[q], 0);
}

/** As `energyOf`, on a shaped solid. */
export function energyOn(surface: Surface, solid: Solid, potential: Potential, fineness: number): number {
  const weight = potential.alongX || potential.alongZ ? weightOf(contentOn(surface, solid), potential) : 0;
  return integralsOf(surface).area - wettingOn(surface, solid, fineness) + weight;
}
