// What a remeshing does at one corner: split its long edges, collapse its short ones, flip, relax, and mend its
// worst triangle.

import { local } from '../memory';
import { dot, Point, squaredDistance, twiceArea } from '../points';
import { apexOf, arrivalAt, endOf, middles, Node, nodeAt, startOf, turn, twins } from './editor';
import {
  qualityOf, ratioOf, slender, splitEdge, squaredLength, tryCollapse, tryFlip, tryMove, trySlide, view, viewStar,
} from './edits';
import { walled } from './placing';
import { nextOf, previousOf } from './sides';
import { THIN, TOO_LONG, TOO_SHORT } from './sizes';

/** Bounds on an edge's length over its wanted size. A split edge's halves must not collapse again at once. */
export const SPLIT_ABOVE = 1.38;
export const COLLAPSE_BELOW = 0.64;
/** An edge this close to calling for another remeshing goes, even at the cost of a split or of a corner of the rim. */
const FAR_TOO_SHORT = 1.35 * TOO_SHORT;
/** A triangle of less quality is mended. It is far enough from `THIN` to last some steps. */
export const POOR = 0.38;
/** Relaxing may lower a quality to this, and a collapse to the second, since flips and relaxing follow it. */
const GOOD = 0.5;
const BEARABLE = 0.15;
/** A corner within this part of its size from its best place stays, and keeps its bits. */
const AT_REST = 0.08;

/** Whether an edge was met that is far from its size, so that the passes are not yet down to touching up. */
export let farOff = false;

const target = local<Point>();
const along = local<Point>();
const zero = local<Point>();

/** A corner of the rim gives way only to another, until that has been seen to leave a fault. */
let sparesCorners = true;

export function spareCorners(spared: bool): void {
  sparesCorners = spared;
}

export function forgetFarOff(): void {
  farOff = false;
}

/** The side of a corner's next edge after that of `side`; the last one on the rim arrives at it. −1 at the end. */
@inline
function nextEdge(node: Node, side: i32): i32 {
  if (startOf(side) != node) return -1;
  return twins[previousOf(side)] < 0 ? previousOf(side) : turn(side, node.side);
}

/** An inner edge between two points of the rim would leave a patch lying flat on the solid. */
@inline
export function isChord(side: i32): bool {
  return twins[side] >= 0 && startOf(side).onRim && endOf(side).onRim;
}

/** Longest first. Edges that this pass has made wait for the next, after flips and relaxing have shaped them. */
export function splitAt(corner: i32, firstNewNode: i32): void {
  while (true) {
    const node = nodeAt(corner);
    let worst = -1, most = SPLIT_ABOVE;
    for (let side = node.side; side >= 0; side = nextEdge(node, side)) {
      if (middles[side] >= firstNewNode) continue;
      const ratio = isChord(side) ? Infinity : ratioOf(startOf(side), endOf(side));
      if (!(ratio > most)) continue;
      most = ratio;
      worst = side;
    }
    if (worst < 0) return;
    if (most > TOO_LONG) farOff = true;
    splitEdge(worst);
  }
}

/** Of an edge's two ends, one that is no corner of the rim goes first, and then one that has moved already. */
function collapseEither(side: i32, longest: f64, enough: f64, urgent: bool): bool {
  const a = startOf(side), b = endOf(side);
  const startFirst = a.sharp != b.sharp ? b.sharp : a.moved || !b.moved;
  for (let i = 0; i < 2; i++) {
    const fromStart = startFirst == (i == 0);
    const lost = fromStart ? a : b, kept = fromStart ? b : a;
    if (lost.sharp && !(urgent && (kept.sharp || !sparesCorners))) continue;
    if (tryCollapse(side, fromStart, longest, enough)) return true;
  }
  return false;
}

export function collapseAt(node: Node): void {
  for (let side = node.side; side >= 0; side = nextEdge(node, side)) {
    const ratio = ratioOf(startOf(side), endOf(side));
    if (!(ratio < COLLAPSE_BELOW)) continue;
    const urgent = ratio < FAR_TOO_SHORT;
    if (!collapseEither(side, urgent ? 2 * SPLIT_ABOVE : SPLIT_ABOVE, BEARABLE, urgent)) continue;
    if (urgent) farOff = true;
    return;
  }
}

/** Only for a shorter diagonal, which is all that helps two triangles that are the right way up. */
export function flipAt(node: Node): void {
  for (let side = node.side, flips = 0; side >= 0 && flips < 8; ) {
    const twin = twins[side];
    if (twin >= 0 && squaredLength(apexOf(side), apexOf(twin)) < squaredLength(node, endOf(side)) && tryFlip(side)) {
      side = node.side;
      flips++;
    } else side = turn(side, node.side);
  }
}

/** The contact line is what a run is about, so its old nodes slide only where an edge is out of size. */
function relaxOnRim(node: Node): void {
  const ahead = ratioOf(node, endOf(node.side)), behind = ratioOf(node, startOf(arrivalAt(node)));
  if (!node.moved && min(ahead, behind) >= COLLAPSE_BELOW) return;
  const shift = (ahead - behind) / 2;
  if (abs(shift) > AT_REST) trySlide(node, shift / max(ahead, behind), POOR);
}

/** Moves a corner to the size-weighted centre of its surroundings. */
export function relax(node: Node): void {
  if (node.onRim) return relaxOnRim(node);
  let total: f64 = 0;
  target.set(0, 0, 0);
  for (let side = node.side; side >= 0; side = turn(side, node.side)) {
    const b = endOf(side), c = apexOf(side), size = node.size + b.size + c.size;
    const weight = twiceArea(node, b, c) / (size * size);
    target.addScaled(weight, b);
    target.addScaled(weight, c);
    total += 2 * weight;
  }
  target.set(target.x / total, target.y / total, target.z / total);
  target.mix(node, target, 0.75);
  if (walled && node.z == 0) {
    tryMove(node, target, -Infinity);
    return;
  }
  viewStar(node);
  along.copy(target);
  along.addScaled(-1, node);
  target.addScaled(-dot(along, view), view);
  const squared = slender ? node.stretch.squaredDistance(target, node) : squaredDistance(target, node);
  if (sqrt(squared) > AT_REST * node.size) tryMove(node, target, GOOD);
}

/** Tries to move the corner that a side leaves towards where its triangle would be equilateral. */
function improveCorner(side: i32): bool {
  const node = startOf(side), b = endOf(side), c = apexOf(side);
  for (let step: f64 = 0.5; step > 0.1; step /= 2) {
    if (node.onRim) {
      if (trySlide(node, 0.8 * step, Infinity) || trySlide(node, -0.8 * step, Infinity)) return true;
      continue;
    }
    viewStar(node);
    target.copy(c);
    target.addScaled(-1, b);
    if (slender) node.stretch.scale(target, node.share);
    along.normalOf(zero, view, target);
    if (slender) node.stretch.scale(along, 1 / node.share);
    target.mix(b, c, 0.5);
    target.addScaled(sqrt(0.75), along);
    target.mix(node, target, step);
    if (tryMove(node, target, Infinity)) return true;
  }
  return false;
}

/** Makes the first edit that improves a corner's worst triangle, from the gentlest on. */
export function mendAt(node: Node): void {
  let worst = -1, least = POOR;
  viewStar(node);
  for (let side = node.side; side >= 0; side = turn(side, node.side)) {
    const quality = qualityOf(node, endOf(side), apexOf(side));
    if (!(quality < least)) continue;
    least = quality;
    worst = side & ~3;
  }
  if (worst < 0) return;
  let shortest = worst, longest = worst;
  for (let side = worst; side < worst + 3; side++) {
    if (tryFlip(side)) return;
    const squared = squaredLength(startOf(side), endOf(side));
    if (squared < squaredLength(startOf(shortest), endOf(shortest))) shortest = side;
    if (squared > squaredLength(startOf(longest), endOf(longest))) longest = side;
  }
  for (let side = worst; side < worst + 3; side++) if (!startOf(side).onRim && improveCorner(side)) return;
  if (least > (POOR + THIN) / 2) return;
  for (let side = worst; side < worst + 3; side++) if (startOf(side).onRim && improveCorner(side)) return;
  for (let i = 0, side = shortest; i < 3; i++, side = nextOf(side)) {
    if (collapseEither(side, least > 0 ? TOO_LONG : Infinity, Infinity, least < BEARABLE)) return;
  }
  if (least > 0 && ratioOf(startOf(longest), endOf(longest)) > 2 * FAR_TOO_SHORT) splitEdge(longest);
}
