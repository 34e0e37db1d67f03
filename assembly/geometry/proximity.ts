// Distances from points to a surface.

import { local, mark, nones, Reals, release, take, zeros } from './memory';
import { elementAt, Patches } from './patches';
import { greater, lesser, Point, pointAt, squaredDistance } from './points';
import { Closest, closest, project } from './projection';
import { makeTree, nearest, Tree } from './tree';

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
