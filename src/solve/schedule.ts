// Which bodies take the next step. Each has its own clock, and those at rest cost nothing.

import type { Body } from './body.js';
import type { Neighbours } from './neighbours.js';
import type { Problem } from './problem.js';
import { finishesSharp, timeStepOf } from './resolution.js';
import { isMoving } from './timing.js';

/** Clusters are taken until there are this many drops to batch. A cluster is cut off at the second figure. */
const BATCH = 16;
const LARGEST_CLUSTER = 128;
/** A round looks at every body, so both figures are at least this share of them all: a step's cost then stays level. */
const LEAST_SHARE = 1 / 16;

/** The first few clusters of moving drops. Settling them before the rest bounds the memory for factors and tiles. */
function clustersInHand(bodies: readonly Body[], neighbours: Neighbours): number[] {
  neighbours.update(bodies);
  const [batch, largest] = [BATCH, LARGEST_CLUSTER].map((count) => Math.max(count, LEAST_SHARE * bodies.length));
  const taken = new Set<number>();
  for (let seed = 0; seed < bodies.length && taken.size < batch; seed++) {
    if (!isMoving(bodies[seed]) || taken.has(seed)) continue;
    const cluster = new Set([seed]);
    for (const member of cluster) {
      taken.add(member);
      if (cluster.size >= largest) continue;
      for (const other of neighbours.of(member)) {
        if (cluster.size < largest && isMoving(bodies[other])) cluster.add(other);
      }
    }
  }
  return [...taken];
}

/** Indices of bodies. */
export interface Turn {
  inHand: number[];
  /** Those in hand that are within half a step of the one furthest behind. */
  due: number[];
}

export function turnOf(bodies: readonly Body[], problem: Problem, neighbours: Neighbours): Turn {
  const inHand =
    typeof problem.stop === 'string'
      ? clustersInHand(bodies, neighbours)
      : [...bodies.keys()].filter((i) => isMoving(bodies[i]));
  // Under a real clock their legs keep them in step.
  if (bodies[inHand[0]]?.timing) return { inHand, due: inHand.toSorted((a, b) => a - b) };
  const earliest = inHand.reduce((least, i) => Math.min(least, bodies[i].clock), Infinity);
  // Heat steps hold all their targets at once, so their number stays bounded.
  const most = Math.max(LARGEST_CLUSTER, finishesSharp(problem) ? LEAST_SHARE * bodies.length : 0);
  const due: number[] = [];
  for (const i of inHand) {
    if (bodies[i].clock <= earliest + timeStepOf(bodies[i], problem) / 2 && due.push(i) >= most) break;
  }
  return { inHand, due: due.sort((a, b) => a - b) };
}
