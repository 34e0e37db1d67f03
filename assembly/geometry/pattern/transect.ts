// cos θ along a straight path over a pattern. Outlines are crossed exactly; formulas and pictures are sampled.

import { ask } from '../host';
import { List, makeList } from '../list';
import { cuts, startCuts } from './layers';
import { Profile } from './profile';
import { cosineOn, findCuts, layerAt, View } from './views';

/** Samples are joined by a line where it misses cos θ between them by less than this: 0.06° at a right angle. */
const STRAIGHT = 1e-3;
/** Where between two samples that is tested. Not at a half, where the grey of an anti-aliased edge would pass. */
const TESTED_AT = 0.437;
/** Edges that are nearer than this part of the path are one. */
const COINCIDENT = 1e-11;

/** The profile along a path through a place. */
@unmanaged
export class Ray extends Profile {
  x: f64;
  y: f64;
}

/** Each ray, and then its changes. */
let rays = changetype<List>(0);
let spacing: f64 = 0;
let precision: f64 = 0;
/** The path in hand, and the paint that is sampled along it. */
let pathX: f64 = 0;
let pathY: f64 = 0;
let headingX: f64 = 0;
let headingY: f64 = 0;
let paint = 0;

export function startTransects(): void {
  startCuts();
  rays = makeList();
}

/** Drops all rays. Paint that is not uniform will be sampled so far apart, and a jump in it placed so closely. */
export function startRays(apart: f64, closely: f64): void {
  rays.count = 0;
  spacing = apart;
  precision = closely;
}

@inline
function sampleAt(t: f64): f64 {
  return ask(paint, pathX + t * headingX, pathY + t * headingY);
}

function join(a: f64, b: f64, before: f64, after: f64): void {
  if (before == after) return;
  if (abs(after - before) > STRAIGHT) {
    const t = a + TESTED_AT * (b - a);
    if (b - a < precision) return rays.push3(t, t, after - before);
    const value = sampleAt(t);
    if (abs(value - before - TESTED_AT * (after - before)) > STRAIGHT) {
      join(a, t, before, value);
      return join(t, b, value, after);
    }
  }
  rays.push3(a, b, after - before);
}

/** Adds the changes between two places, and returns the last value. */
function sample(from: f64, to: f64, value: f64): f64 {
  const count = 2 * ceil((to - from) / (2 * spacing)), step = (to - from) / count;
  for (let i: f64 = 1; i <= count; i++) {
    const next = sampleAt(from + i * step);
    join(from + (i - 1) * step, from + i * step, value, next);
    value = next;
  }
  return value;
}

/** The profile at (x + t·dx, y + t·dy), for t from −reach to reach. */
export function transect(view: View, x: f64, y: f64, dx: f64, dy: f64, reach: f64): Ray {
  findCuts(view, x - reach * dx, y - reach * dy, 2 * reach * dx, 2 * reach * dy);
  const start = rays.count, header = <i32>offsetof<Ray>() / 8;
  if (start + header > rays.room) rays.grow();
  rays.count += header;
  let from = -reach, first: f64 = NaN, last: f64 = NaN;
  for (let i = 0; i <= cuts.count; i++) {
    const to = i < cuts.count ? reach * (2 * cuts.values[i] - 1) : reach;
    if (to - from < COINCIDENT * reach) continue;
    const layer = layerAt(view, x + (dx * (from + to)) / 2, y + (dy * (from + to)) / 2);
    const value = cosineOn(layer, x + from * dx, y + from * dy);
    if (isNaN(last)) first = value;
    else if (value != last) rays.push3(from, from, value - last);
    last = value;
    if (isNaN(layer.cosine)) {
      pathX = x; pathY = y; headingX = dx; headingY = dy;
      paint = <i32>layer.index;
      last = sample(from, to, value);
    }
    from = to;
  }
  const ray = changetype<Ray>(rays.values.from(start));
  ray.first = first;
  ray.changes = rays.values.from(start + header);
  ray.count = rays.count - start - header;
  ray.x = x;
  ray.y = y;
  return ray;
}
