// A stage whose drops land. They do so at its start, and the liquid answers them before anything changes slowly.

import { InputError } from '../errors.js';
import { setMoving } from '../solve/conditions.js';
import { symmetryOf } from '../solve/lopsided.js';
import { withDropsAdded } from '../solve/topology/added.js';
import { isClocked } from './clock/accepted.js';
import { type Surroundings, untimed, withClock } from './clock/instant.js';
import { beginStage } from './clock/stages.js';
import { intoStage, stagesOf, withEvents } from './protocol.js';
import type { RunState } from './run-state.js';

export async function pastLanding({ landing, ...state }: RunState, around: Surroundings): Promise<RunState> {
  const present = around.under(state);
  const index = state.stages.length;
  const { add = [], ...stage } = stagesOf(present)[index];
  const added = await withDropsAdded(untimed(state.bodies), add, present, state.time).catch((error) => {
    if (error instanceof InputError) return error;
    throw error;
  });
  if (added instanceof InputError)
    return { ...state, failure: added.message.replace(/^drops/, `stages[${index}].addDrops`), done: true };
  // Through a free solid, liquid that no drop has touched feels them too.
  const { events } = added;
  const bodies = present.free ? setMoving(added.bodies, present, present) : added.bodies;
  const landed = { ...state, bodies, events: withEvents(state, events), symmetry: symmetryOf(bodies, present) };
  if (isClocked(landed)) return beginStage(withClock(landed, { since: landed.clock.elapsed }), stage, around, true);
  return intoStage(landed, stage, present, true);
}
