// The length of an implicit step, in units of area/2π: a hemisphere's radius squared.

import type { ImplicitStep } from './implicit.js';

export const FIRST_PACE = 0.1;
/** Below this, a matrix that is not positive owes that to the pattern's edges, not to the drop's shape. */
export const LOCAL_PACE = 0.5;
/** Steps this long show that the drop has all but arrived. */
export const SETTLING_PACE = 3;
/** A motion that grows more slowly than this counts as neutral. */
export const LONGEST_PACE = 100;

/** The longest step, up to `pace`, whose matrix is positive. */
export function longestStep(
  pace: number,
  attempt: (pace: number, convex: boolean) => ImplicitStep | null,
): [ImplicitStep, number] | null {
  for (let tried = pace, convex = false; tried > 1e-7; ) {
    const step = attempt(tried, convex);
    if (step) return [step, tried];
    if (!convex && tried <= LOCAL_PACE) convex = true;
    else tried /= 4;
  }
  return null;
}

/** `safe` is the part of the last step that the mesh could take, and `room` how many times further it might have gone. */
export function nextPace(pace: number, safe: number, room: number): number {
  const growth = safe < 1 ? Math.max(0.25, Math.min(1, 2 * safe)) : Math.max(4, room);
  return Math.min(LONGEST_PACE, growth * pace);
}
