// Which bodies take the next step. Each has its own clock, and those at rest cost nothing.

import type { Body } from './body.js';
import type { Neighbours } from './neighbours.js';
import type { Problem } from './problem.js';
import { timeStepOf } from './resolution.js';

/** Clusters are taken until there are this many drops to batch. A cluster is cut off at the second figure. */
const BATCH = 16;
const LARGEST_CLUSTER = 128;

const isMoving = ({ phase }: Body): boolean => phase.kind !== 'rest';

/** The first few clusters of moving drops. Settling them before the rest bounds the memory for factors and tiles. */
function clustersInHand(bodies: readonly Body[], neighbours: Neighbours): number[] {
  neighbours.update(bodies);
  const taken = new Set<number>();
  for (let seed = 0; seed < bodies.length && taken.size < BATCH; seed++) {
    if (!isMoving(bodies[seed]) || taken.has(seed)) continue;
    const cluster = new Set([seed]);
    for (const member of cluster) {
      taken.add(member);
      if (cluster.size >= LARGEST_CLUSTER) continue;
      for (const other of neighbours.of(member)) {
        if (cluster.size < LARGEST_CLUSTER && isMoving(bodies[other])) cluster.add(other);
      }
    }
  }
  return [...taken];
}

/** Indices of the bodies in hand that are within half a step of the one furthest behind. */
export function dueBodies(bodies: readonly Body[], problem: Problem, neighbours: Neighbours): number[] {
  const inHand =
    typeof problem.stop === 'string'
      ? clustersInHand(bodies, neighbours)
      : [...bodies.keys()].filter((i) => isMoving(bodies[i]));
  const earliest = inHand.reduce((least, i) => Math.min(least, bodies[i].clock), Infinity);
  const due: number[] = [];
  for (const i of inHand) {
    if (bodies[i].clock <= earliest + timeStepOf(bodies[i], problem) / 2 && due.push(i) === LARGEST_CLUSTER) break;
  }
  return due.sort((a, b) => a - b);
}
