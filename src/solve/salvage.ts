// Drops with curved elements and exact volumes, made from a rough contour.

import { directionsOf } from '../mesh/directions.js';
import { remeshEvenly } from '../mesh/edit/remesh.js';
import { integralsOf, sizeOf, volumeOf } from '../mesh/integrals.js';
import { withVolume } from '../mesh/rescale.js';
import { isSound } from '../mesh/soundness.js';
import { displaced, type Surface } from '../mesh/surface.js';

export interface Drop {
  surface: Surface;
  volume: number;
}

/** In edge lengths. Without conservation nothing can take a crumb's volume, so pieces are followed this far down. */
const SMALLEST_REMNANT = 0.4;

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
