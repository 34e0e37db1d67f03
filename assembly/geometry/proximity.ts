// Distances from points to a surface, and across the gaps where a surface or its contact line faces itself.

import { sumOver } from './loops';
import { Ints, local, mark, nones, Reals, record, release, take, unset, zeros } from './memory';
import { elementAt, Patches } from './patches';
import { dot, greater, lesser, Point, pointAt, squaredDistance } from './points';
import { Closest, closest, project } from './projection';
import { makeTree, nearest, nearestFacing, Tree } from './tree';

/** No point of an element is further from all its corners than this part of its longest edge. */
const CORNER_REACH = 0.7;

@unmanaged
export class Corners {
  tree: Tree;
  /** The square of the longest edge at each corner. */
  longest: Reals;
  /** How far a point of the surface may be from its nearest corner. */
  margin: f64;
}

/** `normals` may be 0. */
export function makeCorners(patches: Patches, normals: Reals): Corners {
  const corners = changetype<Corners>(take<u8>(<i32>offsetof<Corners>()));
  const longest = corners.longest = zeros<f64>(patches.nodeCount), members = take<i32>(patches.nodeCount);
  let count = 0, most: f64 = 0;
  for (let e = 0; e < patches.elementCount; e++) {
    const nodes = patches.elements.from(e * patches.order);
    for (let i = 0; i < (patches.isCurve ? 1 : 3); i++) {
      const a = nodes[i], b = nodes[patches.isCurve ? patches.order - 1 : i == 2 ? 0 : i + 1];
      const squared = greater(f64.MIN_NORMAL_VALUE, squaredDistance(pointAt(patches.points, a), pointAt(patches.points, b)));
      longest[a] = greater(longest[a], squared);
      longest[b] = greater(longest[b], squared);
      most = greater(most, squared);
    }
  }
  for (let node = 0; node < patches.nodeCount; node++) if (longest[node] > 0) members[count++] = node;
  corners.tree = makeTree(patches.points, normals, members, count, false);
  corners.margin = CORNER_REACH * sqrt(most);
  return corners;
}

const target = local<Point>();

export function projectPoint(patches: Patches, x: f64, y: f64, z: f64, start: i32): Closest {
  target.set(x, y, z);
  project(patches, target, start);
  return closest;
}

/** The nearest corner to a place, or −1 if the surface is not within reach of it. */
export function nearestCorner(corners: Corners, x: f64, y: f64, z: f64, reach: f64): i32 {
  target.set(x, y, z);
  const found = nearest(corners.tree, target, reach + corners.margin);
  return found < 0 ? -1 : corners.tree.members[found];
}

/**
 * The distance of the furthest node of `from` to the other surface, if that is more than `known`; Infinity for some
 * beyond `reach`. Any point of a surface bounds the distance to it, so a walk from where a neighbour landed clears most
 * nodes, and only the others need a search.
 */
export function furthestNode(from: Patches, to: Patches, corners: Corners, known: f64, reach: f64): f64 {
  const start = mark(), landed = nones(from.nodeCount);
  let most = known * known, hint = 0;
  for (let e = 0; e < from.elementCount && most < Infinity; e++) {
    const nodes = from.elements.from(e * from.order);
    for (let a = 0; a < from.order; a++) if (landed[nodes[a]] >= 0) hint = landed[nodes[a]];
    for (let a = 0; a < from.order; a++) {
      if (landed[nodes[a]] >= 0) continue;
      const point = pointAt(from.points, nodes[a]);
      project(to, point, hint, most);
      hint = closest.element;
      const walked = closest.squared;
      if (walked > most) {
        const corner = nearestCorner(corners, point.x, point.y, point.z, reach);
        if (corner >= 0) project(to, point, elementAt(to, corner), most);
        if (closest.squared < walked) hint = closest.element;
        most = corner < 0 ? Infinity : greater(most, lesser(walked, closest.squared));
      }
      landed[nodes[a]] = hint;
    }
  }
  release(start);
  return sqrt(most);
}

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

function faceRange(first: i32, end: i32, job: Sheets): f64 {
  const patches = job.patches, corners = job.corners, tree = corners.tree, reach = job.reach, cosine = job.cosine;
  for (let i = first; i < end; i++) {
    const node = tree.members[i], found = nearestFacing(tree, node, reach + corners.margin, cosine, null);
    if (found < 0) continue;
    const other = tree.members[found], from = pointAt(patches.points, node), normal = pointAt(tree.directions, node);
    let to = pointAt(patches.points, other);
    if (squaredDistance(from, to) > reach * reach + corners.longest[other]) continue;
    project(patches, from, elementAt(patches, other));
    // On a thin tube the walk comes round to the node itself, which faces the same way.
    if (dot(closest.normal, normal) < cosine * sqrt(dot(closest.normal, closest.normal))) to = closest;
    const width = sqrt(squaredDistance(from, to));
    if (!(width < reach && abs(dot(to, normal) - dot(from, normal)) > -cosine * width)) continue;
    job.others[node] = other;
    pointAt(job.ends, node).copy(to);
  }
  return 0;
}

/**
 * From each corner to the nearest sheet within reach whose normal has at most `cosine` with its own, where the way
 * there runs along those normals. Writes the corner, one of that sheet, and the point of it; returns how many.
 */
export function findFacingSheets(patches: Patches, normals: Reals, reach: f64, cosine: f64, out: Reals): i32 {
  const job = record<Sheets>();
  job.patches = patches;
  job.corners = makeCorners(patches, normals);
  job.reach = reach;
  job.cosine = cosine;
  job.others = nones(patches.nodeCount);
  job.ends = take<f64>(3 * patches.nodeCount);
  sumOver(job.corners.tree.count, 500, job, faceRange);
  let count = 0;
  for (let node = 0; node < patches.nodeCount; node++) {
    if (job.others[node] < 0) continue;
    out[5 * count] = node;
    out[5 * count + 1] = job.others[node];
    pointAt(out.from(5 * count++ + 2), 0).copy(pointAt(job.ends, node));
  }
  return count;
}

/** The contact line in hand, as for `findFacingLines`, and the place that is searched from. */
let lineAlong = unset<f64>();
let loopFirst = 0;
let loopEnd = 0;
let linePlace = 0;
let leastDetour: f64 = 0;

/** Whether all of a run of places are so near along the line that the way across saves little. */
function isNoDetour(first: i32, last: i32, squared: f64): bool {
  if (first < loopFirst || last >= loopEnd) return false;
  const behind = lineAlong[linePlace] - lineAlong[first], ahead = lineAlong[last] - lineAlong[linePlace];
  const nearestAlong = greater(0, greater(-behind, -ahead));
  const way = lesser(greater(behind, ahead), lineAlong[loopEnd] - lineAlong[loopFirst] - nearestAlong);
  return way * way < leastDetour * leastDetour * squared;
}

/**
 * `nodes` run along the loops, which begin at `starts`, and `along` is the arc length at each. Writes for each place the
 * nearest within reach that runs the other way, and is `detour` times as far along the line as across; or −1.
 */
export function findFacingLines(
  points: Reals, tangents: Reals, nodes: Ints, along: Reals, starts: Ints, loops: i32,
  reach: f64, cosine: f64, detour: f64, out: Ints,
): void {
  const tree = makeTree(points, tangents, nodes, starts[loops], true);
  lineAlong = along;
  leastDetour = detour;
  for (let loop = 0; loop < loops; loop++) {
    loopFirst = starts[loop];
    loopEnd = starts[loop + 1];
    for (linePlace = loopFirst; linePlace < loopEnd; linePlace++) {
      out[linePlace] = nearestFacing(tree, nodes[linePlace], reach, cosine, isNoDetour);
    }
  }
}
