// Gives back the volume that surgery took or added, close to where it did.

import { contentOf, underBase } from '../../../energy/liquid.js';
import { nodeNormals } from '../../../mesh/directions.js';
import { displaced, type Surface } from '../../../mesh/surface.js';
import { boundsOf, distance, longestSide } from '../../../mesh/vector.js';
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

/** Smooth, zero beyond the sites' surroundings, and falling to zero at the solid. */
function weightsOf({ mesh, points }: Surface, sites: readonly Site[], spread: number, footing: Footing, scale: number) {
  return new Float64Array(mesh.nodeCount).map((_, node) => {
    let nearest = 1;
    for (const site of sites)
      nearest = Math.min(nearest, distance(points, node, site.centre, 0) / (spread * site.radius));
    if (nearest === 1 || mesh.onRim[node]) return 0;
    return (1 - nearest * nearest) ** 2 / (1 + scale / footing.height(pointAt(points, node)));
  });
}

/** Moves nodes near the sites along their normals. The contact line stays. Null if that cannot give the volume. */
export function refilled(
  surface: Surface,
  volume: number,
  sites: readonly Site[],
  solid: Solid | null,
  scale: number,
): Surface | null {
  const normals = nodeNormals(surface);
  const footing = new Footing(solid, scale);
  const base = underBase(surface, solid);
  const lack = volume - contentOf(surface, base)[0];
  const widest = (SPREAD * longestSide(boundsOf(surface.points))) / Math.max(...sites.map(({ radius }) => radius));
  for (let spread = SPREAD; ; spread *= SPREAD) {
    const weights = weightsOf(surface, sites, spread, footing, scale);
    const lackAt = (offset: number): number =>
      volume - contentOf(displaced(surface, normals, weights, offset), base)[0];
    let [last, lastLack] = [0, lack];
    let offset = Math.sign(lack || 1) * THICKEST * scale;
    let present = lackAt(offset);
    if (present * lack > 0 && spread < widest) continue;
    for (let step = 0; step < SECANT_STEPS && Math.abs(present) > EXACT * volume; step++) {
      [last, lastLack, offset] = [offset, present, offset - (present * (offset - last)) / (present - lastLack)];
      present = lackAt(offset);
    }
    return Math.abs(present) <= EXACT * volume ? displaced(surface, normals, weights, offset) : null;
  }
}
