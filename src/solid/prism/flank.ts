// The face that one side of a prism's outline sweeps from bottom to top: a plane, or part of a cone.

import { type Triple, unit } from '../../mesh/triple.js';
import { type Bounds, boundsOf, norm } from '../../mesh/vector.js';
import type { Point } from '../pattern/outline/affine.js';
import { Cone } from '../shapes/cone.js';
import { arc, circle, line } from '../shapes/curves.js';
import { Plane } from '../shapes/plane.js';
import type { Curve, Flank, Sheet } from '../shapes/shape.js';
import type { Link } from './footprint.js';
import { between, lengthOf, Mitre, type Side, turnOf } from './side.js';

/** A prism's heights. Its outline is offset outwards by `lean` for each unit of height. */
export interface Rise {
  bottom: number;
  top: number;
  lean: number;
}

/** The path of a corner beside an arc is a conic. It is followed in this many steps. */
const CONIC_STEPS = 4;

export class PrismFlank implements Flank {
  readonly side: Side;
  /** At its start and its end. A whole circle has none. */
  readonly mitres: readonly Mitre[];
  readonly sheet: Sheet;
  private made: Curve[] | undefined;

  constructor(
    [before, side, after]: Link,
    private readonly rise: Rise,
  ) {
    this.side = side;
    this.mitres = side.closed ? [] : [new Mitre(before, side), new Mitre(side, after)];
    const { bottom, top, lean } = rise;
    const { centre, radius, sense } = side;
    const part = { bounds: this.boundsOf(), holds: this.holds.bind(this), fences: this.fences() };
    if (sense) {
      const ends = [bottom, top].map((z) => [radius + sense * this.offsetAt(z), z] as const);
      this.sheet = new Cone(...centre, ends[sense > 0 ? 0 : 1], ends[sense > 0 ? 1 : 0], part);
    } else {
      const normal = unit([...side.normalAt(...centre), 0 - lean]);
      this.sheet = new Plane([...centre, bottom], normal, part.bounds, part.holds, part.fences);
    }
  }

  /** Along its bottom and its top, and up its end. */
  get creases(): Curve[] {
    const { bottom, top } = this.rise;
    this.made ??= [this.rimAt(bottom), this.rimAt(top), ...this.mitres.slice(1).map((mitre) => this.pathOf(mitre))];
    return this.made;
  }

  private offsetAt(z: number): number {
    return this.rise.lean * (z - this.rise.bottom);
  }

  /** How far along the side it starts or ends, under an offset. */
  limit(end: 0 | 1, offset: number): number {
    const { side } = this;
    const own = (end - 0.5) * side.length;
    if (offset === 0 || side.closed) return own;
    const mitre = this.mitres[end];
    const corner = mitre.at(offset);
    if (!side.sense) return side.placeOf(...corner);
    return own + side.sense * side.radius * turnOf(between(side.centre, mitre.origin), between(side.centre, corner));
  }

  /** By how much the foot of a point lies beyond its ends, under an offset. Negative between them. */
  excess(x: number, y: number, offset: number): number {
    const { side } = this;
    if (side.closed) return -Infinity;
    const [from, to] = [this.limit(0, offset), this.limit(1, offset)];
    let off = side.placeOf(x, y) - (from + to) / 2;
    if (side.sense) off -= 2 * Math.PI * side.radius * Math.round(off / (2 * Math.PI * side.radius));
    return Math.abs(off) - (to - from) / 2;
  }

  /** The distance of a point from the offset side, negative on the inside. */
  distanceAt(x: number, y: number, offset: number): number {
    if (this.excess(x, y, offset) <= 0) return this.side.levelAt(x, y) - offset;
    const [a, b] = this.mitres.map((mitre) => mitre.at(offset));
    const [toStart, toEnd] = [norm(x - a[0], y - a[1], 0), norm(x - b[0], y - b[1], 0)];
    const [mitre, corner] = toStart < toEnd ? [this.mitres[0], a] : [this.mitres[1], b];
    const [dx, dy] = mitre.rateAt(corner);
    return ((x - corner[0]) * dx + (y - corner[1]) * dy < 0 ? -1 : 1) * Math.min(toStart, toEnd);
  }

  /** How far its corners, or else its side, move from bottom to top. */
  get travel(): number {
    const offset = this.offsetAt(this.rise.top);
    return Math.max(Math.abs(offset), ...this.mitres.map((mitre) => lengthOf(between(mitre.origin, mitre.at(offset)))));
  }

  private holds(x: number, y: number, z: number, slack: number): boolean {
    const { bottom, top } = this.rise;
    if (z < bottom - slack || z > top + slack) return false;
    return this.excess(x, y, this.offsetAt(Math.max(bottom, Math.min(top, z)))) <= slack;
  }

  /** At each height, the lines that cross it squarely at its corners. */
  private fences(): Sheet['fences'] {
    const { bottom, top } = this.rise;
    return this.mitres.map((mitre) => (x, y, z) => {
      const corner = mitre.at(this.offsetAt(Math.max(bottom, Math.min(top, z))));
      const [nx, ny] = this.side.normalAt(...corner);
      return (y - corner[1]) * nx - (x - corner[0]) * ny;
    });
  }

  private boundsOf(): Bounds {
    const { side, mitres } = this;
    const { bottom, top } = this.rise;
    const steps = mitres.every((mitre) => mitre.straight) ? 1 : 4 * CONIC_STEPS;
    const points: number[] = [];
    for (let k = 0; k <= steps; k++) {
      const z = k === steps ? top : bottom + (k * (top - bottom)) / steps;
      const offset = this.offsetAt(z);
      const reach = side.radius + side.sense * offset;
      const extremes = side.sense
        ? [0, 1, 2, 3].map(
            (q): Point => [side.centre[0] + reach * [1, 0, -1, 0][q], side.centre[1] + reach * [0, 1, 0, -1][q]],
          )
        : [];
      const held = extremes.filter(([x, y]) => this.excess(x, y, offset) <= 0);
      for (const point of [...mitres.map((mitre) => mitre.at(offset)), ...held]) points.push(...point, z);
    }
    return boundsOf(points);
  }

  private rimAt(z: number): Curve {
    const { side, mitres } = this;
    const { centre, radius, sense } = side;
    const offset = this.offsetAt(z);
    if (side.closed) return circle([...centre, z], 2, radius + sense * offset);
    const [start, end] = mitres.map((mitre): Triple => [...mitre.at(offset), z]);
    if (!sense) return line(start, end);
    const sweep = (sense * (this.limit(1, offset) - this.limit(0, offset))) / radius;
    return arc(
      [...centre, z],
      2,
      radius + sense * offset,
      Math.atan2(start[1] - centre[1], start[0] - centre[0]),
      sweep,
    );
  }

  private pathOf(mitre: Mitre): Curve {
    const { bottom, top, lean } = this.rise;
    if (mitre.straight || lean === 0) return line([...mitre.origin, bottom], [...mitre.at(this.offsetAt(top)), top]);
    const step = (top - bottom) / CONIC_STEPS;
    return {
      segments: CONIC_STEPS,
      closed: false,
      straight: false,
      at(t, out) {
        const corner = mitre.at(lean * step * t);
        const [dx, dy] = mitre.rateAt(corner);
        out.set([...corner, bottom + step * t, lean * step * dx, lean * step * dy, step]);
      },
    };
  }
}
