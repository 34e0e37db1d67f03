import { onFinerMesh } from '../../solve/implicit/refinement.js';
import { doubtOf } from '../../solve/inheritance.js';
import type { Problem } from '../../solve/problem.js';
import { restsOf, statusOf } from '../stage.js';
import { accepted, type Clocked } from './accepted.js';
import { kept, type Surroundings, timed, withClock } from './instant.js';
import { measured, sumOver } from './rates.js';
import { finished, nextOf } from './stages.js';
import { withDrift } from './tick.js';

/** Whether the end of this span is checked. That of the first, at the start, only is where the drops may be gone by the last. */
export function isChecked(state: Clocked, present: Problem): boolean {
  const dries = (present.clock?.vapour?.humidity ?? 1) < 1;
  return present.estimate && (state.inStage || dries || !nextOf(state, present));
}

export function closing(state: Clocked, around: Surroundings): Clocked {
  if (!isChecked(state, around.under(state))) return finished(state, state.bodies, around);
  const bodies = timed(state.bodies, state.clock.elapsed).map((body) => ({
    ...onFinerMesh(body),
    timing: { ...body.timing, readings: undefined, arrived: false },
  }));
  return { ...kept(state, 'checking'), bodies };
}

/** A finer mesh that fails, or changes the topology, leaves the coarser one's result in doubt. */
export function unchecked(state: Clocked, cause: 'costly' | 'marginal', around: Surroundings): Clocked {
  const coarse = accepted(state);
  const at = (state.events.at(coarse.events.length)?.at ?? coarse.bodies[0].anchor).slice(0, 2);
  return finished(withClock(coarse, { doubt: state.clock.doubt ?? { cause, at } }), coarse.bodies, around);
}

export async function pastCheck(state: Clocked, around: Surroundings): Promise<Clocked> {
  const coarse = accepted(state);
  if (state.events.length > coarse.events.length || statusOf(state.bodies) !== 'equilibrium')
    return unchecked(state, 'marginal', around);
  const { elapsed, meshError, doubt } = state.clock;
  const fine = await measured(timed(state.bodies, elapsed), around.under(state), around.backend());
  const rates = timed(coarse.bodies, elapsed).map(({ timing }) => timing.rate);
  const change = sumOver(fine.bodies, ({ timing }, i) => Math.abs(timing.rate - rates[i]));
  const error = restsOf(fine.bodies).reduce(
    (most, { errorEstimate = 0 }) => Math.max(most, errorEstimate),
    change && change / sumOver(rates, Math.abs),
  );
  const checked = { meshError: Math.max(meshError, error), doubt: doubt ?? fine.bodies.map(doubtOf).find(Boolean) };
  return finished(withClock(coarse, checked), withDrift(fine.bodies, state.clock), around);
}
