// The last resort against a fold. No mesh on a knife edge, or on a contact line that crosses itself, is the right way
// out. So the corners there leave the old patches, for the middle of their neighbours.

import { local } from '../memory';
import { Point } from '../points';
import { arrivalAt, endOf, Node, startOf, turn, valenceOf } from './editor';
import { starQuality, viewStar } from './edits';
import { placeAlong, placeMiddle, placeNear, straightenSide } from './placing';
import { previousOf } from './sides';

/** A corner whose triangles all have this quality, seen along their common normal, is clear of a fold. */
const CLEAR = 0.1;

const target = local<Point>();

export function bluntAt(node: Node): void {
  viewStar(node);
  if (node.fixed || starQuality(node, node) > CLEAR) return;
  if (node.onRim) target.mix(endOf(node.side), startOf(arrivalAt(node)), 0.5);
  else {
    const share = 1 / <f64>valenceOf(node);
    target.set(0, 0, 0);
    for (let side = node.side; side >= 0; side = turn(side, node.side)) target.addScaled(share, endOf(side));
  }
  target.mix(node, target, 0.5);
  // These only note where on the old patches it belongs.
  if (node.onRim) placeAlong(node, node, 0);
  else placeNear(node, target, 0);
  node.copy(target);
  for (let side = node.side; side >= 0; side = turn(side, node.side)) {
    flatten(side);
    flatten(previousOf(side));
  }
}

function flatten(side: i32): void {
  placeMiddle(side);
  straightenSide(side, 0);
}
