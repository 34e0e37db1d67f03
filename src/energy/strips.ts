// The mean of cos θ over a stretch of contact line, as the stretch moves sideways. Rays through its points find the
// pattern's edges; between two rays that meet the same edges, each edge makes a ramp.

import { crossingsOf, type Profile, type Sampling, transect, type View, valueAt } from '../solid/pattern/transect.js';

export interface Stretch {
  /** (x, y) of evenly spaced points. One point is a contact point in 2D. */
  points: readonly number[];
  /** The way that it moves, as seen from above, and how far to look each way. */
  dx: number;
  dy: number;
  reach: number;
  /** Edges within this distance are followed closely. Those beyond will be, once the line is nearer. */
  near: number;
}

/** What a look at the pattern saw, for questions of symmetry. */
export interface Sightings {
  /** (x, y) of the rays, which crowd where the line crosses an edge. */
  places: number[];
  /** The direction of some edge. */
  edge: [number, number] | null;
}

/** Halvings of a strip whose sides differ. Six place a crossing to a 400th of an element. */
const DEPTH = 6;
/** Where a curved edge crosses the line, its chord is taken over a strip halved this often. */
const CHORD_DEPTH = 2;
/** Sides that differ by less than this in cos θ have a smooth change between them. */
const ALIKE = 0.02;

interface Ray extends Profile {
  x: number;
  y: number;
}

/** The indices of a ray's jumps within a distance. */
function jumpsOf({ changes }: Profile, within: number): number[] {
  const jumps: number[] = [];
  for (let i = 0; i < changes.length; i += 3) {
    if (changes[i] === changes[i + 1] && Math.abs(changes[i]) <= within) jumps.push(i);
  }
  return jumps;
}

/** The jumps of two rays in pairs, if within a distance they are the same ones. */
function paired(a: Ray, b: Ray, within: number): [number[], number[]] | null {
  const [first, second] = [jumpsOf(a, within), jumpsOf(b, within)];
  if (first.length !== second.length || Math.abs(valueAt(a, -within) - valueAt(b, -within)) > ALIKE) return null;
  return first.every((i, k) => Math.abs(a.changes[i + 2] - b.changes[second[k] + 2]) < ALIKE) ? [first, second] : null;
}

export function meanProfile(view: View, stretch: Stretch, sampling: Sampling, seen: Sightings): Profile {
  const { points, dx, dy, reach, near } = stretch;
  const cast = (x: number, y: number): Ray => {
    seen.places.push(x + 0.02 * near * dx, y + 0.02 * near * dy);
    const { first, changes } = transect(view, { x, y, dx, dy }, reach, sampling);
    return { first, changes, x, y };
  };
  const mean: Profile = { first: 0, changes: [] };

  const addRest = ({ first, changes }: Ray, pairedJumps: readonly number[], share: number): void => {
    mean.first += share * first;
    for (let i = 0; i < changes.length; i += 3) {
      if (!pairedJumps.includes(i)) mean.changes.push(changes[i], changes[i + 1], share * changes[i + 2]);
    }
  };

  const addStrip = (a: Ray, b: Ray, share: number, depth: number): void => {
    const pairs = paired(a, b, reach) ?? (near < reach ? paired(a, b, near) : null);
    const [first, second] = pairs ?? [[], []];
    const crossed = first.some((i, k) => {
      const [from, to] = [a.changes[i], b.changes[second[k]]];
      return from * to < 0 && Math.abs(to - from) > share * near;
    });
    // A feature narrower than the strip shows on neither of its sides.
    const cuts = depth === 0 ? crossingsOf(view, { x: a.x, y: a.y, dx: b.x - a.x, dy: b.y - a.y }) : [];
    if (cuts.length > 1 || depth < (pairs ? (crossed ? CHORD_DEPTH : 0) : DEPTH)) {
      const t = cuts.length > 1 ? (cuts[0] + cuts[1]) / 2 : 0.5;
      const middle = cast(a.x + t * (b.x - a.x), a.y + t * (b.y - a.y));
      addStrip(a, middle, t * share, depth + 1);
      addStrip(middle, b, (1 - t) * share, depth + 1);
      return;
    }
    for (const [k, i] of first.entries()) {
      const [from, to] = [a.changes[i], b.changes[second[k]]];
      const change = (a.changes[i + 2] + b.changes[second[k] + 2]) / 2;
      mean.changes.push(Math.min(from, to), Math.max(from, to), share * change);
      if (depth === 0) seen.edge ??= [b.x - a.x + (to - from) * dx, b.y - a.y + (to - from) * dy];
    }
    addRest(a, first, share / 2);
    addRest(b, second, share / 2);
  };

  let last = cast(points[0], points[1]);
  if (points.length === 2) return last;
  for (let i = 2; i < points.length; i += 2) {
    const next = cast(points[i], points[i + 1]);
    addStrip(last, next, 2 / (points.length - 2), 0);
    last = next;
  }
  return mean;
}
