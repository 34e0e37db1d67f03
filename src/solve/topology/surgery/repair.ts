// Makes a 3D surface on the flat wall, or in free space, sound again after a step of threshold dynamics or after surgery.
// The kernel does not see what is finer than itself, so such detail may be smoothed or cut away. All of it is local.

import { sizeOf, volumeOf } from '../../../mesh/integrals.js';
import { join, partsOf, split } from '../../../mesh/parts.js';
import type { Mesh, Surface } from '../../../mesh/surface.js';
import { untangled } from '../../../mesh/untangle.js';
import type { Solid } from '../../../solid/solid.js';
import { lineClosures } from '../closures/lines.js';
import { operate, withoutGrounded } from './operate.js';

/** In units of σ: a layer that vanishes below this height, or a fold that cannot be smoothed, leaves the wall dry. */
export const LOW = 2;
const MOST_CUTS = 8;
/** In units of σ: the perimeter of the smallest hole or foot that a cut may leave, and the scale at which one is closed. */
const SPECK = { perimeter: Math.PI, scale: 0.7 };

/** The kernel cannot follow a piece that is smaller than itself. Its liquid goes to the others. */
function withoutCrumbs(surface: Surface, sigma: number): Surface | null {
  const pieces = surface.mesh.elementCount > 0 ? split(surface) : [];
  const kept = pieces.filter((piece) => sizeOf(volumeOf(piece), 3) > sigma);
  return kept.length === 0 ? null : kept.length === pieces.length ? surface : join(kept);
}

/** Those would be gone within a step, and count as two changes of topology. */
function withoutSpecks(surface: Surface, solid: Solid | null, sigma: number): Surface | null {
  if (surface.mesh.loopStarts.length - 1 <= partsOf(surface.mesh).length) return surface;
  const closures = lineClosures(surface, solid, SPECK.perimeter * sigma, 0).filter(({ kind }) => kind === 'loop');
  const closed =
    closures.length > 0 && operate(surface, { closures, solid, scale: SPECK.scale * sigma, depth: 0, rough: true });
  return closed ? withoutCrumbs(closed.surface, sigma) : surface;
}

function cornersAround({ elements }: Mesh, corners: readonly number[]): number[] {
  const among = new Set(corners);
  const around: number[] = [];
  for (let i = 0; i < elements.length; i += 6) {
    const [a, b, c] = [elements[i], elements[i + 1], elements[i + 2]];
    if (among.has(a) || among.has(b) || among.has(c)) around.push(a, b, c);
  }
  return around;
}

/**
 * Cuts out the patches among the `grounded` nodes, and smooths the folds. So a hole opens, a thin edge retreats, a neck
 * on the wall parts, and an overhang lands. The volume changes a little. Null if no sound surface is left.
 */
export function repaired(
  surface: Surface,
  grounded: readonly number[],
  solid: Solid | null,
  sigma: number,
): Surface | null {
  for (let [present, low, cuts] = [surface, grounded, 0]; cuts < MOST_CUTS; cuts++) {
    const opened = low.length > 0 ? withoutGrounded(present, low, solid, sigma) : present;
    const whole = opened === present ? present : withoutCrumbs(opened, sigma);
    const cut = whole && whole !== present ? withoutSpecks(whole, solid, sigma) : whole;
    if (!cut) break;
    const { surface: smooth, folded } = untangled(cut);
    const { mesh, points } = smooth;
    present = smooth;
    if (folded.length === 0) return present;
    low = cornersAround(mesh, folded).filter((corner) => mesh.rim.length > 0 && points[3 * corner + 2] < LOW * sigma);
    if (low.length === 0) break;
  }
  return null;
}
