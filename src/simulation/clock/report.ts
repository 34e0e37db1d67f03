// What a clock adds to the measures of a stage, and to its warnings.

import { describeDoubt } from '../../solve/doubts.js';
import type { Stage } from '../../solve/outcome.js';
import type { Problem } from '../../solve/problem.js';
import type { RunState } from '../run-state.js';
import { sumOver } from './rates.js';

/** From this capillary number on, a viscous flow bends the whole surface by about the default tolerance. */
const MOST_CAPILLARY_NUMBER = 0.01;
/** Water's viscosity over its surface tension, in seconds per metre. Few liquids have less. */
const WATER = 1e-3 / 0.072;

/** Empty without a clock. */
export function instantOf({ clock, bodies }: RunState): Pick<Stage, 'elapsed' | 'volumeRate'> {
  return clock ? { elapsed: clock.elapsed, volumeRate: sumOver(bodies, ({ timing }) => timing?.rate ?? 0) } : {};
}

/** Relative to a drop's size, its rate and `elapsed`. The error of the ticks is independent of the shape's. */
function errorOf({ clock, bodies }: RunState): number {
  if (!clock) return 0;
  const { meshError, timeError, elapsed } = clock;
  const line = bodies.reduce((most, { timing }) => Math.max(most, timing?.error ?? 0), 0);
  return Math.hypot(meshError + line, timeError && timeError / elapsed);
}

export function withClockMeasures(stage: Stage, state: RunState, { estimate }: Problem): Stage {
  if (!state.clock) return stage;
  const { status, energy, errorEstimate = 0, uncertain = false, ...rest } = stage;
  const judged = status === 'equilibrium' || (estimate && (status === 'finished' || status === 'vanished'));
  const certainty = {
    errorEstimate: Math.max(errorEstimate, errorOf(state)),
    uncertain: uncertain || state.clock.doubt !== undefined,
  };
  return { status, energy, ...instantOf(state), ...(judged ? certainty : {}), ...rest };
}

/** `warnings` are those that the liquid has by itself. */
export function withClockWarnings(warnings: string[], state: RunState, problem: Problem): string[] {
  const { clock } = state;
  if (!clock) return warnings;
  const all = new Set(warnings);
  if (clock.doubt) all.add(describeDoubt(clock.doubt, problem.dimension));
  if (problem.estimate && errorOf(state) > problem.tolerance) {
    all.add(
      'The estimated error is above method.tolerance, for the mesh is refined only at the end. A smaller tolerance refines the whole way.',
    );
  }
  const law = problem.clock?.line;
  const capillary = clock.fastest * (law?.kind === 'viscosity' ? law.slowness : WATER * (problem.clock?.metres ?? 0));
  if (capillary > MOST_CAPILLARY_NUMBER) {
    all.add(
      `A contact line moved at a capillary number of ${capillary.toPrecision(2)}` +
        `${law?.kind === 'viscosity' ? '' : ', even for a liquid as thin as water'}. Above ${MOST_CAPILLARY_NUMBER} the ` +
        'flow bends the surface, which the model takes to be at rest, so real liquid would be slower there.',
    );
  }
  return [...all];
}
