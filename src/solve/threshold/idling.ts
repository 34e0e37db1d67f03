// In a timed run, the drops that have come to be still let most steps pass while others move. A film leaves hundreds.

import type { Body } from '../body.js';
import type { Problem } from '../problem.js';
import { sigmaOf, timeStepOf } from '../resolution.js';

/** A drop is still if, at its present speed, it would go less than this part of the tolerance in the time that is left. */
const STILL = 0.5;
/** It takes a step at the start of every so many of the scene's, and so shows whether it has begun to move. */
const WAKES_EVERY = 4;
/** Of a step. */
const ROUNDING = 1e-6;

/** A small drop takes several of its own for each. */
const sceneStepOf = (body: Body, problem: Problem): number =>
  timeStepOf(problem.timeStep === null ? body : { size: Infinity, feature: Infinity }, problem);

function isStill(body: Body, end: number, problem: Problem): boolean {
  const { phase, size, clock, volume, goal } = body;
  if (phase.kind !== 'threshold') return true;
  const own = timeStepOf(body, problem);
  // Its mesh makes a small drop creep for ever, so that is judged over its own time scale.
  const left = Math.min(end - clock, own < sceneStepOf(body, problem) ? size ** 2 : Infinity);
  const way = (phase.lastMove * sigmaOf(own) * left) / own;
  return phase.steps > 0 && volume === goal && way < STILL * problem.tolerance * size;
}

/** Those of the `due` bodies that take no step, by their index, each with its clock moved on. The last step is taken by all. */
export function idlersAmong(bodies: readonly Body[], due: readonly number[], problem: Problem): Map<number, Body> {
  const idlers = new Map<number, Body>();
  const { stop } = problem;
  if (typeof stop === 'string' || bodies.every((body) => isStill(body, stop.time, problem))) return idlers;
  for (const i of due.filter((index) => isStill(bodies[index], stop.time, problem))) {
    const step = sceneStepOf(bodies[i], problem);
    const taken = bodies[i].clock / step + ROUNDING;
    const clock = step * (Math.floor(taken) + 1);
    if (taken % WAKES_EVERY > 2 * ROUNDING && clock + step / 2 < stop.time) idlers.set(i, { ...bodies[i], clock });
  }
  return idlers;
}
