// Necks and slits of a 3D contact line, taken as polygons through all its nodes. A place is an index among those.

import { addGap, Gap, orderGaps, startGaps, takeNarrowest } from './gaps';
import { local, Reals, take, unset } from '../memory';
import { distance, dot, greater, lesser, Point, pointAt, squaredDistance } from '../points';
import { inHand, nodeCount, points } from '../surface';
import { makeTree, nearestFacing } from '../tree';

/** Points of a convex loop are at most π/2 times as far apart along it as across; a neck exceeds this. */
const DETOUR: f64 = 3;
/** A neck opens to this many times its width on both sides. A finger or a wiggle does not. */
const OPENING = 1.5;

let nodes = unset<i32>();
let loopOf = unset<i32>();
/** Arc length at each place, running on from loop to loop. */
let along = unset<f64>();
/** The place that is searched from, and its loop. */
let here = 0;
let loopFirst = 0;
let loopEnd = 0;
const side = local<Point>();
const behind = local<Point>();
const ahead = local<Point>();

@inline
function at(place: i32): Point {
  return pointAt(points, nodes[place]);
}

function beside(place: i32, step: i32): i32 {
  const first = 2 * inHand.loopStarts[loopOf[place]], end = 2 * inHand.loopStarts[loopOf[place] + 1], next = place + step;
  return next < first ? end - 1 : next == end ? first : next;
}

/** Whether all of a run of places are so near along the line that the way across saves little. */
function isNoDetour(first: i32, last: i32, squared: f64): bool {
  if (first < loopFirst || last >= loopEnd) return false;
  const back = along[here] - along[first], on = along[last] - along[here];
  const way = lesser(greater(back, on), along[loopEnd] - along[loopFirst] - greater(0, greater(-back, -on)));
  return way * way < DETOUR * DETOUR * squared;
}

function findNearestOn(corner: Point, end: Point, from: Point, out: Point): void {
  side.copy(end);
  side.addScaled(-1, corner);
  out.copy(from);
  out.addScaled(-1, corner);
  out.mix(corner, end, greater(0, lesser(1, dot(out, side) / dot(side, side))));
}

/**
 * Finds the gap from each place to the nearest within reach whose tangent has at most `cosine` with its own. Returns the
 * arc length at each place.
 */
export function findLineGaps(reach: f64, cosine: f64): Reals {
  const count = 2 * inHand.rimEdges, starts = inHand.loopStarts, tangents = take<f64>(3 * nodeCount);
  nodes = take<i32>(count);
  loopOf = take<i32>(count);
  along = take<f64>(count + 1);
  for (let i = 0, loop = 0; i < count; i++) {
    if (i == 2 * starts[loop + 1]) loop++;
    nodes[i] = inHand.rim[i + (i >> 1)];
    loopOf[i] = loop;
  }
  let longest: f64 = along[0] = 0;
  for (let i = 0; i < count; i++) {
    const after = at(beside(i, 1)), length = distance(at(i), after), tangent = pointAt(tangents, nodes[i]);
    along[i + 1] = along[i] + length;
    longest = greater(longest, length);
    tangent.copy(after);
    tangent.addScaled(-1, at(beside(i, -1)));
    tangent.normalise();
  }
  const tree = makeTree(points, tangents, nodes, count, true);
  startGaps(count);
  for (here = 0; here < count; here++) {
    loopFirst = 2 * starts[loopOf[here]];
    loopEnd = 2 * starts[loopOf[here] + 1];
    const from = at(here), across = nearestFacing(tree, nodes[here], reach + longest, cosine, isNoDetour);
    if (across < 0) continue;
    findNearestOn(at(across), at(beside(across, -1)), from, behind);
    findNearestOn(at(across), at(beside(across, 1)), from, ahead);
    const end = squaredDistance(from, behind) < squaredDistance(from, ahead) ? behind : ahead, width = distance(from, end);
    if (width >= reach) continue;
    const gap = addGap(nodes[here], nodes[across], end, width);
    gap.direct(pointAt(tangents, nodes[here]));
    gap.place = here;
    gap.otherPlace = across;
  }
  orderGaps();
  return along;
}

/** Whether the line from place i on to place j encloses something wider than `width`. */
function opensTo(i: i32, j: i32, width: f64): bool {
  // The narrowest way to bring the two ends together.
  while (i != j) {
    const next = beside(i, 1), previous = beside(j, -1);
    if (squaredDistance(at(next), at(j)) < squaredDistance(at(i), at(previous))) i = next;
    else j = previous;
    const sides = greater(squaredDistance(at(i), at(beside(i, 1))), squaredDistance(at(j), at(beside(j, -1))));
    if (squaredDistance(at(i), at(j)) > greater(width * width, sides)) return true;
  }
  return false;
}

/** The narrowest that is left of those that would close. */
export function nextLineGap(): Gap | null {
  while (true) {
    const gap = takeNarrowest();
    if (!gap) return null;
    const p = gap.place, q = gap.otherPlace, wide = OPENING * distance(at(p), at(q));
    if (loopOf[p] != loopOf[q] || (opensTo(p, q, wide) && opensTo(q, p, wide))) return gap;
  }
}
