// Solves a heat problem: marches it, and removes the first-order error with a second march at another time step.

import type { Backend } from '../compute/backend.js';
import { InputError } from '../errors.js';
import { footOfProbe } from './domain/domain.js';
import { type Discretisation, discretise } from './marching/discretisation.js';
import { Field } from './marching/field.js';
import { marchTo, type Run } from './marching/march.js';
import { type Extrapolation, richardson } from './marching/richardson.js';
import type { HeatProblem } from './problem.js';
import { chooseResolution, type ResolutionOptions } from './resolution.js';
import { robinStepBound } from './stability.js';

const MOST_STEPS = 1_000_000;
/** An end time that is a multiple of the step but for rounding gets no extra step. */
const ROUNDING = 1e-9;
/** From this many steps on, half as many still show the first-order error. Below it, twice as many are cheap. */
const STEPS_TO_COARSEN = 64;
/** How often the step is halved further while the extrapolation is in doubt. */
const EXTRA_HALVINGS = 2;

export interface HeatOptions extends ResolutionOptions {
  /** Default true. With false, the result is that of one forward Euler march, which is first order in the time step. */
  extrapolate?: boolean;
  /** Called after each step of each march. */
  onStep?(step: number, steps: number): void;
  /** Called with each of the solution's warnings as soon as it is known. */
  onWarning?(message: string): void;
}

export interface HeatSolution {
  /**
   * `failed`: the march diverged, and the solution is the last good one, at an earlier `time`.
   * `not-converged`: the time step is so coarse that two marches disagree widely.
   */
  status: 'finished' | 'not-converged' | 'failed';
  time: number;
  /** The finest step that was marched. */
  timeStep: number;
  /** Steps of all marches together. */
  steps: number;
  spacing: number;
  /** How far extrapolation moved the solution at most: the error in time of the finest march. Null without it. */
  correction: number | null;
  warnings: string[];
  /** u at points inside the domain or on its boundary. It needs the back end to be still open. */
  at(points: readonly (readonly number[])[]): Promise<Float64Array>;
}

function isWhole({ reached, steps }: Run): boolean {
  return reached === steps;
}

function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

function stepBound({ boundary }: HeatProblem): number {
  return robinStepBound(boundary.kind === 'robin' ? boundary.kappa : 0);
}

function check({ timeStep, endTime, boundary }: HeatProblem, { spacing = 1 }: HeatOptions): void {
  for (const [key, value] of Object.entries({ timeStep, endTime, spacing })) {
    if (!(value > 0 && Number.isFinite(value))) throw new InputError(`${key}: must be greater than 0, not ${value}`);
  }
  if (boundary.kind === 'robin' && !(boundary.kappa >= 0 && Number.isFinite(boundary.kappa))) {
    throw new InputError(`boundary.kappa: must be at least 0, not ${boundary.kappa}`);
  }
  if (endTime / timeStep > MOST_STEPS) {
    const steps = (endTime / timeStep).toPrecision(2);
    throw new InputError(`timeStep: is too fine: it needs ${steps} steps, and the limit is ${MOST_STEPS}`);
  }
}

/** Pairs the first march with a coarser one where that is safe, and with finer ones until the pair can be trusted. */
async function extrapolate(
  problem: HeatProblem,
  space: Discretisation,
  first: Run,
  march: (steps: number) => Promise<Run>,
): Promise<{ finest: Run; best?: Extrapolation }> {
  let finest = first;
  let best: Extrapolation | undefined;
  const coarseSteps = Math.ceil(first.steps / 2);
  if (first.steps >= STEPS_TO_COARSEN && problem.endTime / coarseSteps < stepBound(problem) / 2) {
    const coarse = await march(coarseSteps);
    if (isWhole(coarse)) best = await richardson(problem, space, coarse, first);
  }
  for (let left = EXTRA_HALVINGS + (best ? 0 : 1); left > 0 && best?.verdict !== 'trusted'; left--) {
    const coarser = finest;
    finest = await march(2 * coarser.steps);
    if (!isWhole(finest)) return { finest };
    best = await richardson(problem, space, coarser, finest);
  }
  return { finest, best };
}

export async function solveHeat(
  problem: HeatProblem,
  backend: Backend,
  options: HeatOptions = {},
): Promise<HeatSolution> {
  check(problem, options);
  const { domain, endTime } = problem;
  const steps = Math.ceil((endTime / problem.timeStep) * (1 - ROUNDING));
  const resolution = chooseResolution(problem, options);
  const warnings: string[] = [];
  const warn = (message: string): void => {
    warnings.push(message);
    options.onWarning?.(message);
  };

  const bound = stepBound(problem);
  if (endTime / steps > bound) {
    warn(
      `timeStep: ${rounded(endTime / steps)} is past the stability bound of this Robin condition, ` +
        `π/(c²κ²) = ${rounded(bound)}, and the march may diverge. Lower timeStep.`,
    );
  }
  if (resolution.unresolved) {
    warn(
      `${resolution.unresolved}: has features finer than the spacing ${rounded(resolution.spacing)}, ` +
        'which will be blurred. A smaller spacing resolves more of them.',
    );
  }

  const space = await discretise(problem, resolution, backend);
  let marched = 0;
  const march = (count: number): Promise<Run> =>
    marchTo(space, endTime, count, (step) => {
      marched++;
      options.onStep?.(step, count);
    });
  const first = await march(steps);
  const { finest, best } =
    isWhole(first) && options.extrapolate !== false
      ? await extrapolate(problem, space, first, march)
      : { finest: first };

  const time = endTime * (finest.reached / finest.steps);
  if (!isWhole(finest))
    warn(`timeStep: the march diverged after t = ${rounded(time)}, and the result is for that time.`);
  else if (best && best.verdict !== 'trusted') {
    const [step, error] = [endTime / finest.steps, best.correction].map(rounded);
    warn(`timeStep: is too coarse: even at ${step} the result may be off by ${error}. Lower timeStep.`);
  }
  const field = new Field(space, (best ?? finest).state);
  return {
    status: !isWhole(finest) ? 'failed' : best?.verdict === 'wrong' ? 'not-converged' : 'finished',
    time,
    timeStep: endTime / finest.steps,
    steps: marched,
    spacing: resolution.spacing,
    correction: best?.correction ?? null,
    warnings,
    at: async (points) => field.at(points.map((point) => footOfProbe(domain, point))),
  };
}
