// Moves of the nodes of the surface in hand, each by an offset along its own direction.

import { mostOver, sumOver } from './loops';
import { Ints, Reals, record } from './memory';
import { dot, greater, lesser, pointAt, squaredDistance } from './points';
import { nodeCount, onRim, points } from './surface';

@unmanaged
class Move {
  directions: Reals;
  offsets: Reals;
  /** One for each node: read or written. */
  vectors: Reals;
  part: f64;
}

function moveOf(directions: Reals, offsets: Reals, vectors: Reals): Move {
  const move = record<Move>();
  move.directions = directions;
  move.offsets = offsets;
  move.vectors = vectors;
  return move;
}

export function displace(directions: Reals, offsets: Reals, part: f64, moved: Reals): void {
  const move = moveOf(directions, offsets, moved);
  move.part = part;
  sumOver(nodeCount, 2, move, displaceRange);
}

function displaceRange(from: i32, to: i32, move: Move): f64 {
  const directions = move.directions, offsets = move.offsets, moved = move.vectors;
  for (let node = from; node < to; node++) {
    const p = pointAt(points, node), d = pointAt(directions, node), t = move.part * offsets[node];
    pointAt(moved, node).set(p.x + t * d.x, p.y + t * d.y, p.z + t * d.z);
  }
  return 0;
}

/** The furthest that the surface would move along its normal, or the contact line along the wall. */
export function largestMove(directions: Reals, offsets: Reals, normals: Reals): f64 {
  return mostOver(nodeCount, 2, moveOf(directions, offsets, normals), largestInRange);
}

function largestInRange(from: i32, to: i32, move: Move): f64 {
  let most: f64 = 0, sum: f64 = 0;
  for (let node = from; node < to; node++) {
    const d = pointAt(move.directions, node);
    const length = abs(move.offsets[node] * (onRim[node] ? sqrt(dot(d, d)) : dot(d, pointAt(move.vectors, node))));
    most = greater(most, length);
    sum += length;
  }
  return isNaN(sum) ? sum : most;
}

/** Scales the heights of some of the points about the lowest of them. */
export function scaleHeights(xyz: Reals, nodes: Ints, count: i32, scale: f64): void {
  let base: f64 = Infinity;
  for (let i = 0; i < count; i++) base = lesser(base, xyz[3 * nodes[i] + 2]);
  for (let i = 0; i < count; i++) xyz[3 * nodes[i] + 2] = base + scale * (xyz[3 * nodes[i] + 2] - base);
}

/**
 * Lists the nodes off the rim that lie in any of the balls, which are (x, y, z, radius), and returns how many. Writes for
 * every node 1 − (distance/radius)² in the ball that it is deepest in, or else 0.
 */
export function findNearBalls(balls: Reals, count: i32, depths: Reals, list: Ints): i32 {
  let found = 0;
  for (let node = 0; node < nodeCount; node++) {
    let least: f64 = 1;
    for (let k = 0, ball = balls; k < count; k++, ball = ball.from(4)) {
      least = lesser(least, squaredDistance(pointAt(points, node), pointAt(ball, 0)) / (ball[3] * ball[3]));
    }
    depths[node] = onRim[node] ? 0 : 1 - least;
    if (depths[node] > 0) list[found++] = node;
  }
  return found;
}
