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
  /** No strip is halved below this width. */
  finest: number;
}

/** What a look at the pattern saw, for questions of symmetry. */
export interface Sightings {
  /** (x, y) of the rays, which crowd where the line crosses an edge. */
  places: number[];
  /** The direction of some edge. */
  edge: [number, number] | null;
}

/** Sides that differ by less than this in cos θ have a smooth change between them. */
const ALIKE = 0.02;
/** An edge that meets the line at a smaller slope than this runs along it, and where they cross says little. */
const STEEP = 0.1;
/** The places seen lie this part of `near` beside the line, which keeps them off the edges that hold it. */
const BESIDE = 0.02;

interface Ray extends Profile {
  x: number;
  y: number;
}

function isJumpWithin(changes: readonly number[], i: number, within: number): boolean {
  return changes[i] === changes[i + 1] && Math.abs(changes[i]) <= within;
}

/** The index of a ray's next jump within a distance, from `i` on; or the end of its changes. */
function nextJump({ changes }: Profile, i: number, within: number): number {
  while (i < changes.length && !isJumpWithin(changes, i, within)) i += 3;
  return i;
}

/** Whether two rays meet the same jumps within a distance. */
function isPaired(a: Ray, b: Ray, within: number): boolean {
  let i = nextJump(a, 0, within);
  let j = nextJump(b, 0, within);
  while (i < a.changes.length && j < b.changes.length) {
    if (Math.abs(a.changes[i + 2] - b.changes[j + 2]) > ALIKE) return false;
    i = nextJump(a, i + 3, within);
    j = nextJump(b, j + 3, within);
  }
  return (
    i === a.changes.length && j === b.changes.length && Math.abs(valueAt(a, -within) - valueAt(b, -within)) < ALIKE
  );
}

/** Where across the strip the ramp of some paired jumps meets the line itself. NaN if none does. */
function meetingOf(a: Ray, b: Ray, within: number): number {
  for (let i = nextJump(a, 0, within), j = -3; i < a.changes.length; i = nextJump(a, i + 3, within)) {
    j = nextJump(b, j + 3, within);
    if (a.changes[i] * b.changes[j] < 0) return a.changes[i] / (a.changes[i] - b.changes[j]);
  }
  return Number.NaN;
}

/** Whether some paired jumps are further apart than a part of the strip's width. A flatter edge holds the line. */
function isSteep(a: Ray, b: Ray, width: number, within: number): boolean {
  for (let i = nextJump(a, 0, within), j = -3; i < a.changes.length; i = nextJump(a, i + 3, within)) {
    j = nextJump(b, j + 3, within);
    if (Math.abs(a.changes[i] - b.changes[j]) > STEEP * width) return true;
  }
  return false;
}

class Strips {
  readonly mean: Profile = { first: 0, changes: [] };

  constructor(
    private readonly view: View,
    private readonly stretch: Stretch,
    private readonly sampling: Sampling,
    private readonly seen: Sightings,
  ) {}

  cast(x: number, y: number): Ray {
    const { dx, dy, reach, near } = this.stretch;
    this.seen.places.push(x + BESIDE * near * dx, y + BESIDE * near * dy);
    const { first, changes } = transect(this.view, { x, y, dx, dy }, reach, this.sampling);
    return { first, changes, x, y };
  }

  /** Adds the strip between two rays, which is `share` of the stretch, halving it where its sides differ. */
  add(a: Ray, b: Ray, share: number, depth: number): void {
    const { reach, near, finest } = this.stretch;
    const across = { x: a.x, y: a.y, dx: b.x - a.x, dy: b.y - a.y };
    const within = isPaired(a, b, reach) ? reach : near < reach && isPaired(a, b, near) ? near : -1;
    const width = Math.sqrt(across.dx * across.dx + across.dy * across.dy);
    const meeting = width > finest ? meetingOf(a, b, within) : Number.NaN;
    const cuts = depth === 0 || meeting > 0 ? crossingsOf(this.view, across) : [];
    // A feature narrower than the strip shows on neither of its sides, and an edge may bend within it.
    const hidden = depth === 0 && cuts.length > 1;
    const bent =
      meeting > 0 && cuts.length > 0 && Math.abs(cuts[0] - meeting) * width > finest && isSteep(a, b, width, within);
    if (hidden || bent || (within < 0 && width > finest)) {
      const t = hidden ? (cuts[0] + cuts[1]) / 2 : 0.5;
      const middle = this.cast(a.x + t * across.dx, a.y + t * across.dy);
      this.add(a, middle, t * share, depth + 1);
      this.add(middle, b, (1 - t) * share, depth + 1);
      return;
    }
    const { dx, dy } = this.stretch;
    for (let i = nextJump(a, 0, within), j = -3; i < a.changes.length; i = nextJump(a, i + 3, within)) {
      j = nextJump(b, j + 3, within);
      const from = a.changes[i];
      const to = b.changes[j];
      this.mean.changes.push(
        Math.min(from, to),
        Math.max(from, to),
        (share * (a.changes[i + 2] + b.changes[j + 2])) / 2,
      );
      if (depth === 0) this.seen.edge ??= [across.dx + (to - from) * dx, across.dy + (to - from) * dy];
    }
    this.addUnpaired(a, within, share / 2);
    this.addUnpaired(b, within, share / 2);
  }

  private addUnpaired({ first, changes }: Ray, within: number, share: number): void {
    this.mean.first += share * first;
    for (let i = 0; i < changes.length; i += 3) {
      if (!isJumpWithin(changes, i, within)) this.mean.changes.push(changes[i], changes[i + 1], share * changes[i + 2]);
    }
  }
}

export function meanProfile(view: View, stretch: Stretch, sampling: Sampling, seen: Sightings): Profile {
  const { points } = stretch;
  const strips = new Strips(view, stretch, sampling, seen);
  let last = strips.cast(points[0], points[1]);
  if (points.length === 2) return last;
  for (let i = 2; i < points.length; i += 2) {
    const next = strips.cast(points[i], points[i + 1]);
    strips.add(last, next, 2 / (points.length - 2), 0);
    last = next;
  }
  return strips.mean;
}
