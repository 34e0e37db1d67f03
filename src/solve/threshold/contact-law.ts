// The contact line's law in threshold dynamics. A node of the line advances if the field there is above the level with
// the advancing angle, and recedes if it is below with the receding one. Otherwise it stays, and the wall takes the
// angle in between that puts the field at the level.

/** One node of the line, with t along its target line. */
export interface ContactNode {
  advancing(t: number): number;
  receding(t: number): number;
  /** The field less the level, were this the cosine of Young's angle. It rises with the cosine. */
  excess(cosine: number, t: number): number;
}

export interface Landing {
  cosine: number;
  /** About where the node lands, and the bounds within which it must. */
  at: number;
  least: number;
  most: number;
}

/** A fixed count keeps the result continuous. The field is nearly linear in the cosine, so these leave little. */
const CHORDS = 6;
const BISECTIONS = 4;
/** A frozen line does go below 10° and above 170°, lest the surface meet the wall. */
const WIDEST_COSINE = 0.985;

/** The cosine between the two at which the excess is zero. */
export function balancingCosine(excessAt: (cosine: number) => number, advancing: number, receding: number): number {
  let low = advancing;
  let high = receding;
  let lowExcess = excessAt(low);
  let highExcess = excessAt(high);
  let cosine = low;
  for (let i = 0; i < CHORDS && lowExcess < highExcess; i++) {
    cosine = low + ((high - low) * lowExcess) / (lowExcess - highExcess);
    const excess = excessAt(cosine);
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
function firstStop(
  node: ContactNode,
  cosineAt: (t: number) => number,
  step: number,
  cosine: number,
  excess: number,
): number {
  let near = 0;
  let far = 0;
  let nearCosine = cosine;
  let farCosine = cosine;
  let nearExcess = excess;
  let farExcess = excess;
  do {
    near = far;
    nearCosine = farCosine;
    nearExcess = farExcess;
    far += step;
    farCosine = cosineAt(far);
    farExcess = node.excess(farCosine, far);
  } while (farExcess * step > 0 && Math.abs(far) < 1);
  if (nearCosine === farCosine || farExcess * step > 0) return far;
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (near + far) / 2;
    const value = node.excess(cosineAt(middle), middle);
    if (value * step > 0) {
      near = middle;
      nearExcess = value;
    } else {
      far = middle;
      farExcess = value;
    }
  }
  return near + ((far - near) * nearExcess) / (nearExcess - farExcess || 1);
}

/** `step` is short enough to miss no edge of the pattern. */
export function landingOf(node: ContactNode, step: number): Landing {
  const advancing = node.advancing(0);
  const receding = node.receding(0);
  // The level may yet change a little, and must not take a node one way with the angle of the other.
  const back = advancing < receding ? 0 : Infinity;
  const ahead = node.excess(advancing, 0);
  if (ahead > 0) {
    const at = firstStop(node, node.advancing, step, advancing, ahead);
    return { cosine: node.advancing(at), at, least: -back, most: Infinity };
  }
  const behind = receding === advancing ? ahead : node.excess(receding, 0);
  if (back > 0 || behind < 0) {
    const at = firstStop(node, node.receding, -step, receding, behind);
    return { cosine: node.receding(at), at, least: -Infinity, most: back };
  }
  return { cosine: balancingCosine((cosine) => node.excess(cosine, 0), advancing, receding), at: 0, least: 0, most: 0 };
}

/** For a line that is kept where it is, if its place has any hysteresis, whatever its angle. */
export function frozenLanding(node: ContactNode, step: number): Landing {
  if (!(node.advancing(0) < node.receding(0))) return landingOf(node, step);
  return landingOf({ ...node, advancing: () => -WIDEST_COSINE, receding: () => WIDEST_COSINE }, step);
}
