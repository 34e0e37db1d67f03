// The contact line's law in threshold dynamics. A node of the line advances if the field there is above the level with
// the advancing angle, and recedes if it is below with the receding one. Otherwise it stays, and the wall takes the
// angle in between that puts the field at the level.

import { ask } from '../host';
import { local } from '../memory';

/** A fixed count keeps the result continuous. The field is nearly linear in the cosine, so these leave little. */
const CHORDS = 6;
const BISECTIONS = 4;
/** A frozen line does go below 10° and above 170°, lest the surface meet the wall. */
const WIDEST_COSINE = 0.985;

/** The host's functions. */
export const ADVANCING = 0;
export const RECEDING = 1;
const EXCESS = 2;

/** Of one node, with t along its target line: the advancing or the receding cosine. */
type CosineAt = (side: i32, t: f64) => f64;
/** The field less the level, were this the cosine of Young's angle. It rises with the cosine. */
type Excess = (cosine: f64, t: f64) => f64;

@unmanaged
export class Landing {
  cosine: f64;
  /** About where the node lands, and the bounds within which it must. */
  at: f64;
  least: f64;
  most: f64;
  /** The advancing cosine where it starts. */
  advancing: f64;
}

const landing = local<Landing>();

/** The cosine between the two at which the excess is zero. */
function balance(excessAt: Excess, low: f64, high: f64): f64 {
  let lowExcess = excessAt(low, 0), highExcess = excessAt(high, 0), cosine = low;
  for (let i = 0; i < CHORDS && lowExcess < highExcess; i++) {
    cosine = low + ((high - low) * lowExcess) / (lowExcess - highExcess);
    const excess = excessAt(cosine, 0);
    if (excess < 0) {
      low = cosine;
      lowExcess = excess;
    } else {
      high = cosine;
      highExcess = excess;
    }
  }
  return cosine;
}

/**
 * Walks to the first place where the field, with the angle of that very place, meets the level. Taking the angle from
 * the old place would make a pinned line hop to and fro across a pattern's edge.
 */
function walk(cosineAt: CosineAt, excessAt: Excess, side: i32, step: f64, cosine: f64, excess: f64): void {
  let near: f64 = 0, far: f64 = 0, nearCosine = cosine, nearExcess = excess;
  do {
    near = far;
    nearCosine = cosine;
    nearExcess = excess;
    far += step;
    cosine = cosineAt(side, far);
    excess = excessAt(cosine, far);
  } while (excess * step > 0 && abs(far) < 1);
  landing.at = far;
  landing.cosine = cosine;
  if (nearCosine == cosine || excess * step > 0) return;
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (near + far) / 2, value = excessAt(cosineAt(side, middle), middle);
    if (value * step > 0) {
      near = middle;
      nearExcess = value;
    } else {
      far = middle;
      excess = value;
    }
  }
  landing.at = near + ((far - near) * nearExcess) / (nearExcess == excess ? 1 : nearExcess - excess);
  landing.cosine = cosineAt(side, landing.at);
}

function widestCosine(side: i32, _t: f64): f64 {
  return side == ADVANCING ? -WIDEST_COSINE : WIDEST_COSINE;
}

/**
 * `step` is short enough to miss no edge of the pattern. A `frozen` line is kept where it is, if its place has any
 * hysteresis, whatever its angle. The result is good until the next call.
 */
export function land(cosineAt: CosineAt, excessAt: Excess, step: f64, twoAngles: bool, frozen: bool): Landing {
  const advancing = cosineAt(ADVANCING, 0), receding = twoAngles ? cosineAt(RECEDING, 0) : advancing;
  // The level may yet change a little, and must not take a node one way with the angle of the other.
  const back = advancing < receding ? 0 : Infinity;
  if (frozen && back == 0) land(widestCosine, excessAt, step, true, false);
  else {
    const ahead = excessAt(advancing, 0), behind = ahead > 0 || receding == advancing ? ahead : excessAt(receding, 0);
    landing.at = landing.least = landing.most = 0;
    if (ahead > 0) {
      walk(cosineAt, excessAt, ADVANCING, step, advancing, ahead);
      landing.least = -back;
      landing.most = Infinity;
    } else if (back > 0 || behind < 0) {
      walk(cosineAt, excessAt, RECEDING, -step, receding, behind);
      landing.least = -Infinity;
      landing.most = back;
    } else landing.cosine = balance(excessAt, advancing, receding);
  }
  landing.advancing = advancing;
  return landing;
}

function askedCosine(side: i32, t: f64): f64 {
  return ask(side, t, 0);
}

function askedExcess(cosine: f64, t: f64): f64 {
  return ask(EXCESS, cosine, t);
}

/** For a node that only the host can describe. */
export function landAsked(step: f64, frozen: bool): Landing {
  return land(askedCosine, askedExcess, step, true, frozen);
}

export function balanceAsked(advancing: f64, receding: f64): f64 {
  return balance(askedExcess, advancing, receding);
}
