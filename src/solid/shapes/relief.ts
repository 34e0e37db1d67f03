// A wall z = height(x, y). Its slopes and curvatures are taken by differences.

import { norm } from '../../mesh/vector.js';
import { type Chart, EVERYWHERE, type Shape, type Sheet, setProbe } from './shape.js';

export type Height = (x: number, y: number) => number;

/** In radii. Slopes then have nine digits, and curvatures six. */
const DIFFERENCE = 5e-5;
const MOST_STEPS = 40;
/** A step of the projection this short, in radii, leaves an error at the level of the slopes' own. */
const CONVERGED = 1e-9;

export class Relief implements Shape, Sheet, Chart {
  readonly bounds = EVERYWHERE;
  readonly sheets = [this];
  readonly creases = [];
  readonly period = 0;
  readonly stride: number;
  readonly grain: number;
  /** h, hx, hy, hxx, hyy, hxy at the last place. */
  private readonly jet = new Float64Array(6);

  /** `radius` is a length over which the slope changes little: a wavelength over 2π, or a radius of curvature. */
  constructor(
    readonly height: Height,
    readonly radius: number,
  ) {
    this.stride = radius;
    this.grain = Math.PI * radius;
  }

  contains(x: number, y: number, z: number): boolean {
    return z < this.height(x, y);
  }

  holds(): boolean {
    return true;
  }

  private differentiate(x: number, y: number, twice: boolean): void {
    const { height, jet } = this;
    const step = DIFFERENCE * this.radius;
    const east = height(x + step, y);
    const west = height(x - step, y);
    const north = height(x, y + step);
    const south = height(x, y - step);
    jet[0] = height(x, y);
    jet[1] = (east - west) / (2 * step);
    jet[2] = (north - south) / (2 * step);
    if (!twice) return;
    jet[3] = (east + west - 2 * jet[0]) / (step * step);
    jet[4] = (north + south - 2 * jet[0]) / (step * step);
    const diagonal = (height(x + step, y + step) + height(x - step, y - step) - 2 * jet[0]) / (step * step);
    jet[5] = (diagonal - jet[3] - jet[4]) / 2;
  }

  /** Newton's method on the distance, from the point below. From far away it may find a foot that is not the nearest. */
  project(x: number, y: number, z: number, probe: Float64Array): number {
    const { jet, radius } = this;
    let u = x;
    let v = y;
    this.differentiate(u, v, true);
    const side = z < jet[0] ? -1 : 1;
    for (let step = 0; step < MOST_STEPS; step++) {
      const rise = jet[0] - z;
      const gu = u - x + rise * jet[1];
      const gv = v - y + rise * jet[2];
      let uu = 1 + jet[1] * jet[1];
      let vv = 1 + jet[2] * jet[2];
      let uv = jet[1] * jet[2];
      const bent = (uu + rise * jet[3]) * (vv + rise * jet[4]) - (uv + rise * jet[5]) ** 2;
      if (uu + rise * jet[3] > 0 && bent > 0) {
        uu += rise * jet[3];
        vv += rise * jet[4];
        uv += rise * jet[5];
      }
      const du = (uv * gv - vv * gu) / (uu * vv - uv * uv);
      const dv = (uv * gu - uu * gv) / (uu * vv - uv * uv);
      const length = norm(du, dv, 0);
      if (length <= CONVERGED * radius) break;
      let share = Math.min(1, radius / length);
      const before = norm(u - x, v - y, rise) + CONVERGED * radius;
      const after = (): number =>
        norm(u + share * du - x, v + share * dv - y, this.height(u + share * du, v + share * dv) - z);
      while (share * length > CONVERGED * radius && after() > before) share /= 2;
      u += share * du;
      v += share * dv;
      this.differentiate(u, v, true);
    }
    this.writeProbe(u, v, probe);
    return side * norm(u - x, v - y, jet[0] - z);
  }

  /** The normal's gradient is −P H P / |(−∇h, 1)|, where P projects onto the tangent plane. */
  private writeProbe(x: number, y: number, probe: Float64Array): void {
    const { jet } = this;
    const nz = 1 / norm(jet[1], jet[2], 1);
    const nx = -jet[1] * nz;
    const ny = -jet[2] * nz;
    setProbe(probe, x, y, jet[0], nx, ny, nz, 0);
    const hx = jet[3] * nx + jet[5] * ny;
    const hy = jet[5] * nx + jet[4] * ny;
    const hn = hx * nx + hy * ny;
    probe[6] = -nz * (jet[3] - 2 * hx * nx + hn * nx * nx);
    probe[7] = -nz * (jet[4] - 2 * hy * ny + hn * ny * ny);
    probe[8] = -nz * hn * nz * nz;
    probe[9] = -nz * (jet[5] - hx * ny - hy * nx + hn * nx * ny);
    probe[10] = -nz * (hn * nx - hx) * nz;
    probe[11] = -nz * (hn * ny - hy) * nz;
  }

  chartFor(): Chart {
    return this;
  }

  flatten(x: number, y: number, _z: number, out: Float64Array): void {
    out[0] = x;
    out[1] = y;
  }

  lift(u: number, v: number, out: Float64Array): void {
    const { jet } = this;
    this.differentiate(u, v, false);
    out[0] = u;
    out[1] = v;
    out[2] = jet[0];
    out[3] = -jet[1];
    out[4] = -jet[2];
    out[5] = 1;
  }
}
