// Drops with curved elements and exact volumes, made from a rough contour or from a surface fitted to a solid.

import { type Content, contentOf, contentOn, underBase } from '../energy/liquid.js';
import { directionsOf, nodeNormals } from '../mesh/directions.js';
import { remeshEvenly } from '../mesh/edit/remesh.js';
import { integralsOf, sizeOf, volumeOf } from '../mesh/integrals.js';
import { withVolume } from '../mesh/rescale.js';
import { isRightWayOut, isSound } from '../mesh/soundness.js';
import { displaced, type Surface } from '../mesh/surface.js';
import { tripleAt } from '../mesh/triple.js';
import { rootBetween } from '../numerics/root.js';
import { dropsOf } from '../solid/base/drops.js';
import { FitFailure, flawsOf } from '../solid/fit/flaws.js';
import { PROBE_LENGTH, type Solid } from '../solid/solid.js';
import { inflated } from './contact/motion.js';
import { remeshedOn } from './contact/remeshing.js';
import type { Bath } from './problem.js';
import { thresholdSizing } from './resolution.js';

export interface Drop {
  surface: Surface;
  volume: number;
  bath?: Bath;
}

/** In edge lengths. Without conservation nothing can take a crumb's volume, so pieces are followed this far down. */
const SMALLEST_REMNANT = 0.4;
/** In a node's distance from the solid. */
const MOST_SWELLING = 0.2;
/** In the drop's size: the edges of a mesh that has folded. */
const MENDING = 0.1;

/** What rounding took from the edges is spread over all faces alike. Scaling the heights would put it all on top. */
function swollen(surface: Surface, volume: number): Surface {
  const depth = (volume - volumeOf(surface)) / integralsOf(surface).area;
  const offsets = new Float64Array(surface.mesh.nodeCount).fill(depth);
  return withVolume(displaced(surface, directionsOf(surface), offsets), volume);
}

/**
 * Trapped bubbles are left out, and so are crumbs of less than the `smallest` size. Given a `total`, the drops share it
 * as the pieces did. Returns null if a mesh comes out unsound.
 */
export function curvedDrops(
  pieces: readonly Surface[],
  edge: number,
  smallest: number,
  total: number | null,
): Drop[] | null {
  const found = pieces.map((surface) => ({ surface, volume: volumeOf(surface) })).filter(({ volume }) => volume > 0);
  const size = ({ surface, volume }: Drop): number => sizeOf(volume, surface.mesh.element.dimension);
  const largest = Math.max(...found.map(size));
  const least = total === null ? SMALLEST_REMNANT * edge : Math.min(smallest, largest);
  const kept = found.filter((piece) => size(piece) >= least);
  const scale = total === null ? 1 : total / kept.reduce((sum, { volume }) => sum + volume, 0);
  const drops = kept.map((piece) => {
    const volume = scale * piece.volume;
    return { surface: swollen(remeshEvenly(piece.surface, Math.min(edge, 0.4 * size(piece))), volume), volume };
  });
  return drops.every(({ surface }) => isSound(surface)) ? drops : null;
}

/** Most of the way to a volume. Nodes move by a share of their distance from the solid, so that none enters it. */
function swollenOn(surface: Surface, solid: Solid, base: Content, volume: number, size: number): Surface {
  const probe = new Float64Array(PROBE_LENGTH);
  const room = Float64Array.from(surface.mesh.onRim, (onRim, node) =>
    onRim ? 0 : Math.min(size, solid.nearest(...tripleAt(surface.points, node), probe)),
  );
  const by = (share: number): Surface => displaced(surface, nodeNormals(surface), room, share);
  const excess = (share: number): number => contentOf(by(share), base)[0] - volume;
  const present = excess(0);
  const furthest = present > 0 ? -MOST_SWELLING : MOST_SWELLING;
  const there = excess(furthest);
  return by(present * there < 0 ? rootBetween(excess, 0, furthest, present, there) : 0);
}

/** The drops that a surface on a solid bounds, without trapped gas. */
export function piecesOf(whole: Surface, solid: Solid): Drop[] {
  const pieces = dropsOf(whole, solid).map((surface) => ({ surface, volume: contentOn(surface, solid)[0] }));
  return pieces.filter(({ volume }) => volume > 0);
}

/** The pieces share a volume in their proportions, and keep their contact lines. Throws a FitFailure if one folds. */
export function filled(pieces: readonly Drop[], total: number, solid: Solid): Drop[] {
  const meshed = pieces.reduce((sum, { volume }) => sum + volume, 0);
  return pieces.map((piece) => {
    const volume = (piece.volume / meshed) * total;
    const { dimension } = piece.surface.mesh.element;
    const size = sizeOf(volume, dimension);
    const swelled = (from: Surface): Surface => {
      const base = underBase(from, solid);
      return inflated(swollenOn(from, solid, base, volume, size), solid, base, volume, size);
    };
    const first = swelled(piece.surface);
    // A tight lip may fold as it swells. Little is left to add once that is mended.
    const surface = isRightWayOut(first)
      ? first
      : swelled(remeshedOn(first, thresholdSizing(MENDING * size, dimension), solid, size));
    const [worst] = flawsOf(surface, solid);
    if (worst?.quality <= 0) throw new FitFailure(worst.at);
    return { surface, volume };
  });
}
