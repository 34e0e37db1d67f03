// Whether the liquid as a whole has gone from where it rested. On posts it may go on from one to the next for ever, as
// ever new drops, so that no body's own run would tell.

import { centroidOf, contentOn } from '../energy/liquid.js';
import { extentOf } from '../mesh/extent.js';
import { rimPoint } from '../mesh/rim.js';
import type { Surface } from '../mesh/surface.js';
import { type Bounds, boundsOf } from '../mesh/vector.js';
import type { Solid } from '../solid/solid.js';
import type { Body } from '../solve/body.js';
import type { Problem } from '../solve/problem.js';
import type { Whereabouts } from './run-state.js';

/** Of the line's length: a jump, and in tolerances, the start of a creep. */
const RUN = { jump: 0.2, creep: 0.1 };
/** Along each edge of the line. Its nodes alone would place its ends no better than to the tolerance. */
const SAMPLES = 8;

function footprintOf(surface: Surface): Bounds {
  const edges = surface.mesh.rim.length / 3;
  const station = new Float64Array(6);
  const points = Array.from({ length: SAMPLES * edges }, (_, k) => {
    rimPoint(surface, Math.floor(k / SAMPLES), (k % SAMPLES) / SAMPLES, station);
    return [station[0], station[1], station[2]];
  });
  return edges > 0 ? boundsOf(points.flat()) : extentOf(surface);
}

/** Undefined where there is nothing but a bath. */
function whereaboutsOf(bodies: readonly Body[], solid: Solid | null): Whereabouts | undefined {
  const drops = bodies.filter(({ bath }) => !bath);
  if (drops.length === 0) return undefined;
  const contents = drops.map(({ surface }) => contentOn(surface, solid));
  const { low, high } = footprintOf(drops.reduce((a, b) => (b.volume > a.volume ? b : a)).surface);
  return {
    centroid: centroidOf(contents.reduce((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]])),
    low: [...low],
    high: [...high],
  };
}

/** An electrode's pull fades as it draws a drop on, so that one only creeps, and has gone once it has started. */
const creeps = ({ limit }: Problem): boolean => limit?.vary === 'voltage';

/** From where the liquid's run is to be measured, at a rest. `last` is that of the rest before. */
export function originOf(bodies: readonly Body[], last: Whereabouts | undefined, problem: Problem): typeof last {
  if (problem.limit?.until !== 'slides') return undefined;
  return (creeps(problem) && last) || whereaboutsOf(bodies, problem.solid);
}

/** It has, once its centroid and both ends of its largest drop's line have run the same way along the wall. */
export function hasGone(from: Whereabouts, bodies: readonly Body[], problem: Problem): boolean {
  const now = whereaboutsOf(bodies, problem.solid) ?? from;
  const share = creeps(problem) ? RUN.creep * problem.tolerance : RUN.jump;
  return [0, 1].some((c) => {
    const runs = (['centroid', 'low', 'high'] as const).map((key) => now[key][c] - from[key][c]);
    const least = share * (from.high[c] - from.low[c]);
    return least > 0 && (Math.min(...runs) > least || Math.max(...runs) < -least);
  });
}
