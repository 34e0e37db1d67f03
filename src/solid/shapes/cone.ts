// The sheet that a straight line sweeps about an upright axis.

import { type Bounds, norm } from '../../mesh/vector.js';
import { type Chart, type Sheet, setProbe } from './shape.js';

/** A distance from the axis, and a height. */
export type Meridian = readonly [r: number, z: number];

/** A cone bends without bound at its tip. It counts as no tighter than at this share of its wider end. */
const NARROWEST = 1 / 8;
/** Of the side's length: a point this near the tip is at it. */
const AT_TIP = 1e-9;

/** Its chart is the azimuth and the distance along the line. */
export class Cone implements Sheet, Chart {
  readonly bounds: Bounds;
  readonly radius: number;
  readonly period = 2 * Math.PI;
  readonly stride = Infinity;
  readonly tip: number | undefined;
  readonly fences: Sheet['fences'];
  private readonly length: number;
  /** The line's direction. */
  private readonly outwards: number;
  private readonly upwards: number;

  /**
   * The axis is at (x, y). The line is not level, and the normal is to its right, with r to the right and z up.
   * Without `part`, the sheet goes all the way round.
   */
  constructor(
    private readonly x: number,
    private readonly y: number,
    private readonly from: Meridian,
    to: Meridian,
    private readonly part?: Pick<Sheet, 'bounds' | 'holds' | 'fences'>,
  ) {
    this.length = norm(to[0] - from[0], to[1] - from[1], 0);
    this.outwards = (to[0] - from[0]) / this.length;
    this.upwards = (to[1] - from[1]) / this.length;
    this.tip = this.outwards === 0 ? undefined : -from[0] / this.outwards;
    const widest = Math.max(from[0], to[0]);
    this.radius = Math.max(Math.min(from[0], to[0]), NARROWEST * widest);
    this.fences = part?.fences;
    this.bounds = part?.bounds ?? {
      low: [x - widest, y - widest, Math.min(from[1], to[1])],
      high: [x + widest, y + widest, Math.max(from[1], to[1])],
    };
  }

  private along(r: number, z: number): number {
    return (r - this.from[0]) * this.outwards + (z - this.from[1]) * this.upwards;
  }

  project(x: number, y: number, z: number, probe: Float64Array): number {
    const { from, outwards, upwards } = this;
    const r = norm(x - this.x, y - this.y, 0);
    const cosine = r > 0 ? (x - this.x) / r : 1;
    const sine = r > 0 ? (y - this.y) / r : 0;
    const v = this.along(r, z);
    const reach = from[0] + v * outwards;
    if (reach < AT_TIP * this.length && this.tip !== undefined) return this.ontoTip(x, y, z, this.tip, probe);
    const [nx, ny] = [upwards * cosine, upwards * sine];
    setProbe(probe, this.x + reach * cosine, this.y + reach * sine, from[1] + v * upwards, nx, ny, 0 - outwards, 0);
    const curvature = upwards / reach;
    probe[6] = curvature * sine * sine;
    probe[7] = curvature * cosine * cosine;
    probe[9] = -curvature * sine * cosine;
    return (r - from[0]) * upwards - (z - from[1]) * outwards;
  }

  /** The normal there points at whoever asks, as an edge's does. */
  private ontoTip(x: number, y: number, z: number, tip: number, probe: Float64Array): number {
    const height = this.from[1] + tip * this.upwards;
    const away = norm(x - this.x, y - this.y, z - height);
    const side = Math.sign(this.upwards);
    if (away < AT_TIP * this.length) setProbe(probe, this.x, this.y, height, 0, 0, -Math.sign(this.outwards), 0);
    else {
      const scale = side / away;
      setProbe(probe, this.x, this.y, height, scale * (x - this.x), scale * (y - this.y), scale * (z - height), 0);
    }
    return side * away;
  }

  holds(x: number, y: number, z: number, slack: number): boolean {
    if (this.part) return this.part.holds(x, y, z, slack);
    return Math.abs(this.along(norm(x - this.x, y - this.y, 0), z) - this.length / 2) <= this.length / 2 + slack;
  }

  chartFor(): Chart {
    return this;
  }

  flatten(x: number, y: number, z: number, out: Float64Array): void {
    out[0] = Math.atan2(y - this.y, x - this.x);
    out[1] = this.along(norm(x - this.x, y - this.y, 0), z);
  }

  lift(u: number, v: number, out: Float64Array): void {
    const { from, outwards, upwards } = this;
    const reach = from[0] + v * outwards;
    const x = reach * Math.cos(u);
    const y = reach * Math.sin(u);
    out[0] = this.x + x;
    out[1] = this.y + y;
    out[2] = from[1] + v * upwards;
    out[3] = upwards * x;
    out[4] = upwards * y;
    out[5] = -outwards * reach;
  }
}
