// Where an offset first makes an outline cross itself: a side shrinks to nothing, or runs into another.

import { rootBetween } from '../../numerics/root.js';
import type { Point } from '../pattern/outline/affine.js';
import type { PrismFlank } from './flank.js';
import { lengthOf } from './side.js';

export interface Collision {
  /** Of the whole offset. */
  share: number;
  at: Point;
  cause: 'vanishes' | 'meets';
}

/** The offset is examined at this many steps, between which a point is taken to cross a side only once. */
const STEPS = 8;
const HALVINGS = 30;
/** Of the whole offset: so soon after a point has crossed a side, it must be beside that side. */
const JUST_AFTER = 1e-4;
/** Of the offset: a side or a gap that is left shorter than this is gone. */
const GONE = 1e-9;

/** Where a flank's own side is gone, before it reaches the offset. */
export function collapseOf(flank: PrismFlank, offset: number): Collision | null {
  const { side } = flank;
  const least = GONE * Math.abs(offset);
  const lasts = (share: number): boolean =>
    side.radius + side.sense * share * offset > least &&
    flank.limit(1, share * offset) - flank.limit(0, share * offset) > least;
  let step = 1;
  while (step <= STEPS && lasts(step / STEPS)) step++;
  if (step > STEPS) return null;
  let [low, high] = [(step - 1) / STEPS, step / STEPS];
  for (let k = 0; k < HALVINGS; k++)
    [low, high] = lasts((low + high) / 2) ? [(low + high) / 2, high] : [low, (low + high) / 2];
  const own = low * offset;
  return { share: low, at: side.pointAt((flank.limit(0, own) + flank.limit(1, own)) / 2, own), cause: 'vanishes' };
}

/** The points of one flank that may be the first to touch another: its corners, and where an arc faces the other. */
function prowsOf({ side, mitres }: PrismFlank, { side: other }: PrismFlank): ((offset: number) => Point)[] {
  const corners = mitres.filter(({ before, after }) => before !== other && after !== other);
  const paths = corners.map((mitre) => (offset: number) => mitre.at(offset));
  if (!side.sense || corners.length < mitres.length) return paths;
  const facing = other.normalAt(...side.centre);
  const [x, y] = lengthOf(facing) > 0 ? facing : [1, 0];
  const places = [1, -1].map((way) => side.placeOf(side.centre[0] + way * x, side.centre[1] + way * y));
  return [...paths, ...places.map((place) => (offset: number) => side.pointAt(place, offset))];
}

/** Where one flank runs into another, before they reach the offset. Neither may collapse. */
export function collisionOf(flank: PrismFlank, other: PrismFlank, offset: number): Collision | null {
  const slack = GONE * Math.abs(offset);
  let first: Collision | null = null;
  for (const prow of prowsOf(flank, other)) {
    const ahead = (share: number): number =>
      Math.sign(offset) * (other.side.levelAt(...prow(share * offset)) - share * offset) + (share > 0 ? -slack : slack);
    for (let step = 0; step < STEPS; step++) {
      const [low, high] = [step / STEPS, (step + 1) / STEPS];
      if (ahead(low) < 0 || ahead(high) >= 0) continue;
      const share = rootBetween(ahead, low, high, ahead(low), ahead(high));
      const after = Math.min(1, share + JUST_AFTER) * offset;
      const at = prow(after);
      // Sides that only go on from each other's ends, as those of two squares that touch at a corner, do not cross.
      const onBoth = [flank, other].every((each) => each.excess(...at, after) <= slack);
      if (onBoth && share < (first?.share ?? Infinity)) first = { share, at: prow(share * offset), cause: 'meets' };
    }
  }
  return first;
}
