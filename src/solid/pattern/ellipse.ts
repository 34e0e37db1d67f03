// Discs and ellipses, with the exact area that they share with a box.

import { type Box, direction, type Figure, type Region } from './region.js';

export class Ellipse implements Region {
  readonly bounds: Box;
  /** The map that takes it to the unit disc, by rows. */
  private readonly map: Float64Array;
  private readonly width: number;

  constructor(
    private readonly x: number,
    private readonly y: number,
    a: number,
    b: number,
    degrees: number,
  ) {
    const [c, s] = direction(degrees);
    const [reachX, reachY] = [Math.hypot(a * c, b * s), Math.hypot(a * s, b * c)];
    this.bounds = [x - reachX, y - reachY, x + reachX, y + reachY];
    this.map = Float64Array.of(c / a, s / a, -s / b, c / b);
    this.width = 2 * Math.min(a, b);
  }

  contains(x: number, y: number): boolean {
    const { map } = this;
    const u = map[0] * (x - this.x) + map[1] * (y - this.y);
    const v = map[2] * (x - this.x) + map[3] * (y - this.y);
    return u * u + v * v <= 1;
  }

  figure(): Figure {
    return { bounds: this.bounds, origin: [this.x, this.y], map: this.map, width: this.width };
  }

  coverage(box: Box): number {
    const { map, bounds } = this;
    if (box[0] >= bounds[2] || box[2] <= bounds[0] || box[1] >= bounds[3] || box[3] <= bounds[1]) return 0;
    // The box maps to the parallelogram with a corner (u, v) and the sides p and q.
    const u = map[0] * (box[0] - this.x) + map[1] * (box[1] - this.y);
    const v = map[2] * (box[0] - this.x) + map[3] * (box[1] - this.y);
    const pu = map[0] * (box[2] - box[0]);
    const pv = map[2] * (box[2] - box[0]);
    const qu = map[1] * (box[3] - box[1]);
    const qv = map[3] * (box[3] - box[1]);
    const middle = length(u + (pu + qu) / 2, v + (pv + qv) / 2);
    const reach = Math.max(length(pu + qu, pv + qv), length(pu - qu, pv - qv)) / 2;
    if (middle + reach <= 1) return 1;
    if (middle - reach >= 1) return 0;
    const area =
      fan(u, v, pu, pv) +
      fan(u + pu, v + pv, qu, qv) +
      fan(u + pu + qu, v + pv + qv, -pu, -pv) +
      fan(u + qu, v + qv, -qu, -qv);
    return area / (pu * qv - pv * qu);
  }
}

function length(u: number, v: number): number {
  return Math.sqrt(u * u + v * v);
}

/** The signed area of the unit disc within the triangle of the origin, (u, v) and (u + du, v + dv). */
function fan(u: number, v: number, du: number, dv: number): number {
  // At the parameter t along the side, the squared distance from the origin is c + 2bt + at².
  const a = du * du + dv * dv;
  const b = u * du + v * dv;
  const c = u * u + v * v;
  const cross = u * dv - v * du;
  const root = Math.sqrt(Math.max(0, a - cross * cross));
  const enter = Math.min(1, Math.max(0, (-b - root) / a));
  const leave = Math.min(1, Math.max(0, (-b + root) / a));
  const before = enter > 0 ? Math.atan2(enter * cross, c + enter * b) : 0;
  const after = leave < 1 ? Math.atan2((1 - leave) * cross, c + b + leave * (a + b)) : 0;
  return (before + (leave - enter) * cross + after) / 2;
}
