// Gives back the volume that surgery took or added, close to where it did.

import { contentOf, underBase } from '../../../energy/liquid.js';
import { extentOf } from '../../../mesh/extent.js';
import { floorOf } from '../../../mesh/integrals.js';
import type { Reals } from '../../../mesh/kernel-memory.js';
import { type Scope, withSurface } from '../../../mesh/scope.js';
import type { Surface } from '../../../mesh/surface.js';
import { longestSide } from '../../../mesh/vector.js';
import type { Solid } from '../../../solid/solid.js';
import { pointAt } from '../closures/closure.js';
import { Footing } from './footing.js';
import type { Site } from './operate.js';

/** The liquid is spread over this many times a seam's radius, and again as far until it is a thin layer. */
const SPREAD = 2;
/** In units of the surgery's scale. A thicker layer might close the gaps that were just opened. */
const THICKEST = 0.25;
const SECANT_STEPS = 8;
const EXACT = 1e-12;

/** They are smooth, zero beyond the sites' surroundings, and fall to zero at the solid. */
function layWeights(
  memory: Scope,
  surface: Surface,
  sites: readonly Site[],
  spread: number,
  footing: Footing,
  scale: number,
): Reals {
  const { mesh, points } = surface;
  const balls = memory.pushReals(sites.flatMap(({ centre, radius }) => [...centre, spread * radius]));
  const [address, list] = [memory.takeReals(mesh.nodeCount), memory.takeInts(mesh.nodeCount)];
  const count = memory.kernels.findNearBalls(balls, sites.length, address, list);
  const weights = memory.view(address, mesh.nodeCount);
  for (let i = 0; i < count; i++) {
    const node = memory.int(list, i);
    weights[node] *= weights[node] / (1 + scale / Math.max(0, footing.height(pointAt(points, node))));
  }
  return address;
}

/** Moves nodes near the sites along their normals. The contact line stays. Null if that cannot give the volume. */
export function refilled(
  surface: Surface,
  volume: number,
  sites: readonly Site[],
  solid: Solid | null,
  scale: number,
): Surface | null {
  const { mesh, points } = surface;
  const footing = new Footing(solid, scale);
  const base = underBase(surface, solid);
  const lack = volume - contentOf(surface, base)[0];
  const widest = (SPREAD * longestSide(extentOf(surface))) / Math.max(...sites.map(({ radius }) => radius));
  return withSurface(surface, (memory) => {
    for (let spread = SPREAD; ; spread *= SPREAD) {
      const weights = layWeights(memory, surface, sites, spread, footing, scale);
      const lackAt = (offset: number): number =>
        volume - base[0] - memory.kernels.volumeAfter(memory.normals, weights, offset, floorOf(surface));
      let [last, lastLack] = [0, lack];
      let offset = Math.sign(lack || 1) * THICKEST * scale;
      let present = lackAt(offset);
      if (present * lack > 0 && spread < widest) continue;
      for (let step = 0; step < SECANT_STEPS && Math.abs(present) > EXACT * volume; step++) {
        [last, lastLack, offset] = [offset, present, offset - (present * (offset - last)) / (present - lastLack)];
        present = lackAt(offset);
      }
      if (!(Math.abs(present) <= EXACT * volume)) return null;
      const moved = memory.takeReals(points.length);
      memory.kernels.displace(memory.normals, weights, offset, moved);
      return { mesh, points: memory.readReals(moved, points.length) };
    }
  });
}
