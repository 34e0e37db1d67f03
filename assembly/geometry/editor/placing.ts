// Puts new and moved nodes onto the old patches, and onto the old contact line.

import { local, take, unset } from '../memory';
import { makePatches, Patches } from '../patches';
import { distance, dot, Point, pointAt, squaredDistance } from '../points';
import { closest, project } from '../projection';
import { elementCount, elements, inHand, nodeCount, onRim, points } from '../surface';
import { endOf, middleOf, Node, nodeAt, oldSideOf, startOf, twins } from './editor';
import { isCorner } from './faces';
import { skewOf } from './sizes';

/** cos 35°. A contact line that turns by more at a node has a corner there. */
const SHARP_COSINE = 0.819;
/** A middle node within this fraction of its chord from the centre is centred well enough. */
const CENTRED = 0.04;
/** A point that lies further than this part of its edge from the old patches has found the wrong ones. */
const FURTHEST = 0.4;
/** As a part of its chord: how far from the centre a middle node may be, and still be where the search for it starts. */
const NEAR = 0.25;
/** Steps of the search for the middle of a rim edge. Each gains a digit on a smooth line. */
const CENTRING_STEPS = 4;

let old = changetype<Patches>(0);
/** The old rim, in triples; and for each of its edges, the first edge of its loop and their number. */
let rim = unset<i32>();
let loopStart = unset<i32>();
let loopLength = unset<i32>();
/** As in `Wishes`. */
export let walled = false;

const before = local<Point>();
const after = local<Point>();
const centre = local<Point>();

/** The direction in which a parabola leaves `from`. */
function leaving(from: i32, middle: i32, to: i32, out: Point): void {
  out.set(0, 0, 0);
  out.addScaled(-3, pointAt(points, from));
  out.addScaled(4, pointAt(points, middle));
  out.addScaled(-1, pointAt(points, to));
  out.normalise();
}

export function startPlacing(onWall: bool): void {
  const loopStarts = inHand.loopStarts, loops = inHand.loops;
  old = makePatches(6, unset<f64>(), elementCount, nodeCount, elements, onRim, points);
  rim = inHand.rim;
  walled = onWall;
  loopStart = take<i32>(loopStarts[loops]);
  loopLength = take<i32>(loopStarts[loops]);
  for (let loop = 0; loop < loops; loop++) {
    for (let first = loopStarts[loop], end = loopStarts[loop + 1], edge = first; edge < end; edge++) {
      loopStart[edge] = first;
      loopLength[edge] = end - first;
      const own = rim.from(3 * edge), last = rim.from(3 * (edge > first ? edge - 1 : end - 1)), node = nodeAt(own[0]);
      leaving(own[0], own[1], own[2], after);
      leaving(last[2], last[1], last[0], before);
      node.fixed = nodeAt(last[1]).faces != nodeAt(own[1]).faces;
      node.sharp = node.fixed || isCorner(node.faces) || -dot(before, after) < SHARP_COSINE;
      node.along = edge;
      nodeAt(own[1]).along = <f64>edge + 0.5;
    }
  }
}

/** How many old edges lie between two nodes of the rim, going forward. */
export function spanOf(from: Node, to: Node): f64 {
  const span = to.along - from.along;
  return span < 0 ? span + <f64>loopLength[<i32>from.along] : span;
}

/** Pulls a side's middle node towards its chord, until it keeps that part of its bulge. */
export function straightenSide(side: i32, kept: f64): void {
  const middle = middleOf(side);
  if (!middle.moved) middle.element = middle.side >> 2;
  centre.mix(startOf(side), endOf(side), 0.5);
  middle.mix(centre, middle, kept);
  middle.moved = true;
}

/** Puts a node on the old rim, `span` old edges on from `from`. */
export function placeAlong(node: Node, from: Node, span: f64): void {
  const first = loopStart[<i32>from.along], count = loopLength[<i32>from.along];
  const sum = from.along + span, along = sum >= <f64>(first + count) ? sum - <f64>count : sum;
  const edge = <i32>along, t = along - <f64>edge, side = oldSideOf[rim[3 * edge + 1]];
  const a = pointAt(points, rim[3 * edge]), m = pointAt(points, rim[3 * edge + 1]), b = pointAt(points, rim[3 * edge + 2]);
  // In differences, so that a coordinate that is constant along the edge stays exact.
  const ofMiddle = 4 * t * (1 - t), ofEnd = t * (2 * t - 1);
  node.set(
    a.x + ofMiddle * (m.x - a.x) + ofEnd * (b.x - a.x),
    a.y + ofMiddle * (m.y - a.y) + ofEnd * (b.y - a.y),
    a.z + ofMiddle * (m.z - a.z) + ofEnd * (b.z - a.z),
  );
  node.along = along;
  node.element = side >> 2;
  node.onRim = node.moved = true;
}

/** Puts a node that is not on the rim at the old patches' closest point; where that will not do, at `target` itself. */
export function placeNear(node: Node, target: Point, edgeLength: f64): void {
  const beyondRim = project(old, target, node.element);
  const astray = beyondRim || (walled && !(closest.z > 0)) || distance(closest, target) > FURTHEST * edgeLength;
  node.copy(astray ? target : closest);
  node.element = closest.element;
  node.onRim = false;
  node.moved = true;
}

function centreOnRim(a: Node, middle: Node, b: Node): void {
  let low: f64 = 0, high = spanOf(a, b), lowExcess = -distance(a, b), highExcess = -lowExcess;
  for (let step = 0; step < CENTRING_STEPS; step++) {
    const span = highExcess > lowExcess ? low - (lowExcess * (high - low)) / (highExcess - lowExcess) : low;
    placeAlong(middle, a, span);
    const excess = distance(a, middle) - distance(b, middle);
    if (excess < 0) {
      low = span;
      lowExcess = excess;
    } else {
      high = span;
      highExcess = excess;
    }
  }
}

export function placeMiddle(side: i32): void {
  const a = startOf(side), middle = middleOf(side), b = endOf(side);
  middle.stale = false;
  centre.mix(a, b, 0.5);
  if (twins[side] < 0) centreOnRim(a, middle, b);
  else {
    // One that has only drifted finds its place in its own patch, or the next.
    if (middle.moved || !(squaredDistance(middle, centre) < NEAR * NEAR * squaredDistance(a, b))) middle.element = (a.onRim ? b : a).element;
    placeNear(middle, centre, distance(a, b));
  }
  if (!(skewOf(a, middle, b) > CENTRED)) return;
  // Over a crease the closest point lies to one side.
  after.copy(b);
  after.addScaled(-1, a);
  middle.addScaled((dot(centre, after) - dot(middle, after)) / dot(after, after), after);
  if (walled && !middle.onRim && !(middle.z > 0)) middle.copy(centre);
}
