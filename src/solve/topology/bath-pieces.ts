// Which liquid is still a bath's after a change of topology.

import { contentOn } from '../../energy/liquid.js';
import { extentOf } from '../../mesh/extent.js';
import { join } from '../../mesh/parts.js';
import { boundsWithin } from '../../mesh/vector.js';
import { dropsOf } from '../../solid/base/drops.js';
import type { Solid } from '../../solid/solid.js';
import { isOpen } from '../bath.js';
import type { Drop } from '../salvage.js';

/**
 * The pieces, with those of a bath among the parents as one. They are all that reach its far faces, and of each part
 * that solids closed, the piece that kept most of it. The others have parted.
 */
export function withBathGathered(pieces: Drop[], parents: readonly Drop[], solid: Solid | null): Drop[] {
  const parent = parents.find(({ bath }) => bath);
  if (!parent || !solid) return pieces;
  const own = new Set(pieces.filter(({ surface }) => isOpen(surface, solid)));
  for (const part of dropsOf(parent.surface, solid)) {
    if (isOpen(part, solid)) continue;
    const [volume] = contentOn(part, solid);
    const [heir] = pieces
      .filter(({ surface }) => boundsWithin(extentOf(surface), extentOf(part), 0))
      .sort((a, b) => Math.abs(a.volume - volume) - Math.abs(b.volume - volume));
    if (heir) own.add(heir);
  }
  if (own.size === 0) return pieces;
  const surface = join([...own].map((piece) => piece.surface));
  const volume = [...own].reduce((sum, piece) => sum + piece.volume, 0);
  return [{ surface, volume, bath: parent.bath }, ...pieces.filter((piece) => !own.has(piece))];
}
