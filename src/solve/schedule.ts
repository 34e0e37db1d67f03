// Which bodies take the next step. Each has its own clock, and those at rest cost nothing.

import { boundsWithin } from '../mesh/vector.js';
import { type Body, extentOf } from './body.js';
import type { Problem } from './problem.js';
import { timeStepOf } from './resolution.js';

/** Drops closer than this many sizes may meet, so they keep in step with each other. */
const NEIGHBOURHOOD = 3;
/** Clusters are taken until there are this many drops to batch. A cluster is cut off at the second figure. */
const BATCH = 16;
const LARGEST_CLUSTER = 128;

/** The first few clusters of moving drops. Settling them before the rest bounds the memory for factors and tiles. */
function clustersInHand(moving: readonly Body[]): Body[] {
  const taken = new Set<Body>();
  for (const seed of moving) {
    if (taken.size >= BATCH) break;
    if (taken.has(seed)) continue;
    const cluster = new Set([seed]);
    for (const member of cluster) {
      taken.add(member);
      const bounds = extentOf(member.surface);
      for (const other of moving) {
        if (cluster.size >= LARGEST_CLUSTER) break;
        if (boundsWithin(bounds, extentOf(other.surface), NEIGHBOURHOOD * Math.max(member.size, other.size)))
          cluster.add(other);
      }
    }
  }
  return [...taken];
}

/** Indices of the bodies in hand that are within half a step of the one furthest behind. */
export function dueBodies(bodies: readonly Body[], problem: Problem): number[] {
  const moving = bodies.filter((body) => body.phase.kind !== 'rest');
  const inHand = typeof problem.stop === 'string' ? clustersInHand(moving) : moving;
  const earliest = inHand.reduce((least, body) => Math.min(least, body.clock), Infinity);
  const due = new Set(
    inHand.filter((body) => body.clock <= earliest + timeStepOf(body, problem) / 2).slice(0, LARGEST_CLUSTER),
  );
  return bodies.flatMap((body, i) => (due.has(body) ? [i] : []));
}
