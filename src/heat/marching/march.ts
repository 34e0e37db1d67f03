// Forward Euler on the Volterra equation of a layer potential. The density is held constant over each step, so the
// new one follows from the old ones with no linear solve.

import type { Modes } from './box.js';
import type { Discretisation } from './discretisation.js';
import { DivergenceWatch } from './divergence.js';
import { type State, stateOf } from './field.js';
import { History } from './history.js';
import { VolumePotential, withMissedTransient } from './volume.js';

export class March {
  /** The step of the newest density: −1 before the first call of `advance`, which finds that at t = 0. */
  step = -1;
  /** The densities that the history has not yet wholly taken over, newest first. */
  private readonly recent: Float64Array[] = [];
  private readonly history: History;
  private readonly volume: VolumePotential;
  private readonly lagWeights: Float64Array[];
  private readonly timeStep: number;
  /** The volume potentials plus the history. */
  private readonly modes: Modes;
  private source?: Modes;

  constructor(
    private readonly space: Discretisation,
    private readonly endTime: number,
    private readonly steps: number,
  ) {
    this.timeStep = endTime / steps;
    this.history = new History(space.box.squares, this.timeStep, space.localTime);
    this.volume = new VolumePotential(space.box.squares, this.timeStep, space.initial);
    this.lagWeights = space.local.lagWeights(this.timeStep, Math.min(this.history.delay, steps) + 1);
    this.modes = new Float64Array(space.initial.length);
  }

  get time(): number {
    return this.endTime * (this.step / this.steps);
  }

  /** Finds the density of the next step, at the nodes. */
  async advance(): Promise<Float64Array> {
    const { space, history, volume, recent, modes } = this;
    this.step++;

    const source = await space.source(this.time);
    if (this.step > 0) volume.advance(this.source, source);
    this.source = source;

    recent.splice(history.delay + 1);
    if (recent.length > history.delay) history.advance(await space.transform.spread(recent[history.delay]));
    for (let i = 0; i < modes.length; i++) modes[i] = volume.modes[i] + history.modes[i];

    const startsFlux = this.step === 0 && !space.layer.double;
    const trace = await space.transform.trace(
      startsFlux ? withMissedTransient(space.box.squares, this.timeStep, modes, source) : modes,
    );
    space.local.addTo(trace, recent, this.lagWeights);
    const density = space.boundary(this.time).map((data, i) => (data - trace[i]) / space.layer.jump);
    recent.unshift(density);
    return density;
  }

  /**
   * The solution at the present step. A double layer's density is here linear between the steps: held constant, it
   * would lag by a whole step just below the boundary and by half a step further in, and no extrapolation could remove
   * both. A single layer's is heat put in, and stays as it was marched.
   */
  async state(): Promise<State> {
    const { space, history, volume, recent } = this;
    const next = recent[Math.min(history.delay, this.step)];
    const past = space.layer.double ? history.interpolated(await space.transform.spread(next)) : history.modes;
    const modes = past.map((mode, i) => mode + volume.modes[i]);
    return stateOf(modes, recent, this.timeStep, Math.min(space.localTime, this.time));
  }
}

/** One march of so many steps. If it diverged, it reached fewer, and its state is the last good one. */
export interface Run {
  steps: number;
  reached: number;
  state: State;
}

export async function marchTo(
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
      while (march.step < watch.lastGoodStep) await march.advance();
      break;
    }
    if (march.step > 0) onStep(march.step);
  }
  return { steps, reached: march.step, state: await march.state() };
}
