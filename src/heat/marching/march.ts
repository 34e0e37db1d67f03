// Forward Euler on the Volterra equation of a layer potential. The density is held constant over each step, so the
// new one follows from the old ones with no linear solve.

import type { Modes } from './box.js';
import type { Discretisation } from './discretisation.js';
import { type State, stateOf } from './field.js';
import { History } from './history.js';
import { VolumePotential } from './volume.js';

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

    const trace = await space.transform.trace(modes);
    space.local.addTo(trace, recent, this.lagWeights);
    const density = space.boundary(this.time).map((data, i) => (data - trace[i]) / space.layer.jump);
    recent.unshift(density);
    return density;
  }

  /** The solution at the present step. */
  state(): State {
    return stateOf(this.modes.slice(), this.recent, this.timeStep, Math.min(this.space.localTime, this.time));
  }
}
