// A surface that conforms to a solid, from a rough one: its nodes on the line lie on the solid exactly, with a vertex
// wherever the line crosses a crease or turns a corner.

import { grown } from '../../mesh/bounds-tree.js';
import type { Sizing } from '../../mesh/edit/sizing.js';
import { isRightWayOut } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import type { Triple } from '../../mesh/triple.js';
import { boundsOf } from '../../mesh/vector.js';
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

export interface FitOptions {
  /** The true shape, where more is known of it than the rough surface tells. */
  skin?: Skin;
  /** Mends a mesh that conforms but has folded. */
  unfold?(folded: Surface, sizing: Sizing): Surface;
  /** The most sizes to try. */
  tries?: number;
}

/**
 * `rough` may pass through the solid, or end near it. What lies within `gap` of the solid is taken to wet it. The
 * volume is not restored. Null where no sound mesh comes of it, or nothing is left.
 */
export function fitted(
  rough: Surface,
  solid: Solid,
  { longest, shortest, turn }: Pick<Sizing, 'longest' | 'shortest' | 'turn'>,
  gap: number,
  { skin = levelOf(rough), unfold, tries = SIZES.length }: FitOptions = {},
): Surface | null {
  const shore = new Shore(solid, skin, gap);
  const fit = rough.mesh.element.dimension === 3 ? fitPatches : fitPanels;
  for (const scale of SIZES.slice(0, tries)) {
    const grainAt = (point: Triple): number => scale * solid.grainIn(grown({ low: point, high: point }, longest));
    const sizeAt = (point: Triple, onRim: boolean): number =>
      onRim ? Math.min((scale * (longest + shortest)) / 2, ALONG_GRAIN * grainAt(point)) : scale * longest;
    const made = fit(rough, shore, { sizeAt, shortest: scale * shortest, turn: scale * turn }, grainAt);
    const sizing = { longest, shortest: Math.min(shortest, solid.grainIn(boundsOf(rough.points)) / 3), turn };
    const longestOnRim = (x: number, y: number, z = 0): number => sizeAt([x, y, z], true);
    const surface = made && unfold && !isRightWayOut(made) ? unfold(made, { ...sizing, longestOnRim }) : made;
    if (surface && isRightWayOut(surface) && closes(surface, solid)) return surface;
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
