// Where an offset first makes one side of an outline run into another.

import { rootBetween } from '../../numerics/root.js';
import type { Point } from '../pattern/outline/affine.js';
import { type Course, type Crossing, GONE, STEPS } from './course.js';
import { lengthOf } from './side.js';

/** Of the whole offset: so soon after a point has crossed a side, it must be beside that side. */
const JUST_AFTER = 1e-4;

/** A point that moves with the outline, between two offsets. */
interface Prow {
  at(offset: number): Point;
  from: number;
  until: number;
}

/** The points of one side that may be the first to touch another: its corners, and where an arc faces the other. */
function prowsOf(course: Course, { side: other }: Course): Prow[] {
  const { side, mitres, last } = course;
  const corners = ([0, 1] as const).flatMap((end) =>
    mitres[end].flatMap((mitre, k) =>
      mitre.before === other || mitre.after === other
        ? []
        : { at: (offset: number) => mitre.at(offset), from: mitre.from, until: course.until(end, k) },
    ),
  );
  if (!side.sense || mitres[0][0]?.before === other || mitres[1][0]?.after === other) return corners;
  const facing = other.normalAt(...side.centre);
  const [x, y] = lengthOf(facing) > 0 ? facing : [1, 0];
  const places = [1, -1].map((way) => side.placeOf(side.centre[0] + way * x, side.centre[1] + way * y));
  return [
    ...corners,
    ...places.map((place) => ({ at: (offset: number) => side.pointAt(place, offset), from: 0, until: last })),
  ];
}

export function collisionsOf(course: Course, other: Course, offset: number): Crossing[] {
  const slack = GONE * Math.abs(offset);
  return prowsOf(course, other).flatMap(({ at, from, until }) => {
    // A corner that ends on a side has taken the place of one between them.
    const life = Math.min(until / offset, other.last / offset);
    const [first, last] = [from / offset, life < 1 ? life - 2 * JUST_AFTER : 1];
    const ahead = (share: number): number =>
      Math.sign(offset) * (other.side.levelAt(...at(share * offset)) - share * offset) + (share > 0 ? -slack : slack);
    for (let step = 0; step < STEPS && first < last; step++) {
      const [low, high] = [step, step + 1].map((k) => first + ((last - first) * k) / STEPS);
      if (ahead(low) < 0 || ahead(high) >= 0) continue;
      const share = rootBetween(ahead, low, high, ahead(low), ahead(high));
      const after = Math.min(1, share + JUST_AFTER) * offset;
      // Sides that only go on from each other's ends, as those of two squares that touch at a corner, do not cross.
      if ([course, other].every((each) => each.excess(...at(after), after) <= slack))
        return { share, at: at(share * offset) };
    }
    return [];
  });
}
