// The sphere, and the side of a cylinder.

import { inner, minus, plus, type Triple, tangentsOf, times, tripleAt, unit } from '../../mesh/triple.js';
import { type Bounds, norm } from '../../mesh/vector.js';
import { type Chart, type Sheet, setProbe } from './shape.js';

/** Towards the faces, edges and corners of a cube. */
const COMPASS = Array.from({ length: 27 }, (_, i) =>
  unit([(i % 3) - 1, (Math.floor(i / 3) % 3) - 1, Math.floor(i / 9) - 1]),
).filter((_, i) => i !== 13);

export class Sphere implements Sheet {
  readonly bounds: Bounds;

  constructor(
    private readonly center: Triple,
    readonly radius: number,
  ) {
    this.bounds = { low: center.map((value) => value - radius), high: center.map((value) => value + radius) };
  }

  project(x: number, y: number, z: number, probe: Float64Array): number {
    const { center: c, radius } = this;
    const reach = norm(x - c[0], y - c[1], z - c[2]);
    const nx = reach > 0 ? (x - c[0]) / reach : 0;
    const ny = reach > 0 ? (y - c[1]) / reach : 0;
    const nz = reach > 0 ? (z - c[2]) / reach : 1;
    setProbe(probe, c[0] + radius * nx, c[1] + radius * ny, c[2] + radius * nz, nx, ny, nz, 1 / radius);
    return reach - radius;
  }

  holds(): boolean {
    return true;
  }

  /** Longitude and distance from a pole, with the other pole as far from the points as may be. */
  chartFor(points: readonly number[]): Chart {
    const { center, radius } = this;
    const rays = Array.from({ length: points.length / 3 }, (_, i) => minus(tripleAt(points, i), center));
    const mean = unit(rays.reduce((sum, ray) => plus(sum, ray), [0, 0, 1e-9 * radius]));
    const poles = [mean, ...COMPASS];
    const scores = poles.map((pole) => rays.reduce((least, ray) => Math.min(least, inner(ray, pole)), radius));
    const pole = poles[scores.indexOf(Math.max(...scores))];
    const [second, first] = tangentsOf(pole);
    return {
      period: 2 * Math.PI,
      stride: radius,
      closesAt: Math.PI * radius,
      flatten(x, y, z, out) {
        const ray = [x - center[0], y - center[1], z - center[2]];
        const [a, b] = [inner(ray, first), inner(ray, second)];
        out[0] = Math.atan2(b, a);
        out[1] = radius * Math.atan2(norm(a, b, 0), inner(ray, pole));
      },
      lift(u, v, out) {
        const sine = Math.sin(v / radius);
        const ray = plus(
          plus(times(pole, Math.cos(v / radius)), first, sine * Math.cos(u)),
          second,
          sine * Math.sin(u),
        );
        for (let c = 0; c < 3; c++) {
          out[c] = center[c] + radius * ray[c];
          out[3 + c] = radius * sine * ray[c];
        }
      },
    };
  }
}

export class Tube implements Sheet, Chart {
  readonly bounds: Bounds;
  readonly period = 2 * Math.PI;
  readonly stride = Infinity;
  private readonly offset = new Float64Array(3);

  constructor(
    private readonly center: Triple,
    private readonly axis: number,
    readonly radius: number,
    private readonly length: number,
  ) {
    const half = (c: number): number => (c === axis ? length / 2 : radius);
    this.bounds = { low: center.map((value, c) => value - half(c)), high: center.map((value, c) => value + half(c)) };
  }

  /** Leaves the part of the offset from the centre that is across the axis, and returns the part along it. */
  private split(x: number, y: number, z: number): number {
    const { offset, center, axis } = this;
    offset[0] = x - center[0];
    offset[1] = y - center[1];
    offset[2] = z - center[2];
    const along = offset[axis];
    offset[axis] = 0;
    return along;
  }

  distanceFromAxis(x: number, y: number, z: number): number {
    this.split(x, y, z);
    return norm(this.offset[0], this.offset[1], this.offset[2]);
  }

  project(x: number, y: number, z: number, probe: Float64Array): number {
    const { offset: n, center: c, axis, radius } = this;
    const reach = this.distanceFromAxis(x, y, z);
    if (reach === 0) n[(axis + 1) % 3] = 1;
    else for (let i = 0; i < 3; i++) n[i] /= reach;
    setProbe(probe, c[0] + radius * n[0], c[1] + radius * n[1], c[2] + radius * n[2], n[0], n[1], n[2], 1 / radius);
    probe[axis] = axis === 0 ? x : axis === 1 ? y : z;
    probe[6 + axis] = 0;
    return reach - radius;
  }

  holds(x: number, y: number, z: number, slack: number): boolean {
    return Math.abs(this.split(x, y, z)) <= this.length / 2 + slack;
  }

  chartFor(): Chart {
    return this;
  }

  flatten(x: number, y: number, z: number, out: Float64Array): void {
    out[1] = this.split(x, y, z);
    out[0] = Math.atan2(this.offset[(this.axis + 2) % 3], this.offset[(this.axis + 1) % 3]);
  }

  lift(u: number, v: number, out: Float64Array): void {
    const { center, axis, radius } = this;
    out[3 + axis] = 0;
    out[3 + ((axis + 1) % 3)] = radius * Math.cos(u);
    out[3 + ((axis + 2) % 3)] = radius * Math.sin(u);
    for (let c = 0; c < 3; c++) out[c] = center[c] + (c === axis ? v : out[3 + c]);
  }
}
