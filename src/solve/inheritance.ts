// Meshes are compared only over the way since the last change of topology. What was in doubt before it, or was never
// checked, is handed on: to the drops that come of the change, and to later stages.

import { type Body, type Doubt, hasDenseLine } from './body.js';
import type { TopologyEvent } from './outcome.js';

/** From this many tears on one way to rest, their order may decide where the liquid ends. */
const MANY_TEARS = 3;

export function doubtOf({ phase, doubt }: Body): Doubt | undefined {
  return (phase.kind === 'rest' && phase.doubt) || doubt;
}

/** What the drops that come of some events take from their parents. A tear that a blur made is a doubt by itself. */
export function inheritance(
  parents: readonly Body[],
  events: readonly TopologyEvent[],
  blurred = false,
): Pick<Body, 'doubt' | 'tears'> {
  const torn = events.some(({ kind }) => kind === 'split' || kind === 'hole-opens');
  const tears = Math.max(...parents.map((parent) => parent.tears ?? 0)) + (torn ? (blurred ? MANY_TEARS : 1) : 0);
  const inherited = parents.map(doubtOf).find(Boolean);
  if (inherited || events.length === 0 || parents[0].surface.mesh.element.dimension === 2)
    return { tears, doubt: inherited };
  const at = events[0].at.slice(0, 2);
  if (parents.some((parent) => hasDenseLine(parent) && parent.phase.kind === 'sharp'))
    return { tears, doubt: { cause: 'unchecked', at } };
  return { tears, doubt: tears < MANY_TEARS ? undefined : { cause: 'eventful', at } };
}

/** A body at rest, as it will set out again. Where two meshes disagreed, both go on, and may yet agree. */
export function settled(body: Body): Body {
  const doubt = body.phase.kind === 'rest' && body.phase.rival ? body.doubt : doubtOf(body);
  return doubt === body.doubt && !body.tears ? body : { ...body, doubt, tears: 0 };
}
