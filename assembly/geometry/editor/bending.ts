// Bends the edited triangles into patches: places their middle nodes, and pulls them back where a patch would fold.

import { Bytes, local } from '../memory';
import { dot, lesser, Point } from '../points';
import { apexOf, endOf, isRemoved, middleOf, startOf, triangleTotal, twins } from './editor';
import { placeMiddle, straightenSide } from './placing';
import { nextOf, previousOf } from './sides';

/** A patch's least Jacobian, relative to its flat triangle's, below which its edges are straightened. */
const STRAIGHTEN_BELOW = 0.4;
/** Each round keeps this much of an edge's bulge. The contact line is spared in the first rounds. */
const KEPT_BULGE = 0.7;
const ROUNDS_SPARING_RIM = 3;
const MOST_ROUNDS = 16;

const flat = local<Point>();
const normal = local<Point>();
const centre = local<Point>();
const ahead = local<Point>();
const behind = local<Point>();
const zero = local<Point>();

@inline
function combine(out: Point, a: f64, p: Point, b: f64, q: Point, origin: Point): void {
  out.set(
    a * (p.x - origin.x) + b * (q.x - origin.x),
    a * (p.y - origin.y) + b * (q.y - origin.y),
    a * (p.z - origin.z) + b * (q.z - origin.z),
  );
}

/** At the corners and the middles. NaN for a triangle without area. */
function leastJacobian(first: i32): f64 {
  flat.normalOf(startOf(first), endOf(first), apexOf(first));
  let least: f64 = Infinity;
  for (let side = first; side < first + 3; side++) {
    const a = startOf(side), b = endOf(side), c = apexOf(side);
    const ab = middleOf(side), bc = middleOf(nextOf(side)), ca = middleOf(previousOf(side));
    combine(ahead, 4, ab, -1, b, a);
    combine(behind, 4, ca, -1, c, a);
    normal.normalOf(zero, ahead, behind);
    least = lesser(least, dot(normal, flat));
    combine(ahead, 1, b, 0, b, a);
    combine(behind, 2, bc, 2, ca, a);
    combine(centre, 2, ab, 1, c, a);
    behind.addScaled(-1, centre);
    normal.normalOf(zero, ahead, behind);
    least = lesser(least, dot(normal, flat));
  }
  return least / dot(flat, flat);
}

function straighten(first: i32, round: i32): void {
  for (let side = first; side < first + 3; side++) {
    if (twins[side] < 0 && round < ROUNDS_SPARING_RIM) continue;
    straightenSide(side, round < MOST_ROUNDS / 2 ? KEPT_BULGE : 0);
  }
}

/**
 * `bent` flags the triangles to look at, and is used up. Those flagged with 2 face against their neighbours, and are
 * straightened whatever their Jacobian.
 */
export function bend(bent: Bytes): void {
  for (let t = 0; t < triangleTotal; t++) {
    if (isRemoved(4 * t)) continue;
    for (let side = 4 * t; side < 4 * t + 3; side++) {
      if (!middleOf(side).stale) continue;
      placeMiddle(side);
      flagAround(bent, side);
    }
  }
  for (let round = 0, again = true; again && round < MOST_ROUNDS; round++) {
    again = false;
    for (let t = 0; t < triangleTotal; t++) {
      if (!bent[t] || isRemoved(4 * t)) continue;
      const facesAway = bent[t] > 1;
      bent[t] = 0;
      if (!facesAway && leastJacobian(4 * t) > STRAIGHTEN_BELOW) continue;
      straighten(4 * t, facesAway ? MOST_ROUNDS : round);
      for (let side = 4 * t; side < 4 * t + 3; side++) flagAround(bent, side);
      again = true;
    }
  }
}

function flagAround(bent: Bytes, side: i32): void {
  bent[side >> 2] = max<u8>(bent[side >> 2], 1);
  if (twins[side] >= 0) bent[twins[side] >> 2] = max<u8>(bent[twins[side] >> 2], 1);
}
