// One round of local remeshing of the patches in hand. Corners are edited as a flat mesh, and every new or moved node
// is put on the old patches, so the shape changes only by interpolation error.

import { local, Reals, zeros } from '../memory';
import { dot, Point, pointAt, squaredDistance, twiceArea } from '../points';
import { elementCount, nodeCount } from '../surface';
import { bend } from './bending';
import { bluntAt } from './blunting';
import { apexOf, corners, endOf, middleOf, middles, nodeAt, nodeTotal, startEditing, startOf, triangleTotal } from './editor';
import { ratioOf, shapeOf, startListing, startPass, touch, touched, touchedCount } from './edits';
import { Faces } from './faces';
import { Edited, gather } from './gathering';
import {
  COLLAPSE_BELOW, collapseAt, farOff, flipAt, forgetFarOff, isChord, mendAt, POOR, relax, spareCorners, SPLIT_ABOVE, splitAt,
} from './passes';
import { startPlacing, walled } from './placing';
import { faultOf, skewOf, Wishes } from './sizes';
import { stretchAt } from './stretch';

/** Each pass halves or doubles an edge, so these span any range of sizes. */
const MOST_PASSES = 40;
/** Beside a fold the halves of an edge are no shorter, so a round adds only so many nodes. The next may add more. */
const GROWTH = 4;
const SPARE_NODES = 4000;
/** Once no edge is far from its size, this many passes touch up; then this many only mend. */
const CALM_PASSES = 3;
const MENDING_PASSES = 8;
/** The middle nodes of a patch with less of a Jacobian than this are placed anew. */
const DISTORTED = 0.38;
/** So is one that has drifted by this part of its chord, which tilts its patch's normals by about as much. */
const ADRIFT = 0.01;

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
  let wanting = faulty || jacobian < 0 || shapeOf(a, b, c, twiceArea(a, b, c)) < POOR;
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
    for (let i = from; i < end; i++) if (isLive(i) && nodeTotal < GROWTH * nodeCount + SPARE_NODES) splitAt(touched[i], firstNewNode);
    for (let i = from; i < end; i++) if (isLive(i)) collapseAt(nodeAt(touched[i]));
    for (let i = end; i < touchedCount; i++) if (isLive(i)) flipAt(nodeAt(touched[i]));
    for (let i = end, last = touchedCount; i < last; i++) if (isLive(i)) relax(nodeAt(touched[i]));
  }
  if (!resizing || !farOff) for (let i = from; i < end; i++) if (isLive(i)) mendAt(nodeAt(touched[i]));
  else for (let i = from; i < end; i++) if (isLive(i)) touch(touched[i]);
  return end;
}

/** `normals` and `jacobians` are as `findNormals` writes them. Unless `thorough`, only elements with a fault are seen to. */
export function remesh(wishes: Wishes, normals: Reals, jacobians: Reals, thorough: bool): Edited {
  startEditing();
  for (let i = 0; i < nodeCount; i++) {
    const node = nodeAt(i);
    node.size = wishes.sizes[i];
    node.faces = wishes.faces.address ? wishes.faces[i] : <Faces>node.onRim;
    if (wishes.stretches.address) node.stretch.copy(stretchAt(wishes.stretches, i));
  }
  startPlacing(wishes.walled);
  startListing(nodeCount, wishes.stretches.address != 0);
  spareCorners(thorough);
  for (let t = 0; t < elementCount; t++) {
    if (thorough) survey(t, normals, jacobians[t], false);
    else if (faultOf(t, wishes, jacobians) > 0) survey(t, normals, jacobians[t], true);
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
