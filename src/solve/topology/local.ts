// Local changes of topology: drops in, drops out, with their volume kept.

import { contentOn } from '../../energy/liquid.js';
import { sizeOf } from '../../mesh/integrals.js';
import { join } from '../../mesh/parts.js';
import { smallestFoot } from '../../mesh/proximity.js';
import { isRightWayOut } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import { dropsOf } from '../../solid/base/drops.js';
import { unlessOpen } from '../../solid/base/ground.js';
import { isSoundOn } from '../contact/motion.js';
import { remeshedOn } from '../contact/remeshing.js';
import type { Problem } from '../problem.js';
import { editsLocally } from '../resolution.js';
import type { Drop } from '../salvage.js';
import { withBathGathered } from './bath-pieces.js';
import type { Closure } from './closures/closure.js';
import { DropDistance } from './closures/contacts.js';
import { lineClosures } from './closures/lines.js';
import { type Operation, operate } from './surgery/operate.js';
import { refilled } from './surgery/refill.js';
import { repaired } from './surgery/repair.js';

/** Where surgery leaves no sound mesh, it is tried again at these multiples of its scale. */
const RETRIES = [1, 1.4, 0.7, 2];
/** Where two drops merge, what is nearer to the other than this part of the scale goes too. */
const OVERLAP = 0.5;

/** As a part of the scale: the widest loop that counts as a speck. */
const SPECK = 0.2;

export interface Fineness {
  /** The narrowest gap that a cut leaves. */
  scale: number;
  /** How deep in the solid the surface may stay. */
  depth: number;
  /** A piece of less than this size is a crumb of the cut, and its liquid goes to the others. */
  smallestDrop: number;
}

type Result = NonNullable<ReturnType<typeof operate>>;
type Attempt = Operation & Fineness & { mends: boolean };

export interface Operated {
  drops: Drop[];
  closed: Closure[];
}

/** Seams around a solid's corners may fold, which remeshing can mend. It moves nodes far from them too. */
function mended(surface: Surface, { scale, solid, depth }: Operation, size: number): Surface {
  const sizing = { longest: size / 2, longestOnRim: () => size / 2, shortest: scale / 2, turn: 0.5, depth };
  return isRightWayOut(surface) ? surface : remeshedOn(surface, sizing, solid, size);
}

/** A cut across a foot may leave a speck of it, or of the ground, which no mesh could follow. That is closed at once. */
function withoutSpecks(result: Result, operation: Operation, before: Surface): Result | null {
  const { solid, scale, depth } = operation;
  if (!solid || solid.flatWall) return result;
  const reach = Math.min(SPECK * scale, smallestFoot(before) / (2 * Math.PI));
  const closures = lineClosures(result.surface, solid, reach, 0).filter(({ kind }) => kind === 'loop');
  if (closures.length === 0) return result;
  const again = operate(result.surface, { solid, scale, depth, closures });
  return again && { surface: again.surface, sites: [...result.sites, ...again.sites] };
}

function attempt(parents: readonly Drop[], surface: Surface, operation: Attempt, problem: Problem): Operated | null {
  const { solid, dimension } = problem;
  const volume = parents.reduce((sum, parent) => sum + parent.volume, 0);
  const dropsIn = (whole: Surface): Drop[] =>
    dropsOf(whole, solid).map((drop) => ({ surface: drop, volume: contentOn(drop, solid)[0] }));
  const first = operate(surface, operation);
  const result = first && withoutSpecks(first, operation, surface);
  if (!first || !result || result.surface.mesh.elementCount === 0) return null;
  const size = sizeOf(volume, dimension);
  const healed = operation.rough ? repaired(result.surface, [], solid, operation.smallestDrop) : result.surface;
  if (!healed) return null;
  const cut = operation.mends ? mended(healed, operation, size) : healed;
  // Trapped gas has a negative volume, and goes with the crumbs.
  const kept = dropsIn(cut).filter((drop) => sizeOf(drop.volume, dimension) > operation.smallestDrop);
  if (kept.length === 0) return null;
  const whole = refilled(join(kept.map((drop) => drop.surface)), volume, result.sites, solid, operation.scale);
  if (!whole || !isSoundOn(whole, solid, parents.find(({ bath }) => bath)?.bath?.size ?? size, operation.depth))
    return null;
  const drops = kept.length === 1 ? [{ surface: whole, volume }] : dropsIn(whole);
  return { drops: withBathGathered(drops, parents, solid), closed: first.sites.map(({ closure }) => closure) };
}

/** Closes gaps of one drop, or between two. Null if no sound mesh comes of it. */
export function closeGaps(
  parents: readonly Drop[],
  closures: readonly Closure[],
  finest: Fineness,
  problem: Problem,
): Operated | null {
  const { solid } = problem;
  const surface = join(parents.map((parent) => parent.surface));
  const others = parents.length === 2 ? [1, 0].map((i) => new DropDistance(parents[i].surface, solid)) : null;
  const overlap = Math.max(0, -closures[0].width);
  const retries = solid && !solid.flatWall ? [...RETRIES, ...RETRIES] : RETRIES;
  for (const [i, retry] of retries.entries()) {
    const [scale, mends] = [retry * finest.scale, i >= RETRIES.length];
    const overlaps = (side: number, point: number[]): boolean =>
      others !== null && others[side].at(point, 2 * overlap + scale) < OVERLAP * scale;
    const result = unlessOpen(() =>
      attempt(
        parents,
        surface,
        { ...finest, closures, solid, scale, overlaps, mends, rough: editsLocally(problem) },
        problem,
      ),
    );
    if (result) return result;
  }
  return null;
}
