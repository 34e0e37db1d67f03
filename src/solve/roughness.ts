// Roughness of a measured wall that is finer than a run follows, and what to tell the user of it.

import { spreadOver } from '../mesh/spread.js';
import type { Bounds } from '../mesh/vector.js';
import { isShaped } from '../solid/is-shaped.js';
import { Relief } from '../solid/relief/relief.js';
import { placeOf } from './doubts.js';
import type { Problem } from './problem.js';

/** Places under one drop. */
const SAMPLES = 2000;
/** In tolerances. A contact angle that is off by a radian moves a cap by about half its size. */
const HARMLESS = 2;

/** A warning for the first of the drops, given by their bounds, that stands on such roughness. */
export function lostRoughness({ solid, tolerance, dimension }: Problem, drops: () => Bounds[]): string[] {
  const wall = isShaped(solid) ? solid.plan.wall?.shape : undefined;
  const terrain = wall instanceof Relief ? wall.terrain : undefined;
  if (!terrain?.lostSlopeAt) return [];
  for (const bounds of drops()) {
    const places = spreadOver(bounds, SAMPLES).map(([x, y]) => ({ x, y, lost: terrain.lostSlopeAt?.(x, y) ?? 0 }));
    const slope = Math.sqrt(places.reduce((sum, { lost }) => sum + lost * lost, 0) / SAMPLES);
    if (slope <= HARMLESS * tolerance || places.every(({ x, y }) => terrain.heightAt(x, y) < bounds.low[2])) continue;
    const { x, y } = places.reduce((a, b) => (b.lost > a.lost ? b : a));
    const degrees = Number(((Math.atan(slope) * 180) / Math.PI).toPrecision(2));
    return [
      `The result is uncertain: near ${placeOf([x, y], dimension)} the height map is rougher than the run can follow, and is smoothed. ` +
        `That takes away slopes of ${degrees}° (rms), and the hysteresis that they cause. ` +
        'A smaller method.tolerance follows finer roughness. Or filter the map, and give its advancing and receding angles.',
    ];
  }
  return [];
}
