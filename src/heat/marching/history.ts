// The distant past of a layer potential: all that is older than the local time δ. It is smooth, and so has few modes,
// and a step only damps them and adds one more density.

import { decayIntegral, type Modes } from './box.js';

/** δ is `delay` whole steps and a part of one more. */
export class History {
  /** The density of step n − 1 − delay is the newest that step n finds here. */
  readonly delay: number;
  readonly modes: Modes;
  /** The part of the newest density's step that was still younger than δ, as it will stand one step on. */
  private readonly pending: Modes;
  private readonly damping: Float64Array;
  private readonly enteringNow: Float64Array;
  private readonly enteringNext: Float64Array;

  constructor(squares: Float64Array, timeStep: number, localTime: number) {
    this.delay = Math.floor(localTime / timeStep);
    const end = (this.delay + 1) * timeStep;
    this.modes = new Float64Array(squares.length);
    this.pending = new Float64Array(squares.length);
    this.damping = squares.map((square) => Math.exp(-square * timeStep));
    this.enteringNow = squares.map((square) => decayIntegral(square, localTime, end));
    this.enteringNext = squares.map((square) => decayIntegral(square, end, localTime + timeStep));
  }

  /** Moves one step on, given the modes of the density that now reaches the age δ. */
  advance(density: Modes): void {
    const { modes, pending, damping, enteringNow, enteringNext } = this;
    for (let i = 0; i < modes.length; i++) {
      modes[i] = damping[i] * modes[i] + pending[i] + enteringNow[i] * density[i];
      pending[i] = enteringNext[i] * density[i];
    }
  }
}
