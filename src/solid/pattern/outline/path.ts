// Paths of lines and curves, which stay exact until they are flattened to a given error.

import type { Box } from '../region.js';
import { type Affine, mapPoint, mapPoints, type Point } from './affine.js';
import { boundsOf, grown, longerSide, NO_BOX, union } from './boxes.js';

/** Smooth for t from 0 to 1, and no more winding than a whole turn. */
export type Curve = (t: number) => Point;

export interface Contour {
  /** Its corners, as (x, y) pairs. */
  points: number[];
  /** What leads to each corner from the one before, where that is no straight line. */
  curves: (Curve | undefined)[];
  closed: boolean;
}

/** A curve's bend is judged from this many chords. */
const PROBES = 8;
/** Enough for a wafer's rim to a nanometre. */
const MOST_CHORDS = 2 ** 16;

export class Path {
  readonly contours: Contour[] = [];

  static polygon(points: readonly number[], closed = true): Path {
    const path = new Path();
    path.contours.push({ points: [...points], curves: [], closed });
    return path;
  }

  static rectangle([x0, y0, x1, y1]: Box): Path {
    return Path.polygon([x0, y0, x1, y0, x1, y1, x0, y1]);
  }

  static ellipse(x: number, y: number, a: number, b = a): Path {
    return new Path()
      .moveTo(x + a, y)
      .curveTo(arc([x, y], [a, 0], [0, b], 0, 2 * Math.PI), [x + a, y])
      .close();
  }

  /** The present point. */
  get end(): Point {
    const { points, closed } = this.contours[this.contours.length - 1];
    const at = closed ? 0 : points.length - 2;
    return [points[at], points[at + 1]];
  }

  /** Not tight around curves. */
  get bounds(): Box {
    let bounds = NO_BOX;
    for (const { points, curves } of this.contours) {
      bounds = union(bounds, boundsOf(points));
      for (const curve of curves) {
        if (!curve) continue;
        const probes = sample(curve, PROBES);
        bounds = union(bounds, grown(boundsOf(probes), largestBend(probes) / 4));
      }
    }
    return bounds;
  }

  /** To about a millionth. */
  get length(): number {
    let sum = 0;
    for (const [k, ring] of this.flatten(1e-6 * longerSide(this.bounds)).entries()) {
      for (let i = 2; i < ring.length + (this.contours[k].closed ? 2 : 0); i += 2) {
        sum += Math.hypot(ring[i % ring.length] - ring[i - 2], ring[(i + 1) % ring.length] - ring[i - 1]);
      }
    }
    return sum;
  }

  moveTo(x: number, y: number): this {
    this.contours.push({ points: [x, y], curves: [], closed: false });
    return this;
  }

  /** Starts the path, if it is empty. */
  lineTo(x: number, y: number): this {
    if (this.contours.length === 0) return this.moveTo(x, y);
    this.open().points.push(x, y);
    return this;
  }

  /** The curve starts at the present point. */
  curveTo(curve: Curve, [x, y]: Point = curve(1)): this {
    const { points, curves } = this.open();
    curves[points.length / 2] = curve;
    points.push(x, y);
    return this;
  }

  /** An arc of a circle that turns by `sweep` radians, counter-clockwise if positive, and by less than a whole turn. */
  bendTo(x: number, y: number, sweep: number): this {
    if (Math.abs(sweep) < 1e-9) return this.lineTo(x, y);
    const [x0, y0] = this.end;
    const lean = 0.5 / Math.tan(sweep / 2);
    const [u, v] = [(x0 - x) / 2 + lean * (y - y0), (y0 - y) / 2 - lean * (x - x0)];
    return this.curveTo(arc([x0 - u, y0 - v], [u, v], [-v, u], 0, sweep), [x, y]);
  }

  /** A Bézier curve, by its control points after the present one. */
  bezierTo(...controls: Point[]): this {
    const all = [this.end, ...controls];
    const [a, d] = [all[0], all[all.length - 1]];
    const raise = (end: Point): Point => [(end[0] + 2 * all[1][0]) / 3, (end[1] + 2 * all[1][1]) / 3];
    const [b, c] = all.length === 4 ? [all[1], all[2]] : [raise(a), raise(d)];
    return this.curveTo((t) => {
      const s = 1 - t;
      const [p, q, r, u] = [s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t];
      return [p * a[0] + q * b[0] + r * c[0] + u * d[0], p * a[1] + q * b[1] + r * c[1] + u * d[1]];
    }, d);
  }

  close(): this {
    const last = this.contours.at(-1);
    if (last) last.closed = true;
    return this;
  }

  /** Goes on along a contour, in either direction, with a line to where it starts. */
  follow({ points, curves }: Contour, backwards = false): this {
    const n = points.length / 2;
    for (let step = 0; step < n; step++) {
      const k = backwards ? n - 1 - step : step;
      const curve = curves[backwards ? k + 1 : k];
      const [x, y] = [points[2 * k], points[2 * k + 1]];
      if (curve) this.curveTo(backwards ? (t) => curve(1 - t) : curve, [x, y]);
      else this.lineTo(x, y);
    }
    return this;
  }

  mapped(map: Affine): Path {
    const path = new Path();
    for (const { points, curves, closed } of this.contours) {
      const moved = curves.map((curve) => curve && ((t: number) => mapPoint(map, curve(t))));
      path.contours.push({ points: [...mapPoints(map, points)], curves: moved, closed });
    }
    return path;
  }

  /** Polygons within `error` of its contours. */
  flatten(error: number): number[][] {
    return this.contours.map(({ points, curves }) => {
      if (curves.length === 0) return points;
      const ring: number[] = [];
      for (let i = 0; i < points.length; i += 2) {
        const curve = curves[i / 2];
        const on = curve ? sample(curve, chordCount(curve, error)) : [];
        // Corners move out by a twelfth of the second difference, so that the chords keep the curve's area.
        for (let k = 2; k < on.length - 2; k++) ring.push(on[k] - (on[k - 2] - 2 * on[k] + on[k + 2]) / 12);
        ring.push(points[i], points[i + 1]);
      }
      return ring;
    });
  }

  private open(): Contour {
    if (this.contours[this.contours.length - 1].closed) this.moveTo(...this.end);
    return this.contours[this.contours.length - 1];
  }
}

/** centre + u·cos θ + v·sin θ, from θ = `from` on by `sweep`. */
export function arc(centre: Point, u: Point, v: Point, from: number, sweep: number): Curve {
  return (t) => {
    const c = Math.cos(from + t * sweep);
    const s = Math.sin(from + t * sweep);
    return [centre[0] + c * u[0] + s * v[0], centre[1] + c * u[1] + s * v[1]];
  };
}

/** The ends of chords that are equal in t, as (x, y) pairs. */
export function sample(curve: Curve, chords: number): number[] {
  const points: number[] = [];
  for (let k = 0; k <= chords; k++) {
    const point = curve(k / chords);
    points.push(point[0], point[1]);
  }
  return points;
}

/** A chord strays from its curve by an eighth of the second difference. They come in fours, to keep symmetries. */
export function chordCount(curve: Curve, error: number): number {
  const chords = PROBES * Math.sqrt(largestBend(sample(curve, PROBES)) / (8 * error));
  return Math.min(MOST_CHORDS, 4 * Math.ceil(chords / 4) || 1);
}

/** The largest second difference. */
function largestBend(points: readonly number[]): number {
  let most = 0;
  for (let i = 2; i < points.length - 2; i += 2) {
    const x = points[i - 2] - 2 * points[i] + points[i + 2];
    const y = points[i - 1] - 2 * points[i + 1] + points[i + 3];
    most = Math.max(most, x * x + y * y);
  }
  return Math.sqrt(most);
}
