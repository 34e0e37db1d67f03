// cos θ along a straight path over a pattern. Outlines are crossed exactly; formulas and pictures are sampled.

import type { Paint } from './paint.js';
import type { Region, Segment } from './region.js';

type Shade = Pick<Paint, 'uniform' | 'at'>;

/** A part of a pattern: layers from the top down, over a base. */
export interface View {
  base: Shade;
  layers: readonly { region: Region; paint: Shade }[];
}

/** A piecewise linear function: its first value, then (from, to, change) for each ramp. A jump has from = to. */
export interface Profile {
  first: number;
  changes: number[];
}

/** Lengths by which paint that is not uniform is sampled, and to which a jump in it is placed. */
export interface Sampling {
  spacing: number;
  precision: number;
}

/** Samples are joined by a line where it misses cos θ between them by less than this: 0.06° at a right angle. */
const STRAIGHT = 1e-3;
/** Where between two samples that is tested. Not at a half, where the grey of an anti-aliased edge would pass. */
const TESTED_AT = 0.437;
/** Edges that are nearer than this part of the path are one. */
const COINCIDENT = 1e-11;
const FEW = 64;

export function isSampled({ base, layers }: View): boolean {
  return base.uniform === undefined || layers.some(({ paint }) => paint.uniform === undefined);
}

function shadeAt({ base, layers }: View, x: number, y: number): Shade {
  for (let k = 0; k < layers.length; k++) if (layers[k].region.contains(x, y)) return layers[k].paint;
  return base;
}

/** The parameters at which a segment crosses outlines, in order. */
export function crossingsOf({ layers }: View, segment: Segment): number[] {
  const found: number[] = [];
  for (let k = 0; k < layers.length; k++) layers[k].region.crossings(segment, found);
  // Each region's are nearly in order, and there are few: insertion beats the general sort.
  for (let i = 1; i < found.length && found.length <= FEW; i++) {
    const t = found[i];
    let j = i;
    for (; j > 0 && found[j - 1] > t; j--) found[j] = found[j - 1];
    found[j] = t;
  }
  return found.length > FEW ? found.sort((a, b) => a - b) : found;
}

/** The profile at (x + t·dx, y + t·dy), for t from −reach to reach. */
export function transect(view: View, path: Segment, reach: number, sampling: Sampling): Profile {
  const { x, y, dx, dy } = path;
  const cuts = crossingsOf(view, { x: x - reach * dx, y: y - reach * dy, dx: 2 * reach * dx, dy: 2 * reach * dy });
  const profile: Profile = { first: Number.NaN, changes: [] };
  let from = -reach;
  let last = Number.NaN;
  for (let i = 0; i <= cuts.length; i++) {
    const to = i < cuts.length ? reach * (2 * cuts[i] - 1) : reach;
    if (to - from < COINCIDENT * reach) continue;
    const shade = shadeAt(view, x + (dx * (from + to)) / 2, y + (dy * (from + to)) / 2);
    const value = shade.uniform ?? shade.at(x + from * dx, y + from * dy);
    if (Number.isNaN(last)) profile.first = value;
    else if (value !== last) profile.changes.push(from, from, value - last);
    last = shade.uniform ?? sample(along(shade, path), from, to, value, sampling, profile.changes);
    from = to;
  }
  return profile;
}

/** Apart from `transect`, all of whose variables a closure would move to the heap. */
function along(shade: Shade, { x, y, dx, dy }: Segment): (t: number) => number {
  return (t) => shade.at(x + t * dx, y + t * dy);
}

/** Adds the changes of a function between two places, and returns its last value. */
function sample(
  at: (t: number) => number,
  from: number,
  to: number,
  first: number,
  { spacing, precision }: Sampling,
  changes: number[],
): number {
  const join = (a: number, b: number, before: number, after: number): void => {
    if (before === after) return;
    if (Math.abs(after - before) > STRAIGHT) {
      const t = a + TESTED_AT * (b - a);
      if (b - a < precision) [a, b] = [t, t];
      const value = a === b ? 0 : at(t);
      if (a < b && Math.abs(value - before - TESTED_AT * (after - before)) > STRAIGHT) {
        join(a, t, before, value);
        join(t, b, value, after);
        return;
      }
    }
    changes.push(a, b, after - before);
  };
  const count = 2 * Math.ceil((to - from) / (2 * spacing));
  const step = (to - from) / count;
  let value = first;
  for (let i = 1; i <= count; i++) {
    const next = at(from + i * step);
    join(from + (i - 1) * step, from + i * step, value, next);
    value = next;
  }
  return value;
}

export function valueAt({ first, changes }: Profile, t: number): number {
  let value = first;
  for (let i = 0; i < changes.length; i += 3) {
    if (t >= changes[i + 1]) value += changes[i + 2];
    else if (t > changes[i]) value += (changes[i + 2] * (t - changes[i])) / (changes[i + 1] - changes[i]);
  }
  return value;
}

/** The mean between 0 and `end`, which may be negative. */
export function meanUpTo(profile: Profile, end: number): number {
  if (end === 0) return valueAt(profile, 0);
  const { first, changes } = profile;
  const low = Math.min(0, end);
  const high = Math.max(0, end);
  let sum = 0;
  for (let i = 0; i < changes.length; i += 3) {
    const from = Math.max(low, Math.min(high, changes[i]));
    const to = Math.max(low, Math.min(high, changes[i + 1]));
    const rising = to > from ? ((to - from) * ((from + to) / 2 - changes[i])) / (changes[i + 1] - changes[i]) : 0;
    sum += changes[i + 2] * (high - to + rising);
  }
  return first + sum / (high - low);
}
