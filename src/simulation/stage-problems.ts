// The solid and the gravity that each stage of a protocol ends with.

import type { Problem } from '../solve/problem.js';

/** One for each stage, or for each volume of a ramp. */
export function stageProblems(problem: Problem): Problem[] {
  if (problem.ramp) return problem.ramp.map(() => problem);
  let present = problem;
  return (problem.stages ?? []).map(({ tilt, gap, voltages }) => {
    const { solid, gravity } = present;
    present = {
      ...present,
      solid: solid && (gap !== undefined || voltages) ? solid.with({ gap, voltages }) : solid,
      gravity: gravity && { ...gravity, tilt: tilt ?? gravity.tilt },
    };
    return present;
  });
}
