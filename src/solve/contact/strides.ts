// How far solids may move between two resting places, for the liquid to follow them and none of it to be passed over.

import { extentOf } from '../../mesh/extent.js';
import { apart, lengthOf, minus, type Triple, tripleAt } from '../../mesh/triple.js';
import { type Bounds, norm } from '../../mesh/vector.js';
import { changedPoses, type Poses, poseIn, posesBetween } from '../../solid/pose.js';
import type { Move, Parts, Solid } from '../../solid/solid.js';
import { type Body, NumericalFailure } from '../body.js';
import { type Holder, holdOn, namesOf } from './carry.js';

/** In degrees. */
const MOST_TURN = 5;
/** The strain of the gap between two solids that a drop spans, as for the cover. */
const MOST_STRAIN = 0.07;
/** In sizes: the gap that counts where a line runs from one solid onto the other, and the furthest that a drop is carried. */
const [AT_A_JOINT, FURTHEST] = [0.3, 0.15];
/** A solid closes this share of its distance from liquid that it does not touch, and at last goes by so many sizes. */
const APPROACH = { share: 0.7, least: 0.02 };
/** A 3D surface is not followed into a gap of so many sizes, if less than this share of that is to be left. */
const SHUTTING = { sizes: 0.025, share: 0.1 };

export function gapBetween(a: Bounds, b: Bounds): number {
  const [x, y, z] = [0, 1, 2].map((c) => Math.max(0, a.low[c] - b.high[c], b.low[c] - a.high[c]));
  return norm(x, y, z);
}

/** The solids as they go from one setting to another, which is a share of their whole way. */
interface Way {
  solid: Solid;
  parts: Parts;
  after: Parts;
  moves: readonly (Move | null)[];
  share: number;
}

/** How far two moves take a point from each other, over the whole way. */
function parting(a: Move | null, b: Move | null, point: Triple, { share }: Way): number {
  return apart(a?.(point) ?? point, b?.(point) ?? point) / share;
}

/** The most of that within a body's extent. */
function furthest(a: Move | null, b: Move | null, { surface }: Body, way: Way): number {
  const { low, high } = extentOf(surface);
  const cornerOf = (k: number): Triple => tripleAt([0, 1, 2].map((c) => ((k >> c) & 1 ? high : low)[c]));
  return Math.max(...Array.from({ length: 8 }, (_, k) => parting(a, b, cornerOf(k), way)));
}

const pointsOf = ({ surface }: Body): Triple[] =>
  Array.from({ length: surface.mesh.nodeCount }, (_, node) => tripleAt(surface.points, node));

/** The strides for a body that spans two holders. */
function stridesAcross(body: Body, first: Holder, second: Holder, joined: boolean, way: Way): number {
  const { size, surface } = body;
  const [here, there] = [first, second].map(({ owners }) => way.parts.distanceTo(owners));
  const leftOf = (point: Triple, own: Holder, other: Holder): number =>
    Math.abs(way.parts.distanceTo(own.owners)(point)) + way.after.distanceTo(other.owners)(own.move?.(point) ?? point);
  const isShutting = (point: Triple, gap: number): boolean =>
    surface.mesh.element.dimension === 3 &&
    gap < SHUTTING.sizes * size &&
    Math.min(leftOf(point, first, second), leftOf(point, second, first)) < SHUTTING.share * gap;
  let strides = 0;
  for (const point of pointsOf(body)) {
    const gap = Math.max(Math.abs(here(point)) + Math.abs(there(point)), joined ? AT_A_JOINT * size : 0);
    if (isShutting(point, gap)) {
      const names = namesOf([first, second], way.solid);
      throw new NumericalFailure(`${names} come to touch at the liquid's edge, which no mesh can follow. Keep a gap`);
    }
    strides = Math.max(strides, parting(first.move, second.move, point, way) / (MOST_STRAIN * gap));
  }
  return strides;
}

/** The strides in which a body and the solids that it does not touch come near each other. */
function stridesTowards(body: Body, holders: readonly Holder[], way: Way): number {
  const { solid, parts, moves } = way;
  let strides = 0;
  for (const owner of solid.names.keys()) {
    if (holders.some(({ owners }) => owners.includes(owner))) continue;
    const own = holders.length > 0 ? holders.map(({ move }) => move) : [null];
    const length = Math.max(...own.map((move) => furthest(move, moves[owner], body, way)));
    if (length <= APPROACH.share * gapBetween(extentOf(body.surface), parts.boundsOf(owner))) continue;
    const distanceTo = parts.distanceTo([owner]);
    const clearance = pointsOf(body).reduce((least, point) => Math.min(least, Math.abs(distanceTo(point))), Infinity);
    strides = Math.max(strides, length / Math.max(APPROACH.share * clearance, APPROACH.least * body.size));
  }
  return strides;
}

function stridesOf(bodies: readonly Body[], way: Way): number {
  const holds = bodies.map((body) => holdOn(body, way.solid, way.parts, way.moves));
  const rides = (k: number, move: Move): boolean => holds[k].holders.length === 1 && holds[k].holders[0].move === move;
  const others = new Map<Move, Bounds[]>();
  let strides = 0;
  for (const [k, body] of bodies.entries()) {
    const { holders, joined } = holds[k];
    for (const [i, holder] of holders.entries()) {
      for (const other of holders.slice(i + 1))
        strides = Math.max(strides, stridesAcross(body, holder, other, joined, way));
      const { move } = holder;
      if (!move) continue;
      let room = 0;
      // A drop that only rides on a solid keeps its shape, until it comes near other liquid.
      if (rides(k, move) && body.pressure === undefined) {
        const rest = others.get(move) ?? bodies.flatMap(({ surface }, j) => (rides(j, move) ? [] : extentOf(surface)));
        others.set(move, rest);
        room = rest.reduce((least, bounds) => Math.min(least, gapBetween(bounds, extentOf(body.surface))), Infinity);
      }
      // Other liquid may come as far to meet it.
      strides = Math.max(strides, furthest(move, null, body, way) / Math.max(FURTHEST * body.size, room / 2));
    }
    strides = Math.max(strides, stridesTowards(body, holders, way));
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
  const after = solid.with({ poses: posesBetween(setting.poses, goal, share) });
  const moves = parts.movesTo(after);
  if (!after.parts || !moves.some(Boolean)) return turns;
  return Math.max(turns, stridesOf(bodies, { solid, parts, after: after.parts, moves, share }));
}
