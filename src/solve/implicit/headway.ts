// The force on a node is summed over strips of finite width, so it has tiny jumps, and steps can swing about one for
// ever. Rest is therefore also told by what several short steps add up to.

import { separation } from '../../mesh/proximity.js';
import { isDense, type SharpBody, type SharpPhase } from '../body.js';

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

/** Whether the line needs steadying. Elsewhere Newton's method is quicker without. */
export function isRestless(body: SharpBody): boolean {
  const { refusals, mark } = body.phase;
  return isDense(body) || refusals > 0 || (mark !== undefined && mark.window > FIRST_WINDOW);
}
