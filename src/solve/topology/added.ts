// Drops that are added to liquid which is there already. Where they overlap it or each other, they wet all that either
// did, and keep the whole of both volumes. Lines away from the overlap stay exactly where they were held.

import { contentOn, underBase } from '../../energy/liquid.js';
import { sizeOf } from '../../mesh/integrals.js';
import { localMinima } from '../../mesh/links.js';
import { join } from '../../mesh/parts.js';
import { unfolded } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import { apart, plus, type Triple, tripleAt } from '../../mesh/triple.js';
import { dropsOf, levelOf, liquidTestOf } from '../../solid/base/drops.js';
import { unlessOpen } from '../../solid/base/ground.js';
import { PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { TOUCHING } from '../../solid/tracks.js';
import { contactNodesOf } from '../../solid/virtual.js';
import { type Body, newBody } from '../body.js';
import { setMoving } from '../conditions.js';
import { inflated, isSoundOn } from '../contact/motion.js';
import { inheritance } from '../inheritance.js';
import type { TopologyEvent } from '../outcome.js';
import type { Problem, StartShape } from '../problem.js';
import { closingGap } from '../resolution.js';
import { pooled, startBodies } from '../start.js';
import { byWidth, type Closure } from './closures/closure.js';
import { mayTouch } from './closures/contacts.js';
import { eventsBetween } from './events.js';
import { operate } from './surgery/operate.js';

/** Where a cut leaves no sound mesh, it is tried again at these multiples of its scale. */
const RETRIES = [1, 1.4, 0.7, 2, 0.5];
/** What is nearer to the other drop than this part of the scale is cut out with the overlap. */
const MARGIN = 0.5;

type Depth = (point: Triple) => number;

/** How far a point lies within a drop. It is negative outside. */
function depthIn({ surface, size }: Body, solid: Solid | null): Depth {
  const [levelAt, holds] = [levelOf(surface), liquidTestOf(surface, solid)];
  const probe = new Float64Array(PROBE_LENGTH);
  const clear = 100 * TOUCHING * size;
  return (point) => {
    const isLow = solid && solid.nearest(...point, probe) < clear;
    const off = isLow ? plus(probe, tripleAt(probe, 1), clear) : point;
    return (holds(...off) ? 1 : -1) * levelAt(point).distance;
  };
}

function depthsOf({ points, mesh }: Surface, depthAt: Depth): Float64Array {
  return Float64Array.from({ length: mesh.nodeCount }, (_, node) => depthAt(tripleAt(points, node)));
}

function reachesInto({ surface: { points, mesh } }: Body, depthAt: Depth): boolean {
  return mesh.onRim.some((_, node) => depthAt(tripleAt(points, node)) > 0);
}

/** One for each place where they overlap, as when a drop closes a ring. Nodes are numbered as in the two joined. */
function overlapsOf(pair: readonly Body[], depths: readonly Depth[], margin: number): Closure[] {
  const [ofHost, ofDrop] = pair.map(({ surface }, side) => {
    const gaps = depthsOf(surface, depths[1 - side]).map((depth) => (depth > -margin ? -depth : Infinity));
    return Array.from(localMinima(surface.mesh, gaps), (node) => ({
      node,
      at: tripleAt(surface.points, node),
      gap: gaps[node],
    }));
  });
  if (ofHost.length === 0) return [];
  const closures = ofDrop.map(({ node, at, gap }): Closure => {
    const other = ofHost.reduce((a, b) => (apart(b.at, at) < apart(a.at, at) ? b : a));
    const nodes = [other.node, node + pair[0].surface.mesh.nodeCount];
    return { kind: 'gap', liquid: false, width: Math.min(0, gap, other.gap), ends: [other.at, at], nodes };
  });
  return closures.sort(byWidth);
}

/** Whether a drop wets nothing that lies further than `slack` from what another does. */
function standsWithin({ surface, size }: Body, depthAt: Depth, slack: number, solid: Solid | null): boolean {
  return contactNodesOf(surface, solid, size).every(
    (onLine, node) => !onLine || depthAt(tripleAt(surface.points, node)) > -slack,
  );
}

/** Of two drops that overlap. Null where no sound mesh comes of it. */
function unionOf(pair: readonly Body[], depths: readonly Depth[], scale: number, solid: Solid | null): Surface | null {
  const closures = overlapsOf(pair, depths, MARGIN * scale);
  const overlaps = (side: number, point: number[]): boolean => depths[1 - side](tripleAt(point)) > -MARGIN * scale;
  const joined = join(pair.map(({ surface }) => surface));
  const cut = operate(joined, { closures, solid, scale, depth: 0, overlaps });
  if (!cut || cut.surface.mesh.elementCount === 0 || dropsOf(cut.surface, solid).length > 1) return null;
  const surface = unfolded(cut.surface);
  const [volume] = contentOn(surface, solid);
  const isBetween = volume > Math.max(...pair.map((body) => body.volume)) / 2;
  return isBetween && isSoundOn(surface, solid, pair[0].size, scale) ? surface : null;
}

/** Null where they must be left to merge as any drops that touch. */
function merged(host: Body, drop: Body, depths: readonly Depth[], alone: boolean, problem: Problem): Body | null {
  const { solid, dimension } = problem;
  const goal = host.goal + drop.goal;
  const scale = closingGap({ size: Math.min(host.size, drop.size), feature: host.feature });
  // Liquid that wets nothing new flows in slowly, and so moves no line that could hold it.
  const fed = (slack: number): Body | null => {
    if (alone && standsWithin(drop, depths[0], slack, solid))
      return setMoving([{ ...host, goal, clock: drop.clock }], problem, problem)[0];
    return !host.bath && standsWithin(host, depths[1], slack, solid) ? { ...drop, goal } : null;
  };
  const whole = fed(problem.tolerance * drop.size);
  // A bath's surface is too unlike a drop's to be resolved by it.
  if (whole || host.bath) return whole;
  for (const retry of RETRIES) {
    const union = unlessOpen(() => unionOf([host, drop], depths, retry * scale, solid));
    if (!union) continue;
    const size = sizeOf(goal, dimension);
    const swollen = inflated(union, solid, underBase(union, solid), goal, size);
    const surface = isSoundOn(swollen, solid, size) ? swollen : union;
    return { ...newBody(surface, contentOn(surface, solid)[0], drop.clock, solid), goal };
  }
  return fed(2 * scale);
}

/** The drops of a body that shares one volume among them. */
function unpooled(body: Body, { solid, conserve }: Problem): Body[] {
  const drops = conserve === 'total' ? dropsOf(body.surface, solid) : [];
  if (drops.length < 2) return [body];
  return drops.map((surface) => {
    const own = newBody(surface, contentOn(surface, solid)[0], body.clock, solid);
    return { ...own, goal: (own.volume * body.goal) / body.volume, doubt: body.doubt };
  });
}

/** The shapes land one by one, at this time. Throws an InputError for one that cannot be meshed. */
export async function withDropsAdded(
  before: readonly Body[],
  shapes: readonly StartShape[],
  problem: Problem,
  time: number,
): Promise<{ bodies: Body[]; events: TopologyEvent[] }> {
  const { solid } = problem;
  let bodies = before.flatMap((body) => unpooled(body, problem));
  const events: TopologyEvent[] = [];
  for (const shape of shapes) {
    for (let drop of await startBodies([shape], problem, time)) {
      const meets = (host: Body): boolean =>
        mayTouch(host.surface, drop.surface, 0, Math.max(host.size, drop.size)) &&
        (reachesInto(drop, depthIn(host, solid)) || reachesInto(host, depthIn(drop, solid)));
      // Threshold steps merge what overlaps by themselves, with the kernel that the run has.
      const hosts = typeof problem.stop === 'string' ? bodies.filter(meets) : [];
      for (const host of hosts) {
        const depths = [host, drop].map((body) => depthIn(body, solid));
        const after = merged(host, drop, depths, hosts.length === 1, problem);
        if (!after) continue;
        const [parents, child] = [[host, drop], [after]].map((all) =>
          all.map((body) => ({ ...body, volume: body.goal })),
        );
        events.push(...eventsBetween(parents, child, [], time, problem));
        drop = { ...after, ...inheritance([host], []) };
        bodies = bodies.filter((body) => body !== host);
      }
      bodies.push(drop);
    }
  }
  return { bodies: pooled(bodies, problem), events };
}
