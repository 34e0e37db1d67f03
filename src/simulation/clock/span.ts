// A stretch of the clock over which the volume, the tilt, the gap and the poses change at steady rates.

import { posesBetween, ratesBetween } from '../../solid/pose.js';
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
  const start = varied({ goal }, (quantity) => amountOf(quantity, bodies, present));
  return { from, to, goal, start: goal.poses ? { ...start, poses: present.solid?.setting.poses ?? {} } : start };
}

/** Of the quantities that it varies. */
export function settingAt(span: Span, elapsed: number): Setting {
  const { from, to, start } = span;
  const share = to === null || elapsed >= to ? 1 : (elapsed - from) / (to - from);
  const setting = varied(span, (quantity, goal) => (1 - share) * (start[quantity] ?? goal) + share * goal);
  const { poses } = span.goal;
  return poses ? { ...setting, poses: { ...start.poses, ...posesBetween(start.poses, poses, share) } } : setting;
}

/** Their changes in a second. */
export function driftOf(span: Span): Setting {
  const { from, to, start } = span;
  if (to === null || to === from) return {};
  const drift = varied(span, (quantity, goal) => (goal - (start[quantity] ?? goal)) / (to - from));
  const { poses } = span.goal;
  return poses ? { ...drift, poses: ratesBetween(start.poses, poses, to - from) } : drift;
}

/** The run's duration cuts it short. */
export function endOf({ to }: Span, { clock }: Problem): number {
  return Math.min(to ?? Infinity, clock?.duration ?? Infinity);
}
