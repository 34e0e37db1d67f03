// Necks and slits: places where the surface in hand faces itself across a narrow gap.

import { addGap, Gap, orderGaps, startGaps, takeNarrowest } from './gaps';
import { sumOver } from '../loops';
import { Ints, local, nones, Reals, record, take, unset, zeros } from '../memory';
import { elementAt, makePatches, Patches } from '../patches';
import { distance, dot, Point, pointAt, squaredDistance } from '../points';
import { closest, project } from '../projection';
import { Corners, makeCorners } from '../proximity';
import { dimension, elementCount, elements, nodeCount, onRim, order, points } from '../surface';
import { nearestFacing } from '../tree';

/** In chords: the radius of the ball in which a chord is judged. A round neck fits in it with room to spare. */
const BALL = 1.25;
/** The four flat triangles of a patch, as places among its nodes. */
const CELLS = changetype<Ints>(memory.data<i32>([0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5]));

@unmanaged
class Sheets {
  patches: Patches;
  corners: Corners;
  reach: f64;
  cosine: f64;
  /** For each node: a corner of the sheet that it faces, or −1; and the point of that sheet. */
  others: Ints;
  ends: Reals;
}

let patches = changetype<Patches>(0);
/** For each node, the last ball that held it, or 0; and the nodes of the latest. */
let heldBy = unset<i32>();
let held = unset<i32>();
let heldCount = 0;
let ball = 0;
const centre = local<Point>();
let radius: f64 = 0;

function faceRange(first: i32, end: i32, job: Sheets): f64 {
  const corners = job.corners, tree = corners.tree, reach = job.reach, cosine = job.cosine;
  for (let i = first; i < end; i++) {
    const node = tree.members[i], found = nearestFacing(tree, node, reach + corners.margin, cosine, null);
    if (found < 0) continue;
    const other = tree.members[found], from = pointAt(points, node), normal = pointAt(tree.directions, node);
    let to = pointAt(points, other);
    if (squaredDistance(from, to) > reach * reach + corners.longest[other]) continue;
    project(job.patches, from, elementAt(job.patches, other));
    // On a thin tube the walk comes round to the node itself, which faces the same way.
    if (dot(closest.normal, normal) < cosine * sqrt(dot(closest.normal, closest.normal))) to = closest;
    const width = distance(from, to);
    if (!(width < reach && abs(dot(to, normal) - dot(from, normal)) > -cosine * width)) continue;
    job.others[node] = other;
    pointAt(job.ends, node).copy(to);
  }
  return 0;
}

/**
 * Finds the gap from each corner to the nearest sheet within reach whose normal has at most `cosine` with its own, where
 * the way there runs along those normals. `abscissae` is as in `Patches`.
 */
export function findSheetGaps(abscissae: Reals, normals: Reals, reach: f64, cosine: f64): void {
  const job = record<Sheets>();
  patches = job.patches = makePatches(order, abscissae, elementCount, nodeCount, elements, onRim, points);
  job.corners = makeCorners(patches, normals);
  job.reach = reach;
  job.cosine = cosine;
  job.others = nones(nodeCount);
  job.ends = take<f64>(3 * nodeCount);
  sumOver(job.corners.tree.count, 500, job, faceRange);
  heldBy = zeros<i32>(nodeCount);
  held = take<i32>(nodeCount);
  ball = 0;
  startGaps(job.corners.tree.count);
  for (let node = 0; node < nodeCount; node++) {
    if (job.others[node] < 0) continue;
    const end = pointAt(job.ends, node);
    addGap(node, job.others[node], end, distance(pointAt(points, node), end)).direct(pointAt(normals, node));
  }
  orderGaps();
}

/** The narrowest that starts in no ball which has been judged. */
export function nextSheetGap(): Gap | null {
  while (true) {
    const gap = takeNarrowest();
    if (!gap || heldBy[gap.node] == 0) return gap;
  }
}

/** Takes a node into the ball's sheet, if it lies in the ball. */
function hold(node: i32): bool {
  if (heldBy[node] == ball) return true;
  if (!(distance(pointAt(points, node), centre) < radius)) return false;
  heldBy[node] = ball;
  held[heldCount++] = node;
  return true;
}

/** Twice a link's share in one of its cells, counted at its lower node. */
@inline
function shareOf(nodes: Ints, a: i32, b: i32): i32 {
  return nodes[a] > nodes[b] ? 0 : min(a, b) < 3 && onRim[nodes[max(a, b)]] ? 2 : 1;
}

/** Holds a node's neighbours in one element. Returns twice what its links and cells there add to Euler's characteristic. */
function spread(nodes: Ints, place: i32): i32 {
  let twice = 0;
  if (dimension == 2) {
    if (place > 0) hold(nodes[place - 1]);
    return place + 1 < order && hold(nodes[place + 1]) ? -2 : 0;
  }
  for (let k = 0; k < 12; k++) {
    if (CELLS[k] != place) continue;
    const b = CELLS[k - (k % 3) + ((k + 1) % 3)], c = CELLS[k - (k % 3) + ((k + 2) % 3)];
    const hasB = hold(nodes[b]), hasC = hold(nodes[c]);
    if (hasB) twice -= shareOf(nodes, place, b);
    if (hasC) twice -= shareOf(nodes, place, c);
    if (hasB && hasC && nodes[place] < min(nodes[b], nodes[c])) twice += 2;
  }
  return twice;
}

/**
 * Around a gap that would close, a ball holds two sheets, or a tube. Around a groove or a tip it holds one disc, and
 * closing that would change nothing.
 */
export function wouldClose(gap: Gap): bool {
  centre.mix(pointAt(points, gap.node), gap, 0.5);
  radius = BALL * gap.width;
  heldBy[gap.node] = ++ball;
  held[0] = gap.node;
  heldCount = 1;
  let twice = 0;
  for (let i = 0; i < heldCount; i++) {
    twice += 2;
    for (let slot = patches.firstSlot[held[i]]; slot >= 0; slot = patches.nextSlot[slot]) {
      twice += spread(elements.from(slot - (slot % order)), slot % order);
    }
  }
  return heldBy[gap.other] != ball || twice <= 0;
}
