// What to call a change of topology.

import { centroidOf, contentOn } from '../../energy/liquid.js';
import type { Surface } from '../../mesh/surface.js';
import type { Solid } from '../../solid/solid.js';
import type { TopologyEvent } from '../outcome.js';
import type { Problem } from '../problem.js';
import type { Drop } from '../salvage.js';
import type { Closure } from './closures/closure.js';
import { isHole } from './closures/lines.js';

/** The dry holes and the wetted patches that a surface's contact lines bound, and whether it has none. */
function census(drops: readonly Drop[], solid: Solid | null): { holes: number; feet: number; aloft: number } {
  const count = (of: (surface: Surface) => number): number => drops.reduce((sum, { surface }) => sum + of(surface), 0);
  const loops = ({ mesh }: Surface): number[] => mesh.loopStarts.slice(1).map((_, loop) => loop);
  const holes = count((surface) =>
    solid && surface.mesh.element.dimension === 3
      ? loops(surface).filter((loop) => isHole(surface, loop, solid)).length
      : 0,
  );
  return {
    holes,
    feet: count((surface) => loops(surface).length) - holes,
    aloft: count(({ mesh }) => (mesh.rim.length === 0 ? 1 : 0)),
  };
}

/** `closed` holds the gaps that were closed, where they are known. */
export function eventsBetween(
  before: readonly Drop[],
  after: readonly Drop[],
  closed: readonly Closure[],
  time: number,
  { solid, dimension }: Problem,
): TopologyEvent[] {
  const [old, now] = [census(before, solid), census(after, solid)];
  const lost = closed.filter(({ kind, liquid }) => kind === 'loop' && liquid).length;
  // What touches down beside a line, and joins it, is only that line running on.
  const landed =
    closed.some(({ kind, liquid }) => kind === 'touch' && !liquid) &&
    now.feet + now.holes > old.feet + old.holes - lost;
  const lifted = (now.feet < old.feet || (landed && lost > 0)) && closed.some(({ liquid }) => liquid);
  const happened: [TopologyEvent['kind'], boolean][] = [
    ['vanish', after.length === 0],
    ['merge', after.length > 0 && after.length < before.length],
    ['split', after.length > before.length],
    ['hole-opens', now.holes > old.holes],
    ['hole-closes', after.length > 0 && now.holes < old.holes],
    ['land', landed || (now.feet > 0 && old.feet === 0)],
    ['leave', lifted || (old.feet > 0 && now.aloft > old.aloft)],
  ];
  if (!happened.some(([, did]) => did)) return [];
  const centroid = centroidOf(
    (after.length > 0 ? after : before)
      .map(({ surface }) => contentOn(surface, solid))
      .reduce((sum, own) => [sum[0] + own[0], sum[1] + own[1], sum[2] + own[2], sum[3] + own[3]]),
  );
  const at = centroid.filter((_, c) => dimension === 3 || c !== 1);
  const volumes = (drops: readonly Drop[]): number[] => drops.map(({ volume }) => volume);
  return happened
    .filter(([, did]) => did)
    .map(([kind]) => ({ kind, time, at, before: volumes(before), after: volumes(after) }));
}
