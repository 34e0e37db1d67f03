// A drop's energy and pressure, from its surface alone.

import type { Integrals } from '../mesh/integrals.js';
import type { Surface } from '../mesh/surface.js';
import type { PaintedPattern } from '../solid/pattern/painted.js';
import type { Potential } from './gravity.js';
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
