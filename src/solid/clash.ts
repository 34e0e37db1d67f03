// Whether a solid that moves has run into another.

import { overlapOf } from '../mesh/bounds-tree.js';
import { apart, between, minus, type Triple } from '../mesh/triple.js';
import { type Bounds, longestSide } from '../mesh/vector.js';
import type { Parts, Solid } from './solid.js';

/** As a share of the smaller solid's length: solids that overlap by less only touch. */
const DEPTH = 1e-4;
/** Of the boxes in which two solids may overlap, those with the narrowest gaps are looked into. */
const BEAM = 96;

type Distance = (point: Triple) => number;

/** A point that lies deeper than `depth` in both of two solids. */
function sharedPoint(box: Bounds, first: Distance, second: Distance, depth: number): Triple | null {
  for (let boxes = [box]; boxes.length > 0; ) {
    const open: { box: Bounds; gap: number }[] = [];
    for (const { low, high } of boxes) {
      const [centre, reach] = [between(low, high), apart(low, high) / 2];
      const [a, b] = [first(centre), second(centre)];
      if (Math.max(a, b) < -depth) return centre;
      if (Math.max(a, b) - reach < -depth && reach > depth) open.push({ box: { low, high }, gap: a + b });
    }
    boxes = open
      .sort((a, b) => a.gap - b.gap)
      .slice(0, BEAM)
      .flatMap(({ box: { low, high } }) => {
        const sides = minus(high, low);
        const axis = sides.indexOf(Math.max(...sides));
        const middle = (low[axis] + high[axis]) / 2;
        return [
          { low, high: high.with(axis, middle) },
          { low: low.with(axis, middle), high },
        ];
      });
  }
  return null;
}

/** Where two owners overlap, if they do. A cut overlaps what it would take something out of. */
export function overlapBetween(parts: Parts, a: number, b: number, dimension: 2 | 3): Triple | null {
  const [earlier, later] = a < b ? [a, b] : [b, a];
  if (parts.isCut(earlier)) return null;
  const whole = overlapOf(parts.boundsOf(a), parts.boundsOf(b));
  // One copy of an endless array stands for all.
  const one = [a, b].map((owner) => parts.copyOf(owner)).sort((p, q) => longestSide(p) - longestSide(q) || 0)[0];
  const { low, high } = longestSide(whole) < Infinity ? whole : overlapOf(whole, one);
  const box = dimension === 3 ? { low, high } : { low: low.with(1, 0), high: high.with(1, 0) };
  if (box.low.some((side, c) => !(side <= box.high[c])) || longestSide(box) === Infinity) return null;
  const first = parts.distanceTo([earlier], parts.isCut(later) ? later : undefined);
  return sharedPoint(box, first, parts.distanceTo([later]), DEPTH * longestSide(one));
}

export interface Clash {
  owner: number;
  other: number;
  at: Triple;
}

/** An overlap of a solid, or of a cut in it, with another that it was clear of in `start`, or without that with any. */
export function clashOf(solid: Solid, start: Solid | null, mover: number, dimension: 2 | 3): Clash | null {
  const { parts, names } = solid;
  if (!parts) return null;
  const goes = (owner: number): boolean => parts.carrierOf(owner) === mover;
  for (const owner of [...names.keys()].filter(goes)) {
    for (const other of names.keys()) {
      const at = !goes(other) && overlapBetween(parts, owner, other, dimension);
      if (at && !(start?.parts && overlapBetween(start.parts, owner, other, dimension))) return { owner, other, at };
    }
  }
  return null;
}
