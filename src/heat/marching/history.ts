// The distant past of a layer potential: all that is older than the local time δ. It is smooth, and so has few modes,
// and a step only damps them and adds one more density.

import { decayIntegral, type Modes, rampIntegral } from './box.js';

/** δ is `delay` whole steps and a part of one more. The step in which it falls is the newest here, and only in part. */
export class History {
  /** Step n finds here the densities up to that of step n − 1 − delay. */
  readonly delay: number;
  /** With each density held constant over its step, as the march needs it. */
  readonly modes: Modes;
  /** What the densities' rise over each step adds to that, leaving out the newest step. */
  private readonly rises: Modes;
  private newest?: Modes;
  private readonly damping: Float64Array;
  /** The weights of a density, and of its rise, over the part of its step that is older than δ. */
  private readonly partHeld: Float64Array;
  private readonly partRising: Float64Array;
  /** One step later: the weight of the rest of that step, and that of the rise over all of it. */
  private readonly restHeld: Float64Array;
  private readonly wholeRising: Float64Array;

  constructor(squares: Float64Array, timeStep: number, localTime: number) {
    this.delay = Math.floor(localTime / timeStep);
    const end = (this.delay + 1) * timeStep;
    this.modes = new Float64Array(squares.length);
    this.rises = new Float64Array(squares.length);
    this.damping = squares.map((square) => Math.exp(-square * timeStep));
    this.partHeld = squares.map((square) => decayIntegral(square, localTime, end));
    this.partRising = squares.map((square) => rampIntegral(square, localTime, end) / timeStep);
    this.restHeld = squares.map((square) => decayIntegral(square, end, localTime + timeStep));
    this.wholeRising = squares.map((square) => rampIntegral(square, end, end + timeStep) / timeStep);
  }

  /** Moves one step on, given the modes of the density that now reaches the age δ. */
  advance(density: Modes): void {
    const { modes, rises, newest, damping, partHeld, restHeld, wholeRising } = this;
    for (let i = 0; i < modes.length; i++) modes[i] = damping[i] * modes[i] + partHeld[i] * density[i];
    for (let i = 0; newest && i < modes.length; i++) {
      modes[i] += restHeld[i] * newest[i];
      rises[i] = damping[i] * rises[i] + wholeRising[i] * (density[i] - newest[i]);
    }
    this.newest = density;
  }

  /** The modes for a density that is linear between the steps, given the density that is to come next. */
  interpolated(next: Modes): Modes {
    const { rises, newest, partRising } = this;
    return this.modes.map((mode, i) => (newest ? mode + rises[i] + partRising[i] * (next[i] - newest[i]) : 0));
  }
}
