// The search for the level that keeps a volume, from the volumes at four levels at a time.

import { LONGEST_SECANT, VOLUME_TOLERANCE } from '../level.js';

/** The places of the four levels, in units of the search's width. */
const PLACES = [-1.5, -0.5, 0.5, 1.5];
/** A level seldom changes by more in a step, or differs by more from one half in the first. */
const WIDTH = { known: 0.003, unknown: 0.03 };
/** A cubic is trusted this far out. */
const FURTHEST = 3;
const NARROWING = 6;
/** Where layers vanish the volume jumps with the level, and the host makes up for what is left. */
const MOST_TRIES = 6;

export class LevelSearch {
  level: number;
  settled: boolean;
  private width: number;
  private bracket = [-Infinity, Infinity];
  private tries = 0;

  /** With no volume to keep, the level is one half. `slope` is roughly that of the volume against the level. */
  constructor(
    private readonly volume: number | null,
    last: number | null,
    private readonly slope: number,
  ) {
    this.level = volume === null ? 0.5 : (last ?? 0.5);
    this.width = last === null ? WIDTH.unknown : WIDTH.known;
    this.settled = volume === null;
  }

  get levels(): number[] {
    return PLACES.map((place) => this.level + place * this.width);
  }

  /** After the field has changed a little. */
  reopen(): void {
    this.width = WIDTH.known;
    this.bracket = [-Infinity, Infinity];
    this.tries = 0;
    this.settled = false;
  }

  receive(volumes: readonly number[]): void {
    const { volume, bracket, levels, width, level } = this;
    if (this.settled || volume === null) return;
    const [a, b, c, d] = volumes.map((own) => own - volume);
    for (const [i, excess] of [a, b, c, d].entries()) {
      if (excess > 0) bracket[0] = Math.max(bracket[0], levels[i]);
      else bracket[1] = Math.min(bracket[1], levels[i]);
    }
    // The cubic through them, by powers of the place.
    const [third, second] = [(d - 3 * c + 3 * b - a) / 6, (a - b - c + d) / 4];
    const [first, zeroth] = [c - b - third / 4, (b + c) / 2 - second / 4];
    const measured = (d - a) / 3;
    const straight = -zeroth / (measured < 0 ? measured : this.slope * width);
    let place = straight;
    for (let i = 0; i < 4; i++)
      place -=
        (zeroth + place * (first + place * (second + place * third))) /
        (first + place * (2 * second + 3 * place * third));
    const isNear = Math.abs(place) < FURTHEST;
    const wanted = level + Math.max(-LONGEST_SECANT, Math.min(LONGEST_SECANT, (isNear ? place : straight) * width));
    const isBracketed = wanted >= bracket[0] && wanted <= bracket[1];
    const middle = (bracket[0] + bracket[1]) / 2;
    this.level = isBracketed || !Number.isFinite(middle) ? wanted : middle;
    const doubt = Math.abs(third * (place * place - 0.25) * (Math.abs(place) - 1.5));
    this.settled = (isNear && isBracketed && doubt <= VOLUME_TOLERANCE * volume) || ++this.tries >= MOST_TRIES;
    this.width = Math.max(width, Math.abs(this.level - level)) / NARROWING;
  }
}
