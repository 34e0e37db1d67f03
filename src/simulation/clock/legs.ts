// How far in time each drop may go within a tick before it must look at its neighbours again. Two that may meet go to the
// same instant, no later than they could touch, so the clock lands on their merging while all other drops go their way.

import { resistanceOf } from '../../energy/line-law.js';
import { extentOf } from '../../mesh/extent.js';
import { frictionLawOf } from '../../solve/implicit/system.js';
import type { Neighbours } from '../../solve/neighbours.js';
import type { Problem } from '../../solve/problem.js';
import { type Timed, volumeBetween } from '../../solve/timing.js';
import { contactsBetween } from '../../solve/topology/closures/contacts.js';

/** In sizes, for each relative change of the volume. A free hemisphere has 1/3, and one that is held on one side 2/3. */
const SWELLING = 0.5;
/** A line's fastest part moves at about this many times the root mean square. */
const FASTEST_PART = 2;
/** In sizes. A drop that was no neighbour at the start of a leg is still out of reach at its end. */
const LONGEST_LEG = 1.5;
/** As a part of the tolerance, in the smaller drop's size: how far a leg may take two drops, however near they are. */
const LEAST_APPROACH = 0.4;

/** About the most at which its surface moves. */
function speedOf(body: Timed, end: number, problem: Problem): number {
  const { volume, size, timing } = body;
  const law = frictionLawOf(body, problem);
  const line = !law ? 0 : timing.step === 0 ? 1 / resistanceOf(law) : FASTEST_PART * timing.speed;
  if (!timing.target || timing.elapsed === end) return line;
  return Math.max(
    line,
    (SWELLING * size * Math.abs(Math.cbrt(timing.target.volume / volume) - 1) * 3) / (end - timing.elapsed),
  );
}

/** Between the boxes around their nodes. */
function boundsGap(a: Timed, b: Timed): number {
  const [p, q] = [extentOf(a.surface), extentOf(b.surface)];
  return Math.hypot(...p.low.map((low, c) => Math.max(0, low - q.high[c], q.low[c] - p.high[c])));
}

/** The bodies, each with the next leg of its way to the tick's `end`. One that is ahead of a neighbour may have to wait. */
export function withLegs(bodies: readonly Timed[], end: number, problem: Problem, neighbours: Neighbours): Timed[] {
  neighbours.update(bodies);
  const speeds = bodies.map((body) => speedOf(body, end, problem));
  const untils = bodies.map(({ size, timing }, i) => Math.min(end, timing.elapsed + (LONGEST_LEG * size) / speeds[i]));
  const isBehind = (i: number): boolean => bodies[i].timing.elapsed < end;
  for (const [i, a] of bodies.entries()) {
    for (const j of isBehind(i) ? neighbours.of(i) : []) {
      const b = bodies[j];
      const reach = speeds[i] * (end - a.timing.elapsed) + speeds[j] * (end - b.timing.elapsed);
      if ((j < i && isBehind(j)) || boundsGap(a, b) >= reach) continue;
      const [smaller, larger] = [Math.min(a.size, b.size), Math.max(a.size, b.size)];
      const [nearest] = contactsBetween(a.surface, b.surface, problem.solid, Math.min(reach, larger), larger);
      const gap = Math.max(nearest?.width ?? Math.min(reach, larger), LEAST_APPROACH * problem.tolerance * smaller);
      if (gap >= reach) continue;
      const meeting = end - (reach - gap) / (speeds[i] + speeds[j]);
      for (const k of [i, j]) untils[k] = Math.min(untils[k], meeting);
    }
  }
  // Rounding may leave the shortest of legs no length. The drops that are furthest behind must still go on.
  const earliest = bodies.reduce((least, { timing }) => Math.min(least, timing.elapsed), end);
  const least = Math.min(end, earliest + 4 * Number.EPSILON * end);
  return bodies.map((body, i) => {
    const { elapsed, target, power } = body.timing;
    const until = Math.max(untils[i], least);
    if (!target || until <= elapsed) return body;
    return {
      ...body,
      goal: volumeBetween(body.volume, target.volume, (until - elapsed) / (end - elapsed), power),
      phase: body.phase.kind === 'sharp' ? { ...body.phase, idle: 0 } : body.phase,
      timing: { ...body.timing, until, arrived: false },
    };
  });
}
