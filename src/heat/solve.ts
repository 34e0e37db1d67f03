// Solves a heat problem: marches it, and removes the first-order error with a second march at another time step.

import type { Backend } from '../backend/backend.js';
import { InputError } from '../errors.js';
import type { Foot } from '../extension/extend.js';
import { below, type Domain, footOfProbe, inset, sides } from './domain/domain.js';
import { type Discretisation, discretise } from './marching/discretisation.js';
import { DivergenceWatch } from './marching/divergence.js';
import { combine, Field, type State } from './marching/field.js';
import { March } from './marching/march.js';
import type { HeatProblem } from './problem.js';
import { chooseResolution, type ResolutionOptions } from './resolution.js';
import { largestMagnitude, sampleInside } from './sampling.js';
import { robinStepBound } from './stability.js';

const MOST_STEPS = 1_000_000;
/** An end time that is a multiple of the step but for rounding gets no extra step. */
const ROUNDING = 1e-9;
/** From this many steps on, half as many still show the first-order error. Below it, twice as many are cheap. */
const STEPS_TO_COARSEN = 64;
/** Extrapolation is trusted while it moves the solution by less than this share of its size. */
const TRUSTED_CORRECTION = 0.03;
const EXTRA_HALVINGS = 2;
/** A solution that has decayed below this share of the initial data is judged against that share. */
const DECAY_FLOOR = 0.01;

export interface HeatOptions extends ResolutionOptions {
  /** Default true. With false, the result is that of one forward Euler march, which is first order in the time step. */
  extrapolate?: boolean;
  /** Called after each step of each march. */
  onStep?(step: number, steps: number): void;
  /** Called with each of the solution's warnings as soon as it is known. */
  onWarning?(message: string): void;
}

export interface HeatSolution {
  /** `failed`: the march diverged. The solution is then the last good one, at an earlier `time`. */
  status: 'finished' | 'failed';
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

/** One march. If it diverged, its state is the last good one. */
interface Run {
  steps: number;
  reached: number;
  state: State;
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

async function run(
  space: Discretisation,
  endTime: number,
  steps: number,
  onStep: (step: number) => void,
): Promise<Run> {
  const watch = new DivergenceWatch();
  let march = new March(space, endTime, steps);
  while (march.step < steps) {
    if (watch.diverged(await march.advance())) {
      // Marching again is cheaper than keeping every state in case this happens.
      march = new March(space, endTime, steps);
      while (march.step < Math.min(steps - 1, watch.lastGoodStep)) await march.advance();
      break;
    }
    if (march.step > 0) onStep(march.step);
  }
  return { steps, reached: march.step, state: march.state() };
}

/** Points at which two solutions are compared: on the boundary, and halfway across from there. */
function checkpoints(domain: Domain): Foot[] {
  const { count, points } = domain.nodes(Math.max(...sides(domain)) / 8);
  return Array.from({ length: count }, (_, i) =>
    domain.project(points[3 * i], points[3 * i + 1], points[3 * i + 2]),
  ).flatMap((foot) => [foot, domain.project(...below(foot, domain.depth / 2))]);
}

interface Extrapolation {
  state: State;
  correction: number;
  trusted: boolean;
}

/** Richardson's rule for an error that is proportional to the time step. */
async function richardson(problem: HeatProblem, space: Discretisation, coarse: Run, fine: Run): Promise<Extrapolation> {
  const feet = checkpoints(problem.domain);
  const factor = coarse.steps / (fine.steps - coarse.steps);
  const state = combine(1 + factor, fine.state, -factor, coarse.state);
  const [plain, improved] = [await new Field(space, fine.state).at(feet), await new Field(space, state).at(feet)];
  const correction = largestMagnitude(improved.map((value, i) => value - plain[i]));
  const points = feet.flatMap((foot) => below(foot, Math.max(-foot.distance, inset(problem.domain))));
  const initial = sampleInside(problem, 'initial', Float64Array.from(points), 0);
  const size = Math.max(largestMagnitude(improved), DECAY_FLOOR * largestMagnitude(initial));
  return { state, correction, trusted: correction <= TRUSTED_CORRECTION * size };
}

export async function solveHeat(
  problem: HeatProblem,
  backend: Backend,
  options: HeatOptions = {},
): Promise<HeatSolution> {
  check(problem, options);
  const { domain, boundary, endTime } = problem;
  const steps = Math.ceil((endTime / problem.timeStep) * (1 - ROUNDING));
  const resolution = chooseResolution(problem, options);
  const warnings: string[] = [];
  const warn = (message: string): void => {
    warnings.push(message);
    options.onWarning?.(message);
  };
  const short = (value: number): number => Number(value.toPrecision(3));

  const bound = robinStepBound(boundary.kind === 'robin' ? boundary.kappa : 0);
  if (endTime / steps > bound) {
    warn(
      `timeStep: ${short(endTime / steps)} is past the stability bound of this Robin condition, ` +
        `π/(c²κ²) = ${short(bound)}, and the march may diverge. Lower timeStep.`,
    );
  }
  if (resolution.unresolved) {
    warn(
      `${resolution.unresolved}: has features finer than the spacing ${short(resolution.spacing)}, ` +
        'which will be blurred. A smaller spacing resolves more of them.',
    );
  }

  const space = await discretise(problem, resolution, backend);
  let marched = 0;
  const march = (count: number): Promise<Run> =>
    run(space, endTime, count, (step) => {
      marched++;
      options.onStep?.(step, count);
    });
  const whole = ({ reached, steps }: Run): boolean => reached === steps;

  let finest = await march(steps);
  let best: Extrapolation | undefined;
  if (whole(finest) && options.extrapolate !== false) {
    const coarsen = steps >= STEPS_TO_COARSEN && (2 * endTime) / steps < bound / 2;
    const coarse = coarsen ? await march(Math.ceil(steps / 2)) : undefined;
    if (coarse && whole(coarse)) best = await richardson(problem, space, coarse, finest);
    for (let left = EXTRA_HALVINGS + (best ? 0 : 1); left > 0 && !best?.trusted && whole(finest); left--) {
      const coarser = finest;
      finest = await march(2 * coarser.steps);
      best = whole(finest) ? await richardson(problem, space, coarser, finest) : undefined;
    }
  }

  const time = endTime * (finest.reached / finest.steps);
  if (!whole(finest)) warn(`timeStep: the march diverged after t = ${short(time)}, and the result is for that time.`);
  else if (best && !best.trusted) {
    const [step, error] = [endTime / finest.steps, best.correction].map(short);
    warn(`timeStep: is too coarse: even at ${step} the result may be off by ${error}. Lower timeStep.`);
  }
  const field = new Field(space, (best ?? finest).state);
  return {
    status: whole(finest) ? 'finished' : 'failed',
    time,
    timeStep: endTime / finest.steps,
    steps: marched,
    spacing: resolution.spacing,
    correction: best?.correction ?? null,
    warnings,
    at: async (points) => field.at(points.map((point) => footOfProbe(domain, point))),
  };
}
