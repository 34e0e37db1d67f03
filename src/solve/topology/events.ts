// What to call a change of topology.

import { centroidOf, contentOn } from '../../energy/liquid.js';
import { extentOf } from '../../mesh/extent.js';
import { inner, tripleAt } from '../../mesh/triple.js';
import { longestSide } from '../../mesh/vector.js';
import type { Solid } from '../../solid/solid.js';
import { facesNear, normalOf } from '../../solid/tracks.js';
import { type ContactLine, contactLinesOf, mirrorsMet } from '../../solid/virtual.js';
import type { TopologyEvent } from '../outcome.js';
import type { Problem } from '../problem.js';
import type { Drop } from '../salvage.js';
import type { Closure } from './closures/closure.js';
import { isHole } from './closures/lines.js';

/** What counts of a drop or a line in a cell, by the number of an axis's mirrors that it meets. One with no end counts least. */
const SHARES = [1, 1 / 2, 1 / 8];

function shareOf({ ends }: ContactLine): number {
  if (!ends) return 1;
  const [a, b] = ends.map((face) => normalOf(face, [0, 0, 0]));
  return inner(a, b) === 0 ? SHARES[1] ** 2 : SHARES[ends[0] === ends[1] ? 1 : 2];
}

/** The drops, the dry holes and the wetted patches that their contact lines bound, and the drops that have none. */
function census(all: readonly Drop[], solid: Solid | null): Record<'drops' | 'holes' | 'feet' | 'aloft', number> {
  const counts = { drops: 0, holes: 0, feet: 0, aloft: 0 };
  for (const { surface } of all) {
    const [alongX, alongY] = mirrorsMet(surface, solid);
    const lines = contactLinesOf(surface, solid, longestSide(extentOf(surface)));
    counts.drops += SHARES[alongX] * SHARES[alongY];
    if (lines.length === 0) counts.aloft++;
    for (const line of lines) {
      const share = shareOf(line);
      const mayBeHole = solid && surface.mesh.element.dimension === 3 && share !== SHARES[2];
      counts[mayBeHole && isHole(surface, line, solid) ? 'holes' : 'feet'] += share;
    }
  }
  return counts;
}

function isOnVirtual({ ends, width }: Closure, solid: Solid | null): boolean {
  if (!solid?.hasVirtual) return false;
  const faces = facesNear(solid, ...tripleAt(ends[1]), Math.abs(width));
  return faces.every(({ virtual }) => virtual);
}

/** `closures` are the gaps that were closed, where they are known. In a cell, the events are those of the mirrored whole. */
export function eventsBetween(
  before: readonly Drop[],
  after: readonly Drop[],
  closures: readonly Closure[],
  time: number,
  { solid, dimension }: Problem,
): TopologyEvent[] {
  const [old, now] = [census(before, solid), census(after, solid)];
  const closed = closures.filter((closure) => closure.kind === 'gap' || !isOnVirtual(closure, solid));
  const lost = closed.filter(({ kind, liquid }) => kind === 'loop' && liquid).length;
  // What touches down beside a line, and joins it, is only that line running on.
  const landed =
    closed.some(({ kind, liquid }) => kind === 'touch' && !liquid) &&
    now.feet + now.holes > old.feet + old.holes - lost;
  const lifted = (now.feet < old.feet || (landed && lost > 0)) && closures.some(({ liquid }) => liquid);
  const happened: [TopologyEvent['kind'], boolean][] = [
    ['vanish', after.length === 0],
    ['merge', after.length > 0 && now.drops < old.drops],
    ['split', now.drops > old.drops],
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
