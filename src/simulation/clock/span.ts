// A stretch of the clock over which the volume, the tilt and the gap change at steady rates.

import type { Body } from '../../solve/body.js';
import type { Problem, Setting } from '../../solve/problem.js';
import { amountOf } from '../../solve/quantities.js';
import type { Span } from '../run-state.js';

const QUANTITIES = ['volume', 'tilt', 'gap'] as const;

function varied(
  { goal }: Pick<Span, 'goal'>,
  value: (quantity: (typeof QUANTITIES)[number], to: number) => number,
): Setting {
  return Object.fromEntries(
    QUANTITIES.flatMap((quantity) => {
      const to = goal[quantity];
      return to === undefined ? [] : [[quantity, value(quantity, to)]];
    }),
  );
}

export function spanOf(
  from: number,
  to: number | null,
  goal: Setting,
  bodies: readonly Body[],
  present: Problem,
): Span {
  return { from, to, goal, start: varied({ goal }, (quantity) => amountOf(quantity, bodies, present)) };
}

/** Of the quantities that it varies. */
export function settingAt(span: Span, elapsed: number): Setting {
  const { from, to, start } = span;
  const share = to === null || elapsed >= to ? 1 : (elapsed - from) / (to - from);
  return varied(span, (quantity, goal) => (1 - share) * (start[quantity] ?? goal) + share * goal);
}

/** Their changes in a second. */
export function driftOf(span: Span): Setting {
  const { from, to, start } = span;
  if (to === null || to === from) return {};
  return varied(span, (quantity, goal) => (goal - (start[quantity] ?? goal)) / (to - from));
}

/** The run's duration cuts it short. */
export function endOf({ to }: Span, { clock }: Problem): number {
  return Math.min(to ?? Infinity, clock?.duration ?? Infinity);
}
