// What a search keeps of each resting place on its way, for plots.

import type { Problem } from '../solve/problem.js';
import type { Way } from '../solve/quantities.js';
import type { RunState } from './run-state.js';
import { dropShapes, solidMeasures } from './stage.js';

/** A search that has gone back forgets the places beyond. */
export function withPoint(state: RunState, value: number, { from, to }: Way, present: Problem): RunState {
  const { bodies, limitPath = [] } = state;
  const drops = dropShapes(bodies, present);
  const point = {
    value,
    volume: drops.reduce((sum, { volume }) => sum + volume, 0),
    wettedArea: drops.reduce((sum, { wettedArea }) => sum + wettedArea, 0),
    pressure: drops.reduce((a, b) => (b.volume > a.volume ? b : a)).pressure,
    ...solidMeasures(bodies, present),
  };
  return { ...state, limitPath: [...limitPath.filter((past) => (value - past.value) * (to - from) > 0), point] };
}
