// The wall's part of the thresholded field, F = u(x, z) + β·u(x, −z) + W(z/σ). docs/model.md derives both models.

import { normalDensity, normalDistribution } from '../../numerics/normal.js';

export interface Wall {
  /** Whether β is ever other than zero. */
  readonly mirrors: boolean;
  /** Chooses the Young angle, by its cosine, for `beta` and `term`. */
  select(cosine: number): void;
  readonly beta: number;
  /** W at a height of s·σ. */
  term(s: number): number;
}

/** Above this many σ the wall adds less than 1e-6 to the field. */
export const WALL_REACH = 4.8;

/** Tables run from a little under the wall, where the ends of target lines may dip, to the wall's reach. */
const LOWEST = -3;
const STEPS_PER_SIGMA = 32;
const ENTRIES = Math.ceil((WALL_REACH - LOWEST) * STEPS_PER_SIGMA) + 2;

/** A function given by its value at 0 and its derivative, tabulated as (value, slope) pairs. */
function integrate(
  atZero: number,
  slope: (s: number) => number,
  table: Float64Array = new Float64Array(2 * ENTRIES),
): Float64Array {
  const h = 1 / STEPS_PER_SIGMA;
  for (let i = 0; i < ENTRIES; i++) {
    const s = LOWEST + i * h;
    table[2 * i + 1] = h * slope(s);
    if (i > 0) table[2 * i] = table[2 * i - 2] + (table[2 * i - 1] + 4 * h * slope(s - h / 2) + table[2 * i + 1]) / 6;
  }
  const offset = atZero - table[-2 * LOWEST * STEPS_PER_SIGMA];
  for (let i = 0; i < ENTRIES; i++) table[2 * i] += offset;
  return table;
}

/** Cubic Hermite interpolation. */
function lookUp(table: Float64Array, s: number): number {
  if (s >= WALL_REACH) return 0;
  const place = (Math.max(s, LOWEST) - LOWEST) * STEPS_PER_SIGMA;
  const i = 2 * Math.floor(place);
  const t = place - i / 2;
  const rise = table[i + 2] - table[i];
  return table[i] + t * (rise + (1 - t) * ((1 - t) * (table[i + 1] - rise) - t * (table[i + 3] - rise)));
}

/** The paper's wall: the solid is a third phase, diffused like the other two. */
export class ClassicWall implements Wall {
  readonly mirrors = false;
  readonly beta = 0;
  private static solid: Float64Array | undefined;
  private strength = 0;

  select(cosine: number): void {
    this.strength = (1 + cosine) / 2;
  }

  term(s: number): number {
    ClassicWall.solid ??= integrate(0.5, (t) => -normalDensity(t));
    return this.strength * lookUp(ClassicWall.solid, s);
  }
}

/** The wedge's tables are made for whole degrees, and degenerate at 0° and 180°. */
const FLATTEST = 1;
const wedgeTables: Float64Array[] = [];
/** Holds them all, one after another. */
let wedgeRoom: Float64Array | undefined;

function mirrorWeight(angle: number): number {
  const gap = Math.PI - 2 * angle;
  return Math.abs(gap) < 1e-8 ? 1 : Math.sin(gap) / gap;
}

function wedgeTable(degrees: number): Float64Array {
  if (!wedgeTables[degrees]) {
    const angle = (degrees * Math.PI) / 180;
    const [beta, cos, sin] = [mirrorWeight(angle), Math.cos(angle), Math.sin(angle)];
    wedgeRoom ??= new Float64Array(2 * ENTRIES * 180);
    wedgeTables[degrees] = integrate(
      0.5 - ((1 + beta) * angle) / (2 * Math.PI),
      (s) =>
        (beta - 1) * normalDensity(s) * normalDistribution((s * cos) / sin) -
        2 * beta * cos * normalDensity(2 * s * cos) * normalDistribution((s * Math.cos(2 * angle)) / sin),
      wedgeRoom.subarray(2 * ENTRIES * degrees, 2 * ENTRIES * (degrees + 1)),
    );
  }
  return wedgeTables[degrees];
}

function degreesOf(cosine: number): number {
  const exact = (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
  return Math.max(FLATTEST, Math.min(180 - FLATTEST, exact));
}

export interface WedgeTables {
  /** The least height, the greatest, the steps in a σ, a table's length, the least angle, and that of the first table. */
  layout: number[];
  values: Float64Array;
}

/** The tables for any mean of the cosines, with one to spare at each end for its rounding. */
export function wedgeTablesFor(cosines: readonly number[]): WedgeTables {
  let [most, least] = [-1, 1];
  for (let i = 0; i < cosines.length; i++) {
    most = Math.max(most, cosines[i]);
    least = Math.min(least, cosines[i]);
  }
  const first = Math.max(FLATTEST, Math.floor(degreesOf(most)) - 1);
  const last = Math.min(180 - FLATTEST, Math.floor(degreesOf(least)) + 2);
  for (let degrees = first; degrees <= last; degrees++) wedgeTable(degrees);
  return {
    layout: [LOWEST, WALL_REACH, STEPS_PER_SIGMA, 2 * ENTRIES, FLATTEST, first],
    values: (wedgeRoom as Float64Array).subarray(2 * ENTRIES * first, 2 * ENTRIES * (last + 1)),
  };
}

/** The wall for which a straight wedge at Young's angle is an exact fixed point. */
export class WedgeWall implements Wall {
  readonly mirrors = true;
  beta = 1;
  private cosine = Number.NaN;
  private below = wedgeTable(90);
  private above = this.below;
  private share = 0;

  select(cosine: number): void {
    if (cosine === this.cosine) return;
    this.cosine = cosine;
    const degrees = degreesOf(cosine);
    const whole = Math.min(Math.floor(degrees), 179 - FLATTEST);
    this.share = degrees - whole;
    this.below = wedgeTable(whole);
    this.above = wedgeTable(whole + 1);
    this.beta = mirrorWeight((degrees * Math.PI) / 180);
  }

  term(s: number): number {
    return (1 - this.share) * lookUp(this.below, s) + this.share * lookUp(this.above, s);
  }
}
