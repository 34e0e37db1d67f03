// A surface that conforms to a solid, from a rough one: its nodes on the line lie on the solid exactly, with a vertex
// wherever the line crosses a crease or turns a corner.

import { grown } from '../../mesh/bounds-tree.js';
import type { Sizing } from '../../mesh/sizing.js';
import type { Surface } from '../../mesh/surface.js';
import type { Triple } from '../../mesh/triple.js';
import { levelOf } from '../base/drops.js';
import { OpenBaseError } from '../base/ground.js';
import type { Solid } from '../solid.js';
import { fitPanels } from './fit-panels.js';
import { fitPatches } from './fit-patches.js';
import { Shore } from './shore.js';
import type { Skin } from './skin.js';

/** In grains of the solid: the longest edge on the line. */
const ALONG_GRAIN = 0.7;
/** A cut may pass so near a vertex or a corner that the mesh folds. Another size moves every vertex. */
const SIZES = [1, 0.89, 0.78, 0.66];

/**
 * `rough` may pass through the solid, or end near it. What lies within `gap` of the solid is taken to wet it. `skin`
 * is the true shape, where more is known of it than `rough` tells. The volume is not restored. Null where no sound
 * mesh comes of it, or nothing is left.
 */
export function fitted(
  rough: Surface,
  solid: Solid,
  { longest, shortest, turn }: Pick<Sizing, 'longest' | 'shortest' | 'turn'>,
  gap: number,
  skin: Skin = levelOf(rough),
): Surface | null {
  const shore = new Shore(solid, skin, gap);
  const fit = rough.mesh.element.dimension === 3 ? fitPatches : fitPanels;
  for (const scale of SIZES) {
    const grainAt = (point: Triple): number => scale * solid.grainIn(grown({ low: point, high: point }, longest));
    const sizeAt = (point: Triple, onRim: boolean): number =>
      onRim ? Math.min((scale * (longest + shortest)) / 2, ALONG_GRAIN * grainAt(point)) : scale * longest;
    const surface = fit(rough, shore, { sizeAt, shortest: scale * shortest, turn: scale * turn }, grainAt);
    if (surface && closes(surface, solid)) return surface;
  }
  return null;
}

function closes(surface: Surface, solid: Solid): boolean {
  try {
    solid.baseOf(surface);
    return true;
  } catch (error) {
    if (error instanceof OpenBaseError) return false;
    throw error;
  }
}
