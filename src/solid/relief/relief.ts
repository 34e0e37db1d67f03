// A wall z = height(x, y).

import { norm } from '../../mesh/vector.js';
import { type Chart, EVERYWHERE, type Shape, type Sheet, setProbe } from '../shapes/shape.js';

export interface Terrain {
  heightAt(x: number, y: number): number;
  /** Writes h, hx and hy, and at least where `twice` is set, hxx, hyy and hxy. */
  jetAt(x: number, y: number, jet: Float64Array, twice: boolean): void;
  /** No height lies outside it. */
  readonly range?: readonly [number, number];
  /** The angle in radians by which the true wall differs, where this is a smoother one. */
  readonly lostSlopeAt?: (x: number, y: number) => number;
}

const MOST_STEPS = 40;
/** A step of the projection this short, in radii, leaves an error at the level of the slopes' own. */
const CONVERGED = 1e-9;

export class Relief implements Shape, Chart {
  readonly bounds = EVERYWHERE;
  readonly sheets: readonly Sheet[];
  readonly creases = [];
  readonly period = 0;
  readonly stride: number;
  readonly grain: number;
  /** h, hx, hy, hxx, hyy, hxy at the last place. */
  private readonly jet = new Float64Array(6);

  /** `radius` is a length over which the slope changes little: a wavelength over 2π, or a radius of curvature. */
  constructor(
    readonly terrain: Terrain,
    readonly radius: number,
  ) {
    const [lowest, highest] = terrain.range ?? [-Infinity, Infinity];
    // The face keeps to the range of its heights, so that nothing above or below is searched for where it meets it.
    const bounds = { low: EVERYWHERE.low.with(2, lowest), high: EVERYWHERE.high.with(2, highest) };
    this.sheets = [{ bounds, radius, project: this.project.bind(this), holds: () => true, chartFor: () => this }];
    this.stride = radius;
    this.grain = Math.PI * radius;
  }

  contains(x: number, y: number, z: number): boolean {
    return z < this.terrain.heightAt(x, y);
  }

  /** Newton's method on the distance, from the point below. From far away it may find a foot that is not the nearest. */
  private project(x: number, y: number, z: number, probe: Float64Array): number {
    const { jet, radius } = this;
    let u = x;
    let v = y;
    this.terrain.jetAt(u, v, jet, true);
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
        norm(u + share * du - x, v + share * dv - y, this.terrain.heightAt(u + share * du, v + share * dv) - z);
      while (share * length > CONVERGED * radius && after() > before) share /= 2;
      u += share * du;
      v += share * dv;
      this.terrain.jetAt(u, v, jet, true);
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

  flatten(x: number, y: number, _z: number, out: Float64Array): void {
    out[0] = x;
    out[1] = y;
  }

  lift(u: number, v: number, out: Float64Array): void {
    const { jet } = this;
    this.terrain.jetAt(u, v, jet, false);
    out[0] = u;
    out[1] = v;
    out[2] = jet[0];
    out[3] = -jet[1];
    out[4] = -jet[2];
    out[5] = 1;
  }
}
