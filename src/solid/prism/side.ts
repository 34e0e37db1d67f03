// The sides of a prism's outline, which are straight or round, and where their corners go as the outline is offset.

import { norm } from '../../mesh/vector.js';
import type { Point } from '../pattern/outline/affine.js';

/** Sides that meet at a smaller angle than this are tangent: rounding would hide where they cross. */
const TANGENT = 1e-7;

export function crossOf(a: Point, b: Point): number {
  return a[0] * b[1] - a[1] * b[0];
}

export function between(from: Point, to: Point): Point {
  return [to[0] - from[0], to[1] - from[1]];
}

export function lengthOf([x, y]: Point): number {
  return norm(x, y, 0);
}

/** From one direction to another, counter-clockwise. */
export function turnOf(a: Point, b: Point): number {
  return Math.atan2(crossOf(a, b), a[0] * b[0] + a[1] * b[1]);
}

/** The inside is on its left. */
export class Side {
  /** Infinity where it is straight. */
  readonly radius: number;
  /** 1 where it is convex, −1 where it is concave, and 0 where it is straight. */
  readonly sense: number;
  readonly length: number;
  /** The outward normal in its middle. */
  private readonly middle: Point;

  /** `sweep` is in radians, counter-clockwise about `centre`. A whole circle ends at its start. */
  private constructor(
    readonly start: Point,
    readonly end: Point,
    readonly centre: Point,
    readonly sweep: number,
  ) {
    this.sense = Math.sign(sweep);
    this.radius = sweep ? lengthOf(between(centre, start)) : Infinity;
    this.length = sweep ? this.radius * Math.abs(sweep) : lengthOf(between(start, end));
    const [dx, dy] = between(start, end);
    const chord = lengthOf([dx, dy]);
    this.middle =
      chord > 0 ? [dy / chord, -dx / chord] : this.normalAt(2 * centre[0] - start[0], 2 * centre[1] - start[1]);
  }

  /** Straight, or an arc of less than a whole turn. */
  static joining(start: Point, end: Point, sweep = 0): Side {
    const [dx, dy] = between(start, end);
    const lean = sweep && 0.5 / Math.tan(sweep / 2);
    return new Side(start, end, [start[0] + dx / 2 - lean * dy, start[1] + dy / 2 + lean * dx], sweep);
  }

  static circle(centre: Point, radius: number, sense: number): Side {
    const start: Point = [centre[0] + radius, centre[1]];
    return new Side(start, start, centre, 2 * Math.PI * sense);
  }

  get closed(): boolean {
    return this.start === this.end;
  }

  /** How far outside its line or circle a point is. */
  levelAt(x: number, y: number): number {
    const { centre, middle, sense } = this;
    if (sense) return sense * (norm(x - centre[0], y - centre[1], 0) - this.radius);
    return (x - centre[0]) * middle[0] + (y - centre[1]) * middle[1];
  }

  normalAt(x: number, y: number): Point {
    const { centre, sense } = this;
    if (!sense) return this.middle;
    const scale = sense / (norm(x - centre[0], y - centre[1], 0) || 1);
    return [scale * (x - centre[0]), scale * (y - centre[1])];
  }

  /** How far along it the foot of a point is, from its middle. */
  placeOf(x: number, y: number): number {
    const { centre, middle, sense } = this;
    const along = (y - centre[1]) * middle[0] - (x - centre[0]) * middle[1];
    if (!sense) return along;
    return this.radius * Math.atan2(along, sense * ((x - centre[0]) * middle[0] + (y - centre[1]) * middle[1]));
  }

  /** How far along it the foot of a point is from a place, the shorter way round. */
  beyond(place: number, x: number, y: number): number {
    const off = this.placeOf(x, y) - place;
    return this.sense ? off - 2 * Math.PI * this.radius * Math.round(off / (2 * Math.PI * this.radius)) : off;
  }

  /** The point at a place along it, moved outwards by an offset. */
  pointAt(place: number, offset: number): Point {
    const { centre, middle, sense, radius } = this;
    const reach = sense * radius + offset;
    const [out, along] = sense
      ? [reach * Math.cos(place / radius), sense * reach * Math.sin(place / radius)]
      : [offset, place];
    return [centre[0] + out * middle[0] - along * middle[1], centre[1] + out * middle[1] + along * middle[0]];
  }
}

/** Where one side ends and the next begins. Under an offset it stays sharp: the sides are continued until they meet. */
export class Mitre {
  /** Whether it moves along a straight line. */
  readonly straight: boolean;
  private readonly heading: Point;

  /** It is at `origin` under the offset `from`. */
  constructor(
    readonly before: Side,
    readonly after: Side,
    readonly origin: Point,
    readonly from: number,
  ) {
    const turn = turnOf(before.normalAt(...origin), after.normalAt(...origin));
    this.heading = this.rateAt(origin);
    this.straight = !(before.sense || after.sense) || Math.abs(turn) < TANGENT;
  }

  /** Its motion per unit of offset, where it has got to. */
  rateAt(point: Point): Point {
    const [m, n] = [this.before.normalAt(...point), this.after.normalAt(...point)];
    const scale = 1 / (1 + m[0] * n[0] + m[1] * n[1]);
    return [scale * (m[0] + n[0]), scale * (m[1] + n[1])];
  }

  /** NaN where the sides no longer meet. */
  at(offset: number): Point {
    const { before, after, origin, from, heading } = this;
    if (offset === from) return origin;
    if (this.straight) return [origin[0] + (offset - from) * heading[0], origin[1] + (offset - from) * heading[1]];
    const [round, other] = before.radius <= after.radius ? [before, after] : [after, before];
    const { centre } = round;
    const radius = round.radius + round.sense * offset;
    // They meet on a chord of the tighter circle, which is square to this axis and `depth` from its centre.
    const axis = other.normalAt(...centre);
    const gap = offset - other.levelAt(...centre);
    const apart = other.sense * lengthOf(between(other.centre, centre));
    const depth = other.sense ? gap + (radius * radius - gap * gap) / (-2 * apart) : gap;
    const across = Math.sign(crossOf(axis, between(centre, origin))) * Math.sqrt(radius * radius - depth * depth);
    return [centre[0] + depth * axis[0] - across * axis[1], centre[1] + depth * axis[1] + across * axis[0]];
  }
}
