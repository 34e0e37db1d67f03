// Changes of topology that need no surgery. A line that runs on to a mirror has met its image there.

import { potentialOf } from '../../energy/gravity.js';
import { extentOf } from '../../mesh/extent.js';
import { contactLinesOf, mirrorsReached } from '../../solid/virtual.js';
import { type Advanced, type Body, sizeOfBody } from '../body.js';
import { beginSharp } from '../implicit/refinement.js';
import type { TopologyEvent } from '../outcome.js';
import type { Problem } from '../problem.js';
import { dated } from '../timing.js';
import { eventsBetween } from './events.js';

function tallyOf({ surface, size }: Body, { solid }: Problem): string {
  const lines = contactLinesOf(surface, solid, size);
  return [...mirrorsReached(extentOf(surface), solid?.cell), ...lines.map(({ ends }) => Boolean(ends))].join();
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
    const events = eventsBetween([before[i]], [body], [], body.clock, problem);
    if (events.length > 0 && phase.kind === 'sharp') {
      const size = bath ? body.size : sizeOfBody(surface, volume, problem.solid);
      stepped.set(i, { ...advanced, body: beginSharp({ ...body, size }, null) });
    }
    return dated(events, [body]);
  });
}
