// One round of local remeshing of the patches in hand. Corners are edited as a flat mesh, and every new or moved node
// is put on the old patches, so the shape changes only by interpolation error.

import { Bytes, Ints, local, nones, Reals, take, zeros } from '../memory';
import { dot, longestSquared, Point, pointAt, squaredDistance, twiceArea } from '../points';
import { faultOf, skewOf } from '../sizes';
import { elementCount, nodeCount } from '../surface';
import { bend } from './bending';
import { bluntAt } from './blunting';
import {
  apexOf, corners, endOf, isRemoved, middleOf, middles, nodeAt, nodeTotal, reconnected, startEditing, startOf, triangleTotal,
} from './editor';
import { ratioOf, startListing, startPass, touch, touched, touchedCount } from './edits';
import {
  COLLAPSE_BELOW, collapseAt, farOff, flipAt, forgetFarOff, isChord, mendAt, POOR, relax, spareCorners, SPLIT_ABOVE, splitAt,
} from './passes';
import { startPlacing, walled } from './placing';

/** Each pass halves or doubles an edge, so these span any range of sizes. */
const MOST_PASSES = 40;
/** Once no edge is far from its size, this many passes touch up; then this many only mend. */
const CALM_PASSES = 3;
const MENDING_PASSES = 8;
/** The middle nodes of a patch with less of a Jacobian than this are placed anew. */
const DISTORTED = 0.38;
/** So is one that has drifted by this part of its chord, which tilts its patch's normals by about as much. */
const ADRIFT = 0.01;

@unmanaged
class Edited {
  /** 0 if nothing has changed, 1 if nodes have moved, and 2 if the elements are new as well. */
  change: i32;
  nodeCount: i32;
  elementCount: i32;
  elements: Ints;
  points: Reals;
  /** The old node that each one is, or −1; and the old rim edge where it lies. */
  sources: Ints;
  rimEdges: Ints;
}

const offset = local<Point>();

/** How far a middle node lies from its place over its chord's centre, as a fraction of the chord. */
function driftOf(side: i32, normals: Reals): f64 {
  const a = startOf(side), middle = middleOf(side), b = endOf(side);
  if (middle.onRim) return skewOf(a, middle, b);
  offset.mix(a, b, 0.5);
  offset.addScaled(-1, middle);
  const height = dot(offset, pointAt(normals, middles[side]));
  return sqrt(abs(dot(offset, offset) - height * height) / squaredDistance(a, b));
}

function survey(t: i32, normals: Reals, jacobian: f64, faulty: bool): void {
  const first = 4 * t, a = startOf(first), b = endOf(first), c = apexOf(first);
  let wanting = faulty || jacobian < 0 || twiceArea(a, b, c) < POOR * longestSquared(a, b, c);
  for (let side = first; side < first + 3; side++) {
    const from = startOf(side), middle = middleOf(side), to = endOf(side), ratio = ratioOf(from, to);
    if (ratio > SPLIT_ABOVE || ratio < COLLAPSE_BELOW || isChord(side)) wanting = true;
    const sunk = walled && !middle.onRim && !(middle.z > 0) && from.z >= 0 && to.z >= 0;
    if (sunk || jacobian < DISTORTED || !(driftOf(side, normals) < ADRIFT)) middle.stale = true;
  }
  if (wanting) for (let side = first; side < first + 3; side++) touch(corners[side]);
}

@inline
function isLive(i: i32): bool {
  return nodeAt(touched[i]).side >= 0;
}

/** Works on the corners listed from `from` on, and on those that join them. Returns where the next pass's list starts. */
function makePass(from: i32, resizing: bool): i32 {
  const end = touchedCount, firstNewNode = nodeTotal;
  startPass();
  if (resizing) {
    for (let i = from; i < end; i++) if (isLive(i)) splitAt(touched[i], firstNewNode);
    for (let i = from; i < end; i++) if (isLive(i)) collapseAt(nodeAt(touched[i]));
    for (let i = end; i < touchedCount; i++) if (isLive(i)) flipAt(nodeAt(touched[i]));
    for (let i = end, last = touchedCount; i < last; i++) if (isLive(i)) relax(nodeAt(touched[i]));
  }
  if (!resizing || !farOff) for (let i = from; i < end; i++) if (isLive(i)) mendAt(nodeAt(touched[i]));
  else for (let i = from; i < end; i++) if (isLive(i)) touch(touched[i]);
  return end;
}

function gather(): Edited {
  const result = changetype<Edited>(take<u8>(<i32>offsetof<Edited>()));
  const numbers = nones(nodeTotal), elements = take<i32>(6 * triangleTotal);
  let slots = 0, count = 0, change = reconnected ? 2 : 0;
  for (let first = 0; first < 4 * triangleTotal; first += 4) {
    if (isRemoved(first)) continue;
    for (let i = 0; i < 3; i++) {
      elements[slots + i] = corners[first + i];
      elements[slots + 3 + i] = middles[first + i];
      numbers[corners[first + i]] = numbers[middles[first + i]] = 0;
    }
    slots += 6;
  }
  result.points = take<f64>(3 * nodeTotal);
  result.sources = take<i32>(nodeTotal);
  result.rimEdges = take<i32>(nodeTotal);
  for (let i = 0; i < nodeTotal; i++) {
    if (numbers[i] < 0) continue;
    const node = nodeAt(i);
    if (node.moved) change = max(change, 1);
    pointAt(result.points, count).copy(node);
    result.sources[count] = node.moved ? -1 : i;
    result.rimEdges[count] = node.onRim ? <i32>node.along : -1;
    numbers[i] = count++;
  }
  for (let slot = 0; slot < slots; slot++) elements[slot] = numbers[elements[slot]];
  result.change = count == nodeCount ? change : 2;
  result.nodeCount = count;
  result.elementCount = slots / 6;
  result.elements = elements;
  return result;
}

/**
 * The first three are as `findSizes` and `findNormals` write them. `fixed` may be 0. Unless `thorough`, only the
 * elements with a fault are seen to.
 */
export function remesh(sizes: Reals, normals: Reals, jacobians: Reals, fixed: Bytes, onWall: bool, thorough: bool): Edited {
  startEditing();
  startPlacing(fixed, onWall);
  startListing(nodeCount);
  spareCorners(thorough);
  for (let i = 0; i < nodeCount; i++) nodeAt(i).size = sizes[i];
  for (let t = 0; t < elementCount; t++) {
    if (thorough) survey(t, normals, jacobians[t], false);
    else if (faultOf(t, sizes, jacobians, onWall) > 0) survey(t, normals, jacobians[t], true);
  }

  let from = 0;
  for (let pass = 0, calm = 0; pass < MOST_PASSES && calm < CALM_PASSES && from < touchedCount; pass++) {
    forgetFarOff();
    from = makePass(from, true);
    if (!farOff) calm++;
  }
  for (let pass = 0; pass < MENDING_PASSES && from < touchedCount; pass++) from = makePass(from, false);

  const bent = zeros<u8>(triangleTotal);
  let folded = false;
  for (let t = 0; t < elementCount && !thorough; t++) {
    if (jacobians[t] > 0) continue;
    bent[t] = 2;
    folded = true;
  }
  for (let i = 0; i < touchedCount && folded; i++) if (isLive(i)) bluntAt(nodeAt(touched[i]));
  bend(bent);
  return gather();
}
