// How far solids may move between two resting places, for the liquid to follow them and none of it to be passed over.

import { extentOf } from '../../mesh/extent.js';
import { apart, lengthOf, minus, type Triple, tripleAt } from '../../mesh/triple.js';
import { type Bounds, norm } from '../../mesh/vector.js';
import { changedPoses, type Poses, poseIn, posesBetween } from '../../solid/pose.js';
import type { Move, Parts, Solid } from '../../solid/solid.js';
import type { Body } from '../body.js';
import { holdOn } from './carry.js';

/** In degrees. */
const MOST_TURN = 5;
/** The strain of the gap between two solids that a drop spans, as for the cover. */
const MOST_STRAIN = 0.07;
/** In sizes: the gap that counts where a line runs from one solid onto the other, and the furthest that a drop is carried. */
const [AT_A_JOINT, FURTHEST] = [0.3, 0.15];
/** A solid closes this share of its distance from liquid that it does not touch, and at last goes by so many sizes. */
const APPROACH = { share: 0.7, least: 0.02 };

export function gapBetween(a: Bounds, b: Bounds): number {
  const [x, y, z] = [0, 1, 2].map((c) => Math.max(0, a.low[c] - b.high[c], b.low[c] - a.high[c]));
  return norm(x, y, z);
}

/** The strides that one body asks for these moves. */
function stridesFor(body: Body, solid: Solid, parts: Parts, moves: readonly (Move | null)[], share: number): number {
  const { surface, size } = body;
  const extent = extentOf(surface);
  const nodes = Array.from({ length: surface.mesh.nodeCount }, (_, node) => tripleAt(surface.points, node));
  const corners = Array.from({ length: 8 }, (_, k) =>
    [0, 1, 2].map((c) => ((k >> c) & 1 ? extent.high : extent.low)[c]),
  );
  const parting = (a: Move | null, b: Move | null, point: Triple): number =>
    apart(a?.(point) ?? point, b?.(point) ?? point) / share;
  const furthest = (a: Move | null, b: Move | null): number =>
    Math.max(...corners.map((at) => parting(a, b, tripleAt(at))));
  const { holders, joined } = holdOn(body, solid, parts, moves);
  let strides = Math.max(0, ...holders.map(({ move }) => furthest(move, null) / (FURTHEST * size)));
  for (const [k, first] of holders.entries()) {
    for (const second of holders.slice(k + 1)) {
      const [here, there] = [first, second].map(({ owners }) => parts.distanceTo(owners));
      for (const node of nodes) {
        const gap = Math.max(Math.abs(here(node)) + Math.abs(there(node)), joined ? AT_A_JOINT * size : 0);
        strides = Math.max(strides, parting(first.move, second.move, node) / (MOST_STRAIN * gap));
      }
    }
  }
  for (let owner = 0; owner < solid.names.length; owner++) {
    if (holders.some(({ owners }) => owners.includes(owner))) continue;
    const ways =
      holders.length > 0 ? holders.map(({ move }) => furthest(move, moves[owner])) : [furthest(null, moves[owner])];
    const way = Math.max(...ways);
    if (way <= Math.max(1, strides) * APPROACH.share * gapBetween(extent, parts.boundsOf(owner))) continue;
    const distanceTo = parts.distanceTo([owner]);
    const clearance = nodes.reduce((least, node) => Math.min(least, Math.abs(distanceTo(node))), Infinity);
    strides = Math.max(strides, way / Math.max(APPROACH.share * clearance, APPROACH.least * size));
  }
  return strides;
}

/** How many strides like the next one the way to some poses would take. It need not be whole. */
export function stridesToPoses(goal: Poses, bodies: readonly Body[], solid: Solid | null): number {
  if (!solid?.parts) return 0;
  const { parts, setting } = solid;
  const to = changedPoses(setting.poses, goal);
  const turnOf = (name: string): number => lengthOf(minus(to[name].rotation, poseIn(setting.poses, name).rotation));
  const turns = Math.max(0, ...Object.keys(goal).map(turnOf)) / MOST_TURN;
  // Only a short turn's chord is as long as its arc.
  const share = 1 / Math.max(1, turns);
  const moves = parts.movesTo(solid.with({ poses: posesBetween(setting.poses, goal, share) }));
  if (!moves.some(Boolean)) return turns;
  return bodies.reduce((most, body) => Math.max(most, stridesFor(body, solid, parts, moves, share)), turns);
}
