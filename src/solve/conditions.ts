// Slow changes of what the liquid rests under: its volume or pressure, the tilt, the cover's gap and the solids' poses.

import { posesBetween } from '../solid/pose.js';
import { type Body, NEW_THRESHOLD_PHASE } from './body.js';
import { carried } from './contact/carry.js';
import { stridesToPoses } from './contact/strides.js';
import { cutOff, withFeed } from './feed.js';
import { driven } from './free/driven.js';
import { resumeSharp } from './implicit/refinement.js';
import type { Problem, Setting } from './problem.js';
import { amountOf, atStrides, inStrides, QUANTITIES, type Quantity, scaleOf } from './quantities.js';
import { finishesSharp } from './resolution.js';

export function problemUnder(problem: Problem, { pressure, tilt, gap, voltages, poses }: Setting): Problem {
  const { gravity, solid } = problem;
  return {
    ...problem,
    ...(pressure !== undefined && { pressure }),
    gravity: gravity && tilt !== undefined ? { ...gravity, tilt } : gravity,
    solid: solid && (gap !== undefined || voltages || poses) ? solid.with({ gap, voltages, poses }) : solid,
  };
}

/** The next setting on the way to a goal, and whether it is the last. A drop follows its volume by itself, but free solids do not. */
export function strideTowards(goal: Setting, bodies: readonly Body[], problem: Problem): [Setting, last: boolean] {
  const changes = (Object.keys(QUANTITIES) as Quantity[]).flatMap((quantity) => {
    const to = goal[quantity];
    if (typeof to !== 'number') return [];
    const [from, scale] = [amountOf(quantity, bodies, problem), scaleOf(quantity, bodies, problem)];
    // Liquid that is not yet fed may be unstable at its own pressure and at those between, so it is fed at the new one at once.
    const start = quantity === 'pressure' && typeof problem.pressure !== 'number' ? to : from;
    return to === from ? [] : [{ quantity, scale, from: inStrides(scale, start), to: inStrides(scale, to) }];
  });
  const counts = changes.map(({ from, to }) => Math.ceil(Math.abs(to - from) - 1e-9));
  const poses = goal.poses && driven(goal.poses, problem);
  const moves = poses ? Math.ceil(stridesToPoses(poses, bodies, problem.solid) - 1e-9) : 0;
  const count =
    moves === 0 && !problem.free && changes.every(({ quantity }) => quantity === 'volume')
      ? 1
      : Math.max(moves, ...counts);
  if (count <= 1) return [goal, true];
  const values = changes.map(({ quantity, scale, from, to }) => [
    quantity,
    atStrides(scale, from + (to - from) / count),
  ]);
  const posed = poses && { poses: posesBetween(problem.solid?.setting.poses, poses, 1 / count) };
  return [{ ...Object.fromEntries(values), ...posed }, false];
}

export function awakened(body: Body): Body {
  return {
    ...body,
    surveyed: null,
    rebuilds: 0,
    surgeries: 0,
    changes: 0,
    circling: undefined,
    drag: undefined,
    phase: NEW_THRESHOLD_PHASE,
  };
}

/** The bodies, set moving under a new problem, and towards a new total volume if one is given. That cuts off their feed. */
export function setMoving(bodies: readonly Body[], before: Problem, after: Problem, volume?: number): Body[] {
  const present = amountOf('volume', bodies, before);
  const moving = (volume === undefined ? bodies : bodies.map(cutOff)).map((body) => {
    const goal = volume === undefined ? body.goal : (body.goal * volume) / present;
    // A scene's first volume, repeated in its ramp, differs from it by rounding alone.
    const led = Math.abs(goal / body.volume - 1) < 1e-9 ? { ...body, volume: goal, goal } : { ...body, goal };
    const moved = carried(led, before.solid, after.solid);
    if (moved.phase.kind === 'threshold') return moved;
    // A coarse kernel might shake loose a drop that is only just pinned.
    return finishesSharp(after) ? resumeSharp(moved) : awakened(moved);
  });
  return typeof after.pressure === 'number' ? withFeed(moving, after.pressure, after) : moving;
}
