// The face that one side of a prism's outline sweeps as it rises: a plane, or part of a cone.

import { type Triple, unit } from '../../mesh/triple.js';
import { type Bounds, boundsOf, norm } from '../../mesh/vector.js';
import type { Point } from '../pattern/outline/affine.js';
import { direction } from '../pattern/region.js';
import { Cone } from '../shapes/cone.js';
import { arc, circle, line } from '../shapes/curves.js';
import { Plane } from '../shapes/plane.js';
import type { Curve, Flank, Sheet } from '../shapes/shape.js';
import type { Course } from './course.js';
import { between, lengthOf, type Mitre } from './side.js';

/** A prism's heights. Its outline is offset outwards by `lean` for each unit of height. */
export interface Rise {
  bottom: number;
  top: number;
  lean: number;
}

/** The path of a corner beside an arc is a conic. It is followed in this many steps, and bounded in more. */
const CONIC_STEPS = { followed: 4, bounded: 16 };
/** Of the prism's height: a corner that lasts for less leaves no edge. */
const FLEETING = 1e-7;
const ENDS = [0, 1] as const;

export class PrismFlank implements Flank {
  readonly sheet: Sheet;
  /** How far its corners, or else its side, move on the way up. */
  readonly travel: number;
  /** The prism's own, unless it comes to a point below that. */
  private readonly top: number;
  private made: Curve[] | undefined;

  constructor(
    readonly course: Course,
    private readonly rise: Rise,
  ) {
    const { side, last } = course;
    const { centre, radius, sense } = side;
    const { bottom, lean } = rise;
    this.top = this.heightAt(last);
    const moves = side.closed ? [] : ENDS.map((end) => between(course.cornerAt(end, 0), course.cornerAt(end, last)));
    this.travel = Math.max(Math.abs(last), ...moves.map(lengthOf));
    const part = { bounds: this.boundsOf(), holds: this.holds.bind(this), fences: this.fences() };
    if (sense) {
      const ends = [bottom, this.top].map((z) => [radius + sense * this.offsetAt(z), z] as const);
      this.sheet = new Cone(...centre, ends[sense > 0 ? 0 : 1], ends[sense > 0 ? 1 : 0], part);
    } else {
      const normal = unit([...side.normalAt(...centre), 0 - lean]);
      this.sheet = new Plane([...centre, bottom], normal, part.bounds, part.holds, part.fences);
    }
  }

  /** Along its bottom and its top, and up its end. */
  get creases(): Curve[] {
    const { course } = this;
    const { bottom, top } = this.rise;
    this.made ??= [
      ...(this.top < top ? [bottom] : [bottom, top]).map((z) => this.rimAt(z)),
      ...course.mitres[1].flatMap((mitre, k) => {
        const [from, to] = [k > 0 ? this.heightAt(mitre.from) : bottom, this.heightAt(course.until(1, k))];
        return to - from > FLEETING * (top - bottom) ? this.pathOf(mitre, from, to) : [];
      }),
    ];
    return this.made;
  }

  /** The distance of a point from it within the point's own level, negative on the inside. */
  distanceAt(x: number, y: number, z: number): number {
    if (z > this.top) return Infinity;
    const { course } = this;
    const offset = this.offsetAt(z);
    if (course.excess(x, y, offset) <= 0) return course.side.levelAt(x, y) - offset;
    const [a, b] = ENDS.map((end) => course.cornerAt(end, offset));
    const [toStart, toEnd] = [norm(x - a[0], y - a[1], 0), norm(x - b[0], y - b[1], 0)];
    const corner = toStart < toEnd ? a : b;
    const [dx, dy] = course.mitreAt(toStart < toEnd ? 0 : 1, offset).rateAt(corner);
    return ((x - corner[0]) * dx + (y - corner[1]) * dy < 0 ? -1 : 1) * Math.min(toStart, toEnd);
  }

  /** At the nearest height that it has. */
  private offsetAt(z: number): number {
    const { bottom, lean } = this.rise;
    return z >= this.top ? this.course.last : lean * Math.max(0, z - bottom);
  }

  private heightAt(offset: number): number {
    const { bottom, top, lean } = this.rise;
    return offset === lean * (top - bottom) ? top : bottom + offset / lean;
  }

  private holds(x: number, y: number, z: number, slack: number): boolean {
    return (
      z >= this.rise.bottom - slack && z <= this.top + slack && this.course.excess(x, y, this.offsetAt(z)) <= slack
    );
  }

  private fences(): Sheet['fences'] {
    const { course } = this;
    const { side } = course;
    return (side.closed ? [] : ENDS).map((end) => (x, y, z) => {
      const offset = this.offsetAt(z);
      return side.beyond(course.limit(end, offset), x, y) * (1 + (side.sense * offset) / side.radius);
    });
  }

  private boundsOf(): Bounds {
    const { course, top } = this;
    const { side, mitres } = course;
    const { bottom } = this.rise;
    const steps = mitres.flat().every(({ straight }) => straight) ? 1 : CONIC_STEPS.bounded;
    const heights = Array.from({ length: steps }, (_, k) => bottom + (k * (top - bottom)) / steps);
    const changes = mitres.flatMap((each) => each.slice(1)).map(({ from }) => this.heightAt(from));
    return boundsOf(
      [...heights, ...changes, top].flatMap((z) => {
        const offset = this.offsetAt(z);
        const reach = side.radius + side.sense * offset;
        const outermost = (side.sense ? [0, 90, 180, 270] : [])
          .map(direction)
          .map(([x, y]): Point => [side.centre[0] + reach * x, side.centre[1] + reach * y])
          .filter(([x, y]) => course.excess(x, y, offset) <= 0);
        const corners = side.closed ? [] : ENDS.map((end) => course.cornerAt(end, offset));
        return [...corners, ...outermost].flatMap((point) => [...point, z]);
      }),
    );
  }

  private rimAt(z: number): Curve {
    const { course } = this;
    const { centre, radius, sense, closed } = course.side;
    const offset = this.offsetAt(z);
    if (closed) return circle([...centre, z], 2, radius + sense * offset);
    const [start, end] = ENDS.map((each): Triple => [...course.cornerAt(each, offset), z]);
    if (!sense) return line(start, end);
    const from = Math.atan2(start[1] - centre[1], start[0] - centre[0]);
    const sweep = (sense * (course.limit(1, offset) - course.limit(0, offset))) / radius;
    return arc([...centre, z], 2, radius + sense * offset, from, sweep);
  }

  private pathOf(mitre: Mitre, from: number, to: number): Curve {
    const { lean } = this.rise;
    const at = (z: number): Point => mitre.at(this.offsetAt(z));
    if (mitre.straight || lean === 0) return line([...at(from), from], [...at(to), to]);
    const step = (to - from) / CONIC_STEPS.followed;
    return {
      segments: CONIC_STEPS.followed,
      closed: false,
      straight: false,
      at(t, out) {
        const corner = at(from + step * t);
        const [dx, dy] = mitre.rateAt(corner);
        out.set([...corner, from + step * t, lean * step * dx, lean * step * dy, step]);
      },
    };
  }
}
