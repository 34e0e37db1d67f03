// Changes of topology that need no surgery. A line that runs on to a mirror has met its image there.

import { potentialOf } from '../../energy/gravity.js';
import { extentOf } from '../../mesh/extent.js';
import { type Bounds, distance } from '../../mesh/vector.js';
import type { Solid } from '../../solid/solid.js';
import { contactLinesOf, mirrorsMet, mirrorsReached } from '../../solid/virtual.js';
import { type Advanced, type Body, sizeOfBody } from '../body.js';
import { beginSharp } from '../implicit/refinement.js';
import type { TopologyEvent } from '../outcome.js';
import type { Problem } from '../problem.js';
import { dated } from '../timing.js';
import { byWidth, type Closure, pointAt } from './closures/closure.js';
import { isHole, outwardAt } from './closures/lines.js';
import { eventsBetween } from './events.js';

function tallyOf({ surface, size }: Body, { solid }: Problem): string {
  const lines = contactLinesOf(surface, solid, size);
  return [...mirrorsMet(surface, solid), ...lines.map(({ ends }) => Boolean(ends))].join();
}

/** The foot or the pocket that a step has squeezed out against mirrors, which was within the shortest line. */
function squeezedOut({ surface, size }: Body, after: Body, solid: Solid): Closure[] {
  const { points, mesh } = surface;
  const lines = contactLinesOf(surface, solid, size);
  if (contactLinesOf(after.surface, solid, size).length >= lines.length) return [];
  const { low, high } = solid.cell as Bounds;
  const closures = lines.map((line): Closure => {
    const [first, last] = [3 * line.edges[0], 3 * line.edges[line.edges.length - 1]];
    const start = pointAt(points, mesh.rim[first]);
    if (mesh.element.dimension === 3) {
      const width = line.edges.reduce(
        (sum, edge) => sum + distance(points, mesh.rim[3 * edge], points, mesh.rim[3 * edge + 2]),
        0,
      );
      const ends: Closure['ends'] = [start, pointAt(points, mesh.rim[last + 1])];
      return { kind: 'gap', liquid: !isHole(surface, line, solid), width, ends, nodes: [] };
    }
    const away = start[0] - (start[0] < (low[0] + high[0]) / 2 ? low : high)[0];
    const liquid = away * outwardAt(solid, start, [0, mesh.rim[first + 2], 0])[0] > 0;
    return { kind: 'gap', liquid, width: Math.abs(away), ends: [start, start], nodes: [] };
  });
  return closures.sort(byWidth).slice(0, 1);
}

/** Of the steps that led from `before`. A body that has changed sets out anew, as after surgery, and takes its place in `stepped`. */
export function eventsAtMirrors(
  before: readonly Body[],
  stepped: Map<number, Advanced>,
  problem: Problem,
): TopologyEvent[] {
  return [...stepped].flatMap(([i, advanced]) => {
    const { body, uncut } = advanced;
    const { surface, volume, phase, bath } = body;
    if (uncut || (phase.kind === 'sharp' && phase.audited) || tallyOf(before[i], problem) === tallyOf(body, problem))
      return [];
    // On a slope the end of the cell has no image, and the drop counts as sliding there.
    if (potentialOf(problem, 0).alongX !== 0 && mirrorsReached(extentOf(surface), problem.solid?.cell)[0] > 0)
      return [];
    const events = eventsBetween(
      [before[i]],
      [body],
      squeezedOut(before[i], body, problem.solid as Solid),
      body.clock,
      problem,
    );
    if (events.length > 0 && phase.kind === 'sharp') {
      const size = bath ? body.size : sizeOfBody(surface, volume, problem.solid);
      stepped.set(i, { ...advanced, body: beginSharp({ ...body, size }, null) });
    }
    return dated(events, [body]);
  });
}
