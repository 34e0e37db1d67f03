// The force on a node is summed over strips of finite width, so it has tiny jumps, and steps can swing about one for
// ever. Rest is therefore also told by what several short steps add up to.

import { separation } from '../../mesh/proximity.js';
import type { SharpBody, SharpPhase } from '../body.js';

/** The steps from the first mark to the next. Each window is twice the last, so a swing of any length is outlasted. */
const FIRST_WINDOW = 4;

export interface Headway {
  mark: SharpPhase['mark'];
  /** The net motion per step over a window that has just ended, in units of the drop's size. Infinity between windows. */
  drift: number;
}

/** After a short step. `share` is how much of a whole step it counts as. */
export function headwayOf({ surface, size, phase: { mark } }: SharpBody, share: number): Headway {
  if (!mark) return { mark: { surface, steps: 0, window: FIRST_WINDOW }, drift: Infinity };
  const steps = mark.steps + share;
  if (Math.round(steps) < mark.window) return { mark: { ...mark, steps }, drift: Infinity };
  const drift = separation(mark.surface, surface, size) / (size * steps);
  return { mark: { surface, steps: 0, window: 2 * mark.window }, drift };
}
