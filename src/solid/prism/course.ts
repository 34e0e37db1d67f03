// What becomes of each side of an outline as the outline is offset. A side that shrinks to nothing leaves its two
// neighbours to meet in a corner, as a fillet does under an etch.

import type { Point } from '../pattern/outline/affine.js';
import { between, crossOf, lengthOf, Mitre, type Side, turnOf } from './side.js';

/** The offset is examined at this many steps, within which nothing is taken to happen and unhappen. */
export const STEPS = 8;
const HALVINGS = 44;
/** Of the offset: a side or a gap that is shorter than this is gone. */
export const GONE = 1e-8;
/** Of the offset: the corners of a side that is gone must be this near each other, to count as one. */
const ONE_CORNER = 5e-7;
/** Neighbours that would meet in a sharper corner than this face each other: the outline has closed up between them. */
const SHARPEST = 0.05;

/** Where the outline crosses itself. */
export interface Crossing {
  /** Of the whole offset. */
  share: number;
  at: Point;
}

export class Course {
  /** The corners at its start and at its end, each in the order in which they come. A whole circle has none. */
  readonly mitres: readonly [Mitre[], Mitre[]] = [[], []];

  /** `last` is the offset at which it ends. */
  constructor(
    readonly side: Side,
    public last: number,
  ) {}

  mitreAt(end: 0 | 1, offset: number): Mitre {
    const mitres = this.mitres[end];
    let k = mitres.length - 1;
    while (k > 0 && Math.abs(mitres[k].from) > Math.abs(offset)) k--;
    return mitres[k];
  }

  /** The offset at which one of its corners ends. */
  until(end: 0 | 1, k: number): number {
    return this.mitres[end][k + 1]?.from ?? this.last;
  }

  cornerAt(end: 0 | 1, offset: number): Point {
    return this.mitreAt(end, offset).at(offset);
  }

  /** How far along the side it starts or ends, under an offset. */
  limit(end: 0 | 1, offset: number): number {
    const { side } = this;
    const own = (end - 0.5) * side.length;
    if (offset === 0 || side.closed) return own;
    const corner = this.cornerAt(end, offset);
    if (!side.sense) return side.placeOf(...corner);
    const turn = turnOf(between(side.centre, end ? side.end : side.start), between(side.centre, corner));
    return own + side.sense * side.radius * turn;
  }

  /** By how much the foot of a point lies beyond its ends, under an offset. Negative between them. */
  excess(x: number, y: number, offset: number): number {
    const { side } = this;
    if (side.closed) return -Infinity;
    const [from, to] = [this.limit(0, offset), this.limit(1, offset)];
    return Math.abs(side.beyond((from + to) / 2, x, y)) - (to - from) / 2;
  }

  /** The share of the offset, from one on, at which its present corners leave nothing of it. Infinity if they never do. */
  endFrom(share: number, offset: number): number {
    const { side, mitres } = this;
    if (!side.closed && (mitres[0].length === 0 || mitres[1].length === 0)) return Infinity;
    const lasts = (own: number): boolean =>
      side.radius + side.sense * own * offset > GONE * Math.abs(offset) &&
      this.limit(1, own * offset) - this.limit(0, own * offset) > GONE * Math.abs(offset);
    let high = Array.from({ length: STEPS }, (_, k) => 1 - ((1 - share) * k) / STEPS).findLast((own) => !lasts(own));
    if (high === undefined) return Infinity;
    let low = high - (1 - share) / STEPS;
    for (let k = 0; k < HALVINGS; k++) {
      const middle: number = (low + high) / 2;
      if (lasts(middle)) low = middle;
      else high = middle;
    }
    return Math.max(share, low);
  }

  /** Where it ends: in a point, or at a corner where it parts from its neighbour. */
  placeOfEnd(offset: number): Point {
    const { side, last } = this;
    if (side.closed) return side.centre;
    return this.cornerAt(Number.isNaN(this.cornerAt(0, last + GONE * offset)[0]) ? 0 : 1, last);
  }

  /** The corner that it leaves at its end. Null where its neighbours cannot go on from there. */
  heir(offset: number): Mitre | null {
    const { side, last } = this;
    if (side.closed) return null;
    const [first, second] = [this.mitreAt(0, last), this.mitreAt(1, last)];
    const [before, after, start, end] = [first.before, second.after, first.at(last), second.at(last)];
    const [m, n] = [before.normalAt(...start), after.normalAt(...end)];
    const own = (side.sense * (this.limit(1, last) - this.limit(0, last))) / side.radius;
    const turn = turnOf(m, side.normalAt(...start)) + own + turnOf(side.normalAt(...end), n);
    if (before === after || !(Math.abs(turn) < Math.PI - SHARPEST)) return null;
    // Onto both neighbours, unless they are so nearly tangent that it is on both already.
    const [a, b] = [last - before.levelAt(...start), last - after.levelAt(...start)];
    const scale = Math.abs(crossOf(m, n)) > SHARPEST ? 1 / crossOf(m, n) : 0;
    const origin: Point = [start[0] + scale * (a * n[1] - b * m[1]), start[1] + scale * (b * m[0] - a * n[0])];
    const isOne = [start, end].every((corner) => lengthOf(between(corner, origin)) < ONE_CORNER * Math.abs(offset));
    return isOne ? new Mitre(before, after, origin, last) : null;
  }
}

/** Of sides in order, which may be a `closed` ring. The two outermost of any other chain lack a corner, and stay. */
export function coursesOf(sides: readonly Side[], closed: boolean, offset: number): Course[] | Crossing {
  const courses = sides.map((side) => new Course(side, offset));
  const index = new Map(sides.map((side, k) => [side, k]));
  const ends = new Float64Array(sides.length).fill(Infinity);
  const join = (mitre: Mitre): number[] =>
    [mitre.after, mitre.before].map((side, end) => {
      const k = index.get(side) ?? 0;
      courses[k].mitres[end].push(mitre);
      return k;
    });
  for (const [k, side] of sides.entries()) {
    if (!side.closed && (closed || k > 0))
      join(new Mitre(sides[(k + sides.length - 1) % sides.length], side, side.start, 0));
  }
  if (offset === 0) return courses;
  for (const [k, course] of courses.entries()) ends[k] = course.endFrom(0, offset);
  for (;;) {
    const share = ends.reduce((least, end) => Math.min(least, end));
    if (share === Infinity) return courses;
    const gone = courses[ends.indexOf(share)];
    ends[ends.indexOf(share)] = Infinity;
    gone.last = share * offset;
    const heir = gone.heir(offset);
    if (!heir) return { share, at: gone.placeOfEnd(offset) };
    for (const k of join(heir)) ends[k] = courses[k].endFrom(share, offset);
  }
}
