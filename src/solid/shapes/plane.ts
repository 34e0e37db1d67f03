// A flat sheet.

import { inner, type Triple, tangentsOf } from '../../mesh/triple.js';
import type { Bounds } from '../../mesh/vector.js';
import { type Chart, isInBounds, type Sheet, setProbe } from './shape.js';

export class Plane implements Sheet, Chart {
  readonly radius = Infinity;
  readonly period = 0;
  readonly stride = Infinity;
  private readonly level: number;
  private readonly tangents: [Triple, Triple];

  /** Without `outline`, it fills its bounds. */
  constructor(
    point: Triple,
    private readonly normal: Triple,
    readonly bounds: Bounds,
    private readonly outline?: Sheet['holds'],
    readonly fences?: Sheet['fences'],
  ) {
    this.level = inner(point, normal);
    this.tangents = tangentsOf(normal);
  }

  project(x: number, y: number, z: number, probe: Float64Array): number {
    const { normal: n, level } = this;
    const height = x * n[0] + y * n[1] + z * n[2];
    // In this order a plane across an axis gets exactly its own coordinate.
    setProbe(
      probe,
      x - height * n[0] + level * n[0],
      y - height * n[1] + level * n[1],
      z - height * n[2] + level * n[2],
      n[0],
      n[1],
      n[2],
      0,
    );
    return height - level;
  }

  holds(x: number, y: number, z: number, slack: number): boolean {
    return this.outline ? this.outline(x, y, z, slack) : isInBounds(this.bounds, x, y, z, slack);
  }

  chartFor(): Chart {
    return this;
  }

  flatten(x: number, y: number, z: number, out: Float64Array): void {
    for (let i = 0; i < 2; i++) out[i] = x * this.tangents[i][0] + y * this.tangents[i][1] + z * this.tangents[i][2];
  }

  lift(u: number, v: number, out: Float64Array): void {
    const { normal, level, tangents } = this;
    for (let c = 0; c < 3; c++) {
      out[c] = level * normal[c] + u * tangents[0][c] + v * tangents[1][c];
      out[3 + c] = normal[c];
    }
  }
}
